"""`check`: the judge of `regress`, with a file in place of a solver."""

import os
from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any, Literal

from tourpack_ilp import api
from tourpack_ilp.certificate import Evidence, judge, whole_weights
from tourpack_ilp.corpus.weighing import with_whole_weights
from tourpack_ilp.errors import InputError, SolverError
from tourpack_ilp.formats import read
from tourpack_ilp.formats.coerce import as_graph
from tourpack_ilp.graph import Graph
from tourpack_ilp.harness.check.forms import as_text
from tourpack_ilp.harness.regress.optima import assess_claim
from tourpack_ilp.harness.regress.oracle import Answer, symbol
from tourpack_ilp.harness.regress.replies import Claim, Finding, Question
from tourpack_ilp.harness.regress.solution_files import Given, read_solution
from tourpack_ilp.limits import DEFAULT_TIME_LIMIT
from tourpack_ilp.results import Bounds, Json, Judgement, Labelled
from tourpack_ilp.words import counted

Problem = Literal["cycles", "triangles", "fas"]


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
    text = as_text(solution, graph, problem)
    return judged(graph, text, problem, weighted, one_based, time_limit, seed, store, progress)


def require_problem(problem: str, weighted: bool) -> None:
    if problem not in ("cycles", "triangles", "fas"):
        raise InputError(f"the problem of a solution is cycles, triangles or fas, not {problem!r}")
    if weighted and problem != "fas":
        raise InputError("--weighted needs --problem fas: a packing has no weights")


def judged(
    graph: Graph,
    text: str,
    problem: Problem,
    weighted: bool,
    one_based: bool,
    time_limit: float,
    seed: int,
    store: str | os.PathLike[str] | None,
    progress: Callable[[Bounds], None] | None = None,
) -> Judgement:
    named = _from_one(graph) if one_based else graph
    given = read_solution(text, named, problem, weighted)
    if isinstance(given, Finding):
        detail = given.detail + _hint(text, named, problem, weighted)
        return Judgement(graph, problem, weighted, "invalid", detail, line=given.line)
    question = Question(with_whole_weights(graph) if weighted else graph.described(None), problem)
    goals = api.Goals(nu=problem == "cycles", nu3=problem == "triangles", tau=problem == "fas", weighted=weighted)
    start = [] if given.witness is None else [_certificate(graph, question, given)]
    proof = api.prove(graph, goals, time_limit=time_limit, seed=seed, start=start, store=store, progress=progress)
    evidence = proof.evidence
    bounds = {"cycles": evidence.nu, "triangles": evidence.nu3, "fas": evidence.tau}[problem]
    assert bounds is not None
    finding = assess_claim(question, Answer(bounds, True, ()), Claim(given.value, given.witness), False, None)
    verdict = _verdict(finding, given)
    scale = evidence.weights.scale if evidence.weights else 1
    value, bounds = _in_units(given.value, scale), Bounds(*(_in_units(b, scale) for b in (bounds.lower, bounds.upper)))
    detail = f"{_described(given, question, value)}, {'but' if finding.failed else 'and'} {symbol(question)} = {bounds}"
    better = _ours(question, proof, given) if verdict == "suboptimal" else None
    return Judgement(graph, problem, weighted, verdict, detail, value, bounds, None, better, proof.certificate)


def _from_one(graph: Graph) -> Graph:
    """The same graph with the labels 1 to n."""
    return replace(graph, labels=tuple(map(str, range(1, graph.n + 1))))


def _hint(text: str, graph: Graph, problem: Problem, weighted: bool) -> str:
    """The option under which an invalid solution is a valid one, if there is any."""
    others: list[tuple[str, Graph, Problem]] = []
    if graph.labels[:1] != ("1",):
        others.append(("--one-based", _from_one(graph), problem))
    others += [(f"--problem {other}", graph, other) for other in ("cycles", "fas") if other != problem]
    for option, named, other in others:
        try:
            given = read_solution(text, named, other, weighted and other == "fas")
        except InputError:
            continue
        if isinstance(given, Given) and given.witness:
            return f". It is valid with {option}{', without --weighted' * (weighted and other != 'fas')}."
    return ""


def _certificate(graph: Graph, question: Question, given: Given) -> Json:
    """The solution as a proof of one bound. The other bound is one that needs no search."""
    assert given.witness is not None
    if question.problem == "fas":
        acyclic = question.graph.without((u, v) for u, v in given.witness)
        order = list(given.order or (v for [v] in acyclic.strong_components()))
        cost = question.worth(tuple(question.graph.back_arcs(order)))
        evidence = Evidence(
            tau=Bounds(0, cost), order=order, weights=whole_weights(graph) if question.weighted else None
        )
    else:
        bounds = Bounds(given.value, graph.count_back_arcs(range(graph.n)))
        evidence = Evidence(cycles=list(given.witness), order=list(range(graph.n)))
        evidence = replace(evidence, nu=bounds) if question.problem == "cycles" else replace(evidence, nu3=bounds)
    certificate = evidence.certificate(graph)
    if not (verdict := judge(certificate)):
        raise SolverError(f"{graph.name}: the checker rejected a solution that seemed valid: {verdict.reason}")
    return certificate


def _verdict(finding: Finding, given: Given) -> Literal["optimal", "suboptimal", "invalid", "inconclusive"]:
    if finding.verdict == "pass":
        return "optimal"
    if finding.verdict == "inconclusive":
        return "inconclusive"
    return "suboptimal" if finding.kind == "suboptimal" and given.value >= 0 else "invalid"


def _described(given: Given, question: Question, value: float) -> str:
    if given.witness is None:
        return f"it gives the value {value} with no solution"
    if question.weighted:
        return f"the ranking's upsets weigh {value}" if given.order else f"its arcs weigh {value}"
    return f"the ranking has {counted(value, 'upset')}" if given.order else f"it has {counted(value, question.noun)}"


def _ours(question: Question, proof: api.Proof, given: Given) -> tuple[Labelled, ...] | Labelled:
    """Our best solution, in the form of the given one and with its names for the vertices."""

    def named(vertices: Iterable[int]) -> Labelled:
        return tuple(given.labels[v] for v in vertices)

    if question.problem != "fas":
        cycles = proof.evidence.cycles if question.problem == "cycles" else proof.evidence.packed_triangles
        return tuple(map(named, cycles))
    if given.order or given.witness is None:
        return named(proof.order)
    return tuple(map(named, question.graph.back_arcs(proof.order)))


def _in_units(units: int, scale: int) -> Any:
    return units // scale if units % scale == 0 else units / scale
