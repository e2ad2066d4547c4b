"""A course's own problems: the editor, publishing, and the library to pick from."""
