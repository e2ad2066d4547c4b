"""Typed text in, marks out."""
