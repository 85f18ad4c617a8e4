"""A regression run: saved failures, then the corpus or the inputs, then fresh instances, shrinking as it goes."""

from __future__ import annotations

import itertools
from collections import Counter
from collections.abc import Generator, Iterable, Iterator
from contextlib import closing
from dataclasses import dataclass, replace
from pathlib import Path
from random import Random

from tourpack_ilp import corpus
from tourpack_ilp.corpus import suites
from tourpack_ilp.corpus.generators import DIGRAPH_FAMILIES, FAMILIES, LARGEST, generate, has_size
from tourpack_ilp.errors import InputError, SolverError
from tourpack_ilp.graph import Graph
from tourpack_ilp.harness.regress import failures
from tourpack_ilp.harness.regress.cases import Case
from tourpack_ilp.harness.regress.failures import Failure
from tourpack_ilp.harness.regress.judge import Judge, Trial
from tourpack_ilp.harness.regress.process import CannotStart
from tourpack_ilp.harness.regress.runner import Runner
from tourpack_ilp.harness.regress.shrink import Shrinker
from tourpack_ilp.limits import Deadline, interrupted
from tourpack_ilp.words import counted

_TIMEOUTS_TO_STOP = 3
_SHRINKS_OF_A_KIND = 3
_SMALL_DIGRAPHS_UP_TO = 6  # vertices: with 2-cycles an exhaustive search slows down sooner than on tournaments
_SMALL_DIGRAPHS_EACH = 8  # of each family and size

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

    def __post_init__(self) -> None:
        suites.check(self.suite)
        if self.max_n is not None and self.max_n < 1:
            raise InputError(f"the largest n must be at least 1, not {self.max_n}")
        for what, seconds in (("fuzzing", self.fuzz), ("shrinking", self.shrink_time)):
            if not seconds >= 0:
                raise InputError(f"the time for {what} must be zero or more seconds, not {seconds}")
        if self.failures and self.failures.exists() and not self.failures.is_dir():
            raise InputError("is a file: name a folder for the failures", str(self.failures))


