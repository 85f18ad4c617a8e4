"""How many upsets chance would give: the same pairs, each decided by a coin, and ranked as the engine first ranks."""

import numpy as np

from tourpack_ilp import api
from tourpack_ilp.graph import Graph
from tourpack_ilp.limits import Deadline
from tourpack_ilp.results import CoinFlips

_MOST_TRIALS = 16
_ARCS = 2_000  # in all trials together. The more arcs, the less the trials differ.
_MOST_VERTICES = 1_000
_STREAM = 0xC01F  # the flips must not repeat those of a graph that numpy generated from the same seed

_OF_TOURNAMENTS: dict[tuple[int, int], CoinFlips] = {}  # by size and seed: all of one size have the same pairs


def coin_flips(graph: Graph, deadline: Deadline, seed: int) -> CoinFlips | None:
    """None where there is no pair, or no time to rank one such graph."""
    if not graph.m or graph.n > _MOST_VERTICES:
        return None
    key = graph.n, seed
    if graph.is_tournament and key in _OF_TOURNAMENTS:
        return _OF_TOURNAMENTS[key]
    rng, pairs = np.random.default_rng([seed % 2**63, _STREAM]), np.triu(graph.matrix() | graph.reversed().matrix())
    upsets: list[int] = []
    while len(upsets) < min(_MOST_TRIALS, 2 + _ARCS // graph.m) and not deadline.expired:
        turned = pairs & (rng.random(pairs.shape) < 0.5)
        count = api.quick_upsets(
            Graph.from_matrix(pairs & ~turned | turned.T), time_limit=deadline.remaining, seed=seed
        )
        if not deadline.expired:
            upsets.append(len(graph.short_cycles) + count)
    flips = CoinFlips(sum(upsets) / len(upsets), min(upsets), len(upsets)) if upsets else None
    if flips and graph.is_tournament and not deadline.expired:
        _OF_TOURNAMENTS[key] = flips
    return flips
