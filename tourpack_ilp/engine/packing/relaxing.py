"""The packing LP of a part: first roughly, which is enough to pack by, and then finely enough to bound the packing.

Its amounts bound τ from below, and its prices suggest rankings. For triangles, its only cycles are those listed.
"""

import math
from functools import partial

import numpy as np

from tourpack_ilp.checker import MAX_WEIGHTED_VERTICES
from tourpack_ilp.engine import tuning
from tourpack_ilp.engine.packing.listed import Triangles
from tourpack_ilp.engine.shared.ascent import starting_from
from tourpack_ilp.engine.shared.budget import MOST_STEPS, NOTHING, Load
from tourpack_ilp.engine.shared.cutting import diving
from tourpack_ilp.engine.shared.cycles import triangles
from tourpack_ilp.engine.shared.job import Found, Job, Slices
from tourpack_ilp.engine.shared.leaf import Leaf
from tourpack_ilp.engine.shared.lp import PackingLP, Relaxation, first_ascent, integer_weights, rounded, weights_proof
from tourpack_ilp.engine.shared.multigraph import Multigraph
from tourpack_ilp.engine.shared.network import NO_LISTS, Pool
from tourpack_ilp.engine.shared.ordering import crossed
from tourpack_ilp.engine.shared.part import Bound

TOO_DEAR = "the proof of a better upper bound would be too large to check"
MOST_LISTED = 3_000_000  # triangles of one part: the checker holds 300 bytes for each


def relax(job: Job) -> Slices:
    part, side = job.part, job.side
    lp: PackingLP | None
    if not side.only_triangles:
        lp = PackingLP(Multigraph.of(part.network), first_ascent(part.network, side.cycles, job.deadline))
    elif (lp := _of_triangles(job)) is None:
        return
    yield Found(100 * part.m)
    yield from _roughly(job, lp)
    if lp.work > tuning.DEAR_LP or not job.wants_bound:  # the packers need not wait for a fine solution
        yield Found(0, relaxation=lp.rough())
    root, tried_at = None, 0
    for root, work in lp.looks(job.deadline) if job.wants_bound else ():
        yield Found(work, tree=_bound_on_tau(job, lp), relaxation=root if side.relaxation else None)
        if not job.wants_bound or job.gives_way:
            break
        if lp.work > max(tuning.DEAR_LP, 1.3 * tried_at):  # so that a search that is cut short has a proof
            tried_at = lp.work
            yield _by_weights(job, lp, root, tuning.PRICE_SCALES[-2:-1])
    root = root or lp.rough()
    whole = rounded(root.pool, root.shares)
    yield Found(0, len(whole), whole.cycles, relaxation=root)
    if job.wants_bound:
        if root.bound < side.upper and not _fits(job, _load(job, root)):
            side.obstacle = TOO_DEAR
        yield _by_weights(job, lp, root, tuning.PRICE_SCALES)
        yield from _ranking(job, lp.rough(), dives=True)


def _of_triangles(job: Job) -> PackingLP | None:
    """None where the checker could not list the triangles too."""
    part, budget = job.part, job.budget
    if not _has_few_arcs(job):
        job.side.obstacle = "there are too many arcs for a proof by arc weights"
        return None
    each = Load.of_triangles(3, 0)
    in_time = 3 * (job.deadline.remaining / 2 - Load.of_triangles(0, part.m).seconds) / each.seconds
    in_size = min(MOST_LISTED, 3 * (tuning.MOST_SIZE - budget.held.size) // each.size)
    listed = triangles(part.network, int(min(in_size, in_time)), job.deadline) if min(in_size, in_time) >= 0 else None
    if listed is None:
        is_sure = in_size <= in_time and not job.deadline.expired
        job.side.obstacle = "there are too many triangles for a proof by arc weights" * is_sure
        return None
    listed = listed.without_idle_arcs()
    first = listed if len(listed) <= tuning.MOST_LP_TRIANGLES else Pool.of_cycles(listed.network, job.side.cycles)
    return PackingLP(Triangles.among(listed), starting_from(first))


def _roughly(job: Job, lp: PackingLP) -> Slices:
    values, deadline = [0.0], job.deadline.share(tuning.ROUGH_SHARE)
    while not deadline.expired and (len(values) < 4 or values[-1] - values[-4] > tuning.ROUGH_GAIN * values[-1]):
        work = lp.advance(job.deadline, tuning.SWEEPS)
        values.append(lp.value)
        yield Found(work, tree=_bound_on_tau(job, lp))
        if work >= tuning.SHARED_FROM and len(values) % tuning.ROUNDING_EVERY == 0:
            yield from _ranking(job, lp.rough(), dives=False)


def _bound_on_tau(job: Job, lp: PackingLP) -> Bound | None:
    if not job.wants_tau:
        return None
    part, ascent = job.part, lp.ascent
    load = Load.of_leaves(int(np.diff(ascent.starts) @ (ascent.amounts > 0)) // 3, part.n, has_cuts=False)
    if not job.budget.has_time_for(load, instead_of=part.tree.load if part.tree else NOTHING):
        return None
    leaf = partial(Leaf.of, part.network, ascent, NO_LISTS, part.network.margins, math.ceil(lp.value))
    return Bound(math.ceil(lp.value), load, lambda: {"proof": leaf().proof(part.names)}, leaf)


def _ranking(job: Job, root: Relaxation, dives: bool) -> Slices:
    """One that follows the prices. On a sparse graph it takes a dive."""
    part, prices = job.part, root.prices
    if job.side.only_triangles or part.least_tau == part.upsets or (job.side.needs_proof and not job.wants_tau):
        return
    if dives and not part.network.is_dense:
        for step in diving(part.network, root.ascent, part.network.margins, 0):
            prices = step[0]
            yield Found(step[1])
    if dives or part.network.is_dense:
        near = part.improver.near(part.network, prices, 0, job.deadline)
        yield Found(20 * part.m, order=crossed(part.network, part.order, near))


def _has_few_arcs(job: Job) -> bool:
    return 2 * job.part.m <= MAX_WEIGHTED_VERTICES * (MAX_WEIGHTED_VERTICES - 1)


def _load(job: Job, root: Relaxation) -> Load:
    if isinstance(root.graph, Triangles):
        return Load.of_triangles(len(root.graph.rows), job.part.m)
    return Load.of_weights(root.check_work + tuning.STEPS_PER_ARC * job.part.m)


def _fits(job: Job, load: Load) -> bool:
    held = job.budget.held.steps - (job.side.proof.load.steps if job.side.proof else 0)
    return _has_few_arcs(job) and held + load.steps <= MOST_STEPS


def _by_weights(job: Job, lp: PackingLP, root: Relaxation, scales: tuple[int, ...]) -> Found:
    """The prices as a proof, if they prove more and the checker has the work and the time for it."""
    side, load = job.side, _load(job, root)
    is_in_time = job.budget.has_time_for(load, instead_of=side.proof.load if side.proof else NOTHING)
    if root.bound >= side.upper or not _fits(job, load) or not is_in_time:
        return Found(0)
    if (weights := integer_weights(root.prices, root.graph, int(root.bound), scales)) is None:
        return Found(lp.pricing_work)
    proof = partial(weights_proof, weights, root.graph, job.part.names)
    return Found(lp.pricing_work, proof=Bound(weights.bound, load, lambda: {"proof": proof()}))
