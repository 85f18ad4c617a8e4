"""What the fixture `tourpack_case` hands to a test."""

from dataclasses import dataclass

import pytest

from tourpack_ilp.corpus import suites
from tourpack_ilp.errors import InputError
from tourpack_ilp.graph import Arc, Graph
from tourpack_ilp.harness.regress import oracle
from tourpack_ilp.harness.regress.failures import explain
from tourpack_ilp.harness.regress.judge import Judge
from tourpack_ilp.harness.regress.replies import Problem
from tourpack_ilp.harness.regress.solvers import SolverLike, as_solver
from tourpack_ilp.harness.regress.suite import small_digraphs
from tourpack_ilp.limits import DEFAULT_TIME_LIMIT
from tourpack_ilp.results import Bounds


def graphs_for(max_n: int | None = None, suite: str = "default", digraph: bool = False) -> list[Graph]:
    if max_n is not None and max_n < 1:
        raise pytest.UsageError(f"the tourpack marker's max_n must be at least 1, not {max_n}")
    try:
        largest = max_n or suites.largest(suite)
        graphs = [*(small_digraphs() if digraph else ()), *(entry.graph for entry in suites.members(suite))]
        return [graph for graph in graphs if graph.n <= largest]
    except InputError as error:
        raise pytest.UsageError(f"the tourpack marker: {error}") from None


@dataclass(frozen=True)
class CorpusCase:
    graph: Graph

    @property
    def nu(self) -> Bounds:
        return self._bounds("cycles")

    @property
    def nu3(self) -> Bounds:
        """The most arc-disjoint triangles."""
        return self._bounds("triangles")

    @property
    def tau(self) -> Bounds:
        return self._bounds("fas")

    def _bounds(self, problem: Problem) -> Bounds:
        return oracle.answer(self.graph, problem, DEFAULT_TIME_LIMIT, seed=0).bounds

    @property
    def n(self) -> int:
        return self.graph.n

    @property
    def arcs(self) -> list[Arc]:
        return list(self.graph.all_arcs())

    def check(
        self,
        solver: SolverLike,
        *,
        problem: Problem = "cycles",
        heuristic: bool = False,
        solver_format: str | None = None,
        time_limit: float = DEFAULT_TIME_LIMIT,
        one_based: bool = False,
        max_gap: float | None = None,
        anytime: bool = False,
    ) -> None:
        """Fail the test unless the solver passes on this instance. Skip it where the corpus cannot judge."""
        tested = as_solver(solver, solver_format, one_based, anytime)
        judge = Judge(tested, problem, heuristic, time_limit, max_gap=max_gap)
        trial = judge.examine(self.graph, judge.answer(self.graph))
        if trial.finding.failed:
            lines = [f"{trial.finding.verdict}: {trial.detail}", *explain(trial, problem, tested.first)]
            pytest.fail("\n".join(lines), pytrace=False)
        if trial.finding.verdict == "inconclusive":
            pytest.skip(f"inconclusive: {trial.detail}")
