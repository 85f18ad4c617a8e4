"""Objects that list their edges: networkx and igraph graphs, and pairs or triples."""

import math
import sys
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from numbers import Integral, Real
from typing import Any, NamedTuple

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.graphs.network import UNDIRECTED
from tourpack_ilp.formats.objects.cautions import Wanted
from tourpack_ilp.formats.sizes import check_vertices
from tourpack_ilp.graph import Graph
from tourpack_ilp.weights import Weights

_AS_GAMES = "If these are games, a data frame with the columns winner and loser gives each pair to the majority."
_AS_DIGRAPH = "To take the arcs as they are, with loops and 2-cycles, pass digraph=True."


class Network(NamedTuple):
    """The user's own nodes, and each edge as two places among them and its weight or None."""

    nodes: Sequence[Any]
    edges: Sequence[tuple[int, int, Any]]
    name: str = "graph"
    is_list: bool = False  # a pair may then come twice
    has_triples: bool = False  # the third item is only taken for a weight, so 0 may mean a defeat


def of_networkx(graph: Any) -> Network:
    if not graph.is_directed():
        raise InputError(UNDIRECTED)
    index = {node: v for v, node in enumerate(graph)}
    edges = [(index[u], index[v], weight) for u, v, weight in graph.edges(data="weight")]
    return Network(list(index), edges, graph.name or "graph")


def of_edge_view(view: Any) -> Network | None:
    """networkx's `G.edges` and the like. As rows they would lack the weights, or have a multigraph's keys for them."""
    if "networkx" not in sys.modules:
        return None
    from networkx.classes import reportviews as views

    # What a view was made from is known only through the pickle protocol.
    made = view.__getstate__() if isinstance(view, views.OutEdgeDataView) else {"viewer": view}
    if not isinstance(edges := made["viewer"], views.OutEdgeView):
        return None
    if isinstance(edges, views.EdgeView | views.MultiEdgeView):
        raise InputError(UNDIRECTED)
    rows = edges(made.get("nbunch"), data=made.get("data") or "weight", default=made.get("default"))
    return of_list(rows)._replace(has_triples=False)


def of_igraph(graph: Any) -> Network:
    if not graph.is_directed():
        raise InputError(UNDIRECTED)
    named = [attribute for attribute in ("name", "_nx_name") if attribute in graph.vs.attributes()]
    nodes = graph.vs[named[0]] if named else range(graph.vcount())
    weights = graph.es["weight"] if "weight" in graph.es.attributes() else [None] * graph.ecount()
    return Network(nodes, [(u, v, weight) for (u, v), weight in zip(graph.get_edgelist(), weights, strict=True)])


def of_list(rows: Iterable[Sequence[Any]]) -> Network:
    triples = []
    for row in rows:
        weight = None if len(row) == 2 else row[2].get("weight") if isinstance(row[2], Mapping) else row[2]
        if weight is not None and not is_number(weight):
            raise InputError(f"expected (winner, loser) or (winner, loser, weight), and found {row!r:.80}")
        if is_missing(row[0]) or is_missing(row[1]):
            raise InputError(f"a side is missing in {row!r:.80}")
        triples.append((row[0], row[1], weight))
    nodes = nodes_of(end for triple in triples for end in triple[:2])
    index = {node: v for v, node in enumerate(nodes)}
    return Network(nodes, [(index[u], index[v], weight) for u, v, weight in triples], is_list=True, has_triples=True)


def nodes_of(mentions: Iterable[Any]) -> list[Any]:
    """In order of first mention, or of size if all are whole numbers."""
    try:
        nodes = list(dict.fromkeys(mentions))
    except TypeError as error:
        raise InputError(f"a vertex must be hashable ({error})") from None
    return sorted(nodes) if all(isinstance(node, Integral) for node in nodes) else nodes


def is_missing(value: Any) -> bool:
    return value is None or (isinstance(value, float) and math.isnan(value))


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


def graph_of(network: Network, wanted: Wanted) -> Graph:
    n, labels = check_vertices(len(network.nodes)), [str(node) for node in network.nodes]
    table, refusal = _weights(network, labels)
    has_weights = any(w is not None and not (is_number(w) and w == 1) for *_, w in network.edges)
    if refusal and wanted.weighted:
        raise InputError(refusal)
    arcs = dict.fromkeys(edge[:2] for edge in network.edges)
    for u, v in arcs if not wanted.digraph else ():
        if u == v or ((v, u) in arcs and not wanted.weighted):
            raise refusal_of_short_cycle(labels, u, v)
    is_plain = not has_weights and not refusal and len(arcs) == len(network.edges)
    if not wanted.weighted:
        _check_unweighted(network, labels, len(arcs), wanted)
        if has_weights:
            wanted.warn("the edges have weights, but each counts once: pass weighted=True to fas, audit or check")
    elif not wanted.digraph:
        arcs = dict.fromkeys((u, v) for u, v in arcs if table[u][v] > table.get(v, {}).get(u, 0))
        is_plain = is_plain and len(arcs) == len(network.edges)
    graph = Graph.from_arcs(n, arcs, labels, network.name, digraph=wanted.digraph)
    weights = Weights("edge weights" if has_weights else "edges", table, refusal, loops=wanted.digraph)
    return graph.described(None if is_plain else weights)


def refusal_of_short_cycle(labels: Sequence[str], u: int, v: int) -> InputError:
    both = f"there are arcs in both directions between {labels[u]!r} and {labels[v]!r}"
    return InputError(f"{both if u != v else f'{labels[u]!r} has an arc to itself'}. {_AS_GAMES} {_AS_DIGRAPH}")


def _check_unweighted(network: Network, labels: Sequence[str], distinct: int, wanted: Wanted) -> None:
    for u, v, weight in network.edges if network.has_triples else ():
        if weight is not None and (weight != weight or weight <= 0):
            raise InputError(f"{labels[u]!r} → {labels[v]!r} has the weight {weight}, so it may not be an arc")
    if distinct != len(network.edges):
        if not network.is_list:
            raise InputError(f"the graph has parallel arcs. {_AS_GAMES}")
        wanted.warn("some pairs are given more than once: each is counted once")
