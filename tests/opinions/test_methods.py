"""auto, cp-sat and mip against the brute force."""

import subprocess
import sys

import pytest

from reference import brute_force
from tests.support import hard, random_graph
from tourpack_ilp import Bounds, Graph, InputError, api, solve
from tourpack_ilp.corpus.generators import generate
from tourpack_ilp.opinions import cpsat, mip, packings

METHODS = ["auto", "cp-sat", "mip"]


def assert_solves(graph, method, nu):
    solution = solve(graph, method=method)
    assert solution.nu == Bounds(nu, nu)
    assert solution.certified == (method == "auto")
    assert len(solution.cycles) == nu
    assert graph.is_packing([[graph.labels.index(label) for label in cycle] for cycle in solution.cycles])


@pytest.mark.parametrize("method", METHODS)
def test_all_tournaments_up_to_6(method):
    for graph in [Graph(()), *(graph for n in range(1, 7) for graph in generate("all", n))]:
        assert_solves(graph, method, brute_force.nu(graph.n, graph.arcs()))


@pytest.mark.parametrize("method", ["auto", *(pytest.param(name, marks=pytest.mark.sweep) for name in METHODS[1:])])
def test_all_tournaments_on_7(method):
    for graph in generate("all", 7):
        assert_solves(graph, method, brute_force.nu(graph.n, graph.arcs()))


def test_two_of_the_456_have_nu_below_tau():
    pairs = [api.nu_and_tau(graph) for graph in generate("all", 7)]
    assert len(pairs) == 456
    assert sum(solution.nu.upper < ranking.tau.lower for solution, ranking in pairs) == 2


@pytest.mark.parametrize("method", METHODS)
def test_oriented_graphs(method):
    for seed in range(40):
        graph = random_graph(9, seed, density=0.65)
        assert_solves(graph, method, brute_force.nu(graph.n, graph.arcs()))


@pytest.mark.parametrize("method", METHODS)
def test_the_length_cap_is_not_applied_outside_tournaments(method):
    ring = Graph.from_arcs(40, [(v, (v + 1) % 40) for v in range(40)])
    assert_solves(ring, method, 1)
    assert solve(ring, 1, method=method).answer == "yes"


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(("name", "nu"), [("nu-below-tau-1", 4), ("lp-gap-10b", 10), ("lp-gap-13", 12)])
def test_decisions(method, name, nu):
    for k in (0, 1, 2, nu, nu + 1, 10**30):
        solution = solve(hard(name), k, method=method)
        assert solution.answer == ("yes" if k <= nu else "no")
        assert solution.nu.lower <= nu <= solution.nu.upper
        assert solution.decided_by is not None


@pytest.mark.parametrize("method", METHODS)
def test_strong_components_add_up(method):
    for graph in generate("chain", 24, 3, shuffle=True):
        nu = brute_force.nu(graph.n, graph.arcs()) if max(map(len, graph.strong_components())) < 9 else None
        nu = nu or sum(solve(graph.induced(c), method="dag-paths").nu.upper for c in graph.strong_components())
        assert_solves(graph, method, nu)
        assert [solve(graph, k, method=method).answer for k in (nu, nu + 1)] == ["yes", "no"]


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("seconds", [0, 0.02, 0.2])
def test_a_time_out_gives_a_true_interval(method, seconds):
    solution = solve(hard("lp-gap-30"), method=method, time_limit=seconds)
    assert solution.nu.lower <= 47 <= solution.nu.upper
    assert solve(hard("lp-gap-30"), 47, method=method, time_limit=seconds).answer != "no"


def test_cp_sat_says_which_cycles_it_held():
    assert "held all 12 cycles of length ≤ 7" in solve(hard("needs-a-4-cycle"), method="cp-sat").detail
    assert "the LP does not rule out" in solve(hard("lp-gap-10a"), method="cp-sat").detail


def test_a_model_cut_short_gives_no_bound(monkeypatch):
    monkeypatch.setattr(cpsat, "THOROUGH", cpsat.Effort(most_cycles=5))
    monkeypatch.setattr(mip, "THOROUGH", mip.Effort(most_variables=5))
    assert [solve(hard("lp-gap-10a"), k, method="mip").answer for k in (11, 12)] == ["unknown", "unknown"]
    assert [solve(hard("lp-gap-10a"), k, method="cp-sat").answer for k in (11, 12)] == ["yes", "unknown"]


def test_cp_sat_by_prices_alone(monkeypatch):
    """With no search to find it first, a largest packing must be among the cycles in play."""
    monkeypatch.setattr(cpsat, "THOROUGH", cpsat.Effort(few_cycles=0))
    monkeypatch.setattr(packings, "greedy", lambda *_: [])
    monkeypatch.setattr(packings.Swaps, "run", lambda *_: [])
    for graph in [hard("nu-below-tau-1"), *(random_graph(8, seed, density=0.6 + seed / 30) for seed in range(12))]:
        assert_solves(graph, "cp-sat", brute_force.nu(graph.n, graph.arcs()))
    assert_solves(hard("lp-gap-17"), "cp-sat", 16)


def test_cp_sat_finds_a_tight_packing_by_itself():
    graph = random_graph(20, 0)
    assert_solves(graph, "cp-sat", solve(graph).nu.lower)


@pytest.mark.sweep
@pytest.mark.parametrize(("family", "n"), [("random", 30), ("random", 60), ("voters", 50), ("upsets", 2000)])
def test_cp_sat_on_larger_tournaments(family, n):
    graph = next(generate(family, n, shuffle=True))
    assert_solves(graph, "cp-sat", solve(graph).nu.lower)


def test_the_opinions_load_neither_the_engine_nor_scipy():
    code = (
        "import sys; sys.modules.update(dict.fromkeys(['numba', 'scipy', 'highspy', 'tourpack_ilp.engine'])); "
        "from tourpack_ilp.opinions import cpsat; from tourpack_ilp import graph, limits; "
        f"print(cpsat.solve(graph.Graph({hard('lp-gap-13').out}), None, limits.Deadline()).nu)"
    )
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout == "12\n"


@pytest.mark.parametrize("arguments", [{"k": -1}, {"k": 1.5}, {"method": "magic"}, {"time_limit": -1}])
def test_bad_arguments(arguments):
    with pytest.raises(InputError):
        solve(hard("needs-a-4-cycle"), **arguments)
