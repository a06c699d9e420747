"""Simulated annealing on the staffing, scored by replaying the mail."""
