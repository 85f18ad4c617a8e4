"""Tournaments from Python: `generate` and the Hypothesis strategy."""

import importlib
import sys
from random import Random

import pytest
from hypothesis import Phase, find, given, settings

import tourpack_ilp
from reference import brute_force
from tests.harness.regress import planted
from tests.support import tourpack
from tourpack_ilp.strategies import tournaments


def test_generate_gives_what_the_command_prints():
    graph = tourpack_ilp.generate("voters", 9, 4, voters=5, shuffle=True)
    printed = tourpack("generate", "voters", "-n", 9, "--seed", 4, "--voters", 5, "--shuffle").stdout
    assert graph.digraph6() + "\n" == printed
    assert tourpack_ilp.generate("random", 9) == tourpack_ilp.generate("random", n=9, seed=0)
    assert tourpack_ilp.generate("random", 9) != tourpack_ilp.generate("random", 9, seed=1)


@pytest.mark.parametrize(
    ("family", "n", "options", "words"),
    [
        ("nonsense", 3, {}, "no family"),
        ("all", 3, {}, "many tournaments"),
        ("random", 2.5, {}, "whole number"),
        ("random", 3, {"band": 1}, "applies to banded"),
        ("random", 3, {"count": 2}, "one tournament"),
    ],
)
def test_generate_refuses_by_name(family, n, options, words):
    with pytest.raises(tourpack_ilp.InputError, match=words):
        tourpack_ilp.generate(family, n, **options)


@pytest.mark.parametrize(("min_n", "max_n"), [(0, 2), (4, 5), (200, 200)])
def test_the_strategy_keeps_to_its_sizes(min_n, max_n):
    sizes = set()

    @settings(max_examples=60 if max_n < 10 else 3)
    @given(tourpack_ilp.strategies.tournaments(min_n, max_n))
    def check(graph):
        assert graph.is_tournament
        assert graph.labels == tuple(map(str, range(graph.n)))
        sizes.add(graph.n)

    check()
    assert sizes == set(range(min_n, max_n + 1))


def triangles(graph):
    return len(planted.triangles(graph.n, list(graph.arcs())))


# Two arc-disjoint cycles take five vertices and two upsets.
@pytest.mark.parametrize(
    ("min_n", "max_n", "fault", "n", "upsets"),
    [
        (1, 12, lambda graph: triangles(graph) > 0, 3, 1),
        (6, 12, lambda graph: triangles(graph) > 0, 6, 1),
        (1, 8, lambda graph: brute_force.nu(graph.n, graph.arcs()) >= 2, 5, 2),
    ],
)
@pytest.mark.parametrize("seed", [1, *(pytest.param(seed, marks=pytest.mark.sweep) for seed in range(2, 6))])
def test_a_fault_shrinks_to_its_minimum(min_n, max_n, fault, n, upsets, seed):
    shrinking = settings(max_examples=500, phases=[Phase.generate, Phase.shrink], database=None)
    graph = find(tournaments(min_n, max_n), fault, settings=shrinking, random=Random(seed))
    assert (graph.n, brute_force.tau(graph.n, graph.arcs())) == (n, upsets)


def test_bad_sizes_and_a_missing_extra_are_named(monkeypatch):
    with pytest.raises(tourpack_ilp.InputError, match="not 5 and 4"):
        tournaments(5, 4)
    monkeypatch.setitem(sys.modules, "hypothesis", None)
    monkeypatch.delitem(sys.modules, "tourpack_ilp.strategies")
    with pytest.raises(ImportError, match="hypothesis extra"):
        importlib.import_module("tourpack_ilp.strategies")
