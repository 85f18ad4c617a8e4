"""Graphs that are large, sparse or both."""

import math
import random
import tracemalloc

import igraph
import pytest

from tests.engine.steps import only
from tests.support import DATA, expected_rows, random_graph
from tourpack_ilp import Bounds, Graph, fas, read, solve, verify
from tourpack_ilp.corpus.generators import generate
from tourpack_ilp.engine import tuning


def nearly_acyclic(n, seed):
    """Arcs go a short way along a hidden order, and one in twelve goes back."""
    rng, arcs = random.Random(seed), {}
    hidden = rng.sample(range(n), n)
    for _ in range(3 * n):
        u = rng.randrange(n - 1)
        v = min(n - 1, u + rng.randint(1, 30))
        arcs[u, v] = (hidden[v], hidden[u]) if rng.random() < 1 / 12 else (hidden[u], hidden[v])
    return Graph.from_arcs(n, arcs.values())


@pytest.mark.parametrize("seed", range(3))
def test_a_sparse_graph_against_igraph(seed):
    graph = nearly_acyclic(600, seed)
    tau = len(igraph.Graph(n=graph.n, edges=list(graph.arcs()), directed=True).feedback_arc_set(method="ip"))
    ranking, solution = fas(graph), solve(graph)
    assert (ranking.tau, ranking.certified) == (Bounds(tau, tau), True)
    assert ranking.certificate["version"] == 3
    assert solution.nu.exact
    assert 0 < solution.nu.upper <= tau
    assert verify(ranking.certificate, graph)


def test_no_step_holds_a_matrix_of_a_sparse_graph():
    fas(nearly_acyclic(600, 0))  # loads the compiled code
    n = 10_000
    ring = Graph.from_arcs(n, [(v, (v + step) % n) for v in range(n) for step in (1, 2)])
    tracemalloc.start()
    try:
        tau = fas(ring).tau
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert tau == Bounds(3, 3)  # three arcs cross each point of the ring, and three disjoint cycles go round it
    assert peak < n * n  # the bytes of one matrix


def test_a_climb_all_but_meets_the_degrees_of_a_large_random_tournament():
    graph = random_graph(400, 0)
    bound = sum(min(row.bit_count(), 399 - row.bit_count()) for row in graph.out) // 3
    solution = solve(graph, bound - 20)
    assert bound - 20 <= solution.nu.lower <= solution.nu.upper == bound


def test_fas_packs_too_where_the_lp_has_no_room(monkeypatch):
    monkeypatch.setattr(tuning, "MOST_LP_ARCS", 100)
    only(monkeypatch, work=5e7)
    graph = random_graph(60, 0)
    ranking, solution = fas(graph, time_limit=math.inf), solve(graph, time_limit=math.inf)
    assert ranking.certified
    assert ranking.tau.lower >= solution.nu.upper - 5
    assert "more time cannot close the gap" in ranking.detail


@pytest.mark.sweep
def test_the_bound_on_tau_is_no_lower_than_the_packing():
    graph = next(generate("voters", 500, voters=3))
    assert fas(graph, time_limit=20).tau.lower >= solve(graph, time_limit=20).nu.lower


@pytest.mark.parametrize(
    "row",
    [pytest.param(row, marks=[pytest.mark.sweep] * (int(row["n"]) > 2000)) for row in expected_rows("sparse")],
    ids=lambda row: row["file"],
)
@pytest.mark.filterwarnings("ignore::UserWarning")  # some arcs are given twice
def test_outside_sparse_graphs(row):
    tau = fas(read(DATA / "sparse" / row["file"], ties="drop"), time_limit=20).tau
    assert tau.overlaps(Bounds(int(row["tau"]), int(row["tau"])))
    assert tau.exact or row["file"] == "dsip.d"
