"""The studies and benchmarks that write `results`."""
