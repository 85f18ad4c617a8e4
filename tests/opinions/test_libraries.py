"""A library's exception or limit is "unknown" with its reason, in `solve` and in an audit."""

import sys

import highspy
import pulp
import pytest
from ortools.pdlp.python import pdlp
from ortools.sat.python import cp_model

from tests.support import hard
from tourpack_ilp import audit, solve
from tourpack_ilp.limits import Deadline
from tourpack_ilp.opinions import mip


def broken(*_, **__):
    raise RuntimeError("planted")


def check_of(result, name):
    return next(check for check in result.checks if check.name == name)


@pytest.mark.parametrize(
    ("method", "owner", "name", "fault", "reason"),
    [
        ("mip", pulp.LpProblem, "solve", broken, "RuntimeError: planted"),
        ("mip", highspy.Highs, "run", broken, "RuntimeError: planted"),
        ("mip", highspy.Highs, "getModelStatus", lambda _: highspy.HighsModelStatus.kMemoryLimit, "kMemoryLimit"),
        ("cp-sat", cp_model.CpSolver, "solve", broken, "RuntimeError: planted"),
        ("cp-sat", cp_model.CpSolver, "solve", lambda *_: cp_model.MODEL_INVALID, "MODEL_INVALID"),
    ],
)
def test_a_solver_that_gives_no_answer(monkeypatch, method, owner, name, fault, reason):
    graph = hard("nu-below-tau-1")
    if owner is highspy.Highs:  # the engine needs it too
        owner = type("Highs", (owner,), {})
        monkeypatch.setattr(mip._Solver, "createAndConfigureSolver", lambda _, lp: quiet(lp, owner()))
    monkeypatch.setattr(owner, name, fault)
    solution = solve(graph, 5, method=method)
    assert solution.answer == "unknown"
    assert reason in solution.detail
    result = audit(graph)
    assert (result.verdict, check_of(result, method).verdict) == ("pass", "skipped")
    assert reason in check_of(result, method).detail


def quiet(problem, model):
    model.setOptionValue("output_flag", False)
    problem.solverModel = model


def test_an_lp_that_gives_no_answer_leaves_a_true_interval(monkeypatch):
    monkeypatch.setattr(pdlp, "primal_dual_hybrid_gradient", broken)
    solution = solve(hard("lp-gap-13"), method="cp-sat")
    assert solution.nu.lower <= 12 < solution.nu.upper
    assert "PDLP gave no answer" in solution.detail


def test_a_solution_limit_for_which_pulp_has_no_name_keeps_what_was_found(monkeypatch):
    configure = mip._Solver.createAndConfigureSolver

    def limited(solver, problem):
        configure(solver, problem)
        problem.solverModel.setOptionValue("mip_max_improving_sols", 1)

    monkeypatch.setattr(mip._Solver, "createAndConfigureSolver", limited)
    outcome = mip.solve(hard("lp-gap-10a"), None, Deadline(), quick=True)
    assert outcome.nu.lower <= 11 <= outcome.nu.upper
    assert "HiGHS stopped: solution limit" in outcome.detail
    assert audit(hard("lp-gap-10a")).verdict == "pass"


def test_a_library_that_does_not_load(monkeypatch):
    monkeypatch.delitem(sys.modules, mip.__name__)
    monkeypatch.setitem(sys.modules, "pulp", None)
    check = check_of(audit(hard("needs-a-4-cycle")), "mip")
    assert check.verdict == "skipped"
    assert "could not be loaded" in check.detail
