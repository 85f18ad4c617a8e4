"""What the fixture `tourpack_case` hands to a test."""

from dataclasses import dataclass
from typing import Any

import pytest

from tourpack_ilp.corpus import suites
from tourpack_ilp.corpus.weighing import weights_of, with_whole_weights
from tourpack_ilp.errors import InputError
from tourpack_ilp.graph import Graph
from tourpack_ilp.harness.regress import oracle
from tourpack_ilp.harness.regress.failures import explain
from tourpack_ilp.harness.regress.judge import Judge
from tourpack_ilp.harness.regress.replies import Problem
from tourpack_ilp.harness.regress.solvers import SolverLike, as_solver
from tourpack_ilp.harness.regress.sources import graphs_of, stored
from tourpack_ilp.limits import DEFAULT_TIME_LIMIT
from tourpack_ilp.results import Bounds


def cases_for(
    max_n: int | None = None, suite: str = "default", digraph: bool = False, weighted: bool = False, inputs: Any = None
) -> "list[CorpusCase]":
    """The arguments are those of the marker."""
    if max_n is not None and max_n < 1:
        raise pytest.UsageError(f"the tourpack marker's max_n must be at least 1, not {max_n}")
    if inputs is not None and suite != "default":
        raise pytest.UsageError("the tourpack marker takes a suite or inputs, not both")
    try:
        if inputs is None:
            graphs = stored(suite, "cycles", weighted, digraph)
            max_n = max_n or suites.largest(suite)
        else:
            graphs = list(graphs_of(inputs, weighted, digraph))
        chosen = [graph for graph in graphs if graph.n <= (max_n or graph.n)]
        if not chosen:
            raise InputError("it leaves no instance to test")
        return [CorpusCase(with_whole_weights(graph) if weighted else graph, weighted) for graph in chosen]
    except InputError as error:
        raise pytest.UsageError(f"the tourpack marker: {error}") from None


@dataclass(frozen=True)
class CorpusCase:
    """If `weighted`, the `arcs` have their weights, and `tau` is by weight."""

    graph: Graph
    weighted: bool = False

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
        graph = self.graph if self.weighted and problem == "fas" else self.graph.described(None)
        return oracle.answer(graph, problem, DEFAULT_TIME_LIMIT, seed=0).bounds

    @property
    def n(self) -> int:
        return self.graph.n

    @property
    def arcs(self) -> list[tuple[int, ...]]:
        if self.weighted:
            return [(*arc, weight) for arc, weight in weights_of(self.graph).items()]
        return list(self.graph.all_arcs())

    def check(
        self,
        solver: SolverLike,
        *,
        problem: Problem | None = None,
        heuristic: bool = False,
        solver_format: str | None = None,
        time_limit: float = DEFAULT_TIME_LIMIT,
        one_based: bool = False,
        max_gap: float | None = None,
        anytime: bool = False,
        weighted: bool | None = None,
        triangles: bool = False,
    ) -> None:
        """Fail the test unless the solver passes on this instance. Skip it where the corpus cannot judge.

        `weighted` is the marker's unless it is given. The problem is "cycles" by default, and with weights "fas".
        """
        weighted = self.weighted if weighted is None else weighted
        problem = problem or ("fas" if weighted else "cycles")
        tested = as_solver(solver, solver_format, one_based, anytime)
        judge = Judge(tested, problem, heuristic, time_limit, max_gap=max_gap, weighted=weighted, triangles=triangles)
        graph = judge.posed(self.graph)
        trial = judge.examine(graph, judge.answer(graph))
        if trial.finding.failed:
            lines = [f"{trial.finding.verdict}: {trial.detail}", *explain(trial, judge.question(trial.graph, trial.k))]
            pytest.fail("\n".join(lines), pytrace=False)
        if trial.finding.verdict == "inconclusive":
            pytest.skip(f"inconclusive: {trial.detail}")
