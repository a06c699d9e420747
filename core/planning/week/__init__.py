"""Plan a week's overtime and agency staff, a day at a time."""
