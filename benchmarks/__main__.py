"""Each runs in a process of its own, since each sets Django up with its own database."""

import subprocess
import sys

RUNS = (
    "marking",
    "solvers",
    "gradebook",
    "paper",
    "load rush",
    "load embedded-rush",
    "load deadline",
    "load exam",
    "load embedded-exam",
    "regrade 100000",
    "regrade 1000000",
)

for run in RUNS:
    subprocess.run([sys.executable, "-m", *f"benchmarks.{run}".split()], check=True)
