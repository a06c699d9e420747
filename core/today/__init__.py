"""A day under way: how it stands, and what to do about it."""
