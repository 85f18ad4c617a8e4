"""The arcs that every best ranking keeps, as far as the proof of τ shows that for nothing.

At each leaf, an upset costs what the leaf's charges leave of the arc. Where that is more than lies between the leaf and
τ, no best ranking under that leaf has the upset.
"""

import numpy as np

from tourpack_ilp import checker
from tourpack_ilp.engine.shared.network import Network
from tourpack_ilp.graph import Arc
from tourpack_ilp.limits import Deadline
from tourpack_ilp.native.jit import Array
from tourpack_ilp.results import Json


def always_kept(network: Network, names: Array, tau: int, fields: Json, deadline: Deadline) -> Array:
    """Marks such arcs. `fields` has the certificate's `proof` and `cuts` for the network, in which v is `names[v]`."""
    arcs = list(zip(names[network.tails].tolist(), names[network.heads].tolist(), strict=True))
    margins = dict(zip(arcs, network.margins.tolist(), strict=True))
    cuts, work = list(map(checker.derive_cut, fields.get("cuts", ()))), checker.Work(checker.MAX_INTEGER)
    in_doubt: set[Arc] = set()
    widest_gap = 0
    waiting: list[tuple[Json, set[Arc]]] = [(fields["proof"], set())]
    while waiting:
        node, fixed = waiting.pop()
        if deadline.expired:
            return np.zeros(network.m, bool)
        if "pair" in node:
            u, v = node["pair"]
            waiting.append((node["before"], checker.with_pair(fixed, u, v, work)))
            waiting.append((node["after"], checker.with_pair(fixed, v, u, work)))
            continue
        charges, refund = checker.charges_and_refund(node, cuts, work)
        costs = _costs(charges, fixed, margins, node["scale"])
        paid = sum(min(own, costs[v, u]) for (u, v), own in costs.items() if u < v)
        paid += sum(max(0, costs[u, v] - costs[v, u]) for u, v in fixed)
        gap = node["scale"] * tau + refund - paid
        if gap >= 0:
            widest_gap = max(widest_gap, gap // node["scale"])
            in_doubt |= {(u, v) for (u, v), own in costs.items() if costs[v, u] - own <= gap and (u, v) not in fixed}
            in_doubt |= {(v, u) for u, v in fixed}
    marks: Array = (network.margins > widest_gap) & np.fromiter((arc not in in_doubt for arc in arcs), bool, network.m)
    return marks


def _costs(charges: dict[Arc, int], fixed: set[Arc], margins: dict[Arc, int], scale: int) -> dict[Arc, int]:
    """What u before v costs at a leaf, for both orders of each pair that is charged or fixed."""
    steps = (step for u, v in (*charges, *fixed) for step in ((u, v), (v, u)))
    return {(u, v): charges.get((u, v), 0) + scale * margins.get((v, u), 0) for u, v in steps}
