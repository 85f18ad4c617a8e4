"""The steps for τ: better rankings from above, and a tree from below."""

from functools import partial

import numpy as np

from tourpack_ilp.engine import tuning
from tourpack_ilp.engine.ranking.prover import Prover
from tourpack_ilp.engine.shared.annealing import Annealer
from tourpack_ilp.engine.shared.budget import NOTHING
from tourpack_ilp.engine.shared.job import Found, Job, Slices
from tourpack_ilp.engine.shared.network import Network
from tourpack_ilp.engine.shared.ordering import best_order, by_prices, by_score
from tourpack_ilp.engine.shared.part import Bound
from tourpack_ilp.limits import Deadline

TOO_LARGE = "the proof has reached the largest size that the checker takes"
TOO_DEEP = "the proof has reached the largest depth that the checker takes"
TOO_MANY = "at this size the only lower bound is a packing of cycles, so more time cannot close the gap"


def first_ranking(job: Job) -> Slices:
    """By scores and a short annealing. The part is then numbered along it."""
    part, graph = job.part, job.part.graph
    if part.n <= tuning.SMALL and part.adjacent is not None:
        yield from recur(job)
    else:
        start = by_prices(graph, np.zeros(graph.m)) if isinstance(graph, Network) else by_score(graph)
        # A large part has too few sweeps to cool in, so it only descends.
        sweeps, heat = max(8, min(60, 3_000_000 // part.n**2)), tuning.DENSE_HEATS[0] * (part.n < 300)
        order, work = Annealer(graph).cooled(start, sweeps, heat, job.rng, Deadline())
        yield Found(work, order=order)


def recur(job: Job) -> Slices:
    """The recurrence's word is no proof, but it is there when a tree as hard as a Paley tournament's is cut short."""
    part = job.part
    assert part.adjacent is not None
    yield Found(2 * part.n << part.n, order=best_order(part.adjacent), is_best=True)


def anneal(job: Job) -> Slices:
    part, improver = job.part, job.part.improver
    if part.nu.needs_proof and (part.nu.is_even or not part.has_room_for_lp):
        part.obstacle = TOO_MANY
    seen = order = part.order
    while True:
        if part.order is not seen:
            seen = order = part.order
        before, last = improver.work, order
        order = improver.improved(order, job.deadline, job.work // 4 + 1)
        yield Found(improver.work - before, order=None if order is last else order)


def branch(job: Job) -> Slices:
    part, root = job.part, job.part.nu.relaxation
    prover = Prover(part.network, part.order, part.upsets, part.improver, root.ascent if root else None)
    while prover.can_grow:
        left = job.budget.deadline_with(prover.load, instead_of=part.tree.load if part.tree else NOTHING)
        if left.expired and not job.deadline.expired:
            break
        if part.upsets < prover.goal:
            prover.offer(part.order)
        before, goal = prover.work, prover.goal
        prover.advance(left)
        tree = Bound(
            prover.bound, prover.load, partial(prover.proof, part.names, prover.bound), lambda: prover.root_leaf
        )
        yield Found(prover.work - before, order=prover.order if prover.goal < goal else None, tree=tree)
    part.has_ended_its_tree = True
    part.obstacle = TOO_DEEP if prover.is_finished else TOO_LARGE * job.budget.is_full
