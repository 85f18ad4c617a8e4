"""The tournament on which the paper is checked where pairs are missing: each becomes a forward arc of the best ranking.

It keeps every cycle and gains no upset. So its ν and τ lie between the graph's ν and those upsets.
A sparse graph on 10,000 vertices would gain 50 million arcs, so there only a part is completed.
"""

import random
from collections.abc import Sequence

from tourpack_ilp import api
from tourpack_ilp.graph import Cycle, Graph
from tourpack_ilp.harness.audit.cases import Case, Oracle
from tourpack_ilp.harness.audit.verdicts import require
from tourpack_ilp.limits import Deadline
from tourpack_ilp.results import Bounds

# Past this many vertices, a graph is not completed as a whole if that would multiply its arcs by more than this.
_MOST_VERTICES, _MOST_GROWTH = 400, 20
_PART_VERTICES = 150
_MOST_SOLVED_UPSETS = 5_000  # past this, a few seconds do not close ν of the completion


def is_too_sparse(graph: Graph) -> bool:
    return graph.n > _MOST_VERTICES and graph.n * (graph.n - 1) // 2 > _MOST_GROWTH * graph.m


def cyclic_part(
    graph: Graph, order: Sequence[int], cycles: Sequence[Cycle], seed: int
) -> tuple[Graph, Sequence[int], list[Cycle]]:
    """A subgraph with its ranking and cycles: as many of the cycles as fit, then upsets, then any vertices."""
    rng = random.Random(seed)
    chosen: set[int] = set()
    for groups in (cycles, graph.back_arcs(order), [(v,) for v in order]):
        for group in rng.sample(groups, min(len(groups), _PART_VERTICES)):
            if len(chosen.union(group)) <= _PART_VERTICES:
                chosen.update(group)
    number = {v: i for i, v in enumerate(sorted(chosen))}
    inside = [tuple(number[v] for v in cycle) for cycle in cycles if chosen.issuperset(cycle)]
    return graph.induced(list(number)), [number[v] for v in order if v in chosen], inside


def completed(graph: Graph, order: Sequence[int]) -> Graph:
    out, later = list(graph.out), 0
    for v in reversed(order):
        out[v] |= later & ~graph.into[v]
        later |= 1 << v
    return Graph(tuple(out), graph.labels, graph.name)


def completion_case(
    graph: Graph,
    order: Sequence[int],
    cycles: Sequence[Cycle],
    oracle: Oracle,
    deadline: Deadline,
    seed: int,
    triangles: bool = False,
) -> Case:
    """Judged from the definition, and solved unless it is large or the graph's own cycles and ranking settle it."""
    tournament, upsets = completed(graph, order), graph.count_back_arcs(order)
    require(tournament.n == graph.n and tournament.is_tournament, "the completion is no tournament on these vertices")
    lost = any(row & ~kept for row, kept in zip(graph.out, tournament.out, strict=True))
    require(not lost, "the completion lacks an arc of the graph")
    require(tournament.count_back_arcs(order) == upsets, "the completion has an upset that the graph has not")
    upper = upsets
    if len(cycles) < upsets <= _MOST_SOLVED_UPSETS and not deadline.expired:
        solution = api.solve(tournament, time_limit=deadline.remaining, seed=seed, triangles=triangles)
        require(
            solution.nu.upper >= len(cycles), f"the completion has {solution.symbol} = {solution.nu}, below the graph's"
        )
        number = {label: v for v, label in enumerate(graph.labels)}
        found = [tuple(number[label] for label in cycle) for cycle in solution.cycles]
        cycles, upper = max(list(cycles), found, key=len), min(upper, solution.nu.upper)
    return Case(tournament, "completion", oracle, Bounds(len(cycles), upper), tuple(cycles), tuple(order), triangles)
