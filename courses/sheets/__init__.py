"""Reads tables as people and spreadsheets save them. Nothing here needs Django or a database."""
