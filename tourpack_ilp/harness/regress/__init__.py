"""The regression suite: hold somebody's solver to proved answers, and shrink what it gets wrong."""

import os
from contextlib import closing
from pathlib import Path
from typing import Any

from tourpack_ilp.harness.regress.cases import Case, Regression
from tourpack_ilp.harness.regress.judge import Judge
from tourpack_ilp.harness.regress.replies import Problem
from tourpack_ilp.harness.regress.solvers import SolverLike, as_solver
from tourpack_ilp.harness.regress.sources import graphs_of
from tourpack_ilp.harness.regress.suite import Plan, Suite
from tourpack_ilp.limits import DEFAULT_TIME_LIMIT

__all__ = ["regress"]


def regress(
    solver: SolverLike,
    inputs: Any = None,
    *,
    problem: Problem = "cycles",
    heuristic: bool = False,
    solver_format: str | None = None,
    max_n: int | None = None,
    fuzz: float = 0,
    shrink_time: float = DEFAULT_TIME_LIMIT,
    failures: str | os.PathLike[str] | None = None,
    time_limit: float = DEFAULT_TIME_LIMIT,
    seed: int = 0,
    jobs: int | None = None,
    scheduler: str | None = None,
    suite: str = "default",
    one_based: bool = False,
    max_gap: float | None = None,
    anytime: bool = False,
    digraph: bool = False,
    weighted: bool = False,
    triangles: bool = False,
    hunt: float = 0,
    baseline: str | os.PathLike[str] | None = None,
    store: str | os.PathLike[str] | None = None,
) -> Regression:
    """Test a solver on `inputs` (a graph, a path, or several of them), or else on the corpus up to 10 vertices.

    The solver is a command, or a function of n and the list of arcs that returns the value, the witness, or the pair
    of both. For "fas" the witness may be a ranking. For "decide" and "kernel" the function also takes k, and returns
    True or False; or for "decide" k cycles, and for "kernel" a new (n, arcs, k). If `weighted`, each arc is (u, v, w).

    `hunt` looks for a fault for so many seconds, on new hard instances that grow as long as the solver keeps up.

    A function runs in this process, unless `jobs` or `scheduler` ask for more and workers can import it.
    Nothing is written unless `failures` names a folder. The other arguments are the options of `tourpack regress`.

    >>> regress(lambda n, arcs: 0, max_n=4).failures
    (<Failure wrong on 3 vertices: answered 0, but ν = 1>,)
    """
    tested = as_solver(solver, solver_format, one_based, anytime)
    judge = Judge(tested, problem, heuristic, time_limit, seed, max_gap, weighted, triangles, _path(store))
    plan = Plan(max_n, fuzz, shrink_time, _path(failures), True, suite, digraph, hunt, _path(baseline))
    run = Suite(judge, plan, jobs, scheduler)
    cases = []
    with closing(run.run(None if inputs is None else graphs_of(inputs, weighted, digraph))) as events:
        for event in events:
            if not isinstance(event, Case):
                raise event
            cases.append(event)
    return Regression(tuple(cases), run.failures, tuple(run.notes))


def _path(given: str | os.PathLike[str] | None) -> Path | None:
    return None if given is None else Path(given)
