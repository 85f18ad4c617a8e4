"""`python -m benchmarks [NAME...]` prints the tables of docs/benchmarks.md."""

import sys
from importlib import import_module

NAMES = ("engine", "files", "feedback", "paper", "reading", "census")

if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - set(NAMES):
        sys.exit(f"no benchmark {', '.join(sorted(unknown))}: choose from {', '.join(NAMES)}")
    for name in sys.argv[1:] or NAMES:
        print(f"\n## {name}\n\n| work | target | measured |\n|---|---|---|", flush=True)
        for row in import_module(f"benchmarks.{name}").run():
            print(f"| {' | '.join(row)} |", flush=True)
