"""Shapes on which a general search is weak, and the steps that mend that."""

import math
import random
from itertools import pairwise

import igraph
import numpy as np
import pytest

from tests.api.test_starts import in_a_row
from tests.engine.steps import floor_alone, only
from tests.support import hard
from tourpack_ilp import Bounds, Graph, fas, generate, solve
from tourpack_ilp.api import Goals, prove, ranking


def thin(n, reach):
    arcs = [(v, v + 1) for v in range(n - 1)] + [(v + reach, v) for v in range(n - reach)]
    return Graph.from_arcs(n, arcs).induced(random.Random(n).sample(range(n), n))


@pytest.mark.parametrize("reach", [2, 3])
@pytest.mark.parametrize("n", [500, 501, 503])
def test_the_floor_settles_a_chain(n, reach, monkeypatch):
    """Each cycle takes `reach` forward arcs in a row, and to cut one in every `reach` leaves none."""
    floor_alone(monkeypatch)
    evidence = prove(thin(n, reach), Goals(nu=True, tau=True), time_limit=0).evidence
    assert evidence.nu == evidence.tau == Bounds((n - 1) // reach, (n - 1) // reach)


def by_igraph(arcs, weights):
    return sum(weights[arc] for arc in igraph.Graph(arcs, directed=True).feedback_arc_set(weights, method="ip"))


@pytest.mark.parametrize("seed", range(4))
def test_elimination_finds_a_best_ranking_with_weights(seed, monkeypatch):
    floor_alone(monkeypatch)
    rng = random.Random(seed)
    arcs = [arc for v in range(60) for arc in ((v, v + 1), (v + 2, v), (v, v + 3)[:: rng.choice([1, -1])])]
    weights = [rng.randint(1, 9) for _ in arcs]
    found = fas([(*arc, weight) for arc, weight in zip(arcs, weights, strict=True)], weighted=True)
    assert 0 < found.tau.lower <= found.tau.upper == by_igraph(arcs, weights)


def test_the_core_of_a_subdivided_graph_is_ranked_as_the_graph_itself(monkeypatch):
    graph = generate("random", 16)
    paths = [(u, *range(16 + 3 * i, 19 + 3 * i), v) for i, (u, v) in enumerate(graph.arcs())]
    tau = fas(graph).tau
    only(monkeypatch, "anneal core", work=1e8)
    assert fas([arc for path in paths for arc in pairwise(path)]).tau.upper == tau.upper


@pytest.mark.parametrize("triangles", [False, True])
def test_faults_of_the_lp_in_a_row_add_up(triangles, monkeypatch):
    """A back arc over all the cores closes one more triangle. One tree would need all their cases at once."""
    core, gap = hard("lp-gap-10a"), generate("transitive", 25)
    graph = in_a_row(*[core, gap] * 8, back=[(279, 0)])
    each = solve(core, triangles=triangles).nu.lower
    only(monkeypatch, work=1e9)
    solution = solve(graph, triangles=triangles, time_limit=math.inf)
    assert solution.nu == Bounds(8 * each + 1, 8 * each + 1)
    assert len(solution.certificate["triangles" if triangles else "parts"]) > 1


def test_tau_is_never_below_the_packing_of_the_floor(monkeypatch):
    floor_alone(monkeypatch)
    graph = generate("bipartite", 200)
    assert fas(graph, time_limit=0).tau.lower >= 0.95 * solve(graph).nu.lower > 2000


def test_millions_of_upsets_are_named_only_when_they_are_read(monkeypatch):
    graph = generate("random", 12)
    listed = fas(graph)
    monkeypatch.setattr(ranking, "_MOST_LISTED", 3)
    lazy = fas(graph)
    assert not isinstance(lazy.arcs, tuple)
    assert (lazy, lazy.arcs[1], lazy.arcs[-2:]) == (listed, listed.arcs[1], listed.arcs[-2:])
    assert (lazy.standings(), lazy.to_json()) == (listed.standings(), listed.to_json())


def test_weights_too_many_to_check_in_time_give_an_uncertified_interval(monkeypatch):
    weights = np.random.default_rng(0).integers(0, 9, (12, 12)) * (1 - np.eye(12, dtype=int))
    tau = fas(weights, weighted=True).tau
    monkeypatch.setattr(ranking, "_ALWAYS_CHECKED", 0)
    hurried = fas(weights, weighted=True, time_limit=0)
    assert (hurried.certified, hurried.certificate) == (False, None)
    assert hurried.tau.overlaps(tau) and "more than the time limit" in hurried.detail
