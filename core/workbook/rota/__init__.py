"""Read a rota as people keep it: a grid of dates, or a list of duties."""
