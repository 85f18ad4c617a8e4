"""The audit's checks `nu-at-most-tau` and `triangle-bounds`: the packings against the ranking."""

from tourpack_ilp.graph import Cycle
from tourpack_ilp.harness.audit.opinion_checks import Claim
from tourpack_ilp.harness.audit.verdicts import require
from tourpack_ilp.results import Bounds

_MOST_TRACED = 50_000  # cycles that are each matched with an upset. More are only counted.


def nu_at_most_tau(claim: Claim, tau: Bounds, mark: str = "") -> str:
    """Each cycle of the packing needs an upset of its own in the ranking, however open ν and τ may be.

    `mark` follows a τ that is not certified.
    """
    graph, nu, cycles = claim.graph, claim.nu, claim.cycles
    require(sorted(claim.order) == list(range(graph.n)), "the ranking does not hold each vertex once")
    upsets = graph.count_back_arcs(claim.order)
    require(upsets == tau.upper, f"the ranking has {upsets} upsets, but τ = {tau}")
    require(len(cycles) == nu.lower, f"the packing has {len(cycles)} cycles, but ν = {nu}")
    if len(cycles) <= _MOST_TRACED:
        place = {v: i for i, v in enumerate(claim.order)}
        climbs = {(cycle[(i := _first(cycle, place)) - 1], cycle[i]) for cycle in cycles}
        own = sum(graph.has_arc(*arc) for arc in climbs)
        require(own == len(cycles), f"only {own} of the {len(cycles)} cycles have an upset of their own")
    require(nu.lower <= tau.lower and nu.upper <= tau.upper, f"ν = {nu}, but τ = {tau}")
    if nu.upper <= tau.lower:
        return f"ν = {nu} ≤ τ = {tau}{mark}"
    return f"the packing's {nu.lower:,} cycles ≤ the ranking's {upsets:,} upsets; ν = {nu} and τ = {tau}{mark} overlap"


def _first(cycle: Cycle, place: dict[int, int]) -> int:
    """Where the cycle has its best-ranked vertex, which it enters by an upset."""
    return cycle.index(min(cycle, key=place.__getitem__))


def triangle_bounds(triangles: Claim, nu: Bounds, tau: Bounds, mark: str = "") -> str:
    """ν₃ ≤ ν ≤ τ ≤ 5ν₃ + Λ. The last is by Theorem 4, where Λ counts the missing pairs, and each loop or 2-cycle."""
    graph, nu3, packing = triangles.graph, triangles.nu, triangles.cycles
    require(len(packing) == nu3.lower, f"the packing has {len(packing)} triangles, but ν₃ = {nu3}")
    require(all(len(cycle) == 3 for cycle in packing), "the packing has a cycle that is no triangle")
    require(len(packing) > _MOST_TRACED or graph.is_packing(packing), "the triangles are not a packing")
    require(nu3.lower <= nu.upper, f"ν₃ = {nu3}, but ν = {nu}")
    require(nu.lower <= tau.upper, f"ν = {nu}, but τ = {tau}")
    spare = graph.n * (graph.n - 1) // 2 - graph.m + len(graph.short_cycles)
    five = f"5ν₃{f' + {spare}' * bool(spare)} = {Bounds(5 * nu3.lower + spare, 5 * nu3.upper + spare)}"
    require(tau.lower <= 5 * nu3.upper + spare, f"τ = {tau}, but {five}")
    is_open = not (nu3.exact and nu.exact and tau.exact)
    return f"ν₃ = {nu3} ≤ ν = {nu} ≤ τ = {tau}{mark} ≤ {five}{', as far as the intervals tell' * is_open}"
