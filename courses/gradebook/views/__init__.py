"""The gradebook's pages and downloads."""
