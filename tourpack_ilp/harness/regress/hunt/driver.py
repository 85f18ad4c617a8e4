"""One hunt: which batch to try next, what its outcomes mean, and what was covered."""

import itertools
import os
import statistics
import time
from collections.abc import Iterable, Iterator
from dataclasses import replace
from random import Random

from tourpack_ilp import corpus
from tourpack_ilp.graph import Graph
from tourpack_ilp.harness.regress.batches import Batch, Job, Outcome, Result, is_small
from tourpack_ilp.harness.regress.hunt.maker import Aim
from tourpack_ilp.harness.regress.hunt.pace import Family, Rung
from tourpack_ilp.harness.regress.hunt.recipes import SHAPES, Recipe
from tourpack_ilp.harness.regress.judge import Judge, Trial
from tourpack_ilp.words import counted

STORED = "stored"
AGAIN = "again"
# Where these run out of time the heuristic has mostly failed, so a search that gives up after a while would be wrong.
_WORTH_A_LONGER_RUN = ("core", "linked", "padded")
# Steps are short where a table over all subsets runs out, so that such a solver stops before a word overflows.
_LADDER = (6, 8, 10, 12, 14, 16, 18, 20, 23, 26, 30, 35, 42, 52, 68, 84, 105, 140, 190, 250, 350, 500, 750, 1100, 2000)
_STORED_FIRST = 0.04  # the share of the time that goes to the small stored instances alone, if they take that long
_SMALL_STORED_SHARE = 10  # beside 1 for each larger size, as they are ten times as many
_KERNEL_SHARE = 4  # how much more time a kernel spends on the shapes with few cycles
_CAP_SHARE = 0.05  # of the time so far, that one run may take
_LEAST_CAP = 0.3  # seconds, on top of a few starts of the solver
_GROWTH = 5  # a size may at first take this many times as long as a smaller one does
_LONGER = 3  # an unfinished instance runs again once it may take this many times as long
_LOST_SHARE = 0.2  # of the time, that may go on runs which end without an answer
_LEAST_PROOF = 0.5  # seconds
_BATCH_SECONDS = 0.06  # long enough that the other workers stay busy behind a run that takes its whole cap
_LARGEST_BATCH = 32
_SMALLEST_PART = 8
_LARGEST_PART = 23
_PART_SHARES = (1 / 40, 1 / 8)  # of the cap, that a core may take alone if it is to be a part of a larger instance


