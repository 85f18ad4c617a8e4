"""ν and τ of a small graph in a few compiled calls, for streams of millions. The planner costs more to set up.

The walk proves ν = τ for most. For nearly all others the LP lies strictly between the walk's packing and the ranking's
upsets, which differ by one. Then its prices prove ν, and its amounts prove τ.
"""

from itertools import pairwise

import numpy as np

from tourpack_ilp.certificate import Evidence, Goals
from tourpack_ilp.engine import tuning
from tourpack_ilp.engine.packing.walk import walk_afresh
from tourpack_ilp.engine.shared.ascent import FINE, Ascent, as_columns, ascend, whole_amounts
from tourpack_ilp.engine.shared.network import NO_LISTS, Lists, Network
from tourpack_ilp.engine.shared.ordering import best_order
from tourpack_ilp.graph import Graph
from tourpack_ilp.native.jit import Array, compiled, generator
from tourpack_ilp.results import Bounds, Json

_NO_CYCLES = as_columns(*NO_LISTS)


def small_evidence(graph: Graph, goals: Goals, seed: int) -> Evidence | None:
    """None where it takes the planner."""
    if graph.n > tuning.SMALL or graph.short_cycles or goals.weighted or goals.winners or goals.places:
        return None
    order, ranked, listed, upsets = _rank_and_walk(np.array(graph.out, np.int64), goals.nu3, NO_LISTS, generator(seed))
    names, cycles, tau = order.tolist(), list(map(tuple, listed.as_lists())), Bounds(upsets, upsets)
    evidence = Evidence(tau if goals.nu else None, tau if goals.tau else None, cycles, names)
    if len(cycles) == upsets:
        evidence.nu3 = tau if goals.nu3 else None
        return evidence
    if goals.nu3 or len(cycles) < upsets - 1 or (proofs := _lp_proofs(ranked, names, len(cycles))) is None:
        return None
    parts, ranking = ([{"start": 0, "stop": graph.n, "proof": proof}] for proof in proofs)
    if goals.nu:
        evidence.nu, evidence.parts = Bounds(len(cycles), len(cycles)), parts
    evidence.ranking = ranking if goals.tau else []
    return evidence


@compiled
def _rank_and_walk(rows: Array, triangles: bool, none: Lists, rng: Array) -> tuple[Array, Array, Lists, int]:
    """A best ranking, the matrix in that order, a packing, and the number of upsets."""
    n = len(rows)
    adjacent = np.empty((n, n), np.bool_)
    for u in range(n):
        for v in range(n):
            adjacent[u, v] = rows[u] >> v & 1
    order = best_order(adjacent)
    listed, upsets = walk_afresh(adjacent, order, triangles, none, rng)
    for u in range(n):
        for v in range(n):
            adjacent[u, v] = rows[order[u]] >> order[v] & 1
    return order, adjacent, listed, upsets


def _lp_proofs(ranked: Array, names: list[int], size: int) -> tuple[Json, Json] | None:
    """That ν ≤ `size` and τ > `size`."""
    network, scale = Network.of_matrix(ranked), tuning.SMALL_SCALE
    ascent = Ascent(*_NO_CYCLES, np.zeros(0), np.zeros(network.m), 0)
    for _ in range(tuning.SMALL_ROUNDS):
        ascent, packed, guess, _ = ascend(network, ascent, network.margins, tuning.SWEEPS)
        if packed > size * FINE and guess < size + 1:
            weights, lightest = _whole_prices(network.n, network.tails, network.heads, ascent.prices, scale)
            amounts, proved = whole_amounts(ascent, network.margins, scale)
            if sum(by_arc := weights.tolist()) < (size + 1) * lightest and proved > size * scale:
                break
    else:
        return None
    tails, heads = network.tails.tolist(), network.heads.tolist()
    entries = [[names[tails[arc]], names[heads[arc]], weight] for arc, weight in enumerate(by_arc) if weight]
    visits = [names[tails[arc]] for arc in ascent.arcs.tolist()]
    spans = zip(amounts.tolist(), pairwise(ascent.starts.tolist()), strict=True)
    sequences = [[amount, *visits[start:stop]] for amount, (start, stop) in spans if amount]
    return {"rule": "weights", "lightest": lightest, "weights": entries}, {"scale": scale, "sequences": sequences}


@compiled
def _whole_prices(n: int, tails: Array, heads: Array, prices: Array, scale: int) -> tuple[Array, int]:
    """The prices in units of 1 / `scale`, and the least weight of a cycle under them, by Floyd and Warshall."""
    lightest = 1 << 40
    weights, walks = np.empty(len(prices), np.int64), np.full((n, n), lightest)
    for arc in range(len(prices)):
        weights[arc] = walks[tails[arc], heads[arc]] = int(prices[arc] * scale + 0.5)
    for middle in range(n):
        lightest = min(lightest, walks[middle, middle])
        for u in range(n):
            for v in range(n):
                walks[u, v] = min(walks[u, v], walks[u, middle] + walks[middle, v])
    return weights, lightest
