"""Units, their dimensions, and how quantities are printed."""
