"""Closing the gap on τ for one part: better rankings from above, and a proof from below."""

from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from itertools import cycle, islice

import numpy as np

from tourpack_ilp.engine import tuning
from tourpack_ilp.engine.packing.plain import plain_packings
from tourpack_ilp.engine.ranking.prover import Prover
from tourpack_ilp.engine.shared.annealing import Annealer
from tourpack_ilp.engine.shared.jit import below, generator
from tourpack_ilp.engine.shared.ordering import best_order
from tourpack_ilp.engine.shared.part import Part
from tourpack_ilp.limits import Deadline

TOO_LARGE = "the proof has reached the largest size that the checker takes"
TOO_DEEP = "the proof has reached the largest depth that the checker takes"
TOO_MANY = "at this size the only lower bound is a packing of cycles, so more time cannot close the gap"


@dataclass
class Forest:
    """The proofs that go into one certificate. They share its room, and the time that the checker will need."""

    provers: dict[object, Prover] = field(default_factory=dict)

    @property
    def is_full(self) -> bool:
        return sum(prover.size for prover in self.provers.values()) >= tuning.MOST_TREE_SIZE

    def time_to_search(self, deadline: Deadline) -> Deadline:
        return deadline.sparing(sum(prover.seconds_to_check for prover in self.provers.values()))

    def time_to_grow(self, deadline: Deadline) -> Deadline:
        return Deadline.after(0) if self.is_full else self.time_to_search(deadline)


def close_tau(part: Part, forest: Forest, deadline: Deadline, *, quick: bool) -> Iterator[None]:
    """Steps towards τ and its proof. `quick` stops after about a second of work."""
    if part.is_beyond_the_lp:
        yield from islice(_pack_and_anneal(part, deadline), 1 if quick else None)
        return
    if part.adjacent is not None and part.upsets > tuning.SLOW_LP_FROM and part.gap and not part.relaxation:
        yield next(plain_packings(part, deadline))
    yield from _prove(part, forest, deadline, quick=quick)
    while part.least_tau < part.upsets and not quick and not (left := forest.time_to_search(deadline)).expired:
        part.offer_order(part.improver.improved(part.order, left))
        yield


def _pack_and_anneal(part: Part, deadline: Deadline) -> Iterator[None]:
    """Each on a core of its own, and for ever longer."""
    part.why_tau_is_open = TOO_MANY
    packings, annealer = plain_packings(part, deadline), Annealer(part.graph)
    rng, work = generator(below(part.rng, 1 << 30)), tuning.MOST_SEARCH_WORK
    for heat in cycle(tuning.DENSE_HEATS):
        sweeps = max(tuning.LEAST_FIRST_SWEEPS, work // annealer.sweep_work)
        with ThreadPoolExecutor(1) as other_core:
            found = other_core.submit(annealer.cooled, part.order, sweeps, heat, rng, deadline)
            if part.gap:
                next(packings)
            part.offer_order(found.result()[0])
        work *= 2
        yield


def _prove(part: Part, forest: Forest, deadline: Deadline, *, quick: bool) -> Iterator[None]:
    if part.least_tau < part.upsets:
        part.offer_order(part.improver.improved(part.order, deadline.share(0.2)))
        yield
    if id(part) not in forest.provers:
        start = part.relaxation.ascent if part.relaxation else None
        forest.provers[id(part)] = Prover(part.network, part.order, part.upsets, part.improver, start)
    prover = forest.provers[id(part)]
    until = prover.work + tuning.QUICK_TREE_WORK if quick else np.inf
    while prover.can_grow and prover.work < until and not (left := forest.time_to_grow(deadline)).expired:
        if part.least_tau < part.upsets and prover.work >= tuning.RECURRENCE_CELL * 2**part.n * part.n:
            _ask_the_recurrence(part)
        if part.upsets < prover.goal:
            prover.offer(part.order)
        prover.advance(left)
        if prover.goal < part.upsets:
            part.offer_order(prover.order)
        part.tau_proved = prover.bound
        yield
    if prover.bound < prover.goal and (forest.is_full or prover.is_finished):
        part.why_tau_is_open = TOO_LARGE if forest.is_full else TOO_DEEP


def _ask_the_recurrence(part: Part) -> None:
    """Its word is no proof, but it is there when a tree as hard as a Paley tournament's is cut short."""
    if part.n <= tuning.RECURRENCE_UP_TO and part.adjacent is not None:
        part.offer_order(best_order(part.adjacent))
        part.tau_lower = part.upsets
