"""`cp-sat` and `mip` catch a wrong claim, on the whole graph and on windows."""

from dataclasses import replace

import numpy as np
import pytest

from reference import brute_force
from tests.support import hard, random_graph
from tourpack_ilp import Bounds, Graph, solve
from tourpack_ilp.harness.audit import opinion_checks
from tourpack_ilp.harness.audit.opinion_checks import Claim, opinion_check
from tourpack_ilp.harness.audit.windows import Windows
from tourpack_ilp.limits import Deadline
from tourpack_ilp.opinions import cpsat, cycles, mip

methods = pytest.mark.parametrize("method", ["cp-sat", "mip"])


@pytest.fixture(params=["whole", "part"])
def scope(request, monkeypatch):
    if request.param == "part":
        monkeypatch.setattr(opinion_checks, "_MOST_CYCLES", 0)
        monkeypatch.setattr(opinion_checks, "_WINDOWS", {"cp-sat": 2, "mip": 2})
    return request.param


def proved(graph):
    solution, number = solve(graph), graph.labels.index
    packing = [tuple(map(number, cycle)) for cycle in solution.cycles]
    return Claim(graph, solution.nu, packing, list(map(number, solution.order)))


def ended(method, claim):
    check = opinion_check(method, claim, Deadline(), 0)
    return check.verdict, check.scope


def blocked_triangles():
    """Six times, two triangles that the one packed between them blocks. No cycle is left among the unused arcs."""
    gadget = [(0, 1), (1, 2), (2, 0), (1, 3), (3, 0), (2, 4), (4, 1)]
    graph = Graph.from_arcs(30, [(5 * i + u, 5 * i + v) for i in range(6) for u, v in gadget])
    best = [tuple(5 * i + v for v in cycle) for i in range(6) for cycle in ((0, 1, 3), (1, 2, 4))]
    return graph, [(0, 1, 2), *best[2:]], [5 * i + v for i in range(6) for v in (1, 2, 3, 4, 0)]


@methods
def test_the_truth_passes(method, scope):
    assert ended(method, proved(hard("lp-gap-13"))) == ("pass", scope)


@methods
def test_a_dropped_cycle_is_caught(method, scope):
    claim = proved(hard("lp-gap-13"))
    assert ended(method, replace(claim, nu=Bounds(11, 11), cycles=claim.cycles[1:])) == ("fail", scope)


@methods
def test_a_maximal_packing_that_is_one_short_fails_only_if_claimed_optimal(method, scope):
    graph, short, order = blocked_triangles()
    assert ended(method, Claim(graph, Bounds(11, 11), short, order)) == ("fail", scope)
    assert ended(method, Claim(graph, Bounds(11, 12), short, order)) == ("pass", scope)


@methods
def test_an_open_bound_that_is_one_too_low_is_caught(method, scope):
    claim = proved(hard("nu-below-tau-1"))
    assert ended(method, replace(claim, nu=Bounds(2, 3), cycles=claim.cycles[2:])) == ("fail", scope)


@pytest.mark.parametrize(("method", "module"), [("cp-sat", cpsat), ("mip", mip)])
def test_a_method_whose_bound_is_one_too_low_fails(monkeypatch, method, module, scope):
    def low(*arguments, **options):
        outcome = honest(*arguments, **options)
        return replace(outcome, cycles=outcome.cycles[1:], upper=outcome.upper - 1)

    honest = module.solve
    monkeypatch.setattr(module, "solve", low)
    assert ended(method, proved(hard("nu-below-tau-1"))) == ("fail", scope)


def test_a_pricing_step_that_misses_long_cycles_fails(monkeypatch, scope):
    def triangles_alone(self, *arguments):
        honest(self, *arguments)
        prices = self.prices.astype(np.int64)
        self.lightest = int((prices[:, :, None] + prices + prices.T[:, None]).min())

    honest = cycles.Priced.__init__
    monkeypatch.setattr(cycles.Priced, "__init__", triangles_alone)
    monkeypatch.setattr(cycles.Priced, "lighter_than", lambda *_: [])
    monkeypatch.setattr(cpsat, "QUICK", replace(cpsat.QUICK, few_cycles=0))
    monkeypatch.setattr("tourpack_ilp.orders.shaken", lambda graph, *_, **__: list(range(graph.n))[::-1])
    assert ended("cp-sat", proved(random_graph(16, 0, density=0.5))) == ("fail", scope)


def test_windows_shrink_until_the_method_can_solve_one(monkeypatch):
    monkeypatch.setattr(mip, "QUICK", replace(mip.QUICK, most_variables=12))
    monkeypatch.setattr(opinion_checks, "_self_test", lambda *_, **__: None)
    assert ended("mip", proved(hard("lp-gap-13"))) == ("pass", "part")


def test_a_window_shares_no_arc_with_the_cycles_that_stay():
    for seed in range(4):
        claim = proved(random_graph(16, seed, density=0.9))
        graph = claim.graph
        for window in map(Windows(graph, claim.cycles, claim.order, seed).open, [6] * 5):
            arcs = [tuple(map(int, window.graph.named(arc))) for arc in window.graph.arcs()]
            assert all(graph.has_arc(*arc) for arc in arcs)
            rest = graph.without(arcs)
            assert sum(rest.is_packing([cycle]) for cycle in claim.cycles) == len(claim.cycles) - 6
            assert solve(window.graph).nu == Bounds(6, 6)
            assert len(window.freed) == 6 and window.graph.is_packing(window.freed)


@pytest.mark.parametrize("shortcuts", [False, True])
@pytest.mark.parametrize("module", [cpsat, mip], ids=["cp-sat", "mip"])
def test_the_easy_question_is_easy_under_any_seed(module, shortcuts):
    graph, effort = opinion_checks._EASY, replace(module.QUICK, shortcuts=shortcuts)
    assert brute_force.nu(graph.n, graph.arcs()) == opinion_checks._EASY_NU.lower
    for seed in range(8):
        assert module.solve_within(effort, graph, None, Deadline(), seed, ()).nu == opinion_checks._EASY_NU
