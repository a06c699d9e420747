"""What past days say about the forecast, and about each area's throughput."""
