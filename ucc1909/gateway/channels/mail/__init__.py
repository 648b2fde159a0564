"""Complaints by email. `server` takes a mail, `letters` and `reading` understand it, and `replies` answers."""
