"""The best and worst place of each vertex, against all rankings and against the subset recurrence."""

import itertools
import random

import numpy as np
import pytest

from tests.rankings import best_rankings, places_by_subsets, random_weights
from tests.support import DATA, hard, needs_data, random_graph
from tourpack_ilp import Graph, fas, read, verify
from tourpack_ilp.certificate import whole_weights
from tourpack_ilp.engine import tuning
from tourpack_ilp.engine.ranking import counting, places


def ranges(ranking):
    return [ranking.places[label] for label in ranking.graph.labels]


def assert_exact(ranking, weights):
    assert (ranges(ranking), ranking.open_places) == (places_by_subsets(weights), ())


def assert_outer(ranking, weights):
    for label, (best, worst) in zip(ranking.graph.labels, places_by_subsets(weights), strict=True):
        low, high = ranking.places[label]
        assert low <= best <= worst <= high
        assert label in ranking.open_places or (low, high) == (best, worst)


def several_parts(rng):
    """Cycles that are joined only here and there, so that who is ahead of a vertex depends on other parts."""
    n, top, density = 13, rng.choice([1, 1, 2]), rng.choice([0.15, 0.4])
    weights, start = np.zeros((n, n), int), 0
    while start < n:
        stop = min(n, start + rng.choice([1, 3, 4, 5]))
        for u, v in itertools.product(range(start, stop), range(start, n)):
            is_on_cycle = v == u + 1 < stop or (u, v) == (stop - 1, start)
            if u != v and (is_on_cycle or rng.random() < density):
                weights[u, v] = rng.randint(1, top)
        start = stop
    names = rng.sample(range(n), n)
    return weights[np.ix_(names, names)]


def test_the_recurrence_agrees_with_a_list_of_all_rankings():
    for seed in range(20):
        weights = random_weights(1 + seed % 6, random.Random(seed))
        reached = np.argsort(best_rankings(weights)[1], axis=1) + 1
        assert places_by_subsets(weights) == list(zip(reached.min(axis=0), reached.max(axis=0), strict=True))


@pytest.fixture(params=["by moves", "by trees"])
def witnesses(request, monkeypatch):
    if request.param == "by trees":
        monkeypatch.setattr(places._Search, "_wander", lambda *_: None)
        monkeypatch.setattr(tuning, "PLACE_SWEEPS", 0)


@pytest.mark.parametrize("count", [40, pytest.param(600, marks=pytest.mark.sweep)])
def test_small_matrices(count, witnesses):
    for seed in range(count):
        weights = random_weights(1 + seed % 10, random.Random(seed))
        assert_exact(fas(np.array(weights), weighted=True, places=True, winners=seed % 3 == 0), weights)


@pytest.mark.parametrize("count", [20, pytest.param(400, marks=pytest.mark.sweep)])
def test_small_graphs(count, witnesses):
    for seed in range(count):
        graph = random_graph(3 + seed % 12, seed, density=[1, 0.7, 0.4, 0.25, 1][seed % 5])
        assert_exact(fas(graph, places=True, seed=seed), graph.matrix())


@pytest.mark.parametrize("count", [25, pytest.param(400, marks=pytest.mark.sweep)])
def test_several_parts(count):
    spanning = 0
    for seed in range(count):
        weights = several_parts(random.Random(seed))
        ranking = fas(weights, weighted=True, places=True)
        assert_exact(ranking, weights)
        parts = [(part["start"], part["stop"]) for part in ranking.certificate.get("ranking", ())]
        spanning += any((end["start"], end["stop"]) not in parts for end in ranking.certificate["places"]["proofs"])
    assert spanning >= count // 20


def test_digraphs():
    for seed in range(25):
        matrix = np.random.default_rng(seed).random((8, 8)) < 0.4
        assert_exact(fas(Graph.from_matrix(matrix, digraph=True), places=True), matrix)


def test_large_weights_that_differ_by_little():
    for seed in range(10):
        rng = np.random.default_rng(seed)
        weights = random_graph(7, seed).matrix() * (10**8 + rng.integers(0, 2, (7, 7)))
        assert_exact(fas(weights, weighted=True, places=True), weights)


