"""Cores: small graphs on which local search seldom finds the optimum.

One is made by a walk that changes a few arcs at a time, and keeps a change if local search then does hardly better.
The corpus has a stock from long walks, and a hunt takes short ones from there. A core is a matrix of weights, with its
vertices in the order of a good ranking.
"""

import json
import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache
from random import Random

import numpy as np

from tourpack_ilp import api, corpus
from tourpack_ilp.formats.graphs.digraph6 import decode
from tourpack_ilp.graph import Graph
from tourpack_ilp.harness.regress.hunt.local_search import packing_hits, ranking_ease
from tourpack_ilp.native.jit import Array, generator

STOCK = f"{corpus.CORES}/cores.jsonl"
HEADER = {"format": "tourpack-cores", "version": 1}
_TEMPERATURE = 0.08  # how much easier a step may make the graph. At 0.5 the cores end half as easy again
_SPARSE_DEGREE = 5  # arcs at a vertex of a large sparse core, so that its cycles are long
_HITS = 30  # a measurement takes enough runs for about this many hits
_PROOF_SECONDS = 0.25  # a packing that takes our own search longer would only time out the solver


@dataclass(frozen=True)
class Kind:
    """What a core is hard for: ranking, or else packing cycles of at most `longest` arcs.

    A packer that `fills` then adds longer ones. The core's weights run from `low` to `high`, and `density` is the
    share of its pairs that have an arc.
    """

    name: str
    low: int = 1
    high: int = 1
    longest: int = 0
    density: float = 1.0
    fills: bool = False


RANKING = Kind("ranking")
WEIGHTED = Kind("weighted", 1, 40)
NEAR_TIES = Kind("near-ties", 1001, 1009)  # the number of upsets decides first, and then what little they differ
SPARSE = Kind("sparse", density=0.45)
TRIANGLES = Kind("triangles", longest=3)
PACKING = Kind("packing", longest=4, fills=True)
UP_TO_4 = Kind("up-to-4", longest=4)
UP_TO_5 = Kind("up-to-5", longest=5)

# For each kind in the stock: the sizes, the cores of each size, and the steps and the runs of local search of a walk.
_STOCKED = {
    RANKING: (range(9, 25), 8, 5000, 1000),
    WEIGHTED: (range(7, 17), 5, 4000, 1500),
    NEAR_TIES: (range(7, 17), 5, 4000, 1500),
    SPARSE: (range(10, 31, 2), 4, 4000, 1000),
    TRIANGLES: (range(9, 16), 4, 500, 100),
    PACKING: (range(10, 19), 6, 1000, 100),
    UP_TO_4: (range(9, 16), 6, 1000, 100),
    UP_TO_5: (range(10, 15), 6, 800, 60),
}


def random_matrix(kind: Kind, n: int, rng: Random, upsets: float = 0.5) -> Array:
    """Each arc goes against the numbering with the chance `upsets`."""
    draw = np.random.default_rng(rng.getrandbits(64))
    pairs = np.triu(draw.random((n, n)) < kind.density, 1)
    back = pairs & (draw.random((n, n)) < upsets)
    weights: Array = (pairs ^ back | back.T) * draw.integers(kind.low, kind.high + 1, (n, n))
    return weights


def hardened(weights: Array, kind: Kind, steps: int, runs: int, rng: Random) -> tuple[Array, float]:
    """The hardest graph of a walk, and its ease: the share of at most `runs` of local search that find its optimum."""
    state = generator(rng.getrandbits(63))
    hardest, least = weights, ease = _measured(weights, kind, runs, 1.0, state)
    for _ in range(steps):
        if not least:
            break
        bar = min(1.0, (ease + 1 / runs) * math.exp(_TEMPERATURE * rng.expovariate(1)))
        other, its_ease = _measured(mutated(weights, kind, rng), kind, min(runs, int(_HITS / bar)), bar, state)
        if its_ease <= bar:
            weights, ease = other, its_ease
            if ease <= least:  # perhaps by luck, so measure it again
                weights, ease = _measured(weights, kind, runs, 2 * bar, state)
            if ease <= least:
                hardest, least = weights, ease
    return hardest, least


