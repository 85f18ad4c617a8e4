"""Where trials run: in worker processes, or in this one for a function that stays here."""

import pickle
import time
from collections.abc import Callable, Generator, Iterable
from functools import partial

from tourpack_ilp.errors import InputError, SolverError
from tourpack_ilp.graph import Graph
from tourpack_ilp.harness.regress.judge import Judge, Trial
from tourpack_ilp.harness.regress.oracle import Answer
from tourpack_ilp.harness.regress.replies import Finding
from tourpack_ilp.harness.regress.solvers import Attempt, Function
from tourpack_ilp.limits import interrupted
from tourpack_ilp.workers.executor import Lost, run_ordered

# A trial with its seconds; or why there is none; or None where Ctrl-C cut it short.
Result = tuple[Trial, float] | InputError | SolverError | None
Method = Callable[[Judge, Graph, Answer], Trial]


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
        work = partial(_examine, self._judge, briefly)
        if self._here:
            yield from ((graph, work(graph)) for graph in graphs)
            return
        for graph, result in run_ordered(work, graphs, jobs=self._jobs, scheduler=self._scheduler):
            # Our proof or their function may have killed the worker. Run the two apart to see which.
            yield graph, self._apart(graph, result) if isinstance(result, Lost) else result

    def probe(self, graph: Graph) -> Trial | None:
        """One run of the solver, for the shrinker."""
        result = self._single(graph, Judge.trial)
        return result[0] if isinstance(result, tuple) else None

    def _apart(self, graph: Graph, lost: Lost) -> Result:
        if self._is_function:
            return self._single(graph, Judge.examine)
        return SolverError(f"{graph.name}: tourpack could not judge this instance: {lost.reason}")

    def _single(self, graph: Graph, method: Method) -> Result:
        answer = self._judge.answer(graph, briefly=True)
        work = partial(_with_answer, method, self._judge, answer)
        if self._here or not (self._is_function or self._scheduler):
            return work(graph)
        for _, result in run_ordered(work, [graph], jobs=1, scheduler=self._scheduler):
            if not isinstance(result, Lost):
                return result
            if self._is_function:
                crash = Finding("crash", result.reason, f"ended its process: {result.reason}")
                return Trial(graph, answer, crash, Attempt(crash)), 0.0
        return None


def _examine(judge: Judge, briefly: bool, graph: Graph) -> Result:
    return _attempted(lambda: judge.examine(graph, judge.answer(graph, briefly=briefly)))


def _with_answer(method: Method, judge: Judge, answer: Answer, graph: Graph) -> Result:
    return _attempted(lambda: method(judge, graph, answer))


def _attempted(run: Callable[[], Trial]) -> Result:
    start = time.monotonic()
    try:
        trial = run()
    except (InputError, SolverError) as error:
        return error
    return None if interrupted() else (trial, time.monotonic() - start)


def _can_travel(judge: Judge) -> bool:
    """A lambda or a closure does not pickle, and a function of the main script does not load in a worker."""
    try:
        pickle.dumps(judge)
    except Exception:
        return False
    return all(result is True for _, result in run_ordered(bool, [judge], jobs=1))
