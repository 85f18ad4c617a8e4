"""Each way to a packing, by itself: that it is good at what it is there for. The checker has seen every packing."""

import math

import numpy as np
import pytest

from tests.engine.steps import floor_alone, only
from tests.support import random_graph
from tourpack_ilp import Graph, generate, solve


def nu(graph, **options):
    return solve(graph, time_limit=math.inf, **options).nu


def degree_bound(graph):
    tails, heads = zip(*graph.all_arcs(), strict=True)
    return np.minimum(np.bincount(tails), np.bincount(heads)).sum() // 3


@pytest.mark.parametrize("length", [3, 4, 5, 7, 30])
def test_the_floor_packs_cycles_of_any_length(length, monkeypatch):
    """Each class beats the next, so all arcs fall into cycles of that length."""
    floor_alone(monkeypatch)
    size = 210 // length
    classes = np.arange(size * length) % length
    assert nu(Graph.from_matrix((classes[:, None] + 1) % length == classes)).lower >= 0.85 * size**2


def test_the_floor_uses_nearly_all_arcs_of_a_bipartite_tournament(monkeypatch):
    floor_alone(monkeypatch)
    graph = generate("bipartite", 300)
    assert nu(graph).lower >= 0.7 * degree_bound(graph)


@pytest.mark.parametrize(("family", "n"), [("random", 64), ("random", 129), ("semicomplete", 65)])
def test_a_climb_comes_within_a_percent_of_the_degrees(family, n, monkeypatch):
    only(monkeypatch, "climb", work=5e7)
    graph = generate(family, n)
    assert nu(graph, triangles=True).lower >= 0.99 * degree_bound(graph)


@pytest.mark.parametrize("triangles", [False, True])
def test_a_walk_finds_a_cycle_for_each_of_a_few_upsets(triangles, monkeypatch):
    only(monkeypatch, "walk", work=5e7)
    assert nu(generate("upsets", 200, shuffle=True, upsets=400), triangles=triangles).exact


@pytest.mark.parametrize("seed", range(3))
def test_decimation_meets_the_lp_of_a_random_tournament(seed, monkeypatch):
    only(monkeypatch, "lp", "decimate", work=5e8)
    assert nu(random_graph(40, seed)).exact


@pytest.mark.parametrize("seed", range(3))
def test_dives_meet_the_lp_of_an_election(seed, monkeypatch):
    only(monkeypatch, "lp", "dive", work=2e9)
    assert nu(generate("voters", 60, seed=seed, voters=3)).exact
