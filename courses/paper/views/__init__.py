"""The pages for printing papers and entering their answers."""
