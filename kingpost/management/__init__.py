"""Holds the site's management commands."""
