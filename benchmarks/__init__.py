"""Fill and speed, measured: `python -m benchmarks --help`. Run nothing else meanwhile."""
