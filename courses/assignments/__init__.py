"""Courses and assignments as staff run them: building, extensions, overrides, regrades and copying."""
