"""The certified search for ν₃, against the brute force and CP-SAT. `solve` has put each proof through the checker."""

import math
import random

import pytest

from reference import brute_force, published
from tests.engine.steps import only
from tests.support import DATA, expected_rows, hard, needs_data
from tourpack_ilp import Bounds, Graph, api, generate, read, solve, verify
from tourpack_ilp.engine.packing import relaxing

SIZES = {"random": 9, "regular": 9, "banded": 10, "chain": 12, "semicomplete": 6, "digraph": 7, "bipartite": 8}


def nu3(graph, k=None, **options):
    solution = solve(graph, k, triangles=True, **options)
    assert len(solution.cycles) == solution.nu.lower
    assert all(len(cycle) == 3 for cycle in solution.cycles)
    return solution


def ring(n, out_degree, reach, seed=0):
    """A sparse digraph with many triangles, 2-cycles and loops."""
    rng = random.Random(seed)
    arcs = [(u, (u + rng.randint(-reach, reach)) % n) for u in range(n) for _ in range(out_degree)]
    return Graph.from_arcs(n, arcs, digraph=True)


@pytest.mark.parametrize("family", SIZES)
def test_it_equals_the_brute_force(family):
    for seed in range(12):
        graph = generate(family, SIZES[family], seed, shuffle=True)
        expected = brute_force.nu3(graph.n, graph.all_arcs())
        assert nu3(graph).nu == Bounds(expected, expected)
        assert api.triangle_value(graph, time_limit=60, seed=0) == Bounds(expected, expected)
        assert [nu3(graph, k).answer for k in (expected, expected + 1)] == ["yes", "no"]


@pytest.mark.parametrize("name", ["lp-gap-22", "lp-gap-30", "lp-gap-80"])
def test_the_compiled_tree_closes_a_gap_below_the_lp(name):
    solution = nu3(hard(name))
    assert solution.nu == solve(hard(name), triangles=True, method="cp-sat").nu
    assert solution.nu.exact and "case split" in solution.detail


@pytest.mark.parametrize("seed", range(4))
def test_it_equals_cp_sat_on_sparse_digraphs(seed):
    graph = ring(250, 4, 4, seed)
    assert nu3(graph).nu == solve(graph, triangles=True, method="cp-sat").nu


@pytest.mark.parametrize("n", [0, 1, 2])
def test_graphs_too_small_for_a_triangle(n):
    graph = Graph.from_arcs(n, [(u, v) for u in range(n) for v in range(n)], digraph=True)
    assert (nu3(graph).nu, nu3(graph).detail) == (Bounds(0, 0), "the graph has no triangle")


@pytest.mark.parametrize("n", [7, 16])
def test_a_complete_digraph_is_a_mendelsohn_triple_system(n):
    graph = Graph.from_arcs(n, [(u, v) for u in range(n) for v in range(n)], digraph=True)
    assert nu3(graph).nu == Bounds(n * (n - 1) // 3, n * (n - 1) // 3)


@pytest.mark.parametrize("n", [30, 50])
def test_random_tournaments_are_proved_and_a_seed_repeats(n):
    graph = generate("random", n, 1)
    assert nu3(graph).nu.exact
    assert nu3(graph, seed=3).certificate == nu3(graph, seed=3).certificate


@pytest.mark.parametrize("graph", [generate("random", 60), generate("chain", 40), ring(300, 4, 4)], ids=repr)
def test_without_time_there_is_still_a_packing_and_a_true_interval(graph):
    hurried, proved = nu3(graph, time_limit=0), nu3(graph).nu
    assert 0 < hurried.nu.lower <= proved.lower == proved.upper <= hurried.nu.upper
    assert verify(hurried.certificate, graph)


def test_progress_reports_closing_bounds_and_k_stops_early():
    graph, seen = generate("random", 40), []
    proved = nu3(graph, progress=seen.append).nu
    assert [bounds.lower for bounds in seen] == sorted(bounds.lower for bounds in seen)
    assert seen[0].lower < proved.lower <= min(bounds.upper for bounds in seen)
    assert not nu3(graph, 10).nu.exact


@pytest.mark.parametrize(
    ("module", "limit", "reason"),
    [(relaxing, "MOST_LISTED", "too many triangles"), (relaxing, "MAX_WEIGHTED_VERTICES", "too many arcs")],
)
@pytest.mark.parametrize("graph", [hard("lp-gap-80"), ring(300, 4, 4)], ids=repr)
def test_beyond_the_checkers_room_it_climbs_and_says_why(graph, module, limit, reason, monkeypatch):
    proved = nu3(graph).nu.lower
    monkeypatch.setattr(module, limit, 10)
    only(monkeypatch, work=1e7)
    solution = nu3(graph, time_limit=math.inf)
    assert 0.9 * proved <= solution.nu.lower <= proved < solution.nu.upper
    assert reason in solution.why_open


def test_it_stops_and_says_why_where_one_more_triangle_would_leave_one_arc():
    solution = nu3(generate("paley", 23))
    assert solution.nu == Bounds(published.largest_nu3(23), published.largest_nu3(23) + 1)
    assert "single arc" in solution.why_open
    for family, n in (("paley", 11), ("paley", 19), ("regular", 15)):
        assert nu3(generate(family, n)).nu == Bounds(published.largest_nu3(n), published.largest_nu3(n))


def test_a_large_tournament_with_few_upsets_needs_no_list_of_triangles(monkeypatch):
    monkeypatch.setattr(relaxing, "triangles", None)
    assert nu3(generate("upsets", 1000, shuffle=True)).nu == Bounds(500, 500)


@needs_data
@pytest.mark.sweep
@pytest.mark.parametrize("row", expected_rows(), ids=lambda row: row["file"])
def test_outside_files_end_within_two(row):
    bounds = nu3(read(DATA / row["file"], ties="drop"), time_limit=20).nu
    assert bounds.upper - 2 <= bounds.lower <= min(int(row["nu_upper"]), int(row["cyclic_triangles"]))
