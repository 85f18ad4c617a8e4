"""The packing LP of a part, which bounds ν from above and τ from below."""

from tourpack_ilp.checker import MAX_WEIGHTED_VERTICES
from tourpack_ilp.engine import tuning
from tourpack_ilp.engine.shared.lp import integer_weights, relax, weights_proof
from tourpack_ilp.engine.shared.multigraph import Multigraph
from tourpack_ilp.engine.shared.part import Part
from tourpack_ilp.limits import Deadline


def lp_is_in_reach(part: Part) -> bool:
    return part.n <= MAX_WEIGHTED_VERTICES and part.upsets <= tuning.MOST_LP_UPSETS


def solve_lp(part: Part, deadline: Deadline) -> None:
    if part.relaxation is not None or (relaxation := relax(part.adjacent, part.cycles, deadline)) is None:
        return
    part.relaxation = relaxation
    if relaxation.value > len(part.cycles) + 0.99 and len(rounded := relaxation.rounded()) > len(part.cycles):
        part.offer_packing(rounded.cycles())
    graph = Multigraph(part.adjacent)
    if relaxation.bound < part.upper and (weights := integer_weights(relaxation.prices, graph, int(relaxation.bound))):
        part.offer_proof(weights_proof(weights, graph, part.names), weights.bound)
