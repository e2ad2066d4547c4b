"""Turns a problem file into variants, with their units, formulas, figures and solutions."""