def _measured(weights: Array, kind: Kind, runs: int, to_beat: float, state: Array) -> tuple[Array, float]:
    """The graph in the order of its best ranking, or for a packing of its scores, and its ease."""
    if kind.longest:
        graph = Graph.from_matrix(weights, digraph=True).oriented()
        best = api.solve(graph, triangles=kind == TRIANGLES, time_limit=_PROOF_SECONDS).nu
        ease = (
            packing_hits(weights, kind.longest, kind.fills, best.lower, runs, to_beat, state)
            if best.exact
            else math.inf
        )
        order = np.argsort(-(weights - weights.T).sum(axis=1), kind="stable")
    else:
        order = np.arange(len(weights))
        ease = ranking_ease(weights, order, runs, to_beat, state)
    return weights.take(order, 0).take(order, 1), ease


def mutated(weights: Array, kind: Kind, rng: Random) -> Array:
    """With one or two arcs reversed, given another weight, or moved to a pair that has none."""
    weights = weights.copy()
    for _ in range(rng.choice((1, 1, 2))):
        u, v = rng.sample(range(len(weights)), 2)
        if not weights[u, v]:
            u, v = v, u
        if not weights[u, v]:
            if len(arcs := np.flatnonzero(weights)):
                moved = arcs[rng.randrange(len(arcs))]
                weights[u, v], weights.flat[moved] = weights.flat[moved], 0
        elif kind.low < kind.high and rng.random() < 0.7:
            weights[u, v] = rng.choice((kind.low, kind.high, rng.randint(kind.low, kind.high)))
        else:
            weights[u, v], weights[v, u] = weights[v, u], weights[u, v]
    return weights


@cache
def stock(kind: Kind) -> list[Array]:
    """The stored cores of a kind, with the corpus's own hard tournaments where they are of that kind."""
    cores = []
    for record in corpus.read_records(corpus.root() / STOCK, HEADER):
        if record["kind"] == kind.name:
            weights = decode(record["digraph6"], STOCK).matrix().astype(np.int64)
            weights[weights > 0] = record.get("weights", 1)
            cores.append(weights)
    groups = {RANKING: ("deceptive",), PACKING: ("deceptive",), UP_TO_4: ("hard", "traps"), TRIANGLES: ("hard",)}.get(
        kind, ()
    )
    entries = (entry for entry in corpus.entries() if entry.group in groups)
    return cores + list(map(_matrix, entries))


@cache
def traps() -> list[Array]:
    """The corpus's small tournaments on which a shortcut fails."""
    return [_matrix(entry) for entry in corpus.entries() if entry.group in ("hard", "traps") and entry.graph.n <= 13]


def _matrix(entry: corpus.Entry) -> Array:
    return entry.graph.induced(entry.order).matrix().astype(np.int64)


def stock_lines() -> Iterator[str]:
    """A new stock. The smaller cores start from a coin for each pair, and the larger from fewer upsets."""
    for kind, (sizes, count, steps, runs) in _STOCKED.items():
        for n in sizes:
            for number in range(count):
                rng = Random(f"{kind.name} {n} {number}")
                thin = replace(kind, density=min(kind.density, _SPARSE_DEGREE / n)) if kind == SPARSE else kind
                start = random_matrix(thin, n, rng, 0.5 if n < 14 or kind == SPARSE else 0.25)
                weights, ease = hardened(start, kind, steps, runs, rng)
                record = HEADER | {"kind": kind.name, "ease": round(ease, 4)}
                record["digraph6"] = Graph.from_matrix(weights).digraph6()
                if kind.high > 1:
                    record["weights"] = weights[weights > 0].tolist()
                yield json.dumps(record, separators=(",", ":")) + "\n"
