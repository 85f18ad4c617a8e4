"""Closing the gap between a part's packing and its bound, cheapest means first.

`close_gap` yields after each step, so that parts can take turns and the caller can stop. Every step is measured in
work and not in time, so a seed gives one answer unless the deadline cuts in.
"""

import itertools
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from tourpack_ilp.engine import tuning
from tourpack_ilp.engine.packing.decimation import Decimations
from tourpack_ilp.engine.packing.dive import Dives
from tourpack_ilp.engine.packing.plain import plain_packings, walk
from tourpack_ilp.engine.packing.relaxing import TOO_DEAR, solve_lp
from tourpack_ilp.engine.packing.search import search
from tourpack_ilp.engine.packing.split import Found, SplitSearch, Stuck
from tourpack_ilp.engine.shared.annealing import Annealer
from tourpack_ilp.engine.shared.cycles import triangles
from tourpack_ilp.engine.shared.jit import Array, below
from tourpack_ilp.engine.shared.lp import Relaxation
from tourpack_ilp.engine.shared.network import Pool
from tourpack_ilp.engine.shared.part import Part
from tourpack_ilp.limits import Deadline


def close_gap(part: Part, deadline: Deadline) -> Iterator[None]:
    packings = plain_packings(part, deadline) if part.n > tuning.SMALL and part.adjacent is not None else None
    if packings:
        if not part.needs_proof:
            _anneal_again(part, deadline)
        yield next(packings)
        if part.is_beyond_the_lp:
            part.why_nu_is_open = TOO_DEAR * (not part.has_room_for_lp)
            yield from packings
        is_worth_a_search = part.needs_proof and part.n >= tuning.COSTLY_LP_FROM
        if is_worth_a_search and (listed := triangles(part.network, tuning.MOST_LP_TRIANGLES, deadline)):
            work = min(500 * len(listed), tuning.MOST_SEARCH_WORK)
            part.offer_packing(searched(part, listed, work, part.rng, deadline.share(0.3)).cycles())
            yield
        packings.close()
    yield from solve_lp(part, deadline)
    assert part.relaxation is not None
    yield from with_the_lp(part, part.relaxation, deadline.sparing(part.check_seconds))


def _anneal_again(part: Part, deadline: Deadline) -> None:
    sweeps = max(10, min(300, 100_000_000 // part.n**2))
    heat = tuning.FIRST_HEAT * (sweeps > 50)
    part.offer_order(Annealer(part.graph).cooled(part.order, sweeps, heat, part.rng, deadline)[0])


def _prices_of_degrees(part: Part) -> Array:
    """The prices behind the bound of the degrees.

    Each arc has a third, shifted from the arcs that leave a vertex with more wins than losses to those that enter it.
    So every triangle still weighs 1.
    """
    loses = np.less(*part.degrees).astype(float)
    prices: Array = (1 + loses[part.network.tails] - loses[part.network.heads]) / 3
    return prices


def searched(part: Part, listed: Pool, work: int, rng: Array, deadline: Deadline) -> Pool:
    """A packing of triangles by local search, towards the bound of the degrees."""
    if deadline.remaining < len(listed) * tuning.SEARCH_SETUP_SECONDS:
        return Pool.of_trails(part.network)
    return listed.take(search(listed, _prices_of_degrees(part), part.upper, work, rng, deadline))


def with_the_lp(part: Part, root: Relaxation, deadline: Deadline) -> Iterator[None]:
    """Rounds of growing length on two cores. One dives. The other decimates, proves, anneals or walks."""
    work = min(tuning.FIRST_WORK * len(root.shares) + 1, tuning.MOST_ROUND_WORK // 10)
    listed = triangles(root.network, tuning.MOST_LISTED_TRIANGLES, deadline)
    decimations = Decimations(root, listed, below(part.rng, 1 << 30))
    del listed
    part.offer_packing(decimations.advance([], part.upper, work, deadline).cycles())
    yield
    prover, dives = _Prover(part, root, deadline), Dives(root, below(part.rng, 1 << 30))
    is_small = len(root.shares) <= tuning.FEW_COLUMNS
    for turn in itertools.cycle(("prove", "pack") if is_small else ("pack", "walk", "pack", "prove")):
        if deadline.expired:
            return
        if decimations.has_settled_at(len(part.cycles)) or (turn == "walk" and part.needs_proof and part.gap == 1):
            turn = "prove"  # as likely as not, the bound is what is wrong
        with ThreadPoolExecutor(1) as other_core:
            beside = max(work, dives.last_work)
            found = other_core.submit(dives.advance, part.cycles, part.upper, work, deadline)
            if turn == "prove" and prover.is_worthwhile:
                prover.advance(beside)
            elif not part.needs_proof and part.upsets - root.value > max(part.gap / 2, tuning.LOOSE_RANKING):
                part.offer_order(part.improver.improved(part.order, deadline, tuning.SEARCH_CELL * beside))
            elif turn == "walk" and not part.needs_proof and part.adjacent is not None:  # ν may equal τ, by long cycles
                walk(part, work, deadline)
            else:
                part.offer_packing(decimations.advance(part.cycles, part.upper, beside, deadline).cycles())
            part.offer_packing(found.result().cycles())
        work = min(4 * work // 3, tuning.MOST_ROUND_WORK)
        yield


class _Prover:
    """Proof trees that lower a part's bound one at a time."""

    def __init__(self, part: Part, root: Relaxation, deadline: Deadline) -> None:
        self._part, self._root, self._deadline = part, root, deadline
        self._tree: SplitSearch | None = None
        self._stuck_at = -1

    @property
    def is_worthwhile(self) -> bool:
        return self._stuck_at != self._part.upper and len(self._root.shares) <= tuning.MOST_SPLIT_COLUMNS

    def advance(self, work: int) -> None:
        part = self._part
        if self._tree is None or self._tree.goal != part.upper:
            self._tree = SplitSearch(self._root, part.names, part.upper, self._deadline)
        try:
            if (proof := self._tree.advance(work)) is not None:
                part.offer_proof(proof, self._tree.goal - 1)
        except Found as found:
            part.offer_packing(found.packing.cycles())
        except Stuck:
            self._stuck_at = part.upper