def test_weights_too_large_to_multiply_leave_a_range_open(monkeypatch):
    monkeypatch.setattr(counting, "_MOST_WEIGHT", 0)
    graph = random_graph(12, 3)
    ranking = fas(graph, places=True)
    assert ranking.open_places
    assert places.BEYOND_THE_CHECKER in ranking.headline
    assert_outer(ranking, graph.matrix())


def test_where_the_lp_is_short_of_tau():
    graph = hard("nu-below-tau-1")
    assert_exact(fas(graph, places=True), graph.matrix())
    paley = Graph.from_arcs(11, [(v, (v + step) % 11) for v in range(11) for step in (1, 3, 4, 5, 9)])
    assert set(fas(paley, places=True).places.values()) == {(1, 11)}


def test_a_search_that_is_cut_short_gives_outer_ranges(monkeypatch):
    """Each end has two steps of the LP, once."""
    answer = counting.Count.answer
    monkeypatch.setattr(tuning, "FIRST_END_WORK", 2 * tuning.ROUND_WORK + 30_000)
    monkeypatch.setattr(counting.Count, "answer", lambda *given: answer(*given)._replace(is_final=True))
    partial = 0
    for seed in range(8):
        graph = random_graph(13, seed, 0.8)
        ranking = fas(graph, places=True)
        assert_outer(ranking, graph.matrix())
        claims = ranking.certificate["places"]
        partial += any(v in claims["open"] for proof in claims["proofs"] for v in proof["best"] + proof["worst"])
    assert partial


@pytest.mark.parametrize("name", ["lp-gap-10a", "tau-minus-nu-2", "lp-gap-13", "branches"])
def test_the_proof_of_tau_alone_narrows_the_ranges(name, monkeypatch):
    monkeypatch.setattr(counting.Count, "answer", lambda *_: counting.Answer(is_final=True))
    graph = random_graph(14, 30) if name == "branches" else hard(name)
    weights = np.random.default_rng(30).integers(5, 9, (graph.n, graph.n)) * graph.matrix()
    ranking = fas(weights, weighted=True, places=True)
    assert_outer(ranking, weights)
    assert max(best for best, _ in ranges(ranking)) > 1


def test_with_no_time_the_arcs_between_parts_still_count():
    ranking = fas([(v, v + 1) for v in range(19)] + [(0, 20)], places=True, time_limit=0)
    assert (ranking.places["0"], ranking.places["7"], ranking.places["20"]) == ((1, 1), (8, 9), (2, 21))
    assert verify(ranking.certificate)


def test_no_place_is_proved_while_tau_is_open():
    ranking = fas(random_graph(40, 0), places=True, time_limit=0.1)
    assert (set(ranking.places.values()), ranking.open_places) == ({(1, 40)}, ranking.order)
    assert "places" not in ranking.certificate
    assert "No place is proved" in str(ranking)


def test_a_full_certificate_says_so(monkeypatch):
    monkeypatch.setattr(tuning, "MOST_SIZE", 100)
    ranking = fas([("hub", f"leaf {i}") for i in range(49)], places=True)
    assert ranking.places["leaf 48"] == (2, 50)
    assert 0 < len(ranking.open_places) < 49
    assert places.TOO_LARGE in ranking.detail


@needs_data
@pytest.mark.parametrize("weighted", [False, True])
@pytest.mark.parametrize(
    "name", ["premier-league-1516.csv", pytest.param("gpt4-comparisons.csv", marks=pytest.mark.sweep)]
)
def test_seasons_are_settled_whatever_the_seed(name, weighted):
    season = read(DATA / "results" / name, ties="drop")
    one, other = (fas(season, weighted=weighted, places=True, seed=seed) for seed in range(2))
    assert (one.open_places, other.open_places, one.places) == ((), (), other.places)


@needs_data
@pytest.mark.sweep
def test_a_season_against_the_recurrence():
    season = read(DATA / "results" / "premier-league-1516.csv", ties="drop")
    weights = np.zeros((20, 20), int)
    for u, v, weight in whole_weights(season).entries:
        weights[u, v] = weight
    assert_exact(fas(season, weighted=True, places=True), weights)
    assert_exact(fas(season, places=True), season.matrix())
