"""A solver and its rules: which runs an instance takes, and what they come to together."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path
from random import Random

from tourpack_ilp.corpus import weighing
from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.writers import WITH_WEIGHTS, WITHOUT_LOOPS
from tourpack_ilp.graph import Graph
from tourpack_ilp.harness.regress import oracle
from tourpack_ilp.harness.regress.decisions import assess_decision, assess_kernel
from tourpack_ilp.harness.regress.optima import assess_claim
from tourpack_ilp.harness.regress.oracle import JSON_KEYS, Answer, describe
from tourpack_ilp.harness.regress.process import memory_cap
from tourpack_ilp.harness.regress.replies import WITH_K, Claim, Decision, Finding, Problem, Question, Reduced, Witness
from tourpack_ilp.harness.regress.solvers import PROTOCOL, Attempt, Command, Function
from tourpack_ilp.limits import DEFAULT_TIME_LIMIT
from tourpack_ilp.results import Bounds

# However little time the solver gets, our own proof gets this much.
PROOF_SECONDS = 5.0
INCONSISTENT = "inconsistent"


@dataclass(frozen=True)
class KernelSize:
    """A kernel of `n` vertices, for an input that was asked at `k`."""

    n: int
    k: int
    is_tournament: bool

    @property
    def per_k(self) -> float | None:
        return self.n / self.k if self.k else None


@dataclass(frozen=True)
class Trial:
    """One judged run. `graph` and `k` are exactly what the solver got, and `change` how that came from the instance.

    A trial that stands for several runs has the `kernels` and the solver's `seconds` of them all.
    """

    graph: Graph
    answer: Answer
    finding: Finding
    attempt: Attempt = field(repr=False)
    change: str = ""
    k: int | None = None
    kernels: tuple[KernelSize, ...] = ()
    seconds: float = field(default=0.0, compare=False)

    @property
    def value(self) -> int | None:
        return self.attempt.reply.value if isinstance(self.attempt.reply, Claim) else None

    @property
    def detail(self) -> str:
        return f"{self.change}, {self.finding.detail}" if self.change else self.finding.detail


@dataclass(frozen=True)
class Judge:
    """A solver and the rules that it is held to. The graphs that it gets have been through `posed`.

    With `triangles`, a k counts only those. A hunt also limits the solver's `memory` and our own `proof_limit`.
    """

    solver: Command | Function
    problem: Problem = "cycles"
    heuristic: bool = False
    time_limit: float = DEFAULT_TIME_LIMIT
    seed: int = 0
    max_gap: float | None = None
    weighted: bool = False
    triangles: bool = False
    store: Path | None = None
    memory: int | None = None
    proof_limit: float | None = None

    def __post_init__(self) -> None:
        if self.problem not in JSON_KEYS:
            raise InputError(
                f"the problem is cycles, triangles or fas, or with a k decide or kernel, not {self.problem!r}"
            )
        if not self.time_limit > 0:
            raise InputError(f"the solver's time limit must be more than zero seconds, not {self.time_limit}")
        if self.problem in WITH_K and self.heuristic:
            raise InputError(f"--heuristic does not apply to {self.problem}: its answer is right or wrong")
        if self.problem in WITH_K and self.format != PROTOCOL:
            raise InputError(f"{self.format} has no place for k: for {self.problem} the first line is `n m k`")
        if self.max_gap is not None and not self.heuristic:
            raise InputError("--max-gap needs --heuristic: without that no gap is allowed")
        if self.max_gap is not None and not 0 <= self.max_gap < math.inf:
            raise InputError(f"the largest gap must be a percentage of zero or more, not {self.max_gap}")
        if self.weighted and self.problem != "fas":
            raise InputError("--weighted needs --problem fas: a packing has no weights")
        if self.weighted and self.format not in WITH_WEIGHTS:
            raise InputError(f"{self.format} has no place for weights: choose from {', '.join(WITH_WEIGHTS)}")
        if self.triangles and self.problem not in (*WITH_K, "triangles"):
            raise InputError("--triangles applies to decide and kernel. For ν₃ itself, use --problem triangles.")

    @property
    def optimum(self) -> Problem:
        """The problem whose optimum decides this one."""
        if self.problem in ("fas", "triangles"):
            return self.problem
        return "triangles" if self.triangles else "cycles"

    @property
    def format(self) -> str:
        return self.solver.format if isinstance(self.solver, Command) else PROTOCOL

    def posed(self, graph: Graph) -> Graph:
        """The graph as the solver gets it: with whole weights or none, and without loops where its format has none."""
        graph = weighing.with_whole_weights(graph) if self.weighted else graph.described(None, graph.reading)
        if self.format in WITHOUT_LOOPS and any(len(cycle) == 1 for cycle in graph.short_cycles):
            arcs = {(u, v): weight for (u, v), weight in weighing.weights_of(graph).items() if u != v}
            return weighing.with_arcs(graph, graph.n, arcs)
        return graph

    def capped(self, seconds: float) -> Judge:
        """With at most this long for a run, and a cap on memory.

        A solver that is sent SIGTERM answers with what it has, so its time limit stays as the user gave it.
        """
        is_anytime = isinstance(self.solver, Command) and self.solver.anytime
        limit = self.time_limit if is_anytime else min(self.time_limit, seconds)
        return replace(self, time_limit=limit, memory=memory_cap())

    def question(self, graph: Graph, k: int | None = None) -> Question:
        return Question(graph, self.problem, k, self.solver.first, self.triangles)

    def answer(self, graph: Graph, *, briefly: bool = False) -> Answer:
        seconds = min(PROOF_SECONDS, self._proof_seconds) if briefly else self._proof_seconds
        return oracle.answer(graph, self.optimum, seconds, self.seed, self.store)

    def trial(self, graph: Graph, answer: Answer) -> Trial:
        """One run, or where the problem has a k two: at the largest proved yes and the smallest proved no."""
        if self.problem not in WITH_K:
            return self._run(graph, answer, None)
        bounds, trials = answer.bounds, []
        for k in (bounds.lower, bounds.upper + 1):
            trials.append(self._run(graph, answer, k))
            if trials[-1].finding.failed:
                return _timed(trials[-1], trials)
        said = f"right at k = {bounds.lower} and k = {bounds.upper + 1}"
        known = describe(answer, self.question(graph))
        if bounds.exact:
            both = Finding("pass", "", f"{said}, and {known}")
        else:
            both = Finding("inconclusive", "", f"{said}, but all we know is {known}")
        return _together(replace(trials[0], finding=both, k=None, kernels=(), seconds=0.0), trials)

    def examine(self, graph: Graph, answer: Answer) -> Trial:
        """Try the graph, a renumbering and its reversal. Return the first failure, or else the graph's own trial."""
        first, others = self.trial(graph, answer), []
        if first.finding.failed:
            return first
        for change, variant, witness in self._variants(graph, answer.witness):
            trial = replace(self.trial(variant, replace(answer, witness=witness, certificate=None)), change=change)
            others.append(trial)
            if trial.finding.failed:
                return _timed(trial, [first, *others])
            if trial.value != first.value and not self.heuristic:
                detail = f"answered {first.value}, but {trial.value} {change}"
                return _timed(replace(first, finding=Finding("wrong", INCONSISTENT, detail)), [first, *others])
        # An optimum that one run has shown holds for all. A gap or a kernel has to be shown for each.
        if self.max_gap is not None or self.problem == "kernel":
            return _together(first, others)
        return _timed(first, [first, *others])

    def gap(self, trial: Trial) -> int | None:
        """How far a heuristic's accepted value stays from the best known."""
        if not self.heuristic or trial.finding.verdict != "pass" or trial.value is None:
            return None
        bounds = trial.answer.bounds
        return max(0, trial.value - bounds.upper if self.problem == "fas" else bounds.lower - trial.value)

    @property
    def _proof_seconds(self) -> float:
        return self.proof_limit or max(self.time_limit, PROOF_SECONDS)

    def _run(self, graph: Graph, answer: Answer, k: int | None) -> Trial:
        return self.assessed(graph, answer, k, self.solver.run(graph, self.time_limit, self.problem, k, self.memory))

    def assessed(self, graph: Graph, answer: Answer, k: int | None, attempt: Attempt) -> Trial:
        question, reply = self.question(graph, k), attempt.reply
        kernels: tuple[KernelSize, ...] = ()
        if isinstance(reply, Finding):
            finding = reply if k is None else replace(reply, detail=f"at k = {k}, {reply.detail}")
        elif isinstance(reply, Claim):
            finding = assess_claim(question, answer, reply, self.heuristic, self.max_gap)
        else:
            assert k is not None
            if isinstance(reply, Decision):
                finding = assess_decision(question, k, answer, reply)
            else:
                finding, kernels = assess_kernel(question, k, answer, reply, self._prove), (_size(reply, k),)
        return Trial(
            graph, answer, finding, attempt, k=k, kernels=() if finding.failed else kernels, seconds=attempt.seconds
        )

    def _prove(self, graph: Graph, k: int) -> Bounds:
        return oracle.packing_against(graph, self.optimum, k, self._proof_seconds, self.seed)

    def _variants(self, graph: Graph, witness: Witness) -> Iterator[tuple[str, Graph, Witness]]:
        order = Random(f"{self.seed} {graph.digraph6()}").sample(range(graph.n), graph.n)
        if weighing.key(weighing.induced(graph, order)) == weighing.key(graph):
            order = order[1::-1] + order[2:]  # no swap of two vertices maps a tournament to itself
        place = {v: i for i, v in enumerate(order)}
        if graph.m or (graph.short_cycles and graph.n > 1):
            yield (
                "with the vertices renumbered",
                weighing.induced(graph, order),
                tuple(tuple(place[v] for v in row) for row in witness),
            )
            yield "with all arcs reversed", weighing.reversal(graph), tuple(row[::-1] for row in witness)


def _size(kernel: Reduced, k: int) -> KernelSize:
    return KernelSize(kernel.n, k, len(kernel.arcs) == kernel.n * (kernel.n - 1) // 2)


def _together(first: Trial, others: list[Trial]) -> Trial:
    """Of trials without a failure: the first that is inconclusive, or else the first, with the kernels of all."""
    trials = [first, *others]
    chosen = next((trial for trial in trials if trial.finding.verdict == "inconclusive"), first)
    return _timed(replace(chosen, kernels=tuple(size for trial in trials for size in trial.kernels)), trials)


def _timed(trial: Trial, runs: list[Trial]) -> Trial:
    return replace(trial, seconds=sum(run.seconds for run in runs))
