"""Why mail is late, and what would help."""
