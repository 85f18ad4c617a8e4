"""Objects that list their edges: networkx and igraph graphs, and pairs or triples."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from numbers import Integral, Real
from typing import Any, NamedTuple

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.graphs.network import UNDIRECTED
from tourpack_ilp.formats.sizes import check_vertices
from tourpack_ilp.graph import Graph
from tourpack_ilp.weights import Weights

_AS_GAMES = "If these are games, a data frame with the columns winner and loser gives each pair to the majority."


class Network(NamedTuple):
    """The user's own nodes, and each edge as two places among them and its weight or None."""

    nodes: Sequence[Any]
    edges: Sequence[tuple[int, int, Any]]
    name: str = "graph"
    is_list: bool = False


def of_networkx(graph: Any) -> Network:
    if not graph.is_directed():
        raise InputError(UNDIRECTED)
    index = {node: v for v, node in enumerate(graph)}
    edges = [(index[u], index[v], weight) for u, v, weight in graph.edges(data="weight")]
    return Network(list(index), edges, graph.name or "graph")


def of_igraph(graph: Any) -> Network:
    if not graph.is_directed():
        raise InputError(UNDIRECTED)
    named = [attribute for attribute in ("name", "_nx_name") if attribute in graph.vs.attributes()]
    nodes = graph.vs[named[0]] if named else range(graph.vcount())
    weights = graph.es["weight"] if "weight" in graph.es.attributes() else [None] * graph.ecount()
    return Network(nodes, [(u, v, weight) for (u, v), weight in zip(graph.get_edgelist(), weights, strict=True)])


def of_list(rows: Iterable[Sequence[Any]]) -> Network:
    """Vertices come in order of first mention, or of size if all are whole numbers."""
    triples = []
    for row in rows:
        weight = None if len(row) == 2 else row[2].get("weight") if isinstance(row[2], Mapping) else row[2]
        if weight is not None and not is_number(weight):
            raise InputError(f"expected (winner, loser) or (winner, loser, weight), and found {row!r:.80}")
        if any(end is None or (isinstance(end, float) and math.isnan(end)) for end in row[:2]):
            raise InputError(f"a side is missing in {row!r:.80}")
        triples.append((row[0], row[1], weight))
    try:
        nodes = list(dict.fromkeys(end for triple in triples for end in triple[:2]))
    except TypeError as error:
        raise InputError(f"the two sides of a pair must be hashable ({error})") from None
    if all(isinstance(node, Integral) for node in nodes):
        nodes.sort()
    index = {node: v for v, node in enumerate(nodes)}
    return Network(nodes, [(index[u], index[v], weight) for u, v, weight in triples], is_list=True)


def is_number(value: Any) -> bool:
    return isinstance(value, int | float | Real | Decimal)


def _exact(weight: Any) -> int | Fraction:
    """A float counts as the decimal that it prints as, so that 0.1 and 0.2 add up to 0.3."""
    return int(weight) if isinstance(weight, int | Integral) else Fraction(str(weight))


def _fault(weight: Any) -> str:
    if weight is None:
        return "missing, though other edges have one"
    if not is_number(weight):
        return f"not a number: {weight!r:.60}"
    if weight != weight or abs(weight) == math.inf:
        return f"not finite: {weight}"
    return f"negative: {weight}" if weight < 0 else ""


def _weights(network: Network, labels: Sequence[str]) -> tuple[dict[int, dict[int, int | Fraction]], str]:
    """The total in each direction, or why there is none."""
    stated = any(weight is not None for *_, weight in network.edges)
    table: defaultdict[int, dict[int, int | Fraction]] = defaultdict(dict)
    for u, v, weight in network.edges:
        if stated and (fault := _fault(weight)):
            return {}, f"the weight of {labels[u]!r} over {labels[v]!r} is {fault}"
        table[u][v] = table[u].get(v, 0) + (_exact(weight) if stated else 1)
    return dict(table), ""


def graph_of(network: Network, weighted: bool, warn: Callable[[str], None]) -> Graph:
    n, labels = check_vertices(len(network.nodes)), [str(node) for node in network.nodes]
    table, refusal = _weights(network, labels)
    has_weights = any(w is not None and not (is_number(w) and w == 1) for *_, w in network.edges)
    if weighted:
        if refusal:
            raise InputError(refusal)
        if loops := [u for u, row in table.items() if u in row]:
            warn(f"{labels[loops[0]]!r} has an arc to itself, which no ranking upsets: loops are left out")
        arcs = ((u, v) for u, row in table.items() for v, w in row.items() if w > table.get(v, {}).get(u, 0))
        graph = Graph.from_arcs(n, arcs, labels, network.name)
    else:
        graph = _unweighted(network, labels, warn)
        if has_weights:
            warn("the edges have weights, but each counts once: only fas(..., weighted=True) uses them")
    is_plain = not has_weights and not refusal and graph.m == len(network.edges)
    return graph.described(None if is_plain else Weights("edge weights" if has_weights else "edges", table, refusal))


def _unweighted(network: Network, labels: Sequence[str], warn: Callable[[str], None]) -> Graph:
    for u, v, weight in network.edges if network.is_list else ():
        if weight is not None and (weight != weight or weight <= 0):
            raise InputError(f"{labels[u]!r} → {labels[v]!r} has the weight {weight}, so it may not be an arc")
    try:
        graph = Graph.from_arcs(len(labels), (edge[:2] for edge in network.edges), labels, network.name)
    except InputError as error:
        raise InputError(f"{error}. {_AS_GAMES}" if "both directions" in error.cause else error.cause) from None
    if graph.m != len(network.edges):
        if not network.is_list:
            raise InputError(f"the graph has parallel arcs. {_AS_GAMES}")
        warn("some pairs are given more than once: each is counted once")
    return graph
