"""The time-expanded network and the Pyomo model that states the rules."""
