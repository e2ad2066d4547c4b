"""Ungraded practice on the bank's problems."""
