"""Closing the gap on ν₃ where plain Python has not, cheapest means first: a climb, then the LP and what it guides.

Each component becomes a `Part` whose cycles are all triangles, and whose bounds are those on ν₃.
"""

from collections.abc import Callable, Generator, Iterator
from dataclasses import dataclass, replace

import numpy as np

from tourpack_ilp.checker import MAX_WEIGHTED_VERTICES
from tourpack_ilp.engine import tuning
from tourpack_ilp.engine.packing.climb import Climb
from tourpack_ilp.engine.packing.steps import searched, with_the_lp
from tourpack_ilp.engine.shared.ascent import starting_from
from tourpack_ilp.engine.shared.cycles import triangles
from tourpack_ilp.engine.shared.jit import Array, generator
from tourpack_ilp.engine.shared.lp import PackingLP, integer_weights, weights_proof
from tourpack_ilp.engine.shared.network import Network, Pool, is_dense
from tourpack_ilp.engine.shared.part import Part, ranked_part, turns
from tourpack_ilp.engine.triangles.component import Component
from tourpack_ilp.engine.triangles.listed import Triangles
from tourpack_ilp.graph import members
from tourpack_ilp.limits import Deadline
from tourpack_ilp.results import Bounds

_LEFT_OVER = (
    "one more triangle would leave a single arc unused. That cannot be where each vertex has as many arcs in as out, "
    "but the checker has no rule for this argument"
)


@dataclass
class _Allowance:
    """What the parts share. The checker lists the triangles under a proof by weights, which takes room and time."""

    deadline: Deadline
    triangles: int

    def listed(self, part: Part) -> Pool | None:
        """The part's triangles, if the checker can have them too."""
        arcs = int(part.degrees[0].sum())
        if 2 * arcs > MAX_WEIGHTED_VERTICES * (MAX_WEIGHTED_VERTICES - 1):
            part.why_nu_is_open = "there are too many arcs for a proof by arc weights"
            return None
        in_time = (self.deadline.remaining / 2) / tuning.TRIANGLE_SECONDS - arcs
        listed = triangles(part.network, int(min(self.triangles, in_time)), self.deadline) if in_time > 0 else None
        if listed is not None:
            self.triangles -= len(listed)
            self.deadline = self.deadline.sparing((len(listed) + arcs) * tuning.TRIANGLE_SECONDS)
        elif self.triangles <= in_time and not self.deadline.expired:
            part.why_nu_is_open = "there are too many triangles for a proof by arc weights"
        return listed


def narrow(pieces: list[Component], is_enough: Callable[[Bounds], bool], deadline: Deadline, seed: int) -> str:
    """Narrow the bounds of the pieces. Where more time would not lower an upper one, returns the reason."""
    parts = [_as_part(piece, generator(seed, stream), deadline) for stream, piece in enumerate(pieces)]
    kept_back = min(deadline.remaining / 2, sum(part.upper for part in parts) * tuning.CHECK_SECONDS)
    most = (kept_back + tuning.LATE_SECONDS) / tuning.CHECK_SECONDS  # triangles that there is time to check
    allowance = _Allowance(deadline.sparing(kept_back), tuning.MOST_CHECKED_TRIANGLES)
    for _ in turns(parts, lambda part: _close_gap(part, most, allowance), _may_close):
        found = Bounds(sum(len(part.cycles) for part in parts), sum(part.upper for part in parts))
        if is_enough(found) or (allowance.deadline.expired and found.lower):
            break
    for piece, part in zip(pieces, parts, strict=True):
        piece.order, piece.packing, piece.upper = part.ranked_names, part.named(part.cycles), part.upper
        piece.proof = part.proof if part.needs_proof else None
    reasons = (_LEFT_OVER if _is_one_arc_over(part) else part.why_nu_is_open for part in parts if part.gap)
    return next(filter(None, reasons), "")


def _may_close(part: Part) -> bool:
    return part.gap > 0 and not _is_one_arc_over(part)


def _is_one_arc_over(part: Part) -> bool:
    """Whether the packing is the largest, for a reason that only a tree of nearly all packings could show.

    Where each vertex has as many arcs in as out, the arcs that a packing leaves form cycles. So it cannot leave one.
    That is the case of each regular tournament with n = 5 modulo 6. A small or sparse part is left to the tree.
    """
    if part.gap != 1 or part.n <= tuning.SMALL:
        return False
    out, into = part.degrees
    arcs = int(out.sum())
    return arcs == 3 * part.upper + 1 and 4 * arcs > part.n**2 and np.array_equal(out, into)


