"""The regression suite: hold somebody's solver to proved answers, and shrink what it gets wrong."""

import os
from collections.abc import Iterable, Iterator
from contextlib import closing
from pathlib import Path
from typing import Any

from tourpack_ilp.formats import read_all
from tourpack_ilp.formats.coerce import as_graph, is_one_graph
from tourpack_ilp.formats.inputs import is_file
from tourpack_ilp.graph import Graph
from tourpack_ilp.harness.regress.cases import Case, Regression
from tourpack_ilp.harness.regress.judge import Judge
from tourpack_ilp.harness.regress.replies import Problem
from tourpack_ilp.harness.regress.solvers import SolverLike, as_solver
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
) -> Regression:
    """Test a solver on `inputs` (a graph, a path, or several of them), or else on the corpus up to 10 vertices.

    The solver is a command, or a function of n and the list of arcs that returns the value, the witness, or the pair
    of both. For "fas" the witness may be a ranking. For "decide" and "kernel" the function also takes k, and returns
    True or False; or for "decide" k cycles, and for "kernel" a new (n, arcs, k).

    A function runs in this process, unless `jobs` or `scheduler` ask for more and workers can import it.
    Nothing is written unless `failures` names a folder. The other arguments are the options of `tourpack regress`.

    >>> regress(lambda n, arcs: 0, max_n=4).failures
    (<Failure wrong on 3 vertices: answered 0, but ν = 1>,)
    """
    judge = Judge(as_solver(solver, solver_format, one_based, anytime), problem, heuristic, time_limit, seed, max_gap)
    folder = None if failures is None else Path(failures)
    plan = Plan(max_n, fuzz, shrink_time, folder, saved_first=True, suite=suite, digraph=digraph)
    run = Suite(judge, plan, jobs, scheduler)
    cases = []
    with closing(run.run(None if inputs is None else _graphs(inputs, digraph))) as events:
        for event in events:
            if not isinstance(event, Case):
                raise event
            cases.append(event)
    return Regression(tuple(cases), tuple(run.found.values()), tuple(run.notes))


def _graphs(inputs: Any, digraph: bool) -> Iterator[Graph]:
    is_one = is_file(inputs) or is_one_graph(inputs) or not isinstance(inputs, Iterable)
    for item in [inputs] if is_one else inputs:
        yield from read_all(item, digraph=digraph) if is_file(item) else [as_graph(item, digraph=digraph)]
