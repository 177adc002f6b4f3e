"""Our engines and their peers, side by side. docs/benchmarks.md has the method and the results."""
