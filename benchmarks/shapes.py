"""Each verb on a dozen shapes at three sizes, to show that none collapses and that cost follows the input."""

import multiprocessing
import resource
import sys
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor

import numpy as np

from benchmarks.measure import LIMIT, Result, Row, timed
from tourpack_ilp import Bounds, Graph, api, audit, generate

HEADINGS = "shape", "n", "`solve`", "`fas`", "`audit`"
SIZES = 100, 1_000, 10_000


def _thin(n: int) -> Graph:
    return Graph.from_arcs(n, [(v, v + 1) for v in range(n - 1)] + [(v + 2, v) for v in range(n - 2)])


def _torus(n: int) -> Graph:
    side = round(n**0.5)
    cells = np.arange(side**2).reshape(side, side)
    steps = (zip(cells.ravel().tolist(), np.roll(cells, 1, axis).ravel().tolist(), strict=True) for axis in (0, 1))
    return Graph.from_arcs(side**2, (arc for arcs in steps for arc in arcs))


def _five_classes(n: int) -> Graph:
    classes = np.arange(n, dtype=np.int16) % 5
    return Graph.from_matrix((classes[:, None] + 1) % 5 == classes)


def _sparse(n: int) -> Graph:
    rng = np.random.default_rng(0)
    pairs = np.unique(np.sort(rng.integers(0, n, (3 * n, 2))), axis=0).tolist()
    return Graph.from_arcs(n, [(u, v) if rng.random() < 0.5 else (v, u) for u, v in pairs if u != v])


def _de_bruijn(n: int) -> Graph:
    return Graph.from_arcs(n, {(v, (2 * v + bit) % n) for v in range(n) for bit in (0, 1)}, digraph=True)


def _family(name: str) -> Callable[[int], Graph]:
    return lambda n: generate(name, n - (name == "carousel"), shuffle=True)


SHAPES: dict[str, Callable[[int], Graph]] = {
    **{name: _family(name) for name in ("transitive", "upsets", "banded", "voters", "random", "carousel", "bipartite")},
    "five classes": _five_classes,
    "thin": _thin,
    "torus": _torus,
    "de Bruijn": _de_bruijn,
    "sparse random": _sparse,
}
VERBS: dict[str, Callable[[Graph], Bounds]] = {
    "solve": lambda graph: api.solve(graph, digraph=True, time_limit=LIMIT).nu,
    "fas": lambda graph: api.fas(graph, digraph=True, time_limit=LIMIT).tau,
    "audit": lambda graph: audit(graph, digraph=True, time_limit=LIMIT).nu,
}


def run() -> Iterator[Row]:
    api.warm_up()
    for name in SHAPES:
        for n in SIZES:
            graph = _apart(_made, name, n)
            yield name, f"{n:,}", *(_apart(_cell, verb, graph) for verb in VERBS)


def _apart(work: Callable[..., Result], *arguments: object) -> Result:
    """In a process of its own, so that each has its own peak of memory."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("fork")) as pool:
        return pool.submit(work, *arguments).result()


def _made(name: str, n: int) -> Graph:
    return SHAPES[name](n)


def _cell(verb: str, graph: Graph) -> str:
    """The gap as a share of the upper bound, the seconds, and the peak of memory."""
    bounds, seconds = timed(VERBS[verb], graph)
    gigabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1e9 if sys.platform == "darwin" else 1e6)
    gap = "exact" if bounds.exact else f"{100 * (1 - bounds.lower / bounds.upper):.3g}%"
    return f"{gap}, {seconds:.1f} s, {gigabytes:.1f} GB"
