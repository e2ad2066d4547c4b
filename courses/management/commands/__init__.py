"""The command that creates instructors."""
