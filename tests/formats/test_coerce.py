from decimal import Decimal
from fractions import Fraction

import igraph
import networkx as nx
import numpy as np
import pytest
from scipy import sparse

from tests.formats.samples import ARCS, GAMES, arcs_of, pairs
from tests.formats.tournaments import weights_of
from tourpack_ilp import InputError, read
from tourpack_ilp.formats.coerce import as_graph, is_one_graph, nodes_by_label

pytestmark = pytest.mark.filterwarnings("error")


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


def network(kind, triples):
    made = kind()
    made.add_weighted_edges_from(triples)
    return made


@pytest.mark.parametrize(
    "form",
    [
        list,
        tuple,
        set,
        iter,
        lambda games: [list(game) for game in games],
        lambda games: [(*game, 1) for game in games],
        lambda games: nx.DiGraph(games).edges,
        lambda games: nx.DiGraph(games).edges(data=True),
        nx.MultiDiGraph,
        lambda games: igraph.Graph.TupleList(games, directed=True),
        lambda games: igraph.Graph.from_networkx(nx.DiGraph(games)),
    ],
)
def test_lists_of_edges(form):
    graph = as_graph(form(GAMES))
    assert (arcs_of(graph), graph.weights) == (ARCS, None)


@pytest.mark.parametrize("form", [sparse.csr_array, sparse.coo_matrix, sparse.dok_array, sparse.lil_matrix])
def test_sparse_matrices(form):
    graph = as_graph(form(np.array([[0, 3, 0], [1, 0, 1], [2, 0, 0]])))
    assert arcs_of(graph) == pairs("01 12 20")
    assert weights_of(graph) == {("0", "1"): 3, ("1", "0"): 1, ("1", "2"): 1, ("2", "0"): 2}


TRIPLES = [(0, 1, 0.1), (0, 1, 0.2), (1, 0, 0.3), (1, 2, 2), (2, 1, 5)]
MATRIX = [[0, 0.3, 0], [0.3, 0, 2], [0, 5, 0]]


@pytest.mark.parametrize(
    "given",
    [
        TRIPLES,
        [(u, v, Decimal(str(w))) for u, v, w in TRIPLES],
        network(nx.MultiDiGraph, TRIPLES),
        network(nx.DiGraph, [(0, 1, np.float32(0.3)), *TRIPLES[2:]]),
        igraph.Graph([t[:2] for t in TRIPLES], directed=True, edge_attrs={"weight": [t[2] for t in TRIPLES]}),
        MATRIX,
        [[Fraction(str(entry)) for entry in row] for row in MATRIX],
        np.array(MATRIX, np.float32),
        sparse.csr_array(MATRIX),
    ],
)
def test_weights_add_up_exactly_and_the_heavier_direction_is_the_arc(given):
    graph = as_graph(given, weighted=True)
    assert arcs_of(graph) == pairs("21")
    assert weights_of(graph) == {("0", "1"): Fraction(3, 10), ("1", "0"): Fraction(3, 10), ("1", "2"): 2, ("2", "1"): 5}


@pytest.mark.parametrize("given", [nx.DiGraph([(0, 1), (1, 0)]), [("0", "1"), ("1", "0")], 1 - np.eye(2, dtype=int)])
def test_both_directions_count_once_each(given):
    assert weights_of(as_graph(given, weighted=True)) == {("0", "1"): 1, ("1", "0"): 1}


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ([("a", "b", -1), ("a", "b", 2)], "'a' over 'b' is negative: -1"),
        (network(nx.DiGraph, [("a", "b", float("inf"))]), "'a' over 'b' is not finite"),
        (network(nx.DiGraph, [("a", "b", "heavy")]), "'a' over 'b' is not a number"),
        (nx.DiGraph([("a", "b", {"weight": 2}), ("b", "c")]), "'b' over 'c' is missing"),
        (np.array([[0, 2], [-2, 0]]), "'1' over '0' is negative"),
        (np.array([[0, np.inf], [1, 0]]), "'0' over '1' is missing or not finite"),
    ],
)
def test_weights_that_cannot_be_used(given, expected):
    with pytest.raises(InputError, match=expected):
        as_graph(given, weighted=True)


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        (igraph.Graph([(0, 1)]), "undirected"),
        ([("a", "b"), ("b", "a")], "both directions.*data frame"),
        ([("a", "b", "b")], "expected .winner, loser."),
        ([("a", "b", 0)], "may not be an arc"),
        ([("a", None)], "missing"),
        ([("a", ["b"])], "hashable"),
        (["ab", "bc"], "expected pairs"),
        ({"a": ["b"]}, "not dict"),
        ([], "empty"),
        (np.array([[0, 1], [1, 2], [2, 0]]), "tolist"),
        (np.ma.masked_equal([[0, 9], [1, 0]], 9), "missing"),
        (sparse.csr_array((20_000, 20_000)), "the limit is 10,000"),
    ],
)
def test_more_refusals(given, expected):
    with pytest.raises(InputError, match=expected):
        as_graph(given)


