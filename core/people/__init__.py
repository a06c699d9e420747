"""Who stands where: a plan as a line for each worker, and the moves between areas."""