class Hunt:
    """Tries the `stored` instances, the `generated` ones and the shapes, for `seconds` from the first verdict.

    With `is_fuzz`, each instance is judged as an input is: under the solver's whole time limit, and in three runs.
    """

    def __init__(
        self,
        judge: Judge,
        seconds: float,
        max_n: int,
        digraph: bool,
        stored: list[Graph],
        generated: Iterator[Graph],
        is_fuzz: bool = False,
    ) -> None:
        self._judge = judge
        self._seconds = seconds
        self._is_fuzz = is_fuzz
        self._aim = Aim(judge.optimum, judge.weighted, digraph, judge.problem == "kernel")
        self._rng = Random(f"hunt {judge.seed}")
        self._began: float | None = None
        self._ended: float | None = None
        self._compiling = 0.0
        self._worked = 0.0  # seconds, over all workers
        self._lost = 0.0  # the part of that which ended without an answer
        self._starts: list[float] = []  # the solver's seconds on the first instances
        self._flying: dict[int, tuple[Family, Rung, float]] = {}
        self._stored = [graph for graph in stored if graph.n <= max_n]
        self._unproved = 0
        self._unfinished: list[tuple[float, Graph]] = []  # each with the seconds that it had
        sizes = [*(n for n in _LADDER if n < max_n), min(max_n, _LADDER[-1])]
        self._families = {
            STORED: Family(STORED, _stored_rungs(self._stored, sizes), share=1.5),
            "generated": Family("generated", [Rung(corpus.DEFAULT_MAX_N, generated)], share=0.5),
            AGAIN: Family(AGAIN, [Rung(max_n, self._longer_runs())], share=1.5),
        }
        for name, shape in SHAPES.items():
            own = [n for n in sizes if shape.smallest <= n <= (shape.largest or n)]
            if own and (digraph or not shape.digraph):
                steps = itertools.pairwise([own[0] - 1, *own])
                rungs = [Rung(n, self._recipes(name, below, n), n if shape.few_cycles else 1) for below, n in steps]
                share = shape.share * (_KERNEL_SHARE if self._aim.kernel and shape.few_cycles else 1)
                self._families[name] = Family(name, rungs, share)

    def batches(self) -> Iterator[Batch]:
        """Each is chosen when it is asked for, by the outcomes so far."""
        while self._elapsed < self._seconds:
            family, rung = self._next()
            guess = rung.seconds / rung.runs if rung.runs else _BATCH_SECONDS
            count = max(1, min(_LARGEST_BATCH, int(_BATCH_SECONDS / max(guess, 1e-6))))
            count = 1 if family.name == AGAIN else count
            jobs = tuple(itertools.islice(rung.jobs, count))
            if len(jobs) < count:
                rung.is_empty = True
                family.open_above(rung)
            if jobs:
                batch = Batch(jobs, self._judge, None if self._is_fuzz else self._capped_judge(family, rung))
                rung.spent += (charge := guess * count if rung.runs else self._least_cap)
                self._flying[id(batch)] = family, rung, charge
                yield batch

    def verdicts(self, batch: Batch, outcomes: list[Outcome], compiling: float) -> Iterator[tuple[Graph, Result]]:
        """Learn from a batch, and pass on those of its outcomes that are a pass, a failure or an error."""
        family, rung, charge = self._flying.pop(id(batch))
        if self._began is None:
            self._began = time.monotonic()
        else:
            self._compiling += compiling / max(1, min(len(self._flying) + 1, os.cpu_count() or 1))
        rung.spent -= charge
        if family.name == STORED and (untried := batch.jobs[len(outcomes) :]):
            rung.jobs, rung.is_empty = itertools.chain(untried, rung.jobs), False
        for outcome in outcomes:
            rung.runs += 1
            rung.spent += outcome.seconds
            rung.seconds += outcome.seconds
            self._worked += outcome.seconds
            graph, trial = outcome.graph, outcome.result
            if not isinstance(trial, Trial):
                yield graph, trial
                continue
            rung.solver_seconds += trial.seconds
            is_unfinished = trial.attempt.was_stopped and trial.finding.kind == "suboptimal"
            if (trial.attempt.ran_out or is_unfinished) and not (self._is_fuzz or is_small(graph)):
                self._ran_out(family, graph, outcome.seconds)
                continue
            self._answered(family, rung, graph, trial)
            if trial.finding.verdict == "inconclusive" and not self._is_fuzz:
                self._unproved += 1
            else:
                family.verdicts += 1
                family.largest = max(family.largest, graph.n)
                yield graph, trial

    def stop(self) -> None:
        self._ended = time.monotonic()

    def coverage(self) -> Iterator[str]:
        families = [family for family in self._families.values() if family.largest]
        total = sum(family.verdicts for family in families)
        stored = self._families[STORED].verdicts
        of_stored = f", with {stored:,} of the {len(self._stored):,} stored ones" if self._stored else ""
        yield f"The hunt tried {total:,} instance{'s' * (total != 1)} in {self._elapsed:.0f} s{of_stored}."
        if families:
            yield f"Largest n in each family: {', '.join(f'{family.name} {family.largest}' for family in families)}."
        if beyond := [family for family in self._families.values() if family.ran_out_at]:
            runs = counted(sum(len(family.ran_out_at) for family in beyond), "run")
            where = ", ".join(f"{family.name} {min(family.ran_out_at)}" for family in beyond)
            yield f"{runs} passed the hunt's cap on time or memory, which is no failure. Smallest such n: {where}."
        if self._unproved:
            yield f"Not counted, since our own bounds could not judge the answer: {self._unproved:,}."

    @property
    def _elapsed(self) -> float:
        if self._began is None:
            return 0.0
        return max(0.0, (self._ended or time.monotonic()) - self._began - self._compiling)

    @property
    def _start_seconds(self) -> float:
        return statistics.median(self._starts) if self._starts else 0.0

    @property
    def _least_cap(self) -> float:
        return _LEAST_CAP + 3 * self._start_seconds

    @property
    def _cap(self) -> float:
        """The longest that any run may take. It grows with the hunt, so that long searches get a turn."""
        return max(self._least_cap, _CAP_SHARE * self._elapsed)

    def _capped_judge(self, family: Family, rung: Rung) -> Judge:
        """A size starts with a short cap, so that finding the reach is cheap. It doubles while most runs need more."""
        below = [other.solver_seconds / other.runs for other in family.rungs if other.n < rung.n and other.is_safe]
        doubling = 2 ** min(30, max(0, rung.runs - 2 * rung.answers))
        cap = min(self._cap, max(self._least_cap, _GROWTH * max(below, default=0)) * doubling)
        cap = self._cap if family.name == AGAIN else cap
        return replace(self._judge.capped(cap), proof_limit=max(_LEAST_PROOF, cap))

    def _next(self) -> tuple[Family, Rung]:
        stored = self._families[STORED]
        if stored.rungs and not stored.rungs[0].is_empty and self._elapsed < _STORED_FIRST * self._seconds:
            return stored, stored.rungs[0]
        is_careful = self._lost > _LOST_SHARE * self._worked
        self._families[AGAIN].rungs[0].is_empty = not self._deserving()
        choices = [(family, rung) for family in self._families.values() if (rung := family.next_rung(is_careful))]
        return min(choices, key=lambda choice: choice[0].turn)

    def _deserving(self) -> list[int]:
        """The places of the unfinished instances that could now have far more time."""
        return [i for i, (seconds, _) in enumerate(self._unfinished) if _LONGER * seconds <= self._cap]

    def _longer_runs(self) -> Iterator[Job]:
        while True:
            yield self._unfinished.pop(self._rng.choice(self._deserving() or [0]))[1]

    def _ran_out(self, family: Family, graph: Graph, seconds: float) -> None:
        family.ran_out_at.append(graph.n)
        if family.name != AGAIN:
            self._lost += seconds
        if family.name in _WORTH_A_LONGER_RUN:
            self._unfinished.append((seconds, graph))

    def _answered(self, family: Family, rung: Rung, graph: Graph, trial: Trial) -> None:
        rung.answers += 1
        if len(self._starts) < _LARGEST_BATCH and is_small(graph):
            self._starts.append(trial.seconds)
        if trial.seconds < self._cap / 2 and 2 * rung.answers >= rung.runs:
            # Where the start is most of the time, the solver has far to go.
            family.open_above(rung, 2 if trial.seconds < 1.5 * self._start_seconds else 1)

    def _recipes(self, shape: str, below: int, most: int) -> Iterator[Job]:
        for number in itertools.count(1):
            n = most if number == 1 else self._rng.randint(below + 1, most)
            part = self._part() if SHAPES[shape].has_parts else n
            yield Recipe(self._aim, shape, n, part, self._judge.seed, number)

    def _part(self) -> int:
        """One of the largest sizes of a core that the solver settles quickly. Smaller cores are less hard."""
        quick = 1.5 * self._start_seconds + self._cap * self._rng.choice(_PART_SHARES)
        rungs = self._families["core"].rungs if "core" in self._families else []
        sizes = [rung.n for rung in rungs if rung.runs and rung.solver_seconds <= quick * rung.runs]
        return self._rng.choice([n for n in sizes if n <= _LARGEST_PART][-3:] or [_SMALLEST_PART])


def _stored_rungs(graphs: Iterable[Graph], sizes: list[int]) -> list[Rung]:
    """All the small ones share the first rung."""
    tops = [max(size, corpus.DEFAULT_MAX_N) for size in sizes]
    by_top: dict[int, list[Job]] = {}
    for graph in graphs:
        by_top.setdefault(next(top for top in tops if graph.n <= top), []).append(graph)
    return [Rung(top, iter(by_top[top]), _SMALL_STORED_SHARE if top == tops[0] else 1) for top in sorted(by_top)]
