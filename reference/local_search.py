#!/usr/bin/env python3
"""A good heuristic for τ, of the kind that is taken for exact. It shares no code with tourpack.

As a solver for `tourpack regress --problem fas` it reads `n m` and m lines `u v`, and prints a ranking. It passes the
default suite, and `--hunt` catches it.
"""

import random
import sys
from itertools import accumulate, combinations

RESTARTS = 30


def descend(margins: list[list[int]], order: list[int]) -> list[int]:
    """Move each vertex to its best place until none gains."""
    gained = True
    while gained:
        gained = False
        for v in order[:]:
            place = order.index(v)
            del order[place]
            costs = list(accumulate((margins[v][u] for u in order), initial=0))
            gained |= min(costs) < costs[place]
            order.insert(costs.index(min(costs)), v)
    return order


def ranking(n: int, arcs: list[tuple[int, int]]) -> list[int]:
    """The best of some descents from random orders."""
    margins = [[0] * n for _ in range(n)]
    for u, v in arcs:
        margins[u][v] += 1
        margins[v][u] -= 1
    rng = random.Random(0)
    orders = (descend(margins, rng.sample(range(n), n)) for _ in range(RESTARTS))
    return max(orders, key=lambda order: sum(margins[u][v] for u, v in combinations(order, 2)))


if __name__ == "__main__":
    n, _, *ends = map(int, sys.stdin.read().split())
    print(*ranking(n, list(zip(ends[::2], ends[1::2], strict=True))))
