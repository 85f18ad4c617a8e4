"""A library's exception is "unknown" with its reason in `solve`. In an audit it is never a pass."""

import math
import sys

import highspy
import pulp
import pytest
from ortools.pdlp.python import pdlp
from ortools.sat.python import cp_model

from tests.support import hard
from tourpack_ilp import Graph, audit, solve
from tourpack_ilp.harness.audit import cross_checks
from tourpack_ilp.harness.audit.self_tests import Memory
from tourpack_ilp.limits import Deadline
from tourpack_ilp.native import highs
from tourpack_ilp.opinions import mip
from tourpack_ilp.paper import linear_bound, short_cycles, triangle_free


def raising(error):
    def fault(*_, **__):
        raise error

    return fault


broken = raising(RuntimeError("planted"))


def check_of(result, name):
    return next(check for check in result.checks if check.name == name)


def status(name):
    return lambda _: getattr(highspy.HighsModelStatus, name)


@pytest.mark.parametrize(
    ("method", "owner", "name", "fault", "reason", "verdict"),
    [
        ("mip", pulp.LpProblem, "solve", broken, "RuntimeError: planted", "fail"),
        ("mip", pulp.LpProblem, "solve", lambda _: None, "TypeError", "fail"),
        ("mip", pulp.LpProblem, "solve", raising(KeyError("planted")), "KeyError", "fail"),
        ("mip", pulp.LpProblem, "add_variable", raising(AttributeError("planted")), "AttributeError", "fail"),
        ("mip", highspy.Highs, "run", broken, "RuntimeError: planted", "fail"),
        ("mip", highspy.Highs, "getModelStatus", status("kModelError"), "kModelError", "fail"),
        ("mip", highspy.Highs, "getModelStatus", status("kMemoryLimit"), "kMemoryLimit", "inconclusive"),
        ("cp-sat", cp_model.CpSolver, "solve", broken, "RuntimeError: planted", "fail"),
        ("cp-sat", cp_model.CpSolver, "solve", lambda *_: cp_model.MODEL_INVALID, "MODEL_INVALID", "fail"),
        ("cp-sat", cp_model.CpSolver, "solve", raising(MemoryError("std::bad_alloc")), "bad_alloc", "inconclusive"),
    ],
)
def test_a_solver_that_gives_no_answer(monkeypatch, method, owner, name, fault, reason, verdict):
    graph = hard("nu-below-tau-1")
    monkeypatch.setattr(owner, name, fault)
    solution = solve(graph, 5, method=method)
    assert solution.answer == "unknown"
    assert reason in solution.detail
    result = audit(graph, time_limit=math.inf)
    assert (result.verdict, check_of(result, method).verdict) == (verdict, "fail" if verdict == "fail" else "skipped")
    assert reason in check_of(result, method).detail
    assert (owner is highspy.Highs) == (check_of(result, "tau-ilp").verdict != "pass")


@pytest.mark.parametrize(("error", "verdict"), [(TypeError(), "fail"), (MemoryError(), "inconclusive")])
@pytest.mark.parametrize(
    ("check", "owner", "name"),
    [
        ("mip", pulp.LpProblem, "solve"),
        ("tau-ilp", highspy.Highs, "addRows"),
        ("cp-sat", pdlp, "primal_dual_hybrid_gradient"),
        ("lemma-1", short_cycles, "shorten"),
        ("theorem-4", triangle_free, "triangle_free_fas"),
    ],
)
def test_an_exception_shows_on_an_instance_that_needs_no_solver(monkeypatch, check, owner, name, error, verdict):
    monkeypatch.setattr(cross_checks, "memory", Memory())  # as in a new process
    monkeypatch.setattr(owner, name, raising(error))
    result = audit(Graph((6, 4, 0)), time_limit=math.inf)
    assert (result.verdict, check_of(result, check).inconclusive) == (verdict, verdict == "inconclusive")


def test_an_exception_before_the_search_is_not_forgotten(monkeypatch):
    honest, calls = linear_bound.tightest_fas, iter([broken])
    monkeypatch.setattr(linear_bound, "tightest_fas", lambda *arguments: next(calls, honest)(*arguments))
    assert check_of(audit(Graph.from_arcs(301, [(0, 1)]), time_limit=0), "theorem-4").verdict == "fail"


def test_an_lp_that_gives_no_answer_leaves_a_true_interval(monkeypatch):
    monkeypatch.setattr(pdlp, "primal_dual_hybrid_gradient", broken)
    solution = solve(hard("lp-gap-13"), method="cp-sat")
    assert solution.nu.lower <= 12 < solution.nu.upper
    assert "PDLP gave no answer" in solution.detail


def test_a_solution_limit_for_which_pulp_has_no_name_keeps_what_was_found(monkeypatch):
    monkeypatch.setitem(highs.SMALL_MIP_OPTIONS, "mip_max_improving_sols", 1)
    outcome = mip.solve(hard("lp-gap-10a"), None, Deadline(), quick=True)
    assert outcome.nu.lower <= 11 <= outcome.nu.upper
    assert "HiGHS stopped: solution limit" in outcome.detail


def test_a_library_that_is_missing_makes_the_audit_inconclusive(monkeypatch):
    monkeypatch.delitem(sys.modules, mip.__name__)
    monkeypatch.setitem(sys.modules, "pulp", None)
    result = audit(hard("needs-a-4-cycle"), time_limit=math.inf)
    assert (result.verdict, check_of(result, "mip").verdict) == ("inconclusive", "skipped")
    [cause] = result.why_inconclusive
    assert cause.startswith("mip: its library could not be loaded")


def test_a_name_that_a_library_does_not_have_fails(monkeypatch):
    monkeypatch.delitem(sys.modules, "tourpack_ilp.opinions.cpsat", raising=False)
    monkeypatch.delitem(sys.modules, cp_model.__name__)
    monkeypatch.delattr(sys.modules["ortools.sat.python"], "cp_model")
    monkeypatch.setattr(sys.modules["ortools.sat.python"], "__path__", [])
    check = check_of(audit(hard("needs-a-4-cycle"), time_limit=math.inf), "cp-sat")
    assert check.verdict == "fail"
    assert "cannot import name" in check.detail
