"""A problem file as forms, and the forms' changes written back into the same text."""
