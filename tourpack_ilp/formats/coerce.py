"""Graphs as the Python API takes them: ours, networkx's, or a matrix."""

from typing import Any

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.sizes import check_vertices
from tourpack_ilp.graph import Graph


def as_graph(graph: Any) -> Graph:
    """A Graph from a Graph, a networkx.DiGraph, or a square matrix in which the row beats the column.

    A matrix of zeros and ones is an adjacency matrix. Any other holds win counts, and each pair goes by majority.
    """
    if isinstance(graph, Graph):
        return graph
    if hasattr(graph, "is_directed") and hasattr(graph, "nodes"):
        return _from_networkx(graph)
    if hasattr(graph, "__array__") or isinstance(graph, list | tuple):
        return _from_matrix(graph)
    raise InputError(
        f"expected a Graph, a networkx.DiGraph or a square matrix, not {type(graph).__name__}: "
        "tourpack_ilp.read reads a file"
    )


def _from_networkx(network: Any) -> Graph:
    if not network.is_directed():
        raise InputError("the graph is undirected, so it does not say who beat whom")
    index = {node: v for v, node in enumerate(network)}
    arcs = ((index[u], index[v]) for u, v in network.edges())
    graph = Graph.from_arcs(check_vertices(len(index)), arcs, [str(node) for node in index], network.name or "graph")
    if graph.m != network.number_of_edges():
        raise InputError("the graph has parallel arcs")
    return graph


def _from_matrix(matrix: Any) -> Graph:
    import numpy as np

    labels: list[str] = []
    if hasattr(matrix, "columns"):  # a data frame
        labels = [str(label) for label in matrix.columns]
        rows = [str(label) for label in matrix.index]
        if rows not in (labels, [str(v) for v in range(len(rows))]) or (rows != labels and set(rows) == set(labels)):
            raise InputError("the rows and the columns of the data frame must have the same labels in the same order")
    check_vertices(max(getattr(matrix, "shape", ()), default=0))
    try:
        wins = np.array(matrix)
    except ValueError:
        raise InputError("the rows of the matrix differ in length") from None
    if wins.ndim != 2 or wins.shape[0] != wins.shape[1] or wins.dtype.kind not in "biuf":
        raise InputError(f"expected a square matrix of numbers, not {wins.dtype} of shape {wins.shape}")
    np.fill_diagonal(wins, np.nan_to_num(wins.diagonal()))
    if not np.isfinite(wins).all():
        raise InputError("the matrix has a missing or infinite value off the diagonal")
    if (wins < 0).any() and (wins != -wins.T).any():
        raise InputError("the matrix has a negative entry, and is not a matrix of margins")
    return Graph.from_matrix(wins if ((wins == 0) | (wins == 1)).all() else wins > wins.T, labels)
