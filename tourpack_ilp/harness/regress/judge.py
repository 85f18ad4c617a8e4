"""Verdicts: on a witness, on a value, and on whether renumbering and reversal keep the value."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from random import Random

from tourpack_ilp.errors import InputError, SolverError
from tourpack_ilp.graph import Arc, Graph, cycle_arcs
from tourpack_ilp.harness.regress import oracle
from tourpack_ilp.harness.regress.oracle import SYMBOLS, Answer, Problem
from tourpack_ilp.harness.regress.solvers import Attempt, Claim, Command, Finding, Function, Witness
from tourpack_ilp.limits import DEFAULT_TIME_LIMIT
from tourpack_ilp.words import counted

# However little time the solver gets, our own proof gets this much.
PROOF_SECONDS = 5.0
INCONSISTENT = "inconsistent"


@dataclass(frozen=True)
class Trial:
    """One judged run. `graph` is exactly what the solver was given, and `change` how that came from the instance."""

    graph: Graph
    answer: Answer
    finding: Finding
    attempt: Attempt = field(repr=False)
    change: str = ""

    @property
    def value(self) -> int | None:
        return self.attempt.reply.value if isinstance(self.attempt.reply, Claim) else None

    @property
    def detail(self) -> str:
        return f"{self.change}, {self.finding.detail}" if self.change else self.finding.detail


@dataclass(frozen=True)
class Judge:
    """A solver and the rules that it is held to."""

    solver: Command | Function
    problem: Problem = "cycles"
    heuristic: bool = False
    time_limit: float = DEFAULT_TIME_LIMIT
    seed: int = 0

    def __post_init__(self) -> None:
        if self.problem not in SYMBOLS:
            raise InputError(f"the problem is cycles or fas, not {self.problem!r}")
        if not self.time_limit > 0:
            raise InputError(f"the solver's time limit must be more than zero seconds, not {self.time_limit}")

    def answer(self, graph: Graph, *, briefly: bool = False) -> Answer:
        seconds = PROOF_SECONDS if briefly else max(self.time_limit, PROOF_SECONDS)
        return oracle.answer(graph, self.problem, seconds, self.seed)

    def trial(self, graph: Graph, answer: Answer) -> Trial:
        attempt = self.solver.run(graph, self.time_limit)
        reply = attempt.reply
        return Trial(graph, answer, self._assess(graph, answer, reply) if isinstance(reply, Claim) else reply, attempt)

    def examine(self, graph: Graph, answer: Answer) -> Trial:
        """Try the graph, a renumbering and its reversal. Return the first failure, or else the graph's own trial."""
        first = self.trial(graph, answer)
        if first.finding.failed:
            return first
        for change, variant, witness in self._variants(graph, answer.witness):
            trial = self.trial(variant, replace(answer, witness=witness, certificate=None))
            if trial.finding.failed:
                return replace(trial, change=change)
            if trial.value != first.value and not self.heuristic:
                detail = f"answered {first.value}, but {trial.value} {change}"
                return replace(first, finding=Finding("wrong", INCONSISTENT, detail))
        return first

    def gap(self, trial: Trial) -> int | None:
        """How far a heuristic's accepted value stays from the best known."""
        if not self.heuristic or trial.finding.verdict != "pass" or trial.value is None:
            return None
        bounds = trial.answer.bounds
        return max(0, bounds.lower - trial.value if self.problem == "cycles" else trial.value - bounds.upper)

    def _variants(self, graph: Graph, witness: Witness) -> Iterator[tuple[str, Graph, Witness]]:
        order = Random(f"{self.seed} {graph.digraph6()}").sample(range(graph.n), graph.n)
        if graph.induced(order).out == graph.out:
            order = order[1::-1] + order[2:]  # no swap of two vertices maps a tournament to itself
        place = {v: i for i, v in enumerate(order)}
        if graph.m:
            yield (
                "with the vertices renumbered",
                graph.induced(order),
                tuple(tuple(place[v] for v in row) for row in witness),
            )
            yield "with all arcs reversed", graph.reversed(), tuple(row[::-1] for row in witness)

    def _assess(self, graph: Graph, answer: Answer, claim: Claim) -> Finding:
        if claim.witness is not None and (fault := witness_fault(graph, self.problem, claim.value, claim.witness)):
            return fault
        bounds, value = answer.bounds, claim.value
        said = f"answered {value}, but {describe(answer, self.problem)}"
        # A witness reaches one end of the bounds, and a proof forbids anything past the other.
        reached, limit, sign = (
            (bounds.lower, bounds.upper, 1) if self.problem == "cycles" else (bounds.upper, bounds.lower, -1)
        )
        if sign * value > sign * limit:
            if claim.witness is not None:
                raise SolverError(f"{graph.name}: the solver's witness is valid and refutes tourpack: it {said}")
            return Finding("wrong", "impossible", said)
        if not 0 <= value <= graph.m or (sign * value < sign * reached and not self.heuristic):
            return Finding("wrong", "suboptimal", said)
        attained = claim.witness is not None or sign * value <= sign * reached
        if attained and (self.heuristic or value == limit):
            return Finding("pass", "", f"answered {value}, and {describe(answer, self.problem)}")
        return Finding("inconclusive", "", f"answered {value}, and all we know is {describe(answer, self.problem)}")


