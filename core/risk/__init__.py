"""How safe a plan is when the forecast is wrong."""
