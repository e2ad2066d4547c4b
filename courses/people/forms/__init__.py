"""Forms for accounts, people and rosters."""
