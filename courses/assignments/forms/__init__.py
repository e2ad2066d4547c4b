"""Forms for courses, assignments and what staff change in them."""
