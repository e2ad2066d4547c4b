"""The gradebook, course grades and exports."""