class Suite:
    """One run. Afterwards `found` has the smallest failure of each kind, and `notes` says what was not run."""

    def __init__(self, judge: Judge, plan: Plan, jobs: int | None, scheduler: str | None) -> None:
        self.found: dict[tuple[str, str], Failure] = {}
        self.notes: list[str] = []
        self._judge = judge
        self._plan = plan
        self._runner = Runner(judge, jobs, scheduler)
        self._shrinker = Shrinker(self._runner.probe, plan.shrink_time)
        self._shrinks: Counter[tuple[str, str]] = Counter()
        self._verdicts: Counter[str] = Counter()
        self._too_large: Counter[int] = Counter()
        self._saved_digraphs = 0
        self._max_n = plan.max_n or corpus.DEFAULT_MAX_N

    def run(self, inputs: Iterable[Graph] | None) -> Generator[Event, None, None]:
        """The cases in order, among the errors that cost one case each. No inputs means the corpus."""
        suite, max_n = self._plan.suite, self._plan.max_n
        if inputs is not None and suite != "default":
            raise InputError(f"the suite {suite} is a part of the corpus: give it or inputs of your own, not both")
        if self._plan.failures and self._plan.saved_first:
            saved = list(failures.saved(self._plan.failures, self._judge.problem))
            yield from (item for item in saved if isinstance(item, InputError))
            graphs = (item for item in saved if isinstance(item, Graph))
            yield from self._stage(self._within(filter(self._is_allowed, graphs), max_n))
        if inputs is None:
            if self._plan.digraph:
                yield from self._stage(self._within(small_digraphs(), max_n), ours=True)
            graphs = (entry.graph for entry in suites.members(suite, self._judge.problem))
            yield from self._stage(self._within(graphs, max_n or suites.largest(suite)), ours=True)
        else:
            yield from self._stage(self._within(inputs, max_n))
        if self._plan.fuzz:
            yield from self._fuzz()
        self.notes = list(self._what_was_left(inputs is None))
        if not self._verdicts and not interrupted():
            yield InputError("\n".join(["no instance was judged", *self.notes]))

    def _fuzz(self) -> Iterator[Event]:
        """The clock starts at the first verdict, so that loading our own solver takes none of the time."""
        deadline = Deadline()
        endless = fresh_instances(self._max_n, self._judge.seed, self._plan.digraph)
        fresh = itertools.takewhile(lambda _: not deadline.expired, endless)
        for event in self._stage(fresh, ours=True):
            deadline = deadline.capped(self._plan.fuzz)
            yield event

    def _is_allowed(self, saved: Graph) -> bool:
        """A solver that was not said to take loops and 2-cycles gets none."""
        is_allowed = self._plan.digraph or not saved.short_cycles
        self._saved_digraphs += not is_allowed
        return is_allowed

    def _within(self, graphs: Iterable[Graph], max_n: int | None) -> Iterator[Graph]:
        for graph in graphs:
            if max_n is None or graph.n <= max_n:
                yield graph
            else:
                self._too_large[graph.n] += 1

    def _stage(self, graphs: Iterable[Graph], *, ours: bool = False) -> Iterator[Event]:
        """The user's own instances all run. Ours stop after a few time-outs, since the rest are no easier."""
        if ours and self._stalled:
            return
        with closing(self._runner.examine(graphs, briefly=ours)) as results:
            for graph, result in results:
                if isinstance(result, CannotStart):
                    raise result
                if isinstance(result, tuple):
                    yield from self._case(graph, *result)
                elif result is not None:
                    yield result
                if ours and self._stalled:
                    return

    @property
    def _stalled(self) -> bool:
        return self._verdicts["timeout"] >= _TIMEOUTS_TO_STOP

    def _case(self, graph: Graph, trial: Trial, seconds: float) -> Iterator[Event]:
        finding, answer = trial.finding, trial.answer
        self._verdicts[finding.verdict] += 1
        if corpus.find(trial.graph):
            self._shrinker.remember(trial)
        kind = (finding.verdict, finding.kind)
        if finding.failed and self._worth_shrinking(kind, trial):
            yield from self._shrink(kind, trial)
        problem, shrunk, gap = self._judge.problem, self.found.get(kind), self._judge.gap(trial)
        yield Case(
            graph,
            problem,
            finding.verdict,
            trial.detail,
            trial.value,
            answer.bounds,
            answer.certified,
            gap,
            shrunk,
            seconds,
            trial.k,
            trial.kernels,
        )

    def _worth_shrinking(self, kind: tuple[str, str], trial: Trial) -> bool:
        """The first search of a kind tries every smaller class of the corpus, so a small result is final."""
        known = self.found.get(kind)
        if known is None or trial.graph.n < known.n:
            return True
        return known.n > corpus.EXHAUSTIVE_UP_TO + 1 and self._shrinks[kind] < _SHRINKS_OF_A_KIND

    def _shrink(self, kind: tuple[str, str], trial: Trial) -> Iterator[InputError]:
        self._shrinks[kind] += 1
        smallest, finished = self._shrinker.shrink(trial)
        if kind in self.found and self.found[kind].n <= smallest.graph.n:
            return
        caveat = "" if finished else " (shrinking was cut short)"
        self.found[kind] = Failure(smallest, self._judge.problem, caveat, _first=self._judge.solver.first)
        if self._plan.failures:
            try:
                folder, replay = failures.save(smallest, self._judge, self._plan.failures)
                self.found[kind] = replace(self.found[kind], folder=folder, replay=replay)
            except InputError as error:
                yield error

    def _what_was_left(self, on_corpus: bool) -> Iterator[str]:
        if self._saved_digraphs:
            saved = counted(self._saved_digraphs, "saved failure")
            yield f"Not run: {saved} with loops or 2-cycles. --digraph runs all."
        if interrupted():
            yield "Interrupted: the remaining instances were not run."
        elif self._stalled and (on_corpus or self._plan.fuzz):
            yield f"Stopped after {_TIMEOUTS_TO_STOP} time-outs. Lower --max-n or raise --time-limit."
        elif left := self._too_large.total():
            yield f"Not run: {left:,} with more than {self._max_n} vertices. --max-n {max(self._too_large)} runs all."
            by_default = on_corpus and self._plan.suite == "default" and self._max_n == corpus.DEFAULT_MAX_N
            if by_default and set(self._verdicts) == {"pass"}:
                yield (
                    f"This pass does not show that the solver is right above {self._max_n} vertices, where heuristics "
                    f"start to fail. --suite quick goes up to {suites.largest('quick')}."
                )


def small_digraphs() -> Iterator[Graph]:
    """What the corpus lacks: loops, 2-cycles and missing pairs. The same in every run, and smallest first."""
    for n in range(1, _SMALL_DIGRAPHS_UP_TO + 1):
        graphs = (
            graph for family in DIGRAPH_FAMILIES for graph in generate(family, n, _SMALL_DIGRAPHS_EACH, shuffle=True)
        )
        yield from dict.fromkeys(graphs)


def fresh_instances(max_n: int, seed: int, digraph: bool = False) -> Iterator[Graph]:
    """Renumbered members of the families, mostly near the largest size, each named so that it can be made again."""
    rng = Random(f"fuzz {seed}")
    for family in itertools.cycle(DIGRAPH_FAMILIES | FAMILIES if digraph else FAMILIES):
        n = max(rng.randint(1, min(max_n, LARGEST)) for _ in range(3))
        if has_size(family, n):
            yield next(generate(family, n, seed=rng.randrange(10**9), shuffle=True))
