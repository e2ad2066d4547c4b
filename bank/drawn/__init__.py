"""Answers that are drawn: what a drawing holds, and the axes that it is made on."""
