"""Frozen values: the centre, its forecast, a day on a time grid, and plans."""
