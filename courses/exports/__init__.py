"""Files of results: for a spreadsheet, for an LMS, and of every answer."""
