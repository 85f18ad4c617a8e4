"""Checks of the steps inside the paper's theorems. Each is given work that it cannot avoid, and held to its own claim.

A theorem's bound has so much to spare, and a search so many ways to its answer, that a broken step can hide in it.
"""

import math
import random
from collections.abc import Sequence
from contextlib import suppress
from itertools import combinations, pairwise

from tourpack_ilp.graph import Arc, Cycle, Graph, cycle_arcs, members
from tourpack_ilp.harness.audit.cases import LONGEST, Case
from tourpack_ilp.harness.audit.neighbours import around, lengthened, without_triangles
from tourpack_ilp.harness.audit.verdicts import require
from tourpack_ilp.paper import (
    colourful,
    colourings,
    dag_paths,
    pebbling,
    short_cycles,
    triangle_colour_coding,
    triangle_free,
)
from tourpack_ilp.paper.budget import Budget, Exhausted

# These take milliseconds at any size of instance, so they are limited by work and never look at the clock.
_LONG_PACKINGS = (1, 2, 3, 12)  # how many cycles are made long for Lemma 1
_LEMMA_3_SIZES = (5, 6, 7, 8, 10, 12) * 4
_COLOURFUL_PACKINGS = (1, 2, 2, 3, 4, 8)
_ROUTED_PACKINGS = (2, 3, 4, 6, 8) * 2
_TRAIL_CYCLES = 4  # of which each two that meet are joined
_MOST_COLOURED_ARCS = 10  # every three of which are tried against the perfect family
_DRAWN_ARCS = 120  # a fair colouring leaves one of three colours out less than once in 10²⁰ draws
_STEPS = 20_000  # for one run of a search's step


def lemma_1(case: Case, rng: random.Random) -> None:
    """Packings made long on purpose must come back short and without an unused chord."""
    for k in _LONG_PACKINGS:
        long = lengthened(case.tournament, _some(case.handy_cycles, k, rng), LONGEST, rng)
        graph, cycles = around(case.tournament, long)
        short = short_cycles.shorten(graph, cycles)
        given = f"given the cycles {cycles} of {graph.digraph6()},"
        require(len(short) == len(cycles) and graph.is_packing(short), f"{given} it returns no packing of as many")
        most = 2 * len(cycles) + 1
        require(all(len(cycle) <= most for cycle in short), f"{given} it leaves one with more than 2k+1 = {most} arcs")
        unused = graph.without(arc for cycle in short for arc in cycle_arcs(cycle))
        chord = any(unused.has_arc(u, v) for cycle in short for u in cycle for v in cycle)
        require(not chord, f"{given} it leaves a cycle that an unused arc would shorten")


def lemma_3(graph: Graph, rng: random.Random) -> None:
    """On graphs without triangles that lack few pairs, the set must have at most as many arcs as pairs are lacking."""
    for size in _LEMMA_3_SIZES:
        free = without_triangles(graph, size, rng)
        fas, lacking = triangle_free.triangle_free_fas(free), free.n * (free.n - 1) // 2 - free.m
        on = f"on the triangle-free graph {free.digraph6()}, Lemma 3"
        cut = set(fas.subgraph.arcs())
        is_fas = sorted(fas.order) == list(range(free.n)) and set(free.back_arcs(fas.order)) <= cut <= set(free.arcs())
        require(is_fas, f"{on} gives no feedback arc set")
        require(len(cut) <= lacking, f"{on} cuts {len(cut)} arcs, more than Λ = {lacking}")
        if free.n:
            u = triangle_free.pivot(free, (1 << free.n) - 1, rng.randrange(free.n), Budget())
            first, middle = _induced_paths_at(free, u)
            require(first <= middle, f"{on} splits at {u}, which starts {first} induced paths and is within {middle}")


def _induced_paths_at(graph: Graph, u: int) -> tuple[int, int]:
    """How many paths x → y → z without an arc between x and z have u first, and how many have it in the middle."""

    def ends(x: int, y: int) -> int:
        return (graph.out[y] & ~graph.out[x] & ~graph.into[x]).bit_count()

    return sum(ends(u, y) for y in members(graph.out[u])), sum(ends(x, u) for x in members(graph.into[u]))


def lemma_7(case: Case, rng: random.Random) -> None:
    """Given only the arcs of k cycles of length ≤ 2k+1, each in its own colour, it must find k cycles."""
    for k in _COLOURFUL_PACKINGS:
        some = _some(case.handy_cycles, k, rng)
        longest = 2 * len(some) + 1
        for packing in (some, lengthened(case.tournament, some, min(longest, 7), rng)):
            if packing and max(map(len, packing)) <= longest:
                _find_colourful(*around(case.tournament, packing), rng)


def _find_colourful(tournament: Graph, cycles: list[Cycle], rng: random.Random) -> None:
    graph = Graph.from_arcs(tournament.n, (arc for cycle in cycles for arc in cycle_arcs(cycle)))
    finder = colourful.ColourfulCycles(graph, len(cycles), graph.m, Budget(steps=_STEPS))
    with suppress(Exhausted):
        found = finder.found_under(rng.sample(range(graph.m), graph.m))
        found = found and len(finder.best) == len(cycles) and graph.is_packing(finder.best)
        require(found, f"Lemma 7 does not find the cycles {cycles}, given their arcs alone and each in its own colour")


