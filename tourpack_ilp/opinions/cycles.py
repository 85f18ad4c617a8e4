"""Light cycles under whole prices on the arcs: the lightest, some for the LP, or all below a limit.

A cycle is written from its lowest vertex. Floyd and Warshall's algorithm, run from the highest vertex down, has at the
turn of s the lightest way home to s from each vertex, over higher vertices alone. That is all that these need.
"""

import random
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tourpack_ilp.graph import Cycle, Graph, members
from tourpack_ilp.limits import Deadline
from tourpack_ilp.opinions.libraries import in_time

Array = NDArray[Any]

FAR = 2**29  # the price of an arc that is not there. Sums stop at it, so three of them fit in 32 bits.
_STEPS_PER_CYCLE = 100  # that a listing may take: a path can find its way home barred by itself


class Priced:
    """A graph with a price of 1 or more on each arc."""

    def __init__(self, adjacent: Array, prices: Array | int, deadline: Deadline) -> None:
        self.prices = np.where(adjacent, prices, FAR).astype(np.int32)
        self.total = int(self.prices[adjacent].sum(dtype=np.int64))
        home = self.prices.T.copy()  # home[s, v] is for the way from v to s
        for s in range(len(home) - 1, 0, -1):
            in_time(deadline, "while cycles were priced")
            np.minimum(home[:s], home[:s, s, None] + home[s], out=home[:s])
        home[np.tril_indices(len(home))] = FAR
        self._around = self.prices + home  # [s, v]: the lightest cycle that starts s → v
        np.fill_diagonal(home, 0)
        self._home = home
        self.lightest = int(self._around.min())

    def weight(self, cycle: Cycle) -> int:
        return sum(self.prices.item(cycle[i - 1], v) for i, v in enumerate(cycle))

    def lighter_than(self, limit: int, most: int) -> list[Cycle]:
        """For each first arc its lightest cycle, if that weighs less than `limit`. The `most` lightest of these."""
        starts, seconds = np.nonzero(self._around < limit)
        first = np.argsort(self._around[starts, seconds], kind="stable")[:most]
        cycles = []
        for s, v in zip(starts[first].tolist(), seconds[first].tolist(), strict=True):
            path = [s]
            while v != s:
                path.append(v)
                v = int((self.prices[v] + self._home[s]).argmin())
            cycles.append(tuple(path))
        return cycles

    def all_up_to(self, limit: int, longest: int, most: int, deadline: Deadline) -> list[Cycle] | None:
        """Every cycle that weighs at most `limit` and has at most `longest` arcs. None if they may be too many."""
        if limit >= FAR:
            return None
        cycles = []
        for step, path in enumerate(self._paths(limit, longest)):
            if path is not None:
                cycles.append(path)
            if len(cycles) > most or step > _STEPS_PER_CYCLE * most or (step % 1024 == 0 and deadline.expired):
                return None
        return cycles

    def _paths(self, limit: int, longest: int) -> Iterator[Cycle | None]:
        """Depth first. Yields each cycle, and None for each other step."""
        for s in np.flatnonzero(self._around.min(axis=1) <= limit).tolist():
            onward: dict[int, list[tuple[int, int, int]]] = {}
            waiting: list[tuple[Cycle, int]] = [((s,), limit)]
            while waiting:
                path, left = waiting.pop()
                if (u := path[-1]) not in onward:
                    needs = self.prices[u] + self._home[s]
                    heads = np.flatnonzero(needs <= limit)
                    columns = needs[heads].tolist(), self.prices[u, heads].tolist(), heads.tolist()
                    onward[u] = sorted(zip(*columns, strict=True))
                for need, price, v in onward[u]:
                    if need > left:
                        break
                    yield path if v == s else None
                    if len(path) < longest and v not in path:
                        waiting.append(((*path, v), left - price))


def triangles(graph: Graph, most: int, rng: random.Random, deadline: Deadline) -> list[Cycle]:
    """All of them or, where they are more than `most`, about that many. Each is closed by an upset."""
    upsets = graph.back_arcs(range(graph.n))
    middles = [graph.out[v] & graph.into[u] >> v << v for u, v in upsets]
    share = most / max(1, sum(map(int.bit_count, middles)))
    found: list[Cycle] = []
    for (u, v), between in zip(upsets, middles, strict=True):
        in_time(deadline, "while triangles were listed")
        some = list(members(between))
        if share < 1:
            some = rng.sample(some, min(len(some), 3 + int(share * len(some))))
        found += ((v, w, u) for w in some)
    return found


def arc_numbers(cycle: Cycle, n: int) -> list[int]:
    """The places of its arcs in a flattened matrix."""
    return [cycle[i - 1] * n + v for i, v in enumerate(cycle)]
