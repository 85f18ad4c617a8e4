"""What many tests share: the outside data, small graphs and ways to run the command."""

import csv
import itertools
import json
import os
import random
import subprocess
import sys
from pathlib import Path

import pytest

from tests import forks
from tourpack_ilp.graph import Graph

ROOT = Path(__file__).parent.parent
DATA = Path(os.environ["TOURPACK_DATA"]) if os.environ.get("TOURPACK_DATA") else None
needs_data = pytest.mark.skipif(DATA is None, reason="TOURPACK_DATA does not name the folder of outside data")


def expected_rows(folder=""):
    """The rows of the outside data's expected.csv; none without the data."""
    return list(csv.DictReader((DATA / folder / "expected.csv").read_text().splitlines())) if DATA else []


def from_bits(bits):
    """The tournament of one gentourng line."""
    n = next(n for n in itertools.count(1) if n * (n - 1) // 2 >= len(bits))
    pairs = zip(itertools.combinations(range(n), 2), bits, strict=True)
    return Graph.from_arcs(n, [(u, v) if bit == "1" else (v, u) for (u, v), bit in pairs])


def hard(name):
    return from_bits((ROOT / "instances" / "hard" / f"{name}.txt").read_text().strip())


def random_graph(n, seed, density=1.0):
    rng = random.Random(seed)
    pairs = [pair for pair in itertools.combinations(range(n), 2) if rng.random() < density]
    return Graph.from_arcs(n, [(u, v) if rng.random() < 0.5 else (v, u) for u, v in pairs])


def tourpack(*arguments, stdin="", cwd=None):
    """Run the command in a process of its own."""
    words = list(map(str, arguments))
    if forks.can_serve(stdin):
        return forks.run(words, stdin, cwd)
    command = [sys.executable, "-m", "tourpack_ilp", *words]
    return subprocess.run(command, input=stdin, capture_output=True, text=True, cwd=cwd, check=False)


def json_lines(text):
    return [json.loads(line) for line in text.splitlines()]
