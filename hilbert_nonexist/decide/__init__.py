"""Verdicts: check, build and table."""
