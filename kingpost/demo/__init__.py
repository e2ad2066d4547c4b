"""The demo's invented course, and its students' answers."""
