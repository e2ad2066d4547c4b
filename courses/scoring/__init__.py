"""Which answers count and what they earn: dates, attempts, lateness, pools and the stored scores."""
