"""Rankings with few upsets, without compiled code, for what stands apart from the engine.

`poll` is called between moves, and may raise to end the search.
"""

import random
from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import NDArray

from tourpack_ilp.graph import Graph

_SHUFFLED = 12  # neighbours in the order that one shake mixes
_POLL_PLACES = 64  # vertices that are tried between two polls


def score_order(graph: Graph) -> list[int]:
    return sorted(range(graph.n), key=lambda v: graph.into[v].bit_count() - graph.out[v].bit_count())


def improved(graph: Graph, order: Sequence[int], poll: Callable[[], object]) -> list[int]:
    """An order with no more back arcs, which no move of a single vertex improves."""
    return _descend(_margins(graph), order, poll)


def shaken(graph: Graph, order: Sequence[int], poll: Callable[[], object], seed: int, enough: int = 0) -> list[int]:
    """The best order of a short iterated local search, which stops early at `enough` back arcs."""
    rng = random.Random(seed)
    margins = _margins(graph)
    best = _descend(margins, order, poll)
    fewest = graph.count_back_arcs(best)
    for _ in range(min((2 * graph.m + graph.n) // 4, 3000 // max(graph.n, 1))):
        if fewest <= enough:
            break
        start = rng.randint(0, max(0, graph.n - _SHUFFLED))
        window = best[start : start + _SHUFFLED]
        rng.shuffle(window)
        other = _descend(margins, best[:start] + window + best[start + _SHUFFLED :], poll)
        if (count := graph.count_back_arcs(other)) <= fewest:
            best, fewest = other, count
    return best


def _margins(graph: Graph) -> NDArray[np.int8]:
    """1 where the row beats the column, −1 where it loses."""
    wins = graph.matrix().view(np.int8)
    return wins - graph.reversed().matrix().view(np.int8)


def _descend(margins: NDArray[np.int8], start: Sequence[int], poll: Callable[[], object]) -> list[int]:
    """Move each vertex to its best place until none gains."""
    order = np.array(start, dtype=np.intp)
    cost = np.zeros(len(order) + 1, dtype=np.intp)  # cost[i]: back arcs gained by standing just before place i
    moved = True
    while moved:
        moved = False
        for place in range(len(order)):
            if place % _POLL_PLACES == 0:
                poll()
            v = order[place]
            np.add.accumulate(margins[v].take(order).astype(np.intp), out=cost[1:])
            best = int(cost.argmin())
            if cost[best] < cost[place]:
                moved = True
                if best < place:
                    order[best + 1 : place + 1] = order[best:place]
                    order[best] = v
                else:
                    order[place : best - 1] = order[place + 1 : best]
                    order[best - 1] = v
    return list(map(int, order))
