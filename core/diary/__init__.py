"""A centre's diary as a value: what it says of each date, and how each step changes it."""
