"""A regression run: saved failures, then the corpus or the inputs, then new instances, shrinking as it goes."""

from __future__ import annotations

from collections import Counter
from collections.abc import Generator, Iterable, Iterator
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path
from random import Random
from typing import TYPE_CHECKING

from tourpack_ilp import corpus
from tourpack_ilp.corpus import suites
from tourpack_ilp.errors import InputError, SolverError
from tourpack_ilp.graph import Graph
from tourpack_ilp.harness.regress import failures
from tourpack_ilp.harness.regress.baseline import Baseline
from tourpack_ilp.harness.regress.batches import Result, is_small
from tourpack_ilp.harness.regress.cases import Case
from tourpack_ilp.harness.regress.failures import Failure, Saved
from tourpack_ilp.harness.regress.findings import Findings
from tourpack_ilp.harness.regress.invocation import invocation
from tourpack_ilp.harness.regress.judge import Judge, Trial
from tourpack_ilp.harness.regress.process import CannotStart
from tourpack_ilp.harness.regress.runner import Runner
from tourpack_ilp.harness.regress.shrink import Shrinker
from tourpack_ilp.harness.regress.sources import fresh_instances, stored
from tourpack_ilp.limits import interrupted
from tourpack_ilp.store import Store
from tourpack_ilp.words import counted

if TYPE_CHECKING:
    from tourpack_ilp.harness.regress.hunt.driver import Hunt

_TIMEOUTS_TO_STOP = 3
_LARGEST_HUNTED = 250  # vertices, unless --max-n says otherwise
_ADVISED_HUNT = 60
_TINY = 3  # vertices

Event = Case | InputError | SolverError


@dataclass(frozen=True)
class Plan:
    """What to run, apart from the inputs. `saved_first` starts with the failures saved in `failures`.

    With `digraph` the solver takes loops, 2-cycles and missing pairs, so our own instances include such graphs.
    """

    max_n: int | None
    fuzz: float
    shrink_time: float
    failures: Path | None
    saved_first: bool
    suite: str = "default"
    digraph: bool = False
    hunt: float = 0
    baseline: Path | None = None

    def __post_init__(self) -> None:
        suites.check(self.suite)
        if self.max_n is not None and self.max_n < 1:
            raise InputError(f"the largest n must be at least 1, not {self.max_n}")
        for what, seconds in (("fuzzing", self.fuzz), ("the hunt", self.hunt), ("shrinking", self.shrink_time)):
            if not seconds >= 0:
                raise InputError(f"the time for {what} must be zero or more seconds, not {seconds}")
        if self.fuzz and self.hunt:
            raise InputError("give --hunt or --fuzz, not both: a hunt tries the same instances, and larger ones")
        if self.failures and self.failures.exists() and not self.failures.is_dir():
            raise InputError("is a file: name a folder for the failures", str(self.failures))


