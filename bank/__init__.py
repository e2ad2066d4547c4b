"""Problem file in, variant out: units, formulas, figures and solutions."""
