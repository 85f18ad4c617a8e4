import itertools
import shutil
from random import Random

import networkx as nx
import pytest

from reference import brute_force, published
from tests.support import random_graph
from tourpack_ilp.corpus.families import shuffled
from tourpack_ilp.corpus.generators import FAMILIES, generate, has_size
from tourpack_ilp.corpus.isomorphism import canonical_form, classes
from tourpack_ilp.errors import InputError


def scores(graph):
    return [row.bit_count() for row in graph.out]


@pytest.mark.parametrize("family", FAMILIES)
def test_a_family_gives_tournaments_exactly_at_its_sizes(family):
    for n in (*range(14), 71):
        if has_size(family, n):
            assert [(graph.n, graph.is_tournament) for graph in generate(family, n, 2)] == [(n, True)] * 2
        else:
            with pytest.raises(InputError, match=family):
                list(generate(family, n))


@pytest.mark.parametrize("family", FAMILIES)
def test_the_seed_decides_the_stream_and_the_count_extends_it(family):
    stream = list(generate(family, 19, 4, seed=1))
    assert stream[:2] == list(generate(family, 19, 2, seed=1))
    assert stream != list(generate(family, 19, 4, seed=2))
    assert len(set(stream)) > 1


@pytest.mark.parametrize("count", [0, 1, 17, 66])
def test_upsets_are_as_many_as_asked(count):
    [graph] = generate("upsets", 12, upsets=count)
    assert len(graph.back_arcs(range(12))) == count


def test_banded_upsets_fill_the_band_and_stay_inside():
    [graph] = generate("banded", 60, band=3)
    assert {u - v for u, v in graph.back_arcs(range(60))} == {1, 2, 3}


def test_sparse_upsets_are_a_matching():
    [graph] = generate("sparse", 21)
    ends = [v for arc in graph.back_arcs(range(21)) for v in arc]
    assert len(ends) == len(set(ends)) == 20


def test_the_carousel_has_its_known_packing_number():
    for n in (5, 7, 9):
        assert brute_force.nu(n, next(generate("carousel", n)).arcs()) == (n * n - 1) // 8


