"""The pages for accounts, joining, people and rosters."""
