"""HiGHS, bounds, search and the order of objectives."""
