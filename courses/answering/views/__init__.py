"""The pages on which students answer."""
