"""Copies are found whatever their numbering, and nothing else is. networkx's VF2 is the peer."""

import random
from dataclasses import replace
from fractions import Fraction

import networkx as nx
import pytest

from tourpack_ilp import Graph
from tourpack_ilp.corpus.generators import generate
from tourpack_ilp.harness.audit import copies
from tourpack_ilp.harness.audit.copies import Copies, Match, UndecidedError
from tourpack_ilp.weights import Weights


def weighed(n, weights, name):
    table = {}
    for (u, v), weight in weights.items():
        table.setdefault(u, {})[v] = weight
    return Graph.from_arcs(n, weights, name=name, digraph=True).described(Weights("weights", table, loops=True))


def shuffled(graph, name, seed=0):
    return replace(graph.induced(random.Random(seed).sample(range(graph.n), graph.n)), name=name)


def rings(*lengths):
    starts = [sum(lengths[:at]) for at in range(len(lengths))]
    arcs = [
        (start + v, start + (v + 1) % size) for start, size in zip(starts, lengths, strict=True) for v in range(size)
    ]
    return Graph.from_arcs(sum(lengths), arcs, name=str(lengths))


@pytest.mark.parametrize("weighted", [False, True])
def test_small_digraphs_with_loops_and_weights_against_a_peer(weighted):
    rng, found, originals, matched = random.Random(1), Copies(weighted), [], 0
    for number in range(250):
        n = rng.choice([0, 1, 3, 4, 4, 6])
        turns = [rng.sample(range(n), n) for _ in range(rng.randint(0, 2))]  # nearly regular, so degrees say little
        weights = {arc: rng.choice([1, 1, 1, 1, 2, Fraction(1, 2)]) for turn in turns for arc in enumerate(turn)}
        peer = nx.empty_graph(n, nx.DiGraph)
        peer.add_edges_from((*arc, {"w": weight if weighted else 1}) for arc, weight in weights.items())
        first = next((name for name, other in originals if nx.is_isomorphic(peer, other, None, dict.__eq__)), None)
        match = found.match(weighed(n, weights, str(number)))
        assert (match and match.name) == first
        originals += [(str(number), peer)] * (first is None)
        matched += bool(match and match.is_renumbered)
    assert matched > 10 and len(originals) > 20


@pytest.mark.parametrize(("family", "n"), [("paley", 43), ("regular", 41), ("carousel", 41), ("random", 40)])
def test_regular_tournaments(family, n):
    [graph], [other] = generate(family, n), generate("regular", n | 1, seed=1)
    found = Copies()
    matches = [found.match(each) for each in (graph, other, shuffled(graph, "b"), graph, shuffled(graph, "c"))]
    assert matches == [None, None, Match(graph.name, True), Match(graph.name, False), Match(graph.name, True)]


def test_graphs_that_no_colouring_tells_apart():
    found = Copies()
    matches = map(found.match, [rings(12), rings(6, 6), rings(5, 7), shuffled(rings(7, 5), "again")])
    assert list(matches) == [None, None, None, Match("(5, 7)", True)]


def test_twins_need_no_search(monkeypatch):
    monkeypatch.delattr(copies, "_by_bliss")
    star, found = Graph.from_arcs(300, [(0, v) for v in range(1, 200)]), Copies()
    assert [found.match(graph) for graph in (star, shuffled(star, "b"))] == [None, Match("graph", True)]


def test_a_false_numbering_gives_no_verdict(monkeypatch):
    monkeypatch.setattr(copies, "_by_bliss", lambda classes, _: classes.argsort())
    monkeypatch.setattr(copies._Shape, "_digest", b"")
    found = Copies()
    assert [found.match(graph) for graph in (rings(12), rings(6, 6))] == [None, None]


def test_a_comparison_that_is_given_up_is_told(monkeypatch):
    monkeypatch.setattr(copies, "_by_bliss", lambda *_: None)
    found = Copies()
    found.match(rings(12))
    with pytest.raises(UndecidedError, match="12"):
        found.match(shuffled(rings(12), "b"))
    assert found.match(rings(12)) == Match("(12,)", False)
