"""The answers that a solver is held to: the corpus's where it has the graph, and otherwise proved on the spot."""

from dataclasses import dataclass, field, replace
from functools import lru_cache
from pathlib import Path

from tourpack_ilp import corpus
from tourpack_ilp.corpus import triangles, weighted
from tourpack_ilp.corpus.families import numbered
from tourpack_ilp.corpus.weighing import weights_of
from tourpack_ilp.graph import Graph
from tourpack_ilp.harness.regress.replies import Problem, Question, Witness
from tourpack_ilp.results import Bounds, Json

JSON_KEYS = {"cycles": "nu", "triangles": "nu3", "fas": "tau", "decide": "nu", "kernel": "nu"}
_SYMBOLS = {"cycle": "ν", "triangle": "ν₃", "arc": "τ"}


@dataclass(frozen=True)
class Answer:
    """Bounds on the optimum, with our best cycles or arcs. Only a lower bound on τ can lack a certificate."""

    bounds: Bounds
    certified: bool
    witness: Witness = field(repr=False)
    certificate: Json | None = field(default=None, repr=False, compare=False)


def answer(graph: Graph, problem: Problem, time_limit: float, seed: int, store: Path | None = None) -> Answer:
    """τ is by weight where the graph has weights. A stored answer comes without its certificate."""
    return _stored(graph, problem) or _proved(graph, problem, time_limit, seed, store)


def _proved(graph: Graph, problem: Problem, time_limit: float, seed: int, store: Path | None = None) -> Answer:
    from tourpack_ilp import api

    plain = numbered(graph)
    if problem == "fas":
        ranking = api.fas(plain, weighted=plain.weights is not None, time_limit=time_limit, seed=seed, store=store)
        return Answer(ranking.tau, ranking.certified, corpus.numbers(ranking.arcs), ranking.certificate)
    solution = api.solve(plain, triangles=problem == "triangles", time_limit=time_limit, seed=seed, store=store)
    bounds = solution.nu if solution.certified else Bounds(solution.nu.lower, _plain_bound(graph))
    return Answer(bounds, True, corpus.numbers(solution.cycles), solution.certificate)


def unknown(graph: Graph) -> Answer:
    """The bounds that need no search."""
    return Answer(Bounds(0, sum(weights_of(graph).values())), True, ())


def certified_part(answer: Answer) -> Answer:
    """Without a lower bound that no certificate proves."""
    if answer.certified:
        return answer
    lower = answer.certificate["tau"]["lower"] if answer.certificate else 0
    return replace(answer, bounds=Bounds(lower, answer.bounds.upper), certified=True)


def _stored(graph: Graph, problem: Problem) -> Answer | None:
    if graph.weights is not None:
        heavy = weighted.find(graph)
        if heavy:
            return Answer(heavy.tau, True, tuple(graph.back_arcs(heavy.order)))
        if any(weight != 1 for _, _, weight in graph.weights.entries()):
            return None
    if problem == "triangles":
        known = triangles.find(graph)
        return Answer(known.nu3, True, known.triangles) if known else None
    if (entry := corpus.find(graph)) is None:
        return None
    if problem == "fas":
        return Answer(entry.tau, entry.tau_certified, tuple(graph.back_arcs(entry.order)))
    return Answer(entry.nu, True, entry.cycles)


def certificate(graph: Graph, problem: Problem, time_limit: float, seed: int) -> Json | None:
    """The proof of an answer that came without one."""
    if graph.weights is not None:
        if heavy := weighted.find(graph):
            return weighted.certificate(heavy)
    elif problem == "triangles":
        if known := triangles.find(graph):
            return triangles.certificate(known)
    elif entry := corpus.find(graph):
        return corpus.certificate(entry)
    return _proved(graph, problem, time_limit, seed).certificate


@lru_cache(maxsize=256)
def packing_against(graph: Graph, problem: Problem, k: int, time_limit: float, seed: int) -> Bounds:
    """Certified bounds on ν or ν₃, searched only until they tell whether it reaches k."""
    if found := _stored(graph, problem):
        return found.bounds
    plain = Bounds(0, _plain_bound(graph))
    if plain.reaches(k) != "unknown":
        return plain
    from tourpack_ilp.api import solve

    solution = solve(graph, k, triangles=problem == "triangles", time_limit=time_limit, seed=seed)
    return solution.nu if solution.certified else Bounds(solution.nu.lower, plain.upper)


def _plain_bound(graph: Graph) -> int:
    """On ν, and so on ν₃."""
    return len(graph.short_cycles) + graph.m // 3


def symbol(question: Question) -> str:
    return "weighted " * question.weighted + _SYMBOLS[question.noun]


def describe(answer: Answer, question: Question) -> str:
    bounds, name = answer.bounds, symbol(question)
    text = f"{name} = {bounds}" if bounds.exact else f"{bounds.lower} ≤ {name} ≤ {bounds.upper}"
    return text if answer.certified else f"{text} (its lower bound is from a search, without a certificate)"
