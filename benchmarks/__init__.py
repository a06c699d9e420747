"""Plan quality and speed. See docs/benchmarks.md."""
