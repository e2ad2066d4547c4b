"""Reads students' typed and drawn answers, and marks them."""
