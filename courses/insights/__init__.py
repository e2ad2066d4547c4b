"""What an assignment's answers say about the class, and about its own keys."""
