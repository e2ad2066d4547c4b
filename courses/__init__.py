"""People, assignments, scoring policy and the gradebook."""
