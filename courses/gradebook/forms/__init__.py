"""Forms for grade categories and exports."""
