"""Theorem 4 and the kernels on a large tournament with few upsets. As a script, it measures the searches' reach."""

import resource
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from itertools import chain
from multiprocessing import get_context

from tourpack_ilp.corpus.generators import generate
from tourpack_ilp.graph import Graph
from tourpack_ilp.paper.budget import Budget
from tourpack_ilp.paper.linear_bound import tightest_fas
from tourpack_ilp.paper.linear_kernel import linear_kernel
from tourpack_ilp.paper.methods import METHODS, run_within
from tourpack_ilp.paper.quadratic_kernel import quadratic_kernel

UPSETS = 20
K = UPSETS + 1  # above ν, so that triangles cannot cut the work short

WORK: dict[str, Callable[[Graph], str]] = {
    "Theorem 4": lambda graph: f"{tightest_fas(graph).size} feedback arcs",
    "the linear kernel": lambda graph: f"{linear_kernel(graph, K).tournament.n} vertices left",
    "the quadratic kernel": lambda graph: f"{quadratic_kernel(graph, K).tournament.n} vertices left",
}

REACH_STEPS = 3_000_000
REACH_SIZES = {"random": (6, 8, 10, 12, 14), "banded": (20, 40), "upsets": (100, 300)}
TRIANGLE_SIZES = {"random": (6, 7, 8, 10, 12), "banded": (20,), "upsets": (100,)}


def run() -> Iterator[tuple[str, str]]:
    for name in WORK:
        with ProcessPoolExecutor(1, get_context("spawn")) as fresh:
            measured = fresh.submit(_measure, name).result()
        yield f"shuffled n = 2,000 with {UPSETS} upsets through {name}", measured


def _measure(name: str) -> str:
    [graph] = generate("upsets", 2000, shuffle=True, upsets=UPSETS)
    start = time.perf_counter()
    result = WORK[name](graph)
    seconds = time.perf_counter() - start
    return f"{seconds:.1f} s, {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1000} MB, {result}"


def reach() -> Iterator[str]:
    """A table row for each family and size: for how many of 10 tournaments each search finds ν."""
    for family, sizes in REACH_SIZES.items():
        for n in sizes:
            graphs = list(generate(family, n, 10, shuffle=True))
            solved = [
                sum(run_within(method, g, None, Budget(steps=REACH_STEPS), 0, shortcuts).nu.exact for g in graphs)
                for method in METHODS
                for shortcuts in (True, False)
            ]
            yield f"| {family} | {n} | {' | '.join(map(str, solved))} |"


def triangle_reach() -> Iterator[str]:
    """The same for colour coding and ν₃."""
    for family, sizes in TRIANGLE_SIZES.items():
        for n in sizes:
            graphs = list(generate(family, n, 10, shuffle=True))
            solved = [
                sum(
                    run_within("colour-coding", g, None, Budget(steps=REACH_STEPS), 0, shortcuts, True).nu.exact
                    for g in graphs
                )
                for shortcuts in (True, False)
            ]
            yield f"| {family} | {n} | {' | '.join(map(str, solved))} |"


if __name__ == "__main__":
    for row in chain(reach(), triangle_reach()):
        print(row, flush=True)
