"""`python -m benchmarks [NAME...]` prints the tables of docs/benchmarks.md."""

import subprocess
import sys
from importlib import import_module

NAMES = (
    "engine",
    "shapes",
    "steps",
    "files",
    "feedback",
    "edge",
    "large",
    "sparse",
    "places",
    "triangles",
    "audit",
    "paper",
    "reading",
    "census",
    "verified",
)

if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - set(NAMES):
        sys.exit(f"no benchmark {', '.join(sorted(unknown))}: choose from {', '.join(NAMES)}")
    if len(sys.argv) == 2:
        benchmark = import_module(f"benchmarks.{sys.argv[1]}")
        headings = getattr(benchmark, "HEADINGS", ("work", "measured"))
        print(f"\n## {sys.argv[1]}\n\n| {' | '.join(headings)} |\n{'|---' * len(headings)}|", flush=True)
        for row in benchmark.run():
            print(f"| {' | '.join(row)} |", flush=True)
    else:
        for name in sys.argv[1:] or NAMES:  # each in a new process, as a child's peak memory starts at its parent's
            subprocess.run([sys.executable, "-m", "benchmarks", name], check=True)
