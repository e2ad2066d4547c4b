"""`base` touches no disk or database. `site` and `demo` each add a data folder of their own."""
