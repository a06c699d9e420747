"""Plan one day: a request, its stages and its time, to the plans that are delivered."""
