"""A student's variants, submissions and exams, and what they may see."""
