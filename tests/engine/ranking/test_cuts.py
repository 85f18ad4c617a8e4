"""Branch and cut: that its proofs are true, that cuts are used where they pay, and how much they spare."""

import json
import random

import pytest

from reference import brute_force
from tests.support import DATA, expected_rows, random_graph
from tourpack_ilp import Bounds, Graph, fas, read, verify
from tourpack_ilp.corpus.generators import generate
from tourpack_ilp.engine import tuning


@pytest.fixture
def cuts_at_once(monkeypatch):
    for name, value in {"HEAD_START": 0, "LEAST_CUT_GAIN": 0, "SMALL": 2, "RECURRENCE_UP_TO": 0}.items():
        monkeypatch.setattr(tuning, name, value)


def cuts_of(ranking):
    return sum(len(stretch.get("cuts", ())) for stretch in ranking.certificate.get("ranking", ()))


def least_weight(weights):
    """By the recurrence over the sets of vertices that come first."""
    n, best = len(weights), [0]
    for chosen in range(1, 1 << n):
        inside = [v for v in range(n) if chosen >> v & 1]
        best.append(min(best[chosen ^ 1 << v] + sum(weights[v][u] for u in inside) for v in inside))
    return best[-1]


def test_against_brute_force(cuts_at_once):
    seeds = [*range(155, 167), 314, 566, 735]  # few graphs get a cut: these last do, with old libraries and new
    graphs = [next(generate("paley", 11)), *(random_graph(14, seed, 0.9) for seed in seeds)]
    rankings = [fas(graph) for graph in graphs]
    for graph, ranking in zip(graphs, rankings, strict=True):
        tau = brute_force.tau(graph.n, graph.arcs())
        assert (ranking.tau, ranking.certified) == (Bounds(tau, tau), True)
    assert any(map(cuts_of, rankings))


def test_with_weights_against_the_recurrence(cuts_at_once):
    paley, rng, used = next(generate("paley", 11)), random.Random(0), 0
    for _ in range(5):
        weights = [[paley.has_arc(u, v) * rng.randint(6, 9) for v in range(11)] for u in range(11)]
        ranking = fas(weights, weighted=True)
        assert ranking.tau == Bounds(least_weight(weights), least_weight(weights))
        used += cuts_of(ranking)
    assert used


def ladders(count, rungs=5):
    """Möbius ladders in one strong component. Each has an LP of `rungs` / 2, and τ is half an arc more."""
    arcs, size = [], 2 * rungs
    for first in range(0, count * size, size):
        for i in range(rungs):
            top, bottom, following = first + 2 * i, first + 2 * i + 1, first + 2 * ((i + 1) % rungs)
            arcs += [(top, bottom), (bottom, following), (following + 1, top)]
        arcs.append((first, (first + size) % (count * size)))
    return Graph.from_arcs(count * size, arcs)


def test_cuts_add_up_the_cases_that_a_tree_multiplies():
    one = ladders(3).induced(range(10))
    ranking = fas(ladders(40))
    assert ranking.tau == Bounds(*[40 * brute_force.tau(one.n, one.arcs()) + 1] * 2)
    assert cuts_of(ranking) >= 20
    assert len(json.dumps(ranking.certificate)) < 500_000


@pytest.mark.sweep
@pytest.mark.parametrize(
    "row", [row for row in expected_rows("cuts") if row["tau_lower"] == row["tau_upper"]], ids=lambda row: row["file"]
)
def test_elections_that_need_cuts(row):
    graph = read(DATA / "cuts" / row["file"], ties="drop")
    ranking = fas(graph, time_limit=600)
    assert ranking.tau == Bounds(int(row["tau_lower"]), int(row["tau_upper"]))
    assert len(json.dumps(ranking.certificate, separators=(",", ":"))) < 5_000_000
    assert verify(ranking.certificate, graph)
