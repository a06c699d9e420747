"""The computer itself: processes, cores and memory, clocks, and safe writes."""
