"""Graphs as the Python API takes them. docs/python.md lists the forms."""

from collections.abc import Iterable, Mapping, Sequence, Set
from functools import partial
from numbers import Integral
from typing import Any

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.objects import networks, rankings
from tourpack_ilp.formats.objects.cautions import Wanted
from tourpack_ilp.formats.objects.gated import gated
from tourpack_ilp.formats.rounding import within_limit
from tourpack_ilp.graph import Graph


def as_graph(graph: Any, *, weighted: bool = False, digraph: bool = False) -> Graph:
    """The Graph of any form that the functions take, with the weights that it has.

    If `weighted`, a pair may have both directions and goes to the heavier, and the weights must be usable.
    A `digraph` keeps its loops and 2-cycles.

    >>> as_graph([("a", "b", 2), ("b", "a", 3), ("b", "c", 1)], weighted=True).weights.whole("abc").entries
    [(0, 1, 2), (1, 0, 3), (1, 2, 1)]
    """
    wanted = Wanted(weighted, digraph)
    found = graph if isinstance(graph, Graph) else _converted(graph, wanted)[0]
    if weighted and found.weights and (weights := within_limit(found.weights, wanted.warn)) is not found.weights:
        return found.described(weights, found.reading)
    return found


def nodes_by_label(graph: Any) -> dict[str, Any]:
    """Your own node for each label that a result has for `graph`.

    >>> nodes_by_label([((0, 0), 7)])
    {'(0, 0)': (0, 0), '7': 7}
    """
    if isinstance(graph, Graph):
        return {label: label for label in graph.labels}
    try:
        converted, nodes = _converted(graph, Wanted(warn=_ignore))
    except InputError:
        converted, nodes = _converted(graph, Wanted(weighted=True, digraph=True, warn=_ignore))
    return dict(zip(converted.labels, nodes, strict=True))


def _ignore(_: str) -> None:
    pass


def is_one_graph(given: Any) -> bool:
    """Whether this is one graph, and not a path, an open file, an iterator or a collection of graphs."""
    if isinstance(given, Graph) or hasattr(given, "is_directed") or len(getattr(given, "shape", ())) == 2:
        return True
    if isinstance(given, str | bytes) or not isinstance(given, Sequence | Set) or not given:
        return False
    first = next(iter(given))
    if isinstance(first, list) and first and all(isinstance(row, list | tuple) for row in first):
        return False  # a matrix or a list of pairs, and so the first of several
    if isinstance(first, tuple) and len(first) != 2 and all(isinstance(row, list | tuple) for row in first):
        return False
    return _is_row(first)


def _is_row(row: Any) -> bool:
    return isinstance(row, list | tuple | range) or getattr(row, "ndim", 0) == 1


def _converted(given: Any, wanted: Wanted) -> tuple[Graph, Sequence[Any]]:
    """The graph, and the user's object for each of its vertices."""
    if hasattr(given, "is_directed") and (hasattr(given, "get_edgelist") or hasattr(given, "nodes")):
        network = networks.of_igraph(given) if hasattr(given, "get_edgelist") else networks.of_networkx(given)
        return networks.graph_of(network, wanted), network.nodes
    if view := networks.of_edge_view(given):
        return networks.graph_of(view, wanted), view.nodes
    if hasattr(given, "columns") or (hasattr(given, "iloc") and given.index.nlevels > 1):
        from tourpack_ilp.formats.objects import dataframes

        return dataframes.converted(given, wanted)
    if hasattr(given, "__array__") or hasattr(given, "toarray"):
        return _of_matrix(given, wanted)
    if isinstance(given, Iterable) and not isinstance(given, str | bytes | Mapping) and not hasattr(given, "read"):
        rows = sorted(given, key=repr) if isinstance(given, set | frozenset) else list(given)
        return _of_rows(rows, wanted, may_be_matrix=isinstance(given, list | tuple))
    raise InputError(
        "expected a Graph, a networkx or igraph graph, pairs, ranked lists, a data frame or a square matrix, "
        f"not {type(given).__name__}: tourpack_ilp.read reads a file"
    )


def _of_matrix(matrix: Any, wanted: Wanted) -> tuple[Graph, Sequence[Any]]:
    from tourpack_ilp.formats.objects import matrices

    graph = matrices.graph_of(matrix, wanted)
    return graph, range(graph.n)


def _of_pairs(rows: list[Any], wanted: Wanted) -> tuple[Graph, Sequence[Any]]:
    network = networks.of_list(rows)
    return networks.graph_of(network, wanted), network.nodes


def _of_rankings(rows: list[Any], wanted: Wanted) -> tuple[Graph, Sequence[Any]]:
    graph = gated(partial(rankings.read, rows), wanted, "lists")
    nodes = rankings.items_of(rows)
    if all(map(networks.is_number, nodes)) and len(rows[0]) in (3, len(rows)):
        wanted.warn("read as ranked lists, the best first: pass a matrix as a numpy array, and triples as tuples")
    return graph, nodes


def _of_rows(rows: list[Any], wanted: Wanted, *, may_be_matrix: bool) -> tuple[Graph, Sequence[Any]]:
    for row in rows:
        if not _is_row(row):
            raise InputError(
                f"expected pairs (winner, loser), ranked lists or the rows of a matrix, and found {row!r:.60}"
            )
    if not rows:
        raise InputError("the list is empty, so it holds no graph")
    widths = set(map(len, rows))
    rows = [row.tolist() if hasattr(row, "tolist") else row for row in rows] if widths <= {2, 3} else rows
    if rankings.are_rankings(rows):
        return _of_rankings(rows, wanted)
    if not widths <= {2, 3}:
        return _of_matrix(rows, wanted)
    if len(widths) > 1:
        raise InputError("the rows differ in length: give all as pairs, all as triples, or a square matrix")
    if not may_be_matrix or widths != {len(rows)} or not all(networks.is_number(x) for row in rows for x in row):
        return _of_pairs(rows, wanted)
    if not _could_be_pairs(rows, wanted):
        return _of_matrix(rows, wanted)
    matrix = _of_matrix(rows, wanted._replace(warn=_ignore))
    n, what = len(rows), "pairs" if len(rows) == 2 else "triples"
    wanted.warn(f"read as a {n} × {n} matrix, though it could be {n} {what}: pass iter(...) of the list to mean {what}")
    return matrix


def _could_be_pairs(rows: list[Any], wanted: Wanted) -> bool:
    """Three lists with an empty diagonal are plainly a matrix."""
    if len(rows) == 3 and not any(isinstance(row, tuple) or row[v] for v, row in enumerate(rows)):
        return False
    if not all(isinstance(u, Integral) and isinstance(v, Integral) and u != v for u, v, *_ in rows):
        return False
    try:
        _of_pairs(rows, wanted._replace(warn=_ignore))
    except InputError:
        return False
    return True
