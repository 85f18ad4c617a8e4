"""Finding cycles by weight: pricing by shortest paths, and listing all cycles up to a weight and a length.

Weights are an n × n matrix, infinite where there is no arc. Both searches find a cycle from its highest vertex and
look at lower vertices only. When vertices are numbered in ranking order, that keeps the pricing near the upsets.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from typing import NamedTuple

import numpy as np

from tourpack_ilp.engine.shared.jit import Array, compiled
from tourpack_ilp.graph import Cycle
from tourpack_ilp.limits import Deadline

_SLICE = 20_000_000


@dataclass(frozen=True)
class Pool:
    """Closed trails on n vertices. Trail i is `arcs[starts[i] : starts[i + 1]]`, where u → v is the number u·n + v."""

    n: int
    starts: Array
    arcs: Array

    @classmethod
    def of_trails(cls, n: int, trails: Sequence[Sequence[int]]) -> "Pool":
        starts = np.cumsum([0, *map(len, trails)], dtype=np.int64)
        return cls(n, starts, np.fromiter(chain.from_iterable(trails), np.int64))

    @classmethod
    def of_cycles(cls, n: int, cycles: Iterable[Cycle]) -> "Pool":
        return cls.of_trails(n, [[u * n + v for u, v in zip(c, c[1:] + c[:1], strict=True)] for c in cycles])

    def __len__(self) -> int:
        return len(self.starts) - 1

    def __add__(self, other: "Pool") -> "Pool":
        starts = np.concatenate([self.starts, other.starts[1:] + self.starts[-1]])
        return Pool(self.n, starts, np.concatenate([self.arcs, other.arcs]))

    @property
    def lengths(self) -> Array:
        return self.starts[1:] - self.starts[:-1]

    @property
    def room(self) -> "Room":
        return Room(self.starts, self.arcs)

    @cached_property
    def next_arcs(self) -> Array:
        """For each of `arcs`, the one that follows it on its trail."""
        following = np.roll(self.arcs, -1)
        following[self.starts[1:] - 1] = self.arcs[self.starts[:-1]]
        return following

    def sums(self, values: Array) -> Array:
        """For each trail, the sum of `values`, which has one entry for each of `arcs`."""
        return np.add.reduceat(values, self.starts[:-1]) if len(self) else values

    def weights(self, matrix: Array) -> Array:
        return self.sums(matrix.ravel()[self.arcs])

    def take(self, chosen: Array) -> "Pool":
        lengths = self.lengths[chosen]
        starts = np.concatenate([[0], np.cumsum(lengths)]).astype(np.int64)
        places = np.repeat(self.starts[:-1][chosen] - starts[:-1], lengths) + np.arange(starts[-1])
        return Pool(self.n, starts, self.arcs[places])

    def trails(self) -> list[list[int]]:
        arcs, starts = self.arcs.tolist(), self.starts.tolist()
        return [arcs[starts[i] : starts[i + 1]] for i in range(len(self))]

    def cycles(self) -> list[Cycle]:
        """A simple cycle out of each trail."""
        return [_first_cycle([arc // self.n for arc in trail]) for trail in self.trails()]


def _first_cycle(vertices: list[int]) -> Cycle:
    seen: dict[int, int] = {}
    for place, v in enumerate(vertices):
        if seen.setdefault(v, place) != place:
            return tuple(vertices[seen[v] : place])
    return tuple(vertices)


class _Paths(NamedTuple):
    """For each vertex, its distance from a source and the vertex before it on the way."""

    distance: Array
    previous: Array


class Room(NamedTuple):
    """The arrays of a `Pool` while it is filled."""

    starts: Array
    arcs: Array


def _paths(n: int) -> _Paths:
    return _Paths(np.empty(n), np.empty(n, np.int64))


@compiled
def _dijkstra(weights: Array, source: int, top: int, limit: float, paths: _Paths) -> int:
    """Distances from `source` through vertices below `top`: exact under `limit`, else `limit`. Returns the work."""
    distance, previous = paths.distance, paths.previous
    reached = np.empty(top + 1, np.int64)
    for v in range(top):
        distance[v] = limit
    distance[source] = 0.0
    reached[0] = source
    done, count = 0, 1
    while done < count:
        nearest = done
        for i in range(done + 1, count):
            if distance[reached[i]] < distance[reached[nearest]]:
                nearest = i
        u = reached[nearest]
        reached[nearest] = reached[done]
        done += 1
        for v in range(top):
            through = distance[u] + weights[u, v]
            if through < distance[v]:
                if distance[v] == limit:
                    reached[count] = v
                    count += 1
                distance[v], previous[v] = through, u
    return done * top


@compiled
def price_slice(weights: Array, top: int, limit: float, most: int, room: Room) -> tuple[int, int, float]:
    """Store up to `most` cycles under `limit` for each highest vertex from `top` on, for one slice of work.

    Returns the next highest vertex, the number of cycles stored, and the least of `limit` and all their weights.
    """
    n = len(weights)
    starts, arcs = room.starts, room.arcs
    distance, previous = np.empty(n), np.empty(n, np.int64)
    count, work, lightest = 0, 0, limit
    while top < n and work < _SLICE:
        work += _dijkstra(weights, top, top, limit, _Paths(distance, previous))
        for v in range(top):
            distance[v] += weights[v, top]
            lightest = min(lightest, distance[v])
        for _ in range(most):
            last = 0
            for v in range(top):
                if distance[v] < distance[last]:
                    last = v
            if distance[last] >= limit or count + 1 >= len(starts) or starts[count] + n > len(arcs):
                break
            distance[last] = limit
            end, v = starts[count] + 1, last
            while v != top:
                end, v = end + 1, previous[v]
            count += 1
            starts[count] = end
            u, v = last, top
            for place in range(end - 1, starts[count - 1] - 1, -1):
                arcs[place] = u * n + v
                u, v = previous[u], u
        top += 1
    return top, count, lightest


def price(weights: Array, limit: float, most: int, deadline: Deadline) -> tuple[Pool, float] | None:
    """Cycles lighter than `limit`, and the lightest weight capped at `limit`. None at the deadline."""
    n = len(weights)
    found, top, lightest = None, 1, limit
    while found is None or top < n:
        if found is not None and deadline.expired:
            return None
        starts, arcs = np.zeros(most * n + 1, np.int64), np.empty(8 * most * n + n, np.int64)
        top, count, least = price_slice(weights, top, limit, most, Room(starts, arcs))
        batch = Pool(n, starts[: count + 1], arcs[: starts[count]])
        found, lightest = batch if found is None else found + batch, min(lightest, least)
    return found, lightest


def distances_to(weights: Array, target: int, limit: float) -> Array:
    """The distance from each vertex to `target`, capped at `limit`."""
    n = len(weights)
    paths = _paths(n)
    _dijkstra(np.ascontiguousarray(weights.T), target, n, limit, paths)
    return paths.distance


@compiled
def _list_from(
    weights: Array, home: Array, top: int, limit: float, longest: int, room: Room, count: int, work: int
) -> tuple[int, int]:
    """Append the cycles whose highest vertex is `top`; `home` bounds the way back to it.

    Returns the new count and the work left, which is negative where room or work ran out.
    """
    n = len(weights)
    starts, arcs = room.starts, room.arcs
    path, tried, weight = np.empty(top + 1, np.int64), np.zeros(top + 1, np.int64), np.zeros(top + 1)
    on_path = np.zeros(top + 1, np.bool_)
    path[0], depth = top, 0
    while depth >= 0:
        u, v = path[depth], tried[depth]
        while v < top and (on_path[v] or weight[depth] + weights[u, v] + home[v] >= limit):
            v += 1
        work -= 1 + v - tried[depth]
        if work < 0:
            break
        if v == top or depth + 1 == longest:
            on_path[u] = False
            depth -= 1
            continue
        tried[depth] = v + 1
        depth += 1
        path[depth], tried[depth], weight[depth] = (
            v,
            top if depth + 1 == longest else 0,
            weight[depth - 1] + weights[u, v],
        )
        on_path[v] = True
        if weight[depth] + weights[v, top] < limit:
            if count + 1 >= len(starts) or starts[count] + depth >= len(arcs):
                return count, -1
            for i in range(depth + 1):
                arcs[starts[count] + i] = path[i] * n + (path[i + 1] if i < depth else top)
            starts[count + 1] = starts[count] + depth + 1
            count += 1
    return count, work


def list_cycles(weights: Array, limit: float, longest: int, most: int, deadline: Deadline) -> Pool | None:
    """Every cycle lighter than `limit` with at most `longest` arcs. None if too many, or at the deadline."""
    n = len(weights)
    backwards = np.ascontiguousarray(weights.T)
    starts, arcs = np.zeros(most + 1, np.int64), np.empty(most * min(longest, 12) + n, np.int64)
    home, room = _paths(n), Room(starts, arcs)
    count, work = 0, _SLICE + min(10 * _SLICE, 8 * n * most) + min(n**3, 50 * _SLICE)
    for top in range(2, n):
        _dijkstra(backwards, top, top, limit, home)
        count, left = _list_from(weights, home.distance, top, limit, longest, room, count, min(work, 10 * _SLICE))
        work -= min(work, 10 * _SLICE) - left
        if left < 0 or deadline.expired:
            return None
    return Pool(n, starts[: count + 1].copy(), arcs[: starts[count]].copy())


def triangles(adjacent: Array, most: int, deadline: Deadline) -> Pool | None:
    """The triangles, unless there may be more than `most`."""
    n = len(adjacent)
    wins = adjacent.sum(axis=1)
    # Exact in a tournament, where a triple is cyclic unless one of the three beats both others.
    count = n * (n - 1) * (n - 2) // 6 - int((wins * (wins - 1) // 2).sum())
    if count > most and 2 * wins.sum() == n * (n - 1):
        return None
    return list_cycles(np.where(adjacent, 0.0, np.inf), 1.0, 3, min(count, most), deadline)