class Suite:
    """One run. Afterwards `failures` has the smallest of each kind, and `notes` says what was and was not run."""

    def __init__(self, judge: Judge, plan: Plan, jobs: int | None, scheduler: str | None) -> None:
        self.notes: list[str] = []
        self._judge = judge
        self._plan = plan
        self._baseline = plan.baseline and Baseline(plan.baseline, failures.json_key(judge))
        if judge.store:
            Store(judge.store)  # which fails now, if it must
        self._runner = Runner(judge, jobs, scheduler)
        self._findings = Findings(Shrinker(judge, self._runner.probe, plan.shrink_time, plan.digraph), plan.failures)
        self._verdicts: Counter[str] = Counter()
        self._our_timeouts = 0
        self._has_new_failure = False
        self._too_large: Counter[int] = Counter()
        self._saved_for_others: Counter[str] = Counter()
        self._max_n = plan.max_n or corpus.DEFAULT_MAX_N

    @property
    def failures(self) -> tuple[Failure, ...]:
        return tuple(self._findings.found.values())

    def run(self, inputs: Iterable[Graph] | None) -> Generator[Event, None, None]:
        """The cases in order, among the errors that cost one case each. No inputs means the corpus."""
        plan = self._plan
        if inputs is not None and plan.suite != "default":
            raise InputError(f"the suite {plan.suite} is a part of the corpus: give it or inputs of your own, not both")
        if plan.failures and plan.saved_first:
            saved = list(failures.saved(plan.failures, self._judge))
            yield from (item for item in saved if isinstance(item, InputError))
            graphs = (item.graph for item in saved if isinstance(item, Saved) and self._is_due(item))
            yield from self._stage(self._within(graphs, plan.max_n))
        if inputs is not None:
            yield from self._stage(self._within(inputs, plan.max_n))
        elif not plan.hunt:
            largest = plan.max_n or suites.largest(plan.suite)
            yield from self._stage(self._within(self._stored(plan.suite), largest), ours=True)
        if plan.fuzz and not self._stalled:
            yield from self._fuzz()
        if plan.hunt and not self._has_new_failure:
            yield from self._hunt(self._stored_for_hunt() if inputs is None else [])
        self.notes += self._what_was_left(inputs is None)
        if self._baseline:
            self.notes += self._baseline.lines()
        if not self._verdicts and not interrupted():
            yield InputError("\n".join(["no instance was judged", *self.notes]))

    def _stored(self, suite: str) -> list[Graph]:
        return stored(suite, self._judge.problem, self._judge.weighted, self._plan.digraph)

    def _stored_for_hunt(self) -> list[Graph]:
        """The tiniest and the quick suite first, and the others at random, as a slow solver will not get to all."""
        quick = {graph.name for graph in self._stored("quick") if not graph.short_cycles}
        graphs = self._stored("quick" if self._plan.suite == "quick" else "full")
        Random(self._judge.seed).shuffle(graphs)
        return sorted(graphs, key=lambda graph: (min(graph.n, _TINY + 1), graph.name not in quick))

    def _new_hunt(self, seconds: float, max_n: int, stored: list[Graph]) -> Hunt:
        from tourpack_ilp.harness.regress.hunt.driver import Hunt

        judge, plan = self._judge, self._plan
        largest = max_n if plan.fuzz else min(max_n, corpus.DEFAULT_MAX_N)
        generated = fresh_instances(largest, judge.seed, plan.digraph, judge.weighted)
        return Hunt(judge, seconds, max_n, plan.digraph, stored, generated, is_fuzz=bool(plan.fuzz))

    def _hunted(self, hunt: Hunt) -> Generator[tuple[Graph, Result], None, None]:
        with closing(self._runner.hunt(hunt.batches())) as results:
            for batch, outcomes, compiling in results:
                yield from hunt.verdicts(batch, outcomes, compiling)

    def _fuzz(self) -> Iterator[Event]:
        return self._events(self._hunted(self._new_hunt(self._plan.fuzz, self._max_n, [])), ours=True)

    def _hunt(self, stored: list[Graph]) -> Iterator[Event]:
        """It ends at its first failure, and frees the cores before that is shrunk."""
        hunt = self._new_hunt(self._plan.hunt, self._plan.max_n or _LARGEST_HUNTED, stored)
        with closing(self._hunted(hunt)) as results:
            for graph, result in results:
                if isinstance(result, Trial) and result.finding.failed and not self._is_known(graph, result):
                    results.close()
                    hunt.stop()
                yield from self._outcome(graph, result)
        self.notes += hunt.coverage()

    def _is_known(self, graph: Graph, failure: Trial) -> bool:
        return bool(self._baseline and self._baseline.change(graph, failure) == "still fails")

    def _is_due(self, saved: Saved) -> bool:
        """A solver gets no weights, and no other graphs than tournaments, unless it was said to take them."""
        if saved.graph.weights is not None and not self._judge.weighted:
            self._saved_for_others["with weights. --weighted runs all"] += 1
        elif saved.digraph and not self._plan.digraph:
            what = "loops or 2-cycles" if saved.graph.short_cycles else "missing pairs"
            self._saved_for_others[f"with {what}. --digraph runs all"] += 1
        elif saved.is_timeout and self._plan.hunt and not is_small(saved.graph):
            self._saved_for_others["of time on a large instance, which a hunt does not count"] += 1
        else:
            return True
        return False

    def _within(self, graphs: Iterable[Graph], max_n: int | None) -> Iterator[Graph]:
        for graph in graphs:
            if max_n is None or graph.n <= max_n:
                yield graph
            else:
                self._too_large[graph.n] += 1

    def _stage(self, graphs: Iterable[Graph], *, ours: bool = False) -> Iterator[Event]:
        refused: list[InputError] = []

        def posed() -> Iterator[Graph]:
            for graph in graphs:
                try:
                    yield self._judge.posed(graph)
                except InputError as error:
                    refused.append(error)

        yield from self._events(self._runner.examine(posed(), briefly=ours), ours)
        yield from refused

    def _events(self, results: Generator[tuple[Graph, Result], None, None], ours: bool) -> Iterator[Event]:
        """The user's own instances all run. Ours stop after a few time-outs, since the rest are no easier."""
        with closing(results):
            for graph, result in results:
                yield from self._outcome(graph, result)
                self._our_timeouts += ours and isinstance(result, Trial) and result.finding.verdict == "timeout"
                if ours and self._stalled:
                    return

    @property
    def _stalled(self) -> bool:
        return self._our_timeouts >= _TIMEOUTS_TO_STOP

    def _outcome(self, graph: Graph, result: Result) -> Iterator[Event]:
        if isinstance(result, CannotStart):
            raise result
        if isinstance(result, Trial):
            case = self._case(graph, result)
            while self._findings.errors:
                yield self._findings.errors.pop()
            yield case
        elif result is not None:
            yield result

    def _case(self, graph: Graph, trial: Trial) -> Case:
        case = Case(
            graph,
            self._judge.problem,
            trial.finding.verdict,
            trial.detail,
            trial.value,
            trial.answer.bounds,
            trial.answer.certified,
            self._judge.gap(trial),
            self._findings.add(trial),
            trial.seconds,
            trial.k,
            trial.kernels,
            self._judge.triangles,
            self._baseline.add(graph, trial) if self._baseline else None,
        )
        self._verdicts[case.verdict] += 1
        self._has_new_failure |= case.counts_as_failed
        return case

    def _what_was_left(self, on_corpus: bool) -> Iterator[str]:
        for what, count in self._saved_for_others.items():
            yield f"Not run: {counted(count, 'saved failure')} {what}."
        if interrupted():
            yield "Interrupted: the remaining instances were not run."
            return
        if self._stalled:
            advice = "Lower --max-n or raise --time-limit. --hunt goes on past time-outs on more than 10 vertices."
            yield f"Stopped after {_TIMEOUTS_TO_STOP} time-outs. {advice}"
        elif left := self._too_large.total():
            yield f"Not run: {left:,} with more than {self._max_n} vertices. --max-n {max(self._too_large)} runs all."
        if self._plan.hunt and self._has_new_failure and not self.notes:
            yield "The hunt did not start, since there is a failure to mend already."
        if on_corpus and not self._plan.hunt and set(self._verdicts) == {"pass"}:
            yield from self._what_was_not_tried()

    def _what_was_not_tried(self) -> Iterator[str]:
        judge, plan = self._judge, self._plan
        if judge.heuristic and plan.suite != "default":  # it is known not to be exact, and has met the hard cases
            return
        untried = ["new hard instances, where heuristics fail"]
        if plan.suite == "default" and self._max_n <= corpus.DEFAULT_MAX_N:
            untried = [f"more than {self._max_n} vertices, where heuristics start to fail (--suite quick has a few)"]
        if judge.problem == "fas" and not judge.weighted:
            untried.append("weights (--weighted)")
        if not plan.digraph:
            untried.append("other digraphs (--digraph)")
        command = invocation(judge, plan.failures, digraph=plan.digraph, hunt=_ADVISED_HUNT)
        yield f"This pass does not show that the solver is right on {', or on '.join(untried)}. To hunt: {command}"
