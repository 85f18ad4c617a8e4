#!/usr/bin/env python3
"""ν, ν₃ and τ by exhaustive search, written from the definitions. It shares no code with tourpack.

The graph may be any digraph: a loop is a cycle of length 1, and two opposite arcs are one of length 2.

As a script it is a solver for `tourpack regress`. It reads `n m` and m lines `u v` from FILE or standard input, and
prints ν and then one cycle a line. With `--problem triangles` it prints ν₃ and the triangles, and with `--problem fas`
τ and then one arc a line. There each arc may have a weight, as `u v w`.

The searches take exponential time: ν is for up to about 10 vertices in a strong component, ν₃ for 12, and τ for 18.
"""

import sys
from collections.abc import Callable, Iterable, Sequence
from typing import Any

Arc = tuple[int, int]

USAGE = "usage: brute_force.py [--problem cycles|triangles|fas] [FILE]"


def nu(n: int, arcs: Iterable[Arc]) -> int:
    """The largest number of cycles no two of which share an arc.

    >>> nu(3, [(0, 1), (1, 2), (2, 0)])
    1
    """
    return len(largest_packing(n, arcs))


def nu3(n: int, arcs: Iterable[Arc]) -> int:
    """The largest number of cycles of length 3, no two of which share an arc."""
    return len(most_triangles(n, arcs))


def tau(n: int, arcs: Iterable[Sequence[int]]) -> int:
    """The smallest number of arcs whose removal leaves no cycle. An arc (u, v, w) counts w times.

    >>> tau(2, [(0, 1, 5), (1, 0, 3)])
    3
    """
    weights = _weights(arcs)
    return sum(weights[arc] for arc in smallest_fas(n, [(*arc, weight) for arc, weight in weights.items()]))


def smallest_fas(n: int, arcs: Iterable[Sequence[int]]) -> list[Arc]:
    weights = _weights(arcs)
    parts = _strong_parts(n, list(weights))
    return [arc for part in parts for arc in _lightest_back_arcs({arc: weights[arc] for arc in part})]


def _weights(arcs: Iterable[Sequence[int]]) -> dict[Arc, int]:
    return {(u, v): weight[0] if weight else 1 for u, v, *weight in arcs}


def largest_packing(n: int, arcs: Iterable[Arc]) -> list[list[int]]:
    return [cycle for part in _strong_parts(n, list(arcs)) for cycle in _most_cycles(part, 1, n)]


def most_triangles(n: int, arcs: Iterable[Arc]) -> list[list[int]]:
    return [cycle for part in _strong_parts(n, list(arcs)) for cycle in _most_cycles(part, 3, 3)]


def _strong_parts(n: int, arcs: list[Arc]) -> list[list[Arc]]:
    """The arcs that lie on a cycle, grouped by strong component. No cycle meets two groups."""
    reach = [{v for tail, v in arcs if tail == u} for u in range(n)]
    for middle in range(n):
        for u in range(n):
            if middle in reach[u]:
                reach[u] |= reach[middle]
    parts: dict[int, list[Arc]] = {}
    for u, v in arcs:
        if u in reach[v]:
            parts.setdefault(min(w for w in reach[u] if u in reach[w]), []).append((u, v))
    return list(parts.values())


def _lightest_back_arcs(arcs: dict[Arc, int]) -> list[Arc]:
    """A graph has no cycle exactly when some order has no back arc. Find the best order of every set of vertices."""
    vertices = sorted({u for u, _ in arcs})
    into = []  # for each vertex and each set: the weight of its arcs into that set
    for u in vertices:
        into.append([0])
        for weight in (arcs.get((u, v), 0) for v in vertices):
            into[-1] += [total + weight for total in into[-1]]
    best = [(0, 0)]  # for each set: the least weight of back arcs, and the last vertex of such an order
    for subset in range(1, 1 << len(vertices)):
        lasts = (i for i in range(len(vertices)) if subset >> i & 1)
        best.append(min((best[subset ^ 1 << i][0] + into[i][subset], i) for i in lasts))
    place = {}
    subset = len(best) - 1
    while subset:
        last = best[subset][1]
        place[vertices[last]] = subset.bit_count()
        subset ^= 1 << last
    return [(u, v) for u, v in arcs if place[u] >= place[v]]