@pytest.mark.parametrize("n", [3, 7, 11, 27, 243])
def test_paley_tournaments_are_doubly_regular(n):
    [graph] = generate("paley", n)
    assert graph.is_tournament
    assert {(a & b).bit_count() for a, b in itertools.combinations(graph.out, 2)} == {(n - 3) // 4}


def test_regular_tournaments_reach_all_three_classes_on_seven_vertices():
    graphs = list(generate("regular", 7, 200))
    assert all(set(scores(graph)) == {3} for graph in graphs)
    assert len({canonical_form(graph.out) for graph in graphs}) == 3


def test_one_voter_gives_a_ranking_and_three_give_cycles():
    assert sorted(scores(next(generate("voters", 30, voters=1)))) == list(range(30))
    assert sorted(scores(next(generate("voters", 30)))) != list(range(30))


def test_a_blow_up_is_strong_and_a_chain_is_not():
    assert all(len(graph.strong_components()) == 1 for graph in generate("blow-up", 25, 5))
    for graph in generate("chain", 25, 5):
        assert {len(part) for part in graph.strong_components()} <= {1, 3, 5, 7, 10}
        assert brute_force.nu(25, graph.arcs()) >= 12


@pytest.mark.parametrize("n", range(1, 8))
def test_all_has_the_published_count_without_nauty(n, monkeypatch):
    monkeypatch.setenv("PATH", "")
    assert len(set(generate("all", n))) == published.TOURNAMENTS[n]


@pytest.mark.skipif(not (shutil.which("nauty-gentourng") or shutil.which("gentourng")), reason="needs nauty")
def test_nauty_lists_the_same_classes():
    for n in range(1, 8):
        assert sorted(canonical_form(graph.out) for graph in generate("all", n)) == sorted(g.out for g in classes(n))
    assert [graph.n for graph in generate("all", 11, 2)] == [11, 11]


def test_the_canonical_form_is_an_isomorphic_copy_whatever_the_numbering():
    for graph in (random_graph(9, 1), *generate("regular", 9, 3), *generate("paley", 11)):
        form = canonical_form(graph.out)
        assert form == canonical_form(shuffled(graph, Random(1)).out)
        assert nx.is_isomorphic(nx.DiGraph(graph.arcs()), nx.DiGraph(type(graph)(form).arcs()))


@pytest.mark.parametrize(
    ("family", "n", "options", "words"),
    [
        ("rnd", 5, {}, "Choose from random"),
        ("random", -1, {}, "n must be"),
        ("random", 10**9, {}, "n must be"),
        ("random", 5, {"band": 2}, "applies to banded"),
        ("paley", 15, {}, "next is 19"),
        ("upsets", 5, {"upsets": 11}, "0 to 10"),
        ("sparse", 5, {"upsets": 3}, "0 to 2"),
        ("voters", 5, {"voters": 2}, "odd"),
        ("all", 9, {}, "nauty"),
    ],
)
def test_bad_parameters_are_refused(family, n, options, words, monkeypatch):
    monkeypatch.setenv("PATH", "")
    with pytest.raises(InputError, match=words):
        list(generate(family, n, **options))


def as_networkx(graph):
    network = nx.empty_graph(graph.n, nx.DiGraph)
    network.add_edges_from(graph.all_arcs())
    return network


@pytest.mark.parametrize("shuffle", [False, True])
def test_a_semicomplete_digraph_joins_every_pair_and_has_no_loop(shuffle):
    graph = next(generate("semicomplete", 30, shuffle=shuffle))
    assert {frozenset(arc) for arc in graph.all_arcs()} == set(map(frozenset, nx.complete_graph(30).edges))
    assert 110 < len(graph.short_cycles) < 180  # a third of 435, give or take 10


@pytest.mark.parametrize("n", [2, 7, 20])
def test_a_bipartite_tournament_has_one_arc_on_each_pair_across(n):
    graph = next(generate("bipartite", n))
    across = nx.complete_bipartite_graph(n // 2, n - n // 2).edges
    assert sorted(tuple(sorted(arc)) for arc in graph.all_arcs()) == sorted(across)


@pytest.mark.parametrize("with_nauty", [False, True])
@pytest.mark.parametrize("n", range(1, 6))
def test_all_semicomplete_digraphs_have_the_published_count(n, with_nauty, monkeypatch):
    if not with_nauty:
        monkeypatch.setenv("PATH", "")
    graphs = list(generate("all-semicomplete", n))
    assert len(graphs) == published.SEMICOMPLETE[n]
    assert all(graph.m + len(graph.short_cycles) == n * (n - 1) // 2 for graph in graphs)


@pytest.mark.parametrize("with_nauty", [False, True])
def test_all_bipartite_tournaments_are_there_once(with_nauty, monkeypatch):
    if not with_nauty:
        monkeypatch.setenv("PATH", "")
    listed = [as_networkx(graph) for graph in generate("all-bipartite", 5)]
    for side in (1, 2):
        pairs = nx.complete_bipartite_graph(side, 5 - side).edges
        for arcs in itertools.product(*((pair, pair[::-1]) for pair in pairs)):
            assert sum(nx.is_isomorphic(nx.DiGraph(list(arcs)), other) for other in listed) == 1
    assert len(listed) == 5 + 13  # stars by their score, and 2 × 3 matrices of bits up to the order of rows and columns


@pytest.mark.parametrize("n", [16, 35, 64])
def test_the_sparse_families_are_what_their_names_say(n):
    def made(family, **parameters):
        return nx.DiGraph(next(generate(family, n, **parameters)).all_arcs())

    width = {16: 4, 35: 5, 64: 8}[n]
    rings = (nx.cycle_graph(size, create_using=nx.DiGraph) for size in (width, n // width))
    assert nx.is_isomorphic(made("torus"), nx.cartesian_product(*rings))
    assert made("sparse-digraph", arcs=50).number_of_edges() == 50
    assert nx.is_strongly_connected(paths := made("paths"))
    assert sum(degree == 2 for _, degree in paths.degree) >= n - width
    assert all(abs(u - v) <= 4 for u, v in made("long-chain").edges)
    if n != 35:  # each de Bruijn graph is the line graph of the one before
        assert nx.is_isomorphic(
            made("de-bruijn"), nx.line_graph(nx.DiGraph(next(generate("de-bruijn", n // 2)).all_arcs()))
        )
