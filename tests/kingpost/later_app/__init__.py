"""An app that a later release might add, with kinds of table that Kingpost does not have yet."""
