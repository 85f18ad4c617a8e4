"""The steps by which a failing graph gets smaller or simpler. Each keeps the labels, by which a witness is carried."""

from collections.abc import Iterator, Mapping, Sequence

from tourpack_ilp.corpus import weighing
from tourpack_ilp.graph import Arc, Graph


def _changed(graph: Graph, weights: Mapping[Arc, int]) -> Graph:
    return weighing.with_arcs(graph, graph.n, weights)


def without_vertices(graph: Graph, gone: Sequence[int]) -> Graph:
    return weighing.induced(graph, sorted(set(range(graph.n)) - set(gone)))


def by_score(graph: Graph) -> list[int]:
    """The vertices from the winner down, which keeps those of a hard part together."""
    return sorted(range(graph.n), key=lambda v: graph.into[v].bit_count() - graph.out[v].bit_count())


def without_arcs(graph: Graph, gone: Sequence[Arc]) -> Graph:
    weights = weighing.weights_of(graph)
    for arc in gone:
        weights.pop(arc, None)
    return _changed(graph, weights)


def contracted(graph: Graph, v: int) -> Graph | None:
    """Without v, if it has one arc in or one out. Each path through it becomes an arc, of its least weight."""
    weights = weighing.weights_of(graph)
    tails, heads = [a for a, b in weights if b == v], [b for a, b in weights if a == v]
    if (v, v) in weights or 1 not in (len(tails), len(heads)):
        return None
    for a in tails:
        for b in heads:
            weights[a, b] = max(weights.get((a, b), 0), min(weights[a, v], weights[v, b]))
    return without_vertices(_changed(graph, weights), [v])


def upsets(graph: Graph) -> list[Arc]:
    """The arcs whose reversal makes the scores more uneven. In a tournament, that leaves fewer cyclic triangles."""
    scores = [row.bit_count() for row in graph.out]
    return sorted(
        ((u, v) for u, v in graph.arcs() if scores[u] <= scores[v]), key=lambda arc: scores[arc[0]] - scores[arc[1]]
    )


def flipped(graph: Graph, arc: Arc) -> Graph | None:
    """With this arc reversed, if it is still one of the `upsets`."""
    u, v = arc
    if not graph.has_arc(u, v) or graph.out[u].bit_count() > graph.out[v].bit_count():
        return None
    weights = weighing.weights_of(graph)
    weights[v, u] = weights.pop(arc)
    return _changed(graph, weights)


def with_weight(graph: Graph, arcs: Sequence[Arc], weight: int) -> Graph | None:
    """With these arcs no heavier than `weight`, if one of them is."""
    weights = weighing.weights_of(graph)
    lighter = {arc: weight for arc in arcs if weights[arc] > weight}
    return _changed(graph, weights | lighter) if lighter else None


def all_lighter(graph: Graph) -> Iterator[Graph]:
    """With every weight divided, or lowered by the same amount. The lightest results come first."""
    weights = weighing.weights_of(graph)
    least, most = min(weights.values(), default=1), max(weights.values(), default=1)
    powers = [10**digits for digits in range(len(str(most)))]
    tries = [{arc: max(1, w // divisor) for arc, w in weights.items()} for divisor in {most, 2, *powers}]
    tries += [
        {arc: w - least + base for arc, w in weights.items()} for base in {*powers, least // 2} if 0 < base < least
    ]
    lighter = sorted((new for new in tries if new != weights), key=lambda new: sum(new.values()))
    return (_changed(graph, new) for new in lighter)
