"""Where trials run: in worker processes, or in this one for a function that stays here."""

import itertools
import pickle
from collections.abc import Generator, Iterable
from functools import partial

from tourpack_ilp.errors import InputError, SolverError
from tourpack_ilp.graph import Graph
from tourpack_ilp.harness.regress.batches import Batch, Method, Outcome, Result, attempted, run_here, work
from tourpack_ilp.harness.regress.judge import Judge, Trial
from tourpack_ilp.harness.regress.oracle import Answer
from tourpack_ilp.harness.regress.replies import Finding
from tourpack_ilp.harness.regress.solvers import Attempt, Function
from tourpack_ilp.limits import interrupted
from tourpack_ilp.workers.executor import Lost, run_ordered


class Runner:
    def __init__(self, judge: Judge, jobs: int | None, scheduler: str | None) -> None:
        if jobs is not None and jobs < 1:
            raise InputError(f"the number of jobs must be at least 1, not {jobs}")
        self._judge = judge
        self._jobs = jobs
        self._scheduler = scheduler
        self._is_function = isinstance(judge.solver, Function)
        self._here = self._is_function and not ((scheduler or (jobs or 1) > 1) and _can_travel(judge))
        if self._here and scheduler:
            raise InputError("on a cluster the solver must be a command, or a function that its workers can import")

    def examine(self, graphs: Iterable[Graph], *, briefly: bool) -> Generator[tuple[Graph, Result], None, None]:
        """Each graph with its result, in order. `briefly` keeps our own proofs short."""
        examine = partial(_examine, self._judge, briefly)
        if self._here:
            yield from ((graph, examine(graph)) for graph in graphs)
            return
        for graph, result in run_ordered(examine, graphs, jobs=self._jobs, scheduler=self._scheduler):
            # Our proof or their function may have killed the worker. Run the two apart to see which.
            yield graph, self._apart(graph, result) if isinstance(result, Lost) else result

    def hunt(self, batches: Iterable[Batch]) -> Generator[tuple[Batch, list[Outcome], float], None, None]:
        """Each batch with its outcomes, and the seconds that went on compiling."""
        if self._here:
            yield from ((batch, *work(batch)) for batch in itertools.takewhile(lambda _: not interrupted(), batches))
            return
        for batch, result in run_ordered(work, batches, jobs=self._jobs, scheduler=self._scheduler):
            yield (batch, self._one_by_one(batch, result), 0.0) if isinstance(result, Lost) else (batch, *result)

    def probe(self, judge: Judge, graph: Graph, answer: Answer) -> Trial | None:
        """One run of the solver, for the shrinker."""
        result = self._single(judge, graph, answer, Judge.trial)
        return result if isinstance(result, Trial) else None

    def _apart(self, graph: Graph, lost: Lost) -> Result:
        if self._is_function:
            return self._single(self._judge, graph, self._judge.answer(graph, briefly=True), Judge.examine)
        return SolverError(f"{graph.name}: tourpack could not judge this instance: {lost.reason}")

    def _one_by_one(self, batch: Batch, lost: Lost) -> list[Outcome]:
        """The outcomes of a batch whose worker died. A function's runs now get a worker each."""
        if self._is_function:
            return work(batch, self._single)[0]
        error = SolverError(f"tourpack could not judge a part of the hunt: {lost.reason}")
        return [Outcome(Graph(()), error, batch.judge.time_limit)]  # so dear that its family gets no other turn

    def _single(self, judge: Judge, graph: Graph, answer: Answer, method: Method) -> Result:
        run = partial(run_here, judge, answer=answer, method=method)
        if self._here or not (self._is_function or self._scheduler):
            return run(graph)
        for _, result in run_ordered(run, [graph], jobs=1, scheduler=self._scheduler):
            if not isinstance(result, Lost):
                return result
            if self._is_function:
                crash = Finding("crash", result.reason, f"ended its process: {result.reason}")
                return Trial(graph, answer, crash, Attempt(crash))
        return None


def _examine(judge: Judge, briefly: bool, graph: Graph) -> Result:
    return attempted(lambda: judge.examine(graph, judge.answer(graph, briefly=briefly)))


def _can_travel(judge: Judge) -> bool:
    """A lambda or a closure does not pickle, and a function of the main script does not load in a worker."""
    try:
        pickle.dumps(judge)
    except Exception:
        return False
    return all(result is True for _, result in run_ordered(bool, [judge], jobs=1))
