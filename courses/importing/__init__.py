"""Brings rosters and sheets of answers into a course: first a plan to look at, then the change."""
