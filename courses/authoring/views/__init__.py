"""The pages for writing a course's own problems."""
