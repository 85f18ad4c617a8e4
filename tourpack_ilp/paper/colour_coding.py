"""Theorem 9: by Lemma 1, k cycles need at most ℓ = 2k²+k arcs. Colour the arcs, and look for a colourful solution."""

from tourpack_ilp.graph import Graph
from tourpack_ilp.paper.budget import Budget, Exhausted
from tourpack_ilp.paper.colourful import ColourfulCycles
from tourpack_ilp.paper.colourings import chance_of_missing, perfect_family, random_colourings
from tourpack_ilp.paper.witness import require_instance
from tourpack_ilp.results import Outcome
from tourpack_ilp.words import counted

_MOST_ARCS = 500_000  # the search keeps a few objects for each


def search(tournament: Graph, k: int, budget: Budget, seed: int = 0) -> Outcome:
    """Decide whether ν ≥ k."""
    require_instance(tournament, k)
    m, colours = tournament.m, 2 * k * k + k
    upper = m // 3
    if k == 0:
        return Outcome((), upper, "search", "no cycle is asked for")
    if k > upper:
        return Outcome((), upper, "search", f"{counted(m, 'arc')} cannot show the {3 * k} colours of k = {k} cycles")
    if m > _MOST_ARCS:
        return Outcome((), upper, None, f"colourings of {m} arcs are beyond the memory limit; {missed(colours, 0)}")
    return by_colourings(ColourfulCycles(tournament, k, min(colours, m), budget), k, m, colours, seed, "cycle")


def by_colourings(finder: ColourfulCycles, k: int, m: int, colours: int, seed: int, noun: str) -> Outcome:
    """Try random colourings, which find a solution soon, by turns with a perfect family, which alone can prove "no"."""
    upper = m // 3
    at_random = random_colourings(m, colours, seed)
    trials = members = 0
    palette = f"with ℓ = {colours} colours"
    try:
        for colouring in perfect_family(m, colours):
            if m > colours:
                if finder.found_under(next(at_random)):
                    detail = f"random colouring {trials + 1} {palette} gave {counted(k, noun)}"
                    return Outcome(finder.best, upper, "search", detail)
                trials += 1
            if finder.found_under(colouring):
                detail = f"colouring {members + 1} of the perfect family {palette} gave {counted(k, noun)}"
                return Outcome(finder.best, upper, "search", detail)
            members += 1
    except Exhausted as limit:
        tried = f"{counted(trials, 'random colouring')} and {members} of the perfect family {palette}"
        return Outcome(finder.best, upper, None, f"{limit} came after {tried}; {missed(colours, trials)}")
    detail = f"a perfect family of {counted(members, 'colouring')} {palette} ruled out {counted(k, noun)}"
    return Outcome(finder.best, k - 1, "search", detail)


def missed(colours: int, trials: int) -> str:
    chance = min(1.0, max(1.01 * chance_of_missing(colours, trials), 1e-300))  # 1.01: never round a bound down
    return f"the chance that a solution was missed is at most {chance:.3g}"
