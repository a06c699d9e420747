"""The views of a run's result. Only the one on show is drawn."""
