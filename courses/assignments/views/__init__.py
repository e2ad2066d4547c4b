"""The pages of courses, assignments and the problem bank."""
