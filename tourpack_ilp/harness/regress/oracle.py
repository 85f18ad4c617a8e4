"""The answers that a solver is held to: the corpus's where it has the graph, and otherwise proved on the spot."""

from dataclasses import dataclass, field
from functools import lru_cache

from tourpack_ilp import corpus
from tourpack_ilp.corpus import triangles
from tourpack_ilp.corpus.families import numbered
from tourpack_ilp.graph import Graph
from tourpack_ilp.harness.regress.replies import Problem, Witness
from tourpack_ilp.results import Bounds, Json

SYMBOLS = {"cycles": "ν", "triangles": "ν₃", "fas": "τ", "decide": "ν", "kernel": "ν"}
JSON_KEYS = {"cycles": "nu", "triangles": "nu3", "fas": "tau", "decide": "nu", "kernel": "nu"}


@dataclass(frozen=True)
class Answer:
    """Bounds on the optimum, with our best cycles or arcs. Only a lower bound on τ can lack a certificate."""

    bounds: Bounds
    certified: bool
    witness: Witness = field(repr=False)
    certificate: Json | None = field(default=None, repr=False, compare=False)


def answer(graph: Graph, problem: Problem, time_limit: float, seed: int) -> Answer:
    """A stored answer comes without its certificate, which `stored_certificate` has."""
    if problem == "triangles":
        if known := triangles.find(graph):
            return Answer(known.nu3, True, known.triangles)
    elif entry := corpus.find(graph):
        if problem != "fas":
            return Answer(entry.nu, True, entry.cycles)
        return Answer(entry.tau, entry.tau_certified, tuple(graph.back_arcs(entry.order)))
    from tourpack_ilp.api import fas, solve

    if problem == "fas":
        ranking = fas(numbered(graph), time_limit=time_limit, seed=seed)
        return Answer(ranking.tau, ranking.certified, corpus.numbers(ranking.arcs), ranking.certificate)
    solution = solve(numbered(graph), triangles=problem == "triangles", time_limit=time_limit, seed=seed)
    bounds = solution.nu if solution.certified else Bounds(solution.nu.lower, _plain_bound(graph))
    return Answer(bounds, True, corpus.numbers(solution.cycles), solution.certificate)


def stored_certificate(graph: Graph, problem: Problem) -> Json | None:
    if problem == "triangles":
        return triangles.certificate(known) if (known := triangles.find(graph)) else None
    return corpus.certificate(entry) if (entry := corpus.find(graph)) else None


@lru_cache(maxsize=256)
def nu_against(graph: Graph, k: int, time_limit: float, seed: int) -> Bounds:
    """Certified bounds on ν, searched only until they tell whether it reaches k."""
    if entry := corpus.find(graph):
        return entry.nu
    plain = Bounds(0, _plain_bound(graph))
    if plain.reaches(k) != "unknown":
        return plain
    from tourpack_ilp.api import solve

    solution = solve(graph, k, time_limit=time_limit, seed=seed)
    return solution.nu if solution.certified else Bounds(solution.nu.lower, plain.upper)


def _plain_bound(graph: Graph) -> int:
    """On ν, and so on ν₃."""
    return len(graph.short_cycles) + graph.m // 3


def describe(answer: Answer, problem: Problem) -> str:
    bounds, symbol = answer.bounds, SYMBOLS[problem]
    text = f"{symbol} = {bounds}" if bounds.exact else f"{bounds.lower} ≤ {symbol} ≤ {bounds.upper}"
    return text if answer.certified else f"{text} (its lower bound is from a search, without a certificate)"