def _all_cycles(bit: dict[Arc, int], shortest: int, longest: int) -> dict[int, list[int]]:
    """Every cycle of these lengths once, from its least vertex, under the bit set of its arcs."""
    heads = {u: [v for tail, v in bit if tail == u] for u, _ in bit}
    cycles = {}
    paths = [([u], 0) for u in heads]
    while paths:
        path, used = paths.pop()
        for v in heads[path[-1]]:
            if v == path[0] and len(path) >= shortest:
                cycles[used | bit[path[-1], v]] = path
            elif v > path[0] and v not in path and len(path) < longest:
                paths.append(([*path, v], used | bit[path[-1], v]))
    return cycles


def _most_cycles(arcs: list[Arc], shortest: int, longest: int) -> list[list[int]]:
    """Ask for one cycle more until there is none. Each cycle needs an arc of a feedback arc set to itself."""
    bit = {arc: 1 << i for i, arc in enumerate(arcs)}
    cycles = _all_cycles(bit, shortest, longest)
    feedback = [bit[arc] for arc in _lightest_back_arcs(dict.fromkeys(arcs, 1))]
    stars = [
        (sum(bit[arc] for arc in arcs if arc[0] == v), sum(bit[arc] for arc in arcs if arc[1] == v))
        for v in {u for u, _ in arcs}
    ]

    def disjoint(wanted: int, candidates: list[int]) -> list[int] | None:
        if wanted == 0:
            return []
        free = 0
        for cycle in candidates:
            free |= cycle
        # A cycle through a vertex takes one arc in and one out, and the other cycles need their vertices too.
        visits = sum(min((free & out).bit_count(), (free & into).bit_count()) for out, into in stars)
        room = visits - sum(cycle.bit_count() for cycle in candidates[: wanted - 1])  # the shortest come first
        candidates = [cycle for cycle in candidates if cycle.bit_count() <= room]
        choices = [through for arc in feedback if (through := [cycle for cycle in candidates if cycle & arc])]
        if len(choices) < wanted:
            return None
        through = min(choices, key=len)
        for cycle in through:
            rest = disjoint(wanted - 1, [other for other in candidates if not other & cycle])
            if rest is not None:
                return [cycle, *rest]
        tried = set(through)
        return disjoint(wanted, [cycle for cycle in candidates if cycle not in tried])

    shortest_first = sorted(cycles, key=int.bit_count)
    best: list[int] = []
    while more := disjoint(len(best) + 1, shortest_first):
        best = more
    return [cycles[cycle] for cycle in best]


def main(arguments: list[str]) -> None:
    problem = "cycles"
    if "--problem" in arguments[:-1]:
        at = arguments.index("--problem")
        problem, arguments = arguments[at + 1], arguments[:at] + arguments[at + 2 :]
    searches: dict[str, Callable[[int, list[Any]], Sequence[Sequence[int]]]]
    searches = {"cycles": largest_packing, "triangles": most_triangles, "fas": smallest_fas}
    if problem not in searches or len(arguments) > 1 or any(word.startswith("-") for word in arguments):
        sys.exit(USAGE)
    with open(arguments[0] if arguments else sys.stdin.fileno()) as stream:
        n, m, *numbers = map(int, stream.read().split())
    width = len(numbers) // m if m else 2
    arcs = [tuple(numbers[start : start + width]) for start in range(0, len(numbers), width)]
    witness = searches[problem](n, arcs)
    weights = _weights(arcs)
    print(sum(weights[u, v] for u, v in witness) if problem == "fas" else len(witness))
    for line in witness:
        print(*line)


if __name__ == "__main__":
    main(sys.argv[1:])
