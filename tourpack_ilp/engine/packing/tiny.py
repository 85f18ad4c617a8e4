"""ν = τ on a handful of vertices, in plain Python, so that a first try waits for no compiler."""

from collections.abc import Iterator
from functools import cache

import numpy as np

from tourpack_ilp.engine.shared.job import Found, Job, Slices
from tourpack_ilp.engine.shared.network import Lists
from tourpack_ilp.graph import Arc, Cycle, Graph, cycle_arcs, members


def settle(job: Job) -> Slices:
    assert job.part.adjacent is not None
    if found := tiny_cheap_proof(Graph.from_matrix(job.part.adjacent)):
        order, cycles = found
        named = Lists.of([[order[v] for v in cycle] for cycle in cycles])
        yield Found(0, len(cycles), lambda: named, np.array(order))


def tiny_cheap_proof(graph: Graph) -> tuple[list[int], list[Cycle]] | None:
    """A best ranking and a cycle for each of its upsets, with each vertex called by its place. None where ν < τ."""

    @cache
    def best(vertices: int) -> tuple[int, tuple[int, ...]]:
        """The fewest upsets among these vertices, and their order. The last upsets all that it beats."""
        lasts = ((best(vertices ^ 1 << v), v) for v in members(vertices))
        options = ((upsets + (graph.out[v] & vertices).bit_count(), (*order, v)) for (upsets, order), v in lasts)
        return min(options, default=(0, ()))

    order = list(best((1 << graph.n) - 1)[1])
    ranked = graph.induced(order)
    upsets = sorted(ranked.back_arcs(range(graph.n)), key=lambda arc: arc[0] - arc[1])
    cycles = _one_each(upsets, frozenset(ranked.arcs()))
    return None if cycles is None else (order, cycles)


def _one_each(upsets: list[Arc], free: frozenset[Arc]) -> list[Cycle] | None:
    if not upsets:
        return []
    u, v = upsets[0]
    for cycle in sorted(_forward_paths(v, u, free), key=len):
        if (rest := _one_each(upsets[1:], free.difference(cycle_arcs(cycle)))) is not None:
            return [cycle, *rest]
    return None


def _forward_paths(start: int, end: int, free: frozenset[Arc]) -> Iterator[Cycle]:
    if start == end:
        yield (end,)
    for step in range(start + 1, end + 1):
        if (start, step) in free:
            yield from ((start, *path) for path in _forward_paths(step, end, free))
