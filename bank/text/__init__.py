"""An author's Markdown and LaTeX, as safe HTML or as plain text."""
