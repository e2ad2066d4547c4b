"""The formula language: parsed, checked for dimensions, evaluated and typeset. It runs no code."""
