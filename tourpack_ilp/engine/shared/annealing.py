"""Annealed insertion: take a vertex out of the ranking, and put it back in a place drawn by what it costs there.

A place that costs c has the odds exp(−c / heat). With no heat it is one of the cheapest, which is descent.
A move reads one row of a dense graph's matrix, or one list of a sparse graph's.
"""

from collections.abc import Iterator

import numpy as np

from tourpack_ilp.engine.shared.network import Network, typical
from tourpack_ilp.limits import Deadline
from tourpack_ilp.native.jit import SLOWDOWN, Array, below, compiled
from tourpack_ilp.wins import Table

_SLICE = 2_000_000 // SLOWDOWN  # cells read between two looks at the clock
_REACH = 8  # times the heat: a place that costs this much above the best is never drawn
_ODDS = np.exp(-np.arange(16 * _REACH + 1) / 16)
_LIST_WORK = 25  # an entry of a list takes as long as this many cells of a matrix


@compiled
def _drawn(costs: Array, count: int, least: int, heat: float, rng: Array) -> int:
    """One of the first `count` costs, which are overwritten."""
    total, scale = 0.0, 16 / (heat + 1e-9)
    for i in range(count):
        above = (costs[i] - least) * scale
        total += _ODDS[int(above)] if above <= 16 * _REACH else 0.0
        costs[i] = total
    draw = total * (below(rng, 1 << 30) + 0.5) / (1 << 30)
    chosen = 0
    while costs[chosen] < draw:
        chosen += 1
    return chosen


@compiled
def _move_in_matrix(lead: Array, order: Array, sweeps: int, heat: float, rng: Array) -> int:
    """`lead[u, v]` is the margin of u over v. Returns the work."""
    n, reach = len(order), int(_REACH * heat)
    places, costs = np.empty(n, np.int64), np.empty(n)
    work = 0
    for _ in range(sweeps * n):
        old = below(rng, n)
        v = order[old]
        places[0], costs[0], count, least = old, 0, 1, 0
        for step in (-1, 1):
            cost = 0
            for place in range(old + step, n if step > 0 else -1, step):
                cost += step * int(np.int64(lead[v, np.uint32(order[np.uint32(place)])]))
                if cost <= least + reach:
                    places[count], costs[count], least = place, cost, min(least, cost)
                    count += 1
        new = places[_drawn(costs, count, least, heat, rng)]
        step = 1 if new > old else -1
        for place in range(old, new, step):
            order[place] = order[place + step]
        order[new] = v
        work += n + 30 + 5 * count
    return work


@compiled
def _move_in_lists(
    firsts: Array, others: Array, leads: Array, order: Array, sweeps: int, heat: float, rng: Array
) -> Array:
    """Vertex v has the margins `leads` over its neighbours `others`, from `firsts[v]` on.

    Each vertex has a height, and moves to a random one between two neighbours. Each list is kept sorted by height.
    Returns the heights.
    """
    n = len(order)
    heights, costs = np.empty(n), np.empty(n + 1)
    for place in range(n):
        heights[order[place]] = place
    for _ in range(sweeps * n):
        v = below(rng, n)
        first, count = firsts[v], firsts[v + 1] - firsts[v]
        for i in range(first + 1, first + count):
            other, lead, j = others[i], leads[i], i
            while j > first and heights[others[j - 1]] > heights[other]:
                others[j], leads[j] = others[j - 1], leads[j - 1]
                j -= 1
            others[j], leads[j] = other, lead
        costs[0] = cost = least = 0
        for i in range(count):
            cost += leads[first + i]
            costs[i + 1], least = cost, min(least, cost)
        new = _drawn(costs, count + 1, least, heat, rng)
        low = heights[others[first + new - 1]] if new else -1.0
        high = heights[others[first + new]] if new < count else float(n)
        height = low + (high - low) * (below(rng, 1 << 30) + 0.5) / (1 << 30)
        if low < height < high:
            heights[v] = height
    return heights


class Annealer:
    """On one graph: a network, or a matrix of margins."""

    def __init__(self, graph: Network | Array) -> None:
        self._lead: Array | None = None
        margins = graph.margins if isinstance(graph, Network) else graph[:: 1 + len(graph) // 500]
        self._typical = 1.0 if margins.dtype == bool else typical(margins[margins > 0])
        if isinstance(graph, Network) and not graph.is_dense:
            self._firsts, self._others, steps = graph.incidence
            self._leads = np.concatenate([graph.margins, -graph.margins[::-1]])[steps]
            self.sweep_work = _LIST_WORK * (2 * graph.m + graph.n)
        else:
            self._lead = Table(graph.matrix() if isinstance(graph, Network) else graph).signed_margins
            self.sweep_work = len(self._lead) * (len(self._lead) + 50)

    def cooling(self, start: Array, sweeps: int, heat: float, rng: Array) -> Iterator[tuple[Array, int]]:
        """So many moves for each vertex, while the `heat` in typical margins falls to none.

        After each slice it yields the ranking so far, and that slice's work.
        """
        order = start.copy()
        if self._lead is None:
            others, leads = self._others.copy(), self._leads.copy()  # the moves sort them
        chunk = max(1, min(_SLICE // self.sweep_work, sweeps // 20 if heat else sweeps))
        for done in range(0, sweeps, chunk):
            now = self._typical * heat * max(0.0, 1 - 1.15 * done / sweeps)
            if self._lead is None:
                order = np.argsort(_move_in_lists(self._firsts, others, leads, order, chunk, now, rng))
                yield order, chunk * self.sweep_work
            else:
                yield order, _move_in_matrix(self._lead, order, chunk, now, rng)

    def cooled(self, start: Array, sweeps: int, heat: float, rng: Array, deadline: Deadline) -> tuple[Array, int]:
        """The ranking at the end of that or at the deadline, and the work."""
        order, work, slices = start, 0, self.cooling(start, sweeps, heat, rng)
        while not deadline.expired and (step := next(slices, None)):
            order, work = step[0], work + step[1]
        return order, work
