"""Rational families: the matrices whose existence the rational criterion asserts."""
