"""Questions and solutions as PDF. Everything reaches typst as data, and `paper.typ` is its only source."""
