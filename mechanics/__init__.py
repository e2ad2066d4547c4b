"""Solvers on SI floats. Tension is positive; each module states its other signs."""
