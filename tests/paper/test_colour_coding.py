"""Lemma 7, Propositions 5 and 8, and Theorem 9."""

import itertools
import random
import re

import networkx as nx
import pytest

from tests.paper.truth import some
from tourpack_ilp.graph import Graph, cycle_arcs
from tourpack_ilp.paper import colour_coding, colourful
from tourpack_ilp.paper.budget import Budget
from tourpack_ilp.paper.colourful import ColourfulCycles
from tourpack_ilp.paper.colourings import chance_of_missing, perfect_family


def one_upset(n):
    """ν = 1, since every cycle uses the arc from the last vertex to the first."""
    return Graph(tuple((1 << n) - (2 << u) for u in range(n))).flipped([(0, n - 1)])


@pytest.mark.parametrize(("m", "colours"), [*itertools.product(range(1, 10), range(1, 6)), (15, 3), (12, 10)])
def test_the_family_is_perfect(m, colours):
    family = list(perfect_family(m, colours))
    assert all(len(colouring) == m and set(colouring) <= set(range(colours)) for colouring in family)
    for arcs in itertools.combinations(range(m), min(m, colours)):
        assert any(len({colouring[arc] for arc in arcs}) == len(arcs) for colouring in family)


def test_lemma_7_finds_colourful_cycles_exactly_when_they_exist():
    answers = []
    for seed, graph in enumerate(some("random", 6, 100) + some("random", 7, 30)):
        rng = random.Random(seed)
        k, colours = rng.choice([(1, 3), (2, 6), (2, 7), (2, 10), (3, 12)])
        colouring = rng.choices(range(colours), k=graph.m)
        colour = dict(zip(graph.arcs(), colouring, strict=True))
        cycles = nx.simple_cycles(nx.DiGraph(list(graph.arcs())), length_bound=2 * k + 1)
        palettes = [p for c in cycles if len(p := {colour[arc] for arc in cycle_arcs(c)}) == len(c)]
        exists = any(len(set().union(*ps)) == sum(map(len, ps)) for ps in itertools.combinations(palettes, k))
        finder = ColourfulCycles(graph, k, colours, Budget())
        assert finder.found_under(colouring) == exists == (len(finder.best) == k)
        assert graph.is_packing(finder.best)
        answers.append(exists)
    assert 20 < sum(answers) < 110


def test_no_comes_from_the_whole_family():
    outcome = colour_coding.search(one_upset(6), 2, Budget())
    assert (len(outcome.cycles), outcome.upper) == (1, 1)
    assert "a perfect family of 2002 colourings" in outcome.detail  # 14 gaps between 15 arcs, choose 9


def test_the_family_alone_finds_what_random_colourings_miss(monkeypatch):
    monkeypatch.setattr(colour_coding, "random_colourings", lambda m, *_: itertools.repeat([0] * m))
    outcome = colour_coding.search(one_upset(7), 1, Budget())
    assert len(outcome.cycles) == 1
    assert "of the perfect family" in outcome.detail


def test_random_colourings_never_say_no_and_state_their_chance():
    outcome = colour_coding.search(one_upset(9), 2, Budget(steps=100_000))
    assert (outcome.nu.reaches(2), outcome.decided_by) == ("unknown", None)
    trials, stated = re.search(r"(\d+) random colourings .* at most (\S+)$", outcome.detail).groups()
    exact = (1 - 3628800 / 10**10) ** int(trials)
    assert int(trials) > 10
    assert exact <= float(stated) <= exact * 1.02


def test_chance_of_missing():
    assert chance_of_missing(3, 2) == pytest.approx((21 / 27) ** 2)
    assert chance_of_missing(3, 0) == chance_of_missing(10**6, 5) == 1


def test_a_full_table_gives_unknown(monkeypatch):
    monkeypatch.setattr(colourful, "TABLE_BYTES", 5000)
    outcome = colour_coding.search(some("random", 10)[0], 9, Budget())
    assert outcome.nu.reaches(9) == "unknown"
    assert "the memory limit" in outcome.detail
