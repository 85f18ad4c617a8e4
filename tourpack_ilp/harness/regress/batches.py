"""A few instances of a hunt, as a worker makes them, proves their answers and tries the solver."""

import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import Protocol

from tourpack_ilp import corpus
from tourpack_ilp.errors import InputError, SolverError
from tourpack_ilp.graph import Graph
from tourpack_ilp.harness.regress.judge import Judge, Trial
from tourpack_ilp.harness.regress.oracle import Answer, certified_part, unknown
from tourpack_ilp.harness.regress.replies import WITH_K
from tourpack_ilp.limits import clock, interrupted

SMALL_WITH_2_CYCLES = 6  # vertices: with 2-cycles an exhaustive search slows down sooner than on tournaments

# A trial; or why there is none; or None where Ctrl-C cut it short.
Result = Trial | InputError | SolverError | None
Method = Callable[[Judge, Graph, Answer], Trial]
Run = Callable[[Judge, Graph, Answer, Method], Result]


class Unmade(Protocol):
    def graph(self) -> Graph: ...


Job = Graph | Unmade


def is_small(graph: Graph) -> bool:
    """Whether even an exhaustive search must finish it, so that running out of time or memory is a failure."""
    return graph.n <= (SMALL_WITH_2_CYCLES if graph.short_cycles else corpus.DEFAULT_MAX_N)


def attempted(run: Callable[[], Result]) -> Result:
    try:
        result = run()
    except (InputError, SolverError) as error:
        return error
    return None if interrupted() else result


def run_here(judge: Judge, graph: Graph, answer: Answer, method: Method) -> Result:
    return attempted(lambda: method(judge, graph, answer))


@dataclass(frozen=True)
class Batch:
    """`capped` judges the instances that are not small. Without it, `judge` examines each as it does an input."""

    jobs: tuple[Job, ...]
    judge: Judge
    capped: Judge | None

    def graphs(self) -> Iterator[Graph]:
        return (self.judge.posed(job if isinstance(job, Graph) else job.graph()) for job in self.jobs)

    def result(self, graph: Graph, run: Run) -> Result:
        if self.capped is None:
            return run(self.judge, graph, self.judge.answer(graph, briefly=True), Judge.examine)
        judge = self.judge if is_small(graph) else self.capped
        if judge.problem in WITH_K:
            return run(judge, graph, self.capped.answer(graph), Judge.trial)
        # The solver goes first, since a graph that is beyond its reach needs no proof.
        trial = run(judge, graph, unknown(graph), Judge.trial)
        if not isinstance(trial, Trial) or (trial.attempt.ran_out and not is_small(graph)):
            return trial
        return judge.assessed(graph, certified_part(self.capped.answer(graph)), None, trial.attempt)


@dataclass(frozen=True)
class Outcome:
    """`seconds` includes our own work on the instance, but for compiling."""

    graph: Graph
    result: Result
    seconds: float


def work(batch: Batch, run: Run = run_here) -> tuple[list[Outcome], float]:
    """The outcomes up to the first without a pass, and the seconds that went on compiling."""
    outcomes = []
    began, start = time.monotonic(), clock.now()
    for graph in batch.graphs():
        result = attempted(partial(batch.result, graph, run))
        if interrupted():
            break
        passed = isinstance(result, Trial) and not result.finding.failed
        if passed and isinstance(result, Trial):  # only a failure's certificate is wanted
            result = replace(result, answer=replace(result.answer, certificate=None))
        outcomes.append(Outcome(graph, result, clock.now() - start))
        start += outcomes[-1].seconds
        if not passed:
            break
    return outcomes, time.monotonic() - began - sum(outcome.seconds for outcome in outcomes)
