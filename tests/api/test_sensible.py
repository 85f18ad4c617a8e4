"""Among equally good rankings, the better record goes first."""

import itertools
import random

import numpy as np
import pytest

from tests.rankings import random_weights
from tests.support import DATA, needs_data, random_graph
from tourpack_ilp import Bounds, Graph, checker, fas, read
from tourpack_ilp.api.sensible import adopt_sensible_order
from tourpack_ilp.certificate import Evidence
from tourpack_ilp.wins import Wins


def record(weights, v):
    won, lost = sum(weights[v]), sum(row[v] for row in weights)
    return won > 0, won - lost, won


@pytest.mark.parametrize("weighted", [False, True])
def test_no_side_could_drop_for_free_below_a_better_record(weighted):
    for seed in range(150):
        rng = random.Random(seed)
        n = rng.randint(2, 11)
        weights = random_weights(n, rng) if weighted else random_graph(n, seed, 0.4).matrix().astype(int).tolist()
        order = list(map(int, fas(np.array(weights), weighted=weighted).order))
        for i, j in itertools.combinations(range(n), 2):
            v, passed = order[i], order[i + 1 : j + 1]
            if all(weights[u][v] == weights[v][u] for u in passed):
                assert record(weights, v) >= record(weights, order[j])
        has_won = [any(weights[v]) for v in order]
        assert has_won == sorted(has_won, reverse=True)


def test_the_best_record_heads_a_cycle():
    cycle = [("a", "b"), ("b", "c"), ("c", "a")]
    for strongest in "abc":
        assert fas([*cycle, (strongest, "x"), (strongest, "y")]).order[0] == strongest


def test_a_champion_does_not_wait_for_a_stranger():
    games = [("Yew", "Larch"), ("Ash", "Birch"), ("Ash", "Cedar"), ("Birch", "Cedar"), ("Ash", "Elm"), ("Elm", "Cedar")]
    order = fas(games).order
    assert (order[:2], order[-2:]) == (("Ash", "Yew"), ("Larch", "Cedar"))


def test_proofs_survive_whatever_the_search_left():
    """Poor orders within the components, of which only some have a proof."""
    improved = 0
    for seed in range(400):
        rng = random.Random(seed)
        graph = random_graph(rng.randint(5, 16), seed, rng.choice([0.2, 0.3, 0.4]))
        evidence, upper = Evidence(), 0
        for component in graph.strong_components():
            rng.shuffle(component)
            part = graph.induced(component)
            degrees = sum(min(a.bit_count(), b.bit_count()) for a, b in zip(part.out, part.into, strict=True)) // 3
            if degrees < (upsets := part.count_back_arcs(range(part.n))):
                start = len(evidence.order)
                evidence.parts.append({"start": start, "stop": start + part.n, "proof": {"rule": "degrees"}})
            evidence.order += component
            upper += min(degrees, upsets)
        before = graph.count_back_arcs(evidence.order)
        evidence.nu, evidence.tau = Bounds(0, upper), Bounds(0, before)
        order = adopt_sensible_order(evidence, Wins.of(graph, None))
        checker.check(evidence.certificate(graph))
        assert evidence.nu.upper <= upper
        assert graph.count_back_arcs(order) == evidence.tau.upper <= before
        improved += evidence.tau.upper < before
    assert improved > 50


def test_a_graph_with_no_vertex():
    assert fas(Graph(())).order == ()


@needs_data
@pytest.mark.parametrize("weighted", [False, True])
def test_a_tennis_season(weighted):
    season = read(DATA / "rankings" / "atp_matches_2023.csv", ties="drop")
    wins = dict.fromkeys(season.labels, 0)
    for winner, _, games in season.weights.entries():
        wins[season.labels[winner]] += games
    order = fas(season, weighted=weighted, time_limit=2).order
    assert sum(wins[side] >= 30 for side in order[:10]) >= 8
    assert all(wins[side] for side in order[:200])
