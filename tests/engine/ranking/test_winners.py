"""Weighted τ, winners and uniqueness against all rankings."""

import random

import numpy as np
import pytest

from reference import brute_force
from tests.rankings import best_rankings, random_weights
from tests.support import DATA, hard, needs_data, random_graph
from tourpack_ilp import Bounds, Graph, fas, read, verify
from tourpack_ilp.engine import tuning
from tourpack_ilp.engine.ranking import winners
from tourpack_ilp.engine.shared.improving import Improver


def assert_knows_all(ranking, weights):
    tau, best = best_rankings(weights)
    assert (ranking.tau, ranking.certified, ranking.undecided) == (Bounds(tau, tau), True, ())
    assert list(map(int, ranking.order)) in best
    assert sorted(map(int, ranking.winners)) == sorted({order[0] for order in best})
    assert ranking.unique is (len(best) == 1) is (ranking.rival is None)
    assert ranking.unique or (list(map(int, ranking.rival)) in best and ranking.rival != ranking.order)
    assert len(ranking.certificate["optima"]["losers"]) == ranking.n - len(ranking.winners)


@pytest.mark.parametrize("by_moves", [True, False])
def test_small_matrices(by_moves, monkeypatch):
    if not by_moves:  # the trees must then find the rankings too
        monkeypatch.setattr(Improver, "improved", lambda _, order, *rest: order)
    for seed in range(120):
        weights = random_weights(1 + seed % 7, random.Random(seed))
        ranking = fas(np.array(weights), weighted=True, winners=True)
        assert_knows_all(ranking, weights)
        assert sum(ranking.weights) == ranking.tau.upper
        assert list(ranking.weights) == [weights[int(u)][int(v)] for u, v in ranking.arcs]


def test_small_graphs():
    for seed in range(80):
        graph = random_graph(1 + seed % 7, seed, density=[1, 0.7, 0.4][seed % 3])
        assert_knows_all(fas(graph, winners=True), graph.matrix().astype(int))


def test_a_winner_in_each_of_several_parts():
    """Two copies of a tournament that never meet, and a side that beats one vertex of the second."""
    core = hard("nu-below-tau-1")
    alone = {order[0] for order in best_rankings(core.matrix().astype(int))[1]}
    graph = Graph.from_arcs(15, [*core.arcs(), *((u + 7, v + 7) for u, v in core.arcs()), (14, 7 + min(alone))])
    expected = alone | {v + 7 for v in alone - {min(alone)}} | {14}
    assert set(map(int, fas(graph, winners=True).winners)) == expected


def test_refutations_that_need_branches():
    graph = random_graph(13, 5)
    tau = brute_force.tau(13, graph.arcs())
    rests = [graph.induced([u for u in range(13) if u != v]) for v in range(13)]
    expected = {
        v for v, rest in enumerate(rests) if graph.into[v].bit_count() + brute_force.tau(12, rest.arcs()) == tau
    }
    assert set(map(int, fas(graph, winners=True).winners)) == expected


def test_at_the_time_limit_the_rest_is_undecided():
    ranking = fas(random_graph(40, 0), winners=True, time_limit=0.1)
    assert (ranking.winners, ranking.undecided, ranking.unique) == ((), ranking.order, None)
    assert verify(ranking.certificate)


def test_no_answer_comes_from_a_case_that_was_cut_short(monkeypatch):
    monkeypatch.setattr(winners._Questions, "_by_tree", lambda *_: None)
    ranking = fas(random_graph(13, 5), winners=True)
    assert ranking.undecided
    assert len(ranking.winners) + len(ranking.undecided) + len(ranking.certificate["optima"]["losers"]) == 13


@needs_data
def test_a_season():
    """By the subset recurrence, Leicester heads all 4,320 best rankings."""
    ranking = fas(read(DATA / "results" / "premier-league-1516.csv", ties="drop"), winners=True)
    assert (ranking.winners, ranking.undecided, ranking.unique) == (("Leicester",), (), False)


def test_a_full_certificate_leaves_winners_undecided_and_says_so(monkeypatch):
    monkeypatch.setattr(tuning, "MOST_SIZE", 100)
    ranking = fas([(f"top {i}", "hub") for i in range(49)], winners=True, places=True)
    assert 1 < len(ranking.winners) < 49
    assert {*ranking.winners, *ranking.undecided} == {f"top {i}" for i in range(49)}
    assert len(ranking.certificate["optima"]["orders"]) + len(ranking.certificate["places"]["orders"]) <= 13
    assert winners.TOO_LARGE in fas(ranking.graph, winners=True).headline


def test_a_loser_in_a_large_part_is_refuted_by_one_pair():
    """A case of one vertex costs the checker a step for each other vertex of its part."""
    weights = 5 * np.eye(60, k=1, dtype=int)
    weights[59, 0] = 1
    ranking = fas(weights, weighted=True, winners=True)
    assert (ranking.winners, ranking.undecided, ranking.unique) == (("0",), (), True)
    assert {len(case) for entry in ranking.certificate["ranking"][0]["refuted"] for case in entry["cases"]} == {2}
