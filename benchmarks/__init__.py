"""Speed, measured beside other tools in one run. `make benchmarks` runs them all."""