def describe(answer: Answer, problem: Problem) -> str:
    bounds, symbol = answer.bounds, SYMBOLS[problem]
    text = f"{symbol} = {bounds}" if bounds.exact else f"{bounds.lower} ≤ {symbol} ≤ {bounds.upper}"
    return text if answer.certified else f"{text} (its lower bound is from a search, without a certificate)"


def witness_fault(graph: Graph, problem: Problem, value: int, witness: Witness) -> Finding | None:
    """Why these are not `value` arc-disjoint cycles, or a feedback arc set of `value` arcs."""
    used: set[Arc] = set()
    for row in witness:
        if fault := _row_fault(graph, problem, row, used):
            return Finding("invalid", *fault)
    if len(witness) != value:
        listed = counted(len(witness), "cycle" if problem == "cycles" else "arc")
        return Finding("invalid", "size", f"answered {value}, but listed {listed}")
    if problem == "fas" and (cycle := _some_cycle(graph.without(used))):
        return Finding("invalid", "cycle left", f"without its arcs the cycle {_spelled(cycle)} remains")
    return None


def _row_fault(graph: Graph, problem: Problem, row: tuple[int, ...], used: set[Arc]) -> tuple[str, str] | None:
    """The kind and detail of a fault in one cycle or arc. Adds the row's arcs to `used`."""
    if outside := [v for v in row if not 0 <= v < graph.n]:
        return "vertex", f"{_spelled(row)} names the vertex {outside[0]}, but they run from 0 to {graph.n - 1}"
    if problem == "fas":
        if len(row) != 2:
            return "shape", f"{_spelled(row)} is not one arc"
        arcs = [(row[0], row[1])]
    else:
        cycle = row[:-1] if row[:1] == row[-1:] else row
        if len(cycle) < 3 or len(set(cycle)) < len(cycle):
            return "shape", f"{_spelled(row)} is not a cycle of three or more different vertices"
        arcs = cycle_arcs(cycle)
    for u, v in arcs:
        if not graph.has_arc(u, v):
            return "no arc", f"{_spelled(row)} uses {u}→{v}, which is not an arc"
        if (u, v) in used:
            return "shared arc", f"the arc {u}→{v} is used twice"
        used.add((u, v))
    return None


def _some_cycle(graph: Graph) -> list[int]:
    inside = sum(1 << v for v in max(graph.strong_components(), key=len, default=[]))
    if inside.bit_count() < 2:
        return []
    steps: dict[int, int] = {}
    v = inside.bit_length() - 1
    while v not in steps:
        steps[v] = len(steps)
        v = (graph.out[v] & inside).bit_length() - 1
    return list(steps)[steps[v] :]


def _spelled(row: tuple[int, ...] | list[int]) -> str:
    return "(" + " ".join(map(str, row[:12])) + (" …)" if len(row) > 12 else ")")
