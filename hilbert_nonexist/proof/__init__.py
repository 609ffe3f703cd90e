"""Derivations, certificates and the checker."""
