import pytest

from tests.engine.steps import only
from tests.support import DATA, expected_rows, hard, random_graph
from tourpack_ilp import Bounds, Graph, SolverError, read, solve, verify
from tourpack_ilp.corpus.generators import generate
from tourpack_ilp.engine.packing import relaxing
from tourpack_ilp.engine.shared import part

HARD = {"10a": 11, "10b": 10, "10c": 11, "13": 12, "17": 16, "22": 39, "30": 47, "80": 121}


@pytest.mark.parametrize(("name", "nu"), HARD.items())
def test_splits_close_the_gap_below_the_lp(name, nu):
    solution = solve(hard(f"lp-gap-{name}"))
    assert solution.nu == Bounds(nu, nu)
    assert "split" in solution.detail
    assert verify(solution.certificate, solution.graph)


def test_a_split_tree_finds_a_packing_that_exists(monkeypatch):
    only(monkeypatch, "lp", "split")
    assert solve(hard("lp-gap-30")).nu == Bounds(47, 47)


@pytest.mark.parametrize(("family", "n", "nu"), [("carousel", 31, 120), ("carousel", 61, 465), ("paley", 31, 155)])
def test_symmetric_tournaments(family, n, nu):
    """The carousel has (n²−1)/8, and this Paley tournament falls wholly into triangles."""
    [graph] = generate(family, n, shuffle=True)
    assert solve(graph).nu == Bounds(nu, nu)


def test_few_upsets_need_no_list_of_triangles(monkeypatch):
    monkeypatch.setattr(relaxing, "first_ascent", lambda *_: pytest.fail("the triangles were listed"))
    [graph] = generate("upsets", 600, shuffle=True, upsets=200)
    solution = solve(graph)
    assert solution.nu.exact
    assert 190 <= solution.nu.lower <= 200


def test_a_hard_case_inside_a_large_component():
    """The two ends close one more cycle around the rest, and make the whole strong."""
    core, n, at = hard("lp-gap-13"), 400, 150
    line = Graph.from_arcs(n, [(u, v) for u in range(n) for v in range(u + 1, n)])
    graph = line.flipped([(0, n - 1), *((at + v, at + u) for u, v in core.arcs() if u > v)])
    assert solve(graph).nu == Bounds(13, 13)


@pytest.mark.sweep
def test_the_split_tree_lowers_the_bound_of_a_long_component():
    [graph] = generate("banded", 500, shuffle=True)
    solution = solve(graph)
    assert solution.nu == Bounds(503, 503)
    assert "split" in solution.detail


def test_a_dense_tournament_meets_the_degree_bound():
    graph = random_graph(90, 0)
    bound = sum(min(row.bit_count(), 89 - row.bit_count()) for row in graph.out) // 3
    assert solve(graph).nu == Bounds(bound, bound)


def test_one_seed_gives_one_answer():
    for graph in (hard("lp-gap-22"), random_graph(26, 3), *generate("voters", 70, voters=3)):
        assert solve(graph, seed=5).certificate == solve(graph, seed=5).certificate
    assert solve(graph, seed=5).cycles != solve(graph, seed=-6).cycles


def test_bounds_only_close():
    seen = []
    solve(hard("lp-gap-30"), progress=seen.append)
    assert len(set(seen)) > 1
    assert [b.lower for b in seen] == sorted(b.lower for b in seen)
    assert [b.upper for b in seen] == sorted((b.upper for b in seen), reverse=True)


def test_an_interval_is_certified_too():
    solution = solve(random_graph(150, 1), time_limit=0)
    assert 0 < solution.nu.lower < solution.nu.upper
    assert verify(solution.certificate).reason == f"proves {solution.nu.lower} <= nu <= {solution.nu.upper}"


def test_a_wrong_search_is_an_error_and_no_answer(monkeypatch):
    monkeypatch.setattr(part.Packing, "upper", property(lambda self: self.size or 1))
    with pytest.raises(SolverError, match="checker rejected"):
        solve(hard("nu-below-tau-1"))


@pytest.mark.parametrize(
    "row",
    [pytest.param(row, marks=[pytest.mark.sweep] * (int(row["nu_upper"]) > 500)) for row in expected_rows()],
    ids=lambda row: row["file"],
)
def test_outside_data(row):
    known = Bounds(int(row["nu_lower"]), int(row["nu_upper"]))
    nu = solve(read(DATA / row["file"], ties="drop")).nu
    assert nu.exact
    assert nu.overlaps(known)
