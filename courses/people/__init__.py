"""Accounts, enrolment, invitations, mail and rosters."""
