"""What the benchmarks share."""

import csv
import os
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

import numpy as np

Row = tuple[str, ...]
Result = TypeVar("Result")

ROOT = Path(__file__).parent.parent
DATA = Path(os.environ["TOURPACK_DATA"]) if os.environ.get("TOURPACK_DATA") else None
LIMIT = float(os.environ.get("BENCH_LIMIT", 10))  # seconds, for our searches and for their peers
NO_DATA = "skipped: TOURPACK_DATA is not set"


def timed(work: Callable[..., Result], *arguments: object, **options: object) -> tuple[Result, float]:
    start = time.perf_counter()
    return work(*arguments, **options), time.perf_counter() - start


def outside_files(folder: str = "") -> dict[Path, dict[str, str]]:
    """Each file of the outside data, with its row of expected.csv."""
    if DATA is None:
        return {}
    rows = csv.DictReader((DATA / folder / "expected.csv").read_text().splitlines())
    return {DATA / folder / row["file"]: row for row in rows}


def command(*arguments: object) -> tuple[str, float, int]:
    """The output, seconds and peak megabytes of `tourpack` in a process of its own."""
    start = time.perf_counter()
    words = [sys.executable, "-m", "tourpack_ilp", *map(str, arguments)]
    with subprocess.Popen(words, stdout=subprocess.PIPE, text=True) as process:
        assert process.stdout is not None
        output = process.stdout.read()
        usage = os.wait4(process.pid, 0)[2]
    return output, time.perf_counter() - start, usage.ru_maxrss // (10**6 if sys.platform == "darwin" else 1000)


def sparse_edge_list(n: int, m: int, backwards: float) -> str:
    """An edge list in which that share of the arcs goes against the numbering."""
    rng = np.random.default_rng(0)
    pairs = np.unique(np.sort(rng.integers(0, n, (m, 2))), axis=0).tolist()
    arcs = [(v, u) if rng.random() < backwards else (u, v) for u, v in pairs if u != v]
    return "source,target\n" + "".join(f"v{u},v{v}\n" for u, v in arcs)
