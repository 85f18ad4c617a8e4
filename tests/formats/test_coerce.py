import networkx as nx
import numpy as np
import pytest

from tests.formats.samples import ARCS, GAMES, arcs_of, pairs
from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.coerce import as_graph


def test_networkx():
    assert arcs_of(as_graph(nx.DiGraph(GAMES))) == ARCS


@pytest.mark.parametrize(
    "matrix",
    [
        [[0, 1, 0], [0, 0, 1], [1, 0, 0]],
        np.array([[0, 1, 0], [0, 0, 1], [1, 0, 0]], bool),
        np.array([[np.nan, 10, 2], [9, np.nan, 1], [3, 0, np.nan]]),
        np.array([[0, 1, -2], [-1, 0, 1], [2, -1, 0]]),
    ],
)
def test_matrices(matrix):
    assert arcs_of(as_graph(matrix)) == pairs("01 12 20")


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        (nx.Graph(GAMES), "undirected"),
        (nx.MultiDiGraph([(0, 1), (0, 1)]), "parallel"),
        (nx.DiGraph([(0, 1), (1, 0)]), "both directions"),
        (nx.DiGraph([(1, "1")]), "two vertices have the label"),
        (np.ones((2, 3)), "square"),
        (np.array([[0, 1], [1, 0]]), "both directions"),
        (np.array([[0, np.nan], [1, 0]]), "missing"),
        (np.array([[0, -1], [0, 0]]), "negative"),
        ([[0, 1], [0]], "differ in length"),
        ("games.csv", "tourpack_ilp.read"),
    ],
)
def test_refusals(given, expected):
    with pytest.raises(InputError, match=expected):
        as_graph(given)
