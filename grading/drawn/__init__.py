"""Compares a drawing with the right one, and with those that follow from earlier answers."""
