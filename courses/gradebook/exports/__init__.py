"""Files of grades and answers, for spreadsheets and for each LMS."""
