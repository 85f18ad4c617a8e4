"""One certificate out of several, where a proof does not fit the engine's parts.

A proof speaks of a stretch of its certificate's ranking, and holds in any ranking in which those vertices stand
together. So each certificate's stretches are tried in turn, filled in from the best ranking. The checker's own rules
then say what each set of proofs gives there.
"""

from dataclasses import replace

from tourpack_ilp import checker
from tourpack_ilp.api.sensible import drawn_together
from tourpack_ilp.certificate import Evidence, Goals
from tourpack_ilp.graph import Graph
from tourpack_ilp.results import Bounds, Json
from tourpack_ilp.wins import Wins, places_in


def combined(graph: Graph, goals: Goals, evidences: list[Evidence], certificate: Json) -> Evidence:
    """The first of `evidences` is the search's own. `certificate` is any one of the graph."""
    own, wins = evidences[0], Wins.of(graph, evidences[0].weights)
    if not any(each.has_more_than(own, replace(goals, winners=False, places=False)) for each in evidences):
        return own  # winners and places rest on the proof of τ, and cannot be moved to another
    instance = checker.read_instance(certificate["instance"], checker.VERSION, needs_arcs=False)
    orders = dict.fromkeys([tuple(own.order), *(tuple(drawn_together(wins, each, own.order)) for each in evidences)])

    def faults(evidence: Evidence) -> tuple[int, int]:
        claims: list[Bounds] = [getattr(evidence, name) for name in goals.numbers]
        wider = sum(each.has_more_than(evidence, goals) for each in evidences[1:])
        return wider, sum(claim.upper - claim.lower for claim in claims)

    return min((_along(list(order), goals, evidences, instance) for order in orders), key=faults)


def _along(order: list[int], goals: Goals, evidences: list[Evidence], instance: checker.Instance) -> Evidence:
    """The best packings, and the best proofs of each kind that hold in this ranking."""
    work, own = checker.Work(checker.MAX_INTEGER), evidences[0]

    def options(kind: str) -> list[list[Json]]:
        return [[], *(_moved(getattr(each, kind), each.order, order) for each in evidences)]

    best = Evidence(order=order, weights=own.weights, least_version=own.least_version, why_open=own.why_open)
    best.cycles = max((cycles for each in evidences for cycles in (each.cycles, each.triangle_cycles)), key=len)
    upper = cost = checker.cost(order, instance, work)
    if goals.nu or goals.nu3:
        bounds = ((checker.cycle_bound(parts, order, instance, work), parts) for parts in options("parts"))
        upper, best.parts = min(bounds, key=lambda option: option[0])
        best.nu = Bounds(len(best.cycles), upper) if goals.nu else None
    if goals.nu3:
        bounds = ((checker.triangle_bound(parts, order, instance, work), parts) for parts in options("triangles"))
        most, best.triangles = min(bounds, key=lambda option: option[0])
        triangles = max((each.packed_triangles for each in evidences), key=len)
        best.cycles = best.cycles if goals.nu or goals.tau else triangles
        best.triangle_cycles = triangles if len(triangles) > len(best.packed_triangles) else []
        best.nu3 = Bounds(len(triangles), min(most, upper))
    if goals.tau:
        bounds = ((checker.ranking_bound(trees, order, instance, work).tau, trees) for trees in options("ranking"))
        lower, best.ranking = max(bounds, key=lambda option: option[0])
        for each in evidences:
            if (by_fractions := checker.fractional_bound(each.fractional, instance.out)) > lower:
                lower, best.ranking, best.fractional = by_fractions, [], each.fractional
        best.tau = Bounds(max(lower, len(best.cycles)), cost)
    return best


def _moved(entries: list[Json], old: list[int], new: list[int]) -> list[Json]:
    """Those of the entries whose vertices still stand together, in their new places."""
    place, moved = places_in(new), []
    for entry in entries:
        places = place[checker.stretch(entry, old)]
        if places.max() - places.min() < len(places):
            fields: Json = {key: entry[key] for key in ("cuts", "proof") if key in entry}
            moved.append({"start": int(places.min()), "stop": int(places.max()) + 1, **fields})
    return sorted(moved, key=lambda entry: entry["start"])