def _as_part(piece: Component, rng: Array, deadline: Deadline) -> Part:
    part = ranked_part(_arcs(piece), np.array(piece.order), rng, deadline)
    assert piece.proof is not None
    part.offer_proof(piece.proof, piece.upper)
    place = {name: v for v, name in enumerate(part.names.tolist())}
    part.offer_packing([tuple(map(place.__getitem__, triangle)) for triangle in piece.packing])
    return part


def _arcs(piece: Component) -> Network | Array:
    """Vertex v is `piece.order[v]`."""
    names = piece.order
    if is_dense(len(names), piece.m):
        width = max(names) // 8 + 1
        rows = np.frombuffer(b"".join(piece.out[v].to_bytes(width, "little") for v in names), np.uint8)
        return np.unpackbits(rows.reshape(-1, width), axis=1, bitorder="little").view(bool).take(names, 1)
    place = {name: v for v, name in enumerate(names)}
    tails, heads = np.array([(u, place[head]) for u, tail in enumerate(names) for head in members(piece.out[tail])]).T
    return Network.of_arcs(len(names), tails, heads, np.ones(piece.m))


def _close_gap(part: Part, most: float, allowance: _Allowance) -> Iterator[None]:
    """Yields after each step, so that parts can take turns and the caller can stop."""
    climbs = _climbs(part, most, allowance)
    if part.adjacent is not None:
        yield next(climbs)
    if (listed := allowance.listed(part)) is None:
        yield from climbs
        return
    climbs.close()
    listed = _without_idle_arcs(listed)
    inner = replace(part, graph=listed.network)  # with no matrix, no step looks for longer cycles
    for _ in _among(inner, listed, allowance.deadline):
        part.cycles, part.proof, part.proved = inner.cycles, inner.proof, inner.proved
        part.why_nu_is_open = inner.why_nu_is_open
        yield


def _climbs(part: Part, most: float, allowance: _Allowance) -> Generator[None, None, None]:
    """Ever longer climbs, and between them better rankings where a ranking gives the bound."""
    adjacent = part.network.matrix().view(bool) if part.adjacent is None else part.adjacent
    work = tuning.FIRST_CLIMB * part.upper
    climb = Climb(adjacent, None if part.needs_proof else part.order, part.rng)
    while True:
        climb.run(int(min(part.upper, most)), work, allowance.deadline)
        if climb.size > len(part.cycles):
            part.offer_packing(climb.cycles())
        yield
        if allowance.deadline.expired:
            return
        if not part.needs_proof and part.has_room_for_lp:
            upsets = part.upsets
            part.offer_order(part.improver.improved(part.order, allowance.deadline.share(0.5), work))
            if part.upsets < upsets:
                climb = Climb(adjacent, part.order, part.rng)
        work *= 2


def _without_idle_arcs(listed: Pool) -> Pool:
    """On a network of only those arcs that lie on a triangle."""
    network = listed.network
    is_used = np.bincount(listed.arcs, minlength=network.m) > 0
    used = Network(network.n, network.tails[is_used], network.heads[is_used], network.margins[is_used])
    return Pool(used, listed.starts, (np.cumsum(is_used, dtype=np.int32) - 1)[listed.arcs])


def _among(part: Part, listed: Pool, deadline: Deadline) -> Iterator[None]:
    """The steps that choose among listed triangles."""
    if part.needs_proof and part.n >= tuning.COSTLY_LP_FROM:
        work = min(500 * len(listed), tuning.MOST_SEARCH_WORK)
        part.offer_packing(searched(part, listed, work, part.rng, deadline.share(0.3)).cycles())
        yield
    graph, are_few = Triangles.among(listed), len(listed) <= tuning.MOST_LP_TRIANGLES
    start = starting_from(listed if are_few else Pool.of_cycles(listed.network, part.cycles))
    if (root := PackingLP(graph, start).solve(deadline.share(0.5))) is None:
        return
    if root.bound < part.upper and (weights := integer_weights(root.prices, graph, int(root.bound))):
        part.offer_proof(weights_proof(weights, graph, part.names), weights.bound)
    part.offer_packing(root.rounded().cycles())
    yield
    yield from with_the_lp(part, root, deadline)
