"""Exams on paper: printing, and entering or uploading the answers."""
