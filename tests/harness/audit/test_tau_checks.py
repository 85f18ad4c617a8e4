"""`tau-ilp` agrees with brute force, and catches a wrong τ with and without weights, on the whole and on windows."""

import math
import random
from dataclasses import replace
from itertools import combinations, pairwise, permutations

import networkx as nx
import numpy as np
import pytest

from reference import brute_force
from tests.support import hard, random_graph
from tourpack_ilp import Bounds, Graph, InputError, audit, fas, verify
from tourpack_ilp.harness.audit import tau_checks, tau_windows
from tourpack_ilp.harness.audit.tau_checks import TauClaim, tau_check
from tourpack_ilp.limits import Deadline
from tourpack_ilp.opinions import rankings
from tourpack_ilp.weights import WholeWeights


def too_large(*_):
    raise tau_checks.OutOfReach("it is too large")


@pytest.fixture(params=["whole", "part"])
def scope(request, monkeypatch):
    if request.param == "part":
        monkeypatch.setattr(tau_checks, "_on_the_whole", too_large)
    return request.param


def cost(entries, order):
    place = {v: i for i, v in enumerate(order)}
    return sum(w for u, v, w in entries if place[u] >= place[v])


def election(n, seed, base=0):
    """Weights in both directions of each pair, and a loop."""
    rng = random.Random(seed)
    entries = [(u, v, base * rng.randint(0, 1) + rng.randint(1, 9)) for u, v in permutations(range(n), 2)]
    return sorted([*entries, (0, 0, 4)])


def ranked(entries, n):
    return sorted(permutations(range(n)), key=lambda order: cost(entries, order))


def ended(*claims):
    check = tau_check(claims, Deadline(), 0)
    return check.verdict, check.scope


def test_the_method_agrees_with_brute_force():
    for graph in [hard("nu-below-tau-2"), *(random_graph(9, seed, density=0.4 + seed / 20) for seed in range(13))]:
        found = rankings.solve(graph.matrix().astype(np.int64), Deadline())
        assert found.lower == graph.count_back_arcs(found.order) == brute_force.tau(graph.n, graph.arcs())


def test_the_self_test_has_the_right_values():
    easy = tau_checks._EASY
    entries = [(u, v, 10 + u * v % 5) for u, v in easy.arcs()]
    assert cost(entries, ranked(entries, easy.n)[0]) == tau_checks._EASY_WEIGHTED_TAU
    assert brute_force.tau(easy.n, easy.arcs()) == tau_checks._EASY_TAU


@pytest.mark.parametrize("name", ["nu-below-tau-1", "lp-gap-13"])
def test_a_ranking_that_is_one_too_dear_fails_only_if_claimed_best(name, scope):
    graph = hard(name)
    order, tau = list(map(graph.labels.index, fas(graph).order)), brute_force.tau(graph.n, graph.arcs())
    assert ended(TauClaim(graph, Bounds(tau, tau), order)) == ("pass", scope)
    order[2:4] = order[3], order[2]
    assert ended(TauClaim(graph, Bounds(tau + 1, tau + 1), order)) == ("fail", scope)
    assert ended(TauClaim(graph, Bounds(tau, tau + 1), order)) == ("pass", scope)
    assert ended(TauClaim(graph, Bounds(tau, tau), order))[0] == "fail"


@pytest.mark.parametrize("base", [0, 10**4, 10**10])
@pytest.mark.parametrize("seed", range(3))
def test_with_weights(seed, base, scope):
    entries = election(6, seed, base)
    orders = ranked(entries, 6)
    tau = cost(entries, orders[0])
    best = TauClaim(Graph((0,) * 6), Bounds(tau, tau), orders[0], WholeWeights(1, entries))
    assert ended(best)[0] == "pass" or scope == "part"
    worse = next(order for order in orders if cost(entries, order) > tau + base // 100)
    dear = cost(entries, worse)
    wrong = ended(replace(best, tau=Bounds(dear, dear), order=worse))
    assert wrong == ("fail", scope)


def test_a_long_ranking_is_checked_in_windows():
    graph = random_graph(90, 0)
    result = fas(graph, time_limit=0)
    order = list(map(graph.labels.index, result.order))[::-1]
    upsets = graph.count_back_arcs(order)
    assert ended(TauClaim(graph, Bounds(result.tau.lower, upsets), order)) == ("pass", "part")
    assert ended(TauClaim(graph, Bounds(upsets, upsets), order)) == ("fail", "part")


@pytest.mark.parametrize("weighted", [False, True])
def test_cycles_too_long_for_a_run_are_checked_by_freeing_upsets(monkeypatch, weighted):
    """Two rings share a path, so one upset on it would serve for both of ours."""
    monkeypatch.setattr(tau_checks, "_on_the_whole", too_large)
    monkeypatch.setattr(tau_windows, "_MOST_PLACES", 5)
    graph = Graph.from_arcs(20, [*pairwise(range(20)), (18, 0), (19, 1)])
    weights, unit = (WholeWeights(1, [(u, v, 3) for u, v in graph.arcs()]), 3) if weighted else (None, 1)
    assert ended(TauClaim(graph, Bounds(unit, 2 * unit), range(20), weights)) == ("pass", "part")
    assert ended(TauClaim(graph, Bounds(2 * unit, 2 * unit), range(20), weights)) == ("fail", "part")


def test_a_weighted_audit_proves_the_kemeny_optimum():
    entries = [(u, v, (3 * u + 5 * v) % 7 / 4 + 0.25) for u, v in combinations(range(6), 2)]
    entries = [(v, u, w) if (u + v) % 3 == 0 else (u, v, w) for u, v, w in entries]
    graph = nx.DiGraph()
    graph.add_weighted_edges_from(entries)
    result, tau = audit(graph, weighted=True, time_limit=math.inf), cost(entries, ranked(entries, 6)[0])
    assert (result.verdict, result.weighted_tau) == ("pass", Bounds(tau, tau))
    assert cost(entries, map(int, result.weighted_order)) == tau != result.tau.upper
    assert result.to_json()["weighted_tau"] == {"lower": tau, "upper": tau}
    assert f"With weights, it finds weighted τ = {result.weighted_tau} too" in result.checks[11].detail
    assert verify(result.weighted_certificate).valid
    assert replace(result, weighted_tau=Bounds(1, 2)).why_inconclusive == ("weighted τ = 1..2 is open",)


def test_a_weighted_audit_takes_both_directions_of_a_pair():
    entries = [entry for entry in election(5, 0) if entry[0] != entry[1]]
    result, tau = audit(entries, weighted=True, time_limit=math.inf), cost(entries, ranked(entries, 5)[0])
    assert (result.verdict, result.weighted_tau) == ("pass", Bounds(tau, tau))


def test_a_weighted_audit_refuses_a_negative_weight():
    with pytest.raises(InputError, match="weight"):
        audit(nx.DiGraph([(0, 1, {"weight": -1})]), weighted=True)