@pytest.mark.parametrize(
    ("given", "expected", "arcs"),
    [
        (network(nx.DiGraph, [("a", "b", 2)]), "each counts once", "ab"),
        ([("a", "b", 2)], "each counts once", "ab"),
        ([("a", "b"), ("a", "b")], "counted once", "ab"),
        ([(0, 2), (1, 2)], "read as a 2 × 2 matrix", "01"),
        ([(0, 1, 5), (1, 2, 5), (2, 0, 5)], "read as a 3 × 3 matrix", "02 12"),
        (np.array([[0, 0.2], [0, 0]]), "one triangle", "01"),
    ],
)
def test_warnings_point_at_the_caller(given, expected, arcs):
    with pytest.warns(UserWarning, match=expected) as caught:
        assert arcs_of(as_graph(given)) == pairs(arcs)
    assert [warning.filename for warning in caught] == [__file__]


def test_an_iterator_is_never_a_matrix():
    assert arcs_of(as_graph(iter([(0, 2), (1, 2)]))) == pairs("02 12")


def test_the_way_back_to_the_nodes():
    first, second = frozenset([1]), (2, "b")
    for given in (nx.DiGraph([(first, second), (second, first)]), [(first, second)]):
        own = nodes_by_label(given)
        assert [own[label] for label in as_graph(given, weighted=True).labels] == [first, second]
    assert nodes_by_label(np.array([[0, 1], [0, 0]])) == {"0": 0, "1": 1}


def test_one_graph_or_several():
    matrix = [[0, 1], [0, 0]]
    ones = [as_graph(GAMES), GAMES, ARCS, matrix, np.array(matrix), sparse.dok_array(matrix), nx.DiGraph(GAMES)]
    assert all(map(is_one_graph, [*ones, igraph.Graph(directed=True)]))
    assert not any(is_one_graph([one, one]) for one in ones)
    assert not any(map(is_one_graph, ["a.csv", ["a.csv", "b.csv"], [], iter(ones), np.zeros((2, 3, 3))]))


@pytest.mark.parametrize(
    "view",
    [
        lambda graph: graph.edges,
        lambda graph: graph.edges(),
        lambda graph: graph.in_edges,
        lambda graph: graph.edges(keys=True),
        lambda graph: graph.edges(data="weight", keys=True),
        lambda graph: graph.edges(data=True),
    ],
)
def test_an_edge_view_has_the_weights_of_its_graph(view):
    triples = [("a", "b", 2), ("a", "b", 3), ("b", "a", 4)]
    assert weights_of(as_graph(view(network(nx.MultiDiGraph, triples)), weighted=True)) == {
        ("a", "b"): 5,
        ("b", "a"): 4,
    }
    assert arcs_of(as_graph(view(nx.MultiDiGraph(GAMES)))) == ARCS


@pytest.mark.parametrize("view", [nx.Graph(GAMES).edges, nx.Graph(GAMES).edges(data=True), nx.MultiGraph(GAMES).edges])
def test_the_edges_of_an_undirected_graph_are_refused(view):
    with pytest.raises(InputError, match="undirected"):
        as_graph(view)


@pytest.mark.parametrize(
    ("lists", "votes"),
    [
        ([["a", "b", "c"], ["b", "a", "c"]], {"ab": 1, "ba": 1, "ac": 2, "bc": 2}),
        ([("a", "b", "c"), ("c", "a", "b"), ("a", "b", "c")], {"ab": 3, "ac": 2, "bc": 2, "ca": 1, "cb": 1}),
        ([["a", {"b", "c"}], ["a", "b", "c"]], {"ab": 2, "ac": 2, "bc": 1}),
        ([[3, 1, 2, 0], [3, 1, 2, 0]], dict.fromkeys(["31", "32", "30", "12", "10", "20"], 2)),
        ([["a", "b", "c", "d"]], dict.fromkeys(["ab", "ac", "ad", "bc", "bd", "cd"], 1)),
    ],
)
def test_ranked_lists(lists, votes):
    assert weights_of(as_graph(lists, weighted=True)) == {tuple(pair): count for pair, count in votes.items()}
    assert set(nodes_by_label(lists).values()) == set(lists[-1])


def test_lists_that_leave_items_out():
    lists = [["a"], ["a"], ["b", "a", "c"]]
    with pytest.raises(InputError, match=r"read\(lists, unranked='last', ties='drop'\)"):
        as_graph(lists)
    assert arcs_of(read(lists, unranked="last", ties="drop")) == pairs("ab ac bc")


@pytest.mark.parametrize(
    ("given", "expected", "arcs"),
    [
        ([[0, 1, 2, 3], [1, 0, 2, 3], [0, 1, 3, 2], [0, 2, 1, 3]], "read as ranked lists", "01 02 03 12 13 23"),
        (np.array([[0.9, 0.8], [0.7, 0.6]]), "the diagonal is not empty, so this may be no matrix", "01"),
        (np.array([[7, 3], [2, 0]]), "the diagonal is not empty, as at '0'", "01"),
    ],
)
def test_a_square_with_a_diagonal_is_not_taken_in_silence(given, expected, arcs):
    with pytest.warns(UserWarning, match=expected):
        assert arcs_of(as_graph(given)) == pairs(arcs)
