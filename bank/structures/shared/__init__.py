"""What the kinds of model share: their base class, terms, labels, and pieces of figures and working."""
