"""Our witness, carried to a smaller graph. To show that an answer is too poor a better one is enough, with no proof."""

from graphlib import TopologicalSorter

from tourpack_ilp import corpus
from tourpack_ilp.corpus.families import numbered
from tourpack_ilp.corpus.weighing import weights_of
from tourpack_ilp.graph import Arc, Graph, cycle_arcs
from tourpack_ilp.harness.regress.judge import Trial
from tourpack_ilp.harness.regress.oracle import Answer
from tourpack_ilp.harness.regress.replies import Problem, arc_count
from tourpack_ilp.results import Bounds

_LEVEL_SWEEPS = 10
_REFILL_SECONDS = 0.1


def carried(source: Trial, smaller: Graph, optimum: Problem) -> Answer:
    """`smaller` has the labels of the source's graph. Of the bounds, only the witness's own says anything."""
    number = {label: v for v, label in enumerate(smaller.labels)}
    new = {v: number[label] for v, label in enumerate(source.graph.labels) if label in number}
    if optimum == "fas":
        return _ranking(smaller, [new[v] for v in _order(source) if v in new])
    cycles = [tuple(new[v] for v in cycle if v in new) for cycle in source.answer.witness]
    return _packing(numbered(smaller), [cycle for cycle in cycles if len(cycle) == 3 or optimum == "cycles"], optimum)


def _order(source: Trial) -> list[int]:
    sorter: TopologicalSorter[int] = TopologicalSorter(dict.fromkeys(range(source.graph.n), ()))
    for u, v in source.graph.without((u, v) for u, v in source.answer.witness).all_arcs():
        sorter.add(v, u)
    return list(sorter.static_order())


def _ranking(graph: Graph, start: list[int]) -> Answer:
    import numpy as np

    from tourpack_ilp.harness.regress.hunt.local_search import descend
    from tourpack_ilp.native.jit import generator

    weights, order = weights_of(graph), np.array(start, np.int64)
    matrix = np.zeros((graph.n, graph.n), np.int64)
    for arc, weight in weights.items():
        matrix[arc] = weight
    descend(matrix - matrix.T, order, _LEVEL_SWEEPS, generator(0))
    upsets = graph.back_arcs(order.tolist())
    return Answer(Bounds(0, sum(map(weights.__getitem__, upsets))), True, tuple(upsets))


def _packing(graph: Graph, remains: list[tuple[int, ...]], optimum: Problem) -> Answer:
    """Those of the cycles that are still cycles, and what a short search packs beside them."""
    from tourpack_ilp.api import solve

    free: set[Arc] = set(graph.all_arcs())
    cycles = []
    for cycle in filter(None, remains):
        if free >= (arcs := set(cycle_arcs(cycle))):
            free -= arcs
            cycles.append(cycle)
    rest = Graph.from_arcs(graph.n, free, digraph=True)
    cycles += corpus.numbers(solve(rest, triangles=optimum == "triangles", time_limit=_REFILL_SECONDS).cycles)
    return Answer(Bounds(len(cycles), arc_count(graph)), True, tuple(cycles))
