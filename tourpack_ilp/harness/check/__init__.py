"""`check`: the judge of `regress`, with a file in place of a solver."""

import os
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from typing import Any, Literal

from tourpack_ilp import api
from tourpack_ilp.api.proving import accepted
from tourpack_ilp.certificate import Evidence, whole_weights
from tourpack_ilp.errors import InputError
from tourpack_ilp.formats import read
from tourpack_ilp.formats.coerce import as_graph
from tourpack_ilp.graph import Graph
from tourpack_ilp.harness.check.forms import as_solution
from tourpack_ilp.harness.check.solutions import Given, Listed, cost, read_solution
from tourpack_ilp.harness.regress.optima import assess_claim
from tourpack_ilp.harness.regress.oracle import Answer, symbol
from tourpack_ilp.harness.regress.replies import Claim, Finding, Question
from tourpack_ilp.limits import DEFAULT_TIME_LIMIT, Deadline
from tourpack_ilp.results import Bounds, Json, Judgement, Labelled
from tourpack_ilp.words import counted

Problem = Literal["cycles", "triangles", "fas"]
_HINTED: tuple[Problem, ...] = ("cycles", "fas")


def check(
    graph: Any,
    solution: Any,
    *,
    problem: Problem = "cycles",
    weighted: bool = False,
    digraph: bool = False,
    one_based: bool = False,
    time_limit: float = DEFAULT_TIME_LIMIT,
    seed: int = 0,
    store: str | os.PathLike[str] | None = None,
    progress: Callable[[Bounds], None] | None = None,
) -> Judgement:
    """Whether a packing of cycles or triangles, a ranking or a feedback arc set is valid, and whether it is optimal.

    `graph` is a path, or anything that `solve` takes. `solution` is a path, the text of such a file, or a list of
    cycles, of arcs, or of vertices from the best to the worst. The search starts from it, so the certificate has the
    solution itself where we find none better.

    >>> games = [("a", "b"), ("b", "c"), ("c", "a")]
    >>> check(games, [("a", "b", "c")]).verdict, check(games, ["c", "b", "a"], problem="fas").verdict
    ('optimal', 'suboptimal')
    """
    require_problem(problem, weighted)
    if isinstance(graph, str | os.PathLike):
        graph = read(graph, weighted=weighted, digraph=digraph)
    graph = as_graph(graph, weighted=weighted, digraph=digraph)
    solution = as_solution(solution, graph, problem)
    return judged(graph, solution, problem, weighted, one_based, time_limit, seed, store, progress)


def require_problem(problem: str, weighted: bool) -> None:
    if problem not in ("cycles", "triangles", "fas"):
        raise InputError(f"the problem of a solution is cycles, triangles or fas, not {problem!r}")
    if weighted and problem != "fas":
        raise InputError("--weighted needs --problem fas: a packing has no weights")


def judged(
    graph: Graph,
    solution: str | Listed,
    problem: Problem,
    weighted: bool,
    one_based: bool,
    time_limit: float,
    seed: int,
    store: str | os.PathLike[str] | None,
    progress: Callable[[Bounds], None] | None = None,
) -> Judgement:
    deadline = Deadline.after(time_limit)
    found = read_solution(solution, graph, problem, weighted, one_based)
    question, given = found.question, found.given
    numbering = _numbering(graph, question.graph)
    if isinstance(given, Finding):
        detail = given.detail + numbering + _hint(solution, graph, problem, weighted, one_based)
        return Judgement(graph, problem, weighted, "invalid", detail, line=given.line)
    goals = api.Goals(nu=problem == "cycles", nu3=problem == "triangles", tau=problem == "fas", weighted=weighted)
    start = [] if given.witness is None and given.order is None else [_certificate(graph, question, given)]
    seconds = max(deadline.remaining, time_limit / 2)
    proof = api.prove(graph, goals, time_limit=seconds, seed=seed, start=start, store=store, progress=progress)
    bounds: Bounds = getattr(proof.evidence, goals.numbers[0])
    finding = assess_claim(question, Answer(bounds, True, ()), Claim(given.value, None), False, None)
    verdict = _verdict(finding, given)
    scale = proof.evidence.weights.scale if proof.evidence.weights else 1
    value, bounds = api.number_in_units(given.value, scale), api.in_units(bounds, scale)
    known = f"{'but' if finding.failed else 'and'} {symbol(question)} = {bounds}"
    detail = f"{_described(given, question, value)}, {known}{numbering}"
    better = _ours(question, proof, given) if verdict == "suboptimal" else None
    return Judgement(graph, problem, weighted, verdict, detail, value, bounds, None, better, proof.certificate)


def _numbering(graph: Graph, named: Graph) -> str:
    """How the solution's numbers were taken, where they are not the labels."""
    if named.labels == graph.labels:
        return ""
    first = "0" if "0" in named.labels else "1"
    return f" (its vertices count from {first}, which is {graph.labels[named.labels.index(first)]!r})"


def _hint(solution: str | Listed, graph: Graph, problem: Problem, weighted: bool, one_based: bool) -> str:
    """The option under which an invalid solution is a valid one, if there is any."""
    others: list[tuple[str, Problem, bool]] = [] if one_based else [("--one-based", problem, True)]
    others += [(f"--problem {other}", other, one_based) for other in _HINTED if other != problem]
    for option, other, from_one in others:
        with suppress(InputError):
            given = read_solution(solution, graph, other, weighted and other == "fas", from_one).given
            if isinstance(given, Given) and (given.witness or (given.order and other == "fas")):
                return f". It is valid with {option}{', without --weighted' * (weighted and other != 'fas')}."
    return ""


def _certificate(graph: Graph, question: Question, given: Given) -> Json:
    """The solution as a proof of one bound. The other bound is one that needs no search."""
    rows = given.witness or ()
    if question.problem == "fas":
        order = list(given.order or (v for [v] in question.graph.without((u, v) for u, v in rows).strong_components()))
        weights = whole_weights(graph) if question.weighted else None
        evidence = Evidence(tau=Bounds(0, cost(question, order)), order=order, weights=weights)
    else:
        bounds = Bounds(given.value, graph.count_back_arcs(range(graph.n)))
        evidence = Evidence(cycles=list(rows), order=list(range(graph.n)))
        evidence = replace(evidence, nu=bounds) if question.problem == "cycles" else replace(evidence, nu3=bounds)
    return accepted(graph, evidence)


def _verdict(finding: Finding, given: Given) -> Literal["optimal", "suboptimal", "invalid", "inconclusive"]:
    if finding.verdict == "pass":
        return "optimal"
    if finding.verdict == "inconclusive":
        return "inconclusive"
    return "suboptimal" if finding.kind == "suboptimal" and given.value >= 0 else "invalid"


def _described(given: Given, question: Question, value: float) -> str:
    if given.witness is None and given.order is None:
        return f"it gives the value {value} with no solution"
    if question.weighted:
        return f"the ranking's upsets weigh {value}" if given.order else f"its arcs weigh {value}"
    return f"the ranking has {counted(value, 'upset')}" if given.order else f"it has {counted(value, question.noun)}"


def _ours(question: Question, proof: api.Proof, given: Given) -> tuple[Labelled, ...] | Labelled:
    """Our best solution, in the form of the given one and with its names for the vertices."""

    named = question.graph.named
    if question.problem != "fas":
        cycles = proof.evidence.cycles if question.problem == "cycles" else proof.evidence.packed_triangles
        return tuple(map(named, cycles))
    if given.witness is None:
        return named(proof.order)
    return tuple(map(named, question.graph.back_arcs(proof.order)))
