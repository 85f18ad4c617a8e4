"""The packing LP of a part: first roughly, which is enough to pack by, and then finely enough to bound ν."""

from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor

from tourpack_ilp.checker import MAX_WEIGHTED_VERTICES, MAX_WORK
from tourpack_ilp.engine import tuning
from tourpack_ilp.engine.packing.decimation import Decimations
from tourpack_ilp.engine.shared.cutting import dived
from tourpack_ilp.engine.shared.jit import Array, below
from tourpack_ilp.engine.shared.lp import PackingLP, Relaxation, first_ascent, integer_weights, weights_proof
from tourpack_ilp.engine.shared.multigraph import Multigraph
from tourpack_ilp.engine.shared.ordering import crossed
from tourpack_ilp.engine.shared.part import Part
from tourpack_ilp.limits import Deadline

TOO_DEAR = "a lower upper bound would take the checker more work than it allows"


def solve_lp(part: Part, deadline: Deadline) -> Iterator[None]:
    """Leaves the solution in `part.relaxation`, and offers the packing, the ranking and the bound that it gives."""
    if part.relaxation is not None:
        return
    lp = PackingLP(Multigraph.of(part.network), first_ascent(part.network, part.cycles, deadline))
    yield from _solve_roughly(part, lp, deadline.share(tuning.ROUGH_SHARE))
    if lp.work > tuning.DEAR_LP:  # a fine solution is far off, so have a packing to show first
        decimations = Decimations(lp.rough(), None, below(part.rng, 1 << 30))
        part.offer_packing(decimations.advance([], part.upper, 1, deadline).cycles())
        yield
    can_prove = _can_afford(part, lp.check_work(deadline), deadline.share(0.5))
    part.relaxation = root = (lp.solve(deadline.share(tuning.ROUGH_SHARE)) if can_prove else None) or lp.rough()
    if root.value > len(part.cycles) + 0.99 and len(rounded := root.rounded()) > len(part.cycles):
        part.offer_packing(rounded.cycles())
    if part.gap and part.n > tuning.SMALL and not part.needs_proof:
        part.offer_order(_ranked_by(part, root, deadline))
    if root.bound < part.upper and _can_afford(part, root.check_work, deadline):
        _offer_weights(part, root)
    yield


def _solve_roughly(part: Part, lp: PackingLP, deadline: Deadline) -> Iterator[None]:
    """Where a round is long, the other core anneals the ranking meanwhile."""
    values, last_work = [0.0], 0
    while not deadline.expired and (len(values) < 4 or values[-1] - values[-4] > tuning.ROUGH_GAIN * values[-1]):
        before = lp.work
        with ThreadPoolExecutor(1) as other_core:
            is_shared = last_work >= tuning.SHARED_FROM and not part.needs_proof
            found = is_shared and other_core.submit(part.improver.improved, part.order, deadline, 2 * last_work)
            lp.advance(1, deadline, tuning.SWEEPS)
            if found:
                part.offer_order(found.result())
        last_work = tuning.SEARCH_CELL * (lp.work - before)
        values.append(lp.value)
        if is_shared and part.network.is_dense and len(values) % tuning.ROUNDING_EVERY == 0:
            part.offer_order(_ranked_by(part, lp.rough(), deadline))
        yield


def _can_afford(part: Part, check_work: int, deadline: Deadline) -> bool:
    """Whether the checker has the work and the time for weights on this part."""
    steps = check_work + tuning.STEPS_PER_ARC * part.network.m
    if steps > MAX_WORK // 2 or 2 * part.network.m > MAX_WEIGHTED_VERTICES * (MAX_WEIGHTED_VERTICES - 1):
        part.why_nu_is_open = TOO_DEAR
        return False
    return steps * tuning.STEP_SECONDS < deadline.remaining * 2 / 3 + tuning.LATE_SECONDS


def _offer_weights(part: Part, root: Relaxation) -> None:
    if (weights := integer_weights(root.prices, root.graph, int(root.bound))) and weights.bound < part.upper:
        part.offer_proof(weights_proof(weights, root.graph, part.names), weights.bound)
        part.check_seconds = (root.check_work + tuning.STEPS_PER_ARC * part.network.m) * tuning.STEP_SECONDS


def _ranked_by(part: Part, root: Relaxation, deadline: Deadline) -> Array:
    prices = root.prices
    if not part.network.is_dense:
        prices = dived(part.network, root.ascent, part.network.margins, 0, deadline)[0]
    return crossed(part.network, part.order, part.improver.near(part.network, prices, 0, deadline))
