"""Names, numbers, times and dates, as people type them."""