def colourful_triangles(case: Case, rng: random.Random) -> None:
    """On the vertices of k triangles, with each arc in its own colour it must find k. With 3k − 1 colours it cannot."""
    for k in _COLOURFUL_PACKINGS:
        tournament, triangles = around(case.tournament, _some(case.handy_cycles, k, rng))
        k, on = len(triangles), f"on {tournament.digraph6()}, which has {len(triangles)} arc-disjoint triangles,"
        with suppress(Exhausted):
            finder = triangle_colour_coding.ColourfulTriangles(tournament, k, Budget(steps=_STEPS))
            too_few = [rng.randrange(3 * k - 1) for _ in range(finder.arcs)]
            require(not k or not finder.found_under(too_few), f"{on} it finds them all with {3 * k - 1} colours")
            found = not k or finder.found_under(rng.sample(range(finder.arcs), finder.arcs))
            require(found and tournament.is_packing(finder.best), f"{on} it misses them with a colour for each arc")


def proposition_5(seed: int) -> None:
    """Three arcs get three colours with chance 3!/3³, so the stated chance of missing them must be (21/27)^trials."""
    for trials in range(21):
        chance = colourings.chance_of_missing(3, trials)
        require(math.isclose(chance, (21 / 27) ** trials), f"it gives {trials} colourings the chance {chance} to miss")
    colouring = next(colourings.random_colourings(_DRAWN_ARCS, 3, seed))
    is_fair = len(colouring) == _DRAWN_ARCS and set(colouring) == {0, 1, 2}
    require(is_fair, f"a random colouring of {_DRAWN_ARCS} arcs does not use exactly its 3 colours")


def proposition_8() -> None:
    """Some member of the perfect family must give any three arcs three colours. Random colourings would hide a gap."""
    for m in range(_MOST_COLOURED_ARCS + 1):
        family = list(colourings.perfect_family(m, 3))
        fits = all(len(colouring) == m and set(colouring) <= {0, 1, 2} for colouring in family)
        require(fits, f"the perfect family has a member that is no colouring of {m} arcs with 3 colours")
        for a, b, c in combinations(range(m), 3):
            apart = any(len({colouring[a], colouring[b], colouring[c]}) == 3 for colouring in family)
            require(apart, f"no member of the perfect family for {m} arcs gives arcs {a}, {b} and {c} three colours")


def routing(case: Case, rng: random.Random) -> None:
    """Cut long cycles at their upsets. Given the paths' ends and no other arcs, the router must find paths again."""
    place = {v: i for i, v in enumerate(case.ranking)}
    for k in _ROUTED_PACKINGS:
        packing = lengthened(case.tournament, _some(case.handy_cycles, k, rng), rng.randint(3, 7), rng)
        number = {v: i for i, v in enumerate(sorted({v for cycle in packing for v in cycle}, key=place.__getitem__))}
        paths = [path for cycle in packing for path in _rising([number[v] for v in cycle])]
        dag = Graph.from_arcs(len(number), (arc for path in paths for arc in pairwise(path)))
        with suppress(Exhausted):
            _route(dag, [(path[0], path[-1]) for path in paths])


def trails(case: Case, rng: random.Random) -> None:
    """Routed paths may meet, though seldom. Two cycles that share a vertex make such a trail, and it must be cut."""
    for one, other in combinations(_some(case.handy_cycles, _TRAIL_CYCLES, rng), 2):
        if shared := set(one) & set(other):
            i, j = one.index(min(shared)), other.index(min(shared))
            trail = [*one[:i], *other[j:], *other[:j], *one[i:]]
            cycle = dag_paths.first_cycle(trail)
            is_within = set(cycle_arcs(cycle)) <= {*cycle_arcs(one), *cycle_arcs(other)}
            require(is_within and case.tournament.is_packing([cycle]), f"it cuts {cycle} out of the trail {trail}")


def _rising(cycle: list[int]) -> list[list[int]]:
    """The paths that are left of a cycle without its upsets."""
    start = cycle.index(min(cycle))
    paths: list[list[int]] = []
    for v in cycle[start:] + cycle[:start]:
        if paths and paths[-1][-1] < v:
            paths[-1].append(v)
        else:
            paths.append([v])
    return paths


def _route(dag: Graph, ends: list[Arc]) -> None:
    paths = pebbling.Router(dag.out, dag.into, Budget(steps=_STEPS)).paths(ends) or []
    arcs = [arc for path in paths for arc in pairwise(path)]
    found = [(path[0], path[-1]) for path in paths] == ends and len(set(arcs) & set(dag.arcs())) == len(arcs)
    require(found, f"the router misses the arc-disjoint paths with the ends {ends} in {dag.digraph6()}")


def _some(cycles: Sequence[Cycle], k: int, rng: random.Random) -> list[Cycle]:
    return rng.sample(cycles, min(k, len(cycles)))
