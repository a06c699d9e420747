"""Many days and scenarios: the paper's experiments, on any centre."""
