"""`audit(triangles=True)` proves ν₃, and each of its checks catches a wrong one."""

import math
import random
from dataclasses import replace
from itertools import product

import pytest

from reference import brute_force
from tests.support import hard, random_graph
from tourpack_ilp import Bounds, Graph, audit, solve, verify
from tourpack_ilp.harness.audit import opinion_checks
from tourpack_ilp.harness.audit.bound_checks import triangle_bounds
from tourpack_ilp.harness.audit.opinion_checks import Claim, opinion_check
from tourpack_ilp.harness.audit.paper_checks import TRIANGLE_NAMES, PaperChecks
from tourpack_ilp.harness.audit.verdicts import Fault
from tourpack_ilp.limits import Deadline

NAMES = ["triangle-bounds", "triangle-cp-sat", *TRIANGLE_NAMES]


def digraph(n, seed):
    rng = random.Random(seed)
    return Graph.from_arcs(n, [arc for arc in product(range(n), repeat=2) if rng.random() < 0.45], digraph=True)


def proved(graph):
    solution = solve(graph, triangles=True, digraph=True)
    triangles = [tuple(map(graph.labels.index, cycle)) for cycle in solution.cycles]
    return Claim(graph, solution.nu, triangles, range(graph.n), triangles=True)


def one_short(claim):
    return replace(claim, nu=Bounds(claim.nu.lower - 1, claim.nu.lower - 1), cycles=claim.cycles[1:])


@pytest.mark.parametrize(
    "graph",
    [Graph(()), hard("needs-a-4-cycle"), hard("nu-below-tau-1"), random_graph(8, 1, density=0.8), digraph(6, 0)],
    ids=["empty", "needs a 4-cycle", "ν < τ", "missing pairs", "digraph"],
)
def test_one_certificate_proves_all_three_and_every_check_passes(graph):
    result = audit(graph, triangles=True, digraph=True, time_limit=math.inf)
    nu3 = brute_force.nu3(graph.n, graph.all_arcs())
    assert (result.verdict, result.nu3, len(result.triangles)) == ("pass", Bounds(nu3, nu3), nu3)
    assert [(check.name, check.verdict) for check in result.checks[-4:]] == [(name, "pass") for name in NAMES]
    assert {"nu", "nu3", "tau"} <= set(result.certificate) and verify(result.certificate).valid
    assert replace(result, nu3=Bounds(0, 9)).verdict == "inconclusive"


def test_the_easy_graphs_have_the_values_given():
    for graph, nu3 in opinion_checks._EASY_TRIANGLES:
        assert brute_force.nu3(graph.n, graph.all_arcs()) == nu3.lower == nu3.upper


@pytest.mark.parametrize(
    ("nu", "tau", "fault"),
    [(1, 3, "ν₃ = 2, but ν = 1"), (4, 3, "ν = 4, but τ = 3"), (3, 11, "τ = 11, but 5ν₃ = 10")],
)
def test_each_inequality_can_fail(nu, tau, fault):
    with pytest.raises(Fault, match=fault):
        triangle_bounds(proved(hard("needs-a-4-cycle")), Bounds(nu, nu), Bounds(tau, tau))


@pytest.mark.parametrize("scope", ["whole", "part"])
def test_cp_sat_catches_a_triangle_that_was_dropped(monkeypatch, scope):
    if scope == "part":
        monkeypatch.setattr(opinion_checks, "_MOST_CYCLES", 0)
    claim = proved(hard("lp-gap-13"))
    checks = [opinion_check("triangle-cp-sat", one, Deadline(), 0) for one in (claim, one_short(claim))]
    assert [(check.verdict, check.scope) for check in checks] == [("pass", scope), ("fail", scope)]


def test_windows_leave_the_triangles_on_2_cycles_alone(monkeypatch):
    monkeypatch.setattr(opinion_checks, "_MOST_CYCLES", 0)
    verdicts = {opinion_check("triangle-cp-sat", proved(digraph(12, seed)), Deadline(), 0).verdict for seed in range(4)}
    assert "pass" in verdicts and "fail" not in verdicts


@pytest.mark.parametrize("name", TRIANGLE_NAMES)
def test_the_papers_methods_catch_a_triangle_that_was_dropped(name):
    def oracle(graph):
        return Bounds(*[brute_force.nu3(graph.n, graph.arcs())] * 2)

    claim = one_short(proved(hard("needs-a-4-cycle")))
    check = PaperChecks(claim.graph, claim.cycles, claim.nu, Bounds(3, 3), Deadline(), 0, oracle, triangles=True).run(
        name
    )
    assert (check.verdict, check.scope) == ("fail", "whole")
