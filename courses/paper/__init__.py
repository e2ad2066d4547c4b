"""Assignments on paper: printing them, and taking their answers back."""
