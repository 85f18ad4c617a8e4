"""Closing the gap between a part's packing and its bound, cheapest means first.

`close_gap` yields after each step, so that parts can take turns and the caller can stop. Every step is measured in
work and not in time, so a seed gives one answer unless the deadline cuts in.
"""

import itertools
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import partial

import numpy as np

from tourpack_ilp.checker import MAX_WEIGHTED_VERTICES
from tourpack_ilp.engine import tuning
from tourpack_ilp.engine.packing.dive import Dives
from tourpack_ilp.engine.packing.search import PLAIN, Tactic, candidates, search
from tourpack_ilp.engine.packing.split import Found, SplitSearch, Stuck
from tourpack_ilp.engine.packing.walk import Walk
from tourpack_ilp.engine.shared.cycles import Pool, triangles
from tourpack_ilp.engine.shared.jit import Array, below, generator
from tourpack_ilp.engine.shared.lp import Relaxation
from tourpack_ilp.engine.shared.ordering import improve_order
from tourpack_ilp.engine.shared.part import Part
from tourpack_ilp.engine.shared.relaxing import lp_is_in_reach, solve_lp
from tourpack_ilp.limits import Deadline

_TACTICS = (
    Tactic(excess=0.1, longer=1, growth=0.03, memory=1000),
    Tactic(excess=0, longer=0, growth=0.5, memory=500),
    Tactic(excess=0, longer=0.3, growth=0.1, memory=3000),
    PLAIN,
    Tactic(excess=0.35, longer=1, growth=0.15, memory=1000),
    Tactic(excess=0, longer=0, growth=1, memory=1000),
    Tactic(excess=0.05, longer=2, growth=0.05, memory=3000),
)


def close_gap(part: Part, deadline: Deadline) -> Iterator[None]:
    guide = None
    if part.n > tuning.SMALL:
        _walk_again(part, deadline)
        yield
    if tuning.COSTLY_LP_FROM <= part.n <= MAX_WEIGHTED_VERTICES and (
        listed := triangles(part.adjacent, tuning.MOST_SEARCH_TRIANGLES, deadline)
    ):
        guide = listed, _plain_prices(part)
        _search(part, *guide, PLAIN, min(500 * len(listed), tuning.MOST_SEARCH_WORK), deadline.share(0.3))
        yield
    if lp_is_in_reach(part):
        solve_lp(part, deadline.share(0.7))
        yield
    if part.relaxation is not None and (guide is None or part.relaxation.value >= len(part.cycles)):
        guide = part.relaxation.pool, part.relaxation.prices
    yield from _walk_on(part, deadline) if guide is None else _rounds(part, *guide, deadline)


def walk_tightly(part: Part, deadline: Deadline) -> None:
    """The cheap proof: look for one cycle through each upset of the ranking."""
    if part.upsets:
        walk = Walk(part.adjacent, part.order, part.rng)
        walk.run(part.upsets, min(60 * part.upsets * part.n, tuning.MOST_CHEAP_WORK), deadline, tight=True)
        part.offer_packing(walk.cycles())


def degree_bound(part: Part) -> None:
    """A cycle enters and leaves three vertices or more. In a dense random tournament the LP knows no better."""
    passes = np.minimum(part.adjacent.sum(axis=0), part.adjacent.sum(axis=1))
    part.offer_proof({"rule": "degrees"}, int(passes.sum()) // 3)


def _walk(part: Part, walk: Walk, work: int, deadline: Deadline) -> None:
    """Any triangle will do where the degrees or the LP say more than the ranking."""
    walk.run(part.upper, work, deadline, tight=not part.needs_proof)
    if walk.size > len(part.cycles):
        part.offer_packing(walk.cycles())


def _walk_again(part: Part, deadline: Deadline) -> None:
    if not part.needs_proof:
        sweeps = max(10, min(300, 100_000_000 // part.n**2))
        part.offer_order(improve_order(part.adjacent, part.order, sweeps, 0.3 * (sweeps > 50), part.rng, deadline))
    _walk(
        part,
        Walk(part.adjacent, part.order, part.rng),
        min(200 * part.n * part.upsets, tuning.MOST_SEARCH_WORK // 4),
        deadline,
    )


def _walk_on(part: Part, deadline: Deadline) -> Iterator[None]:
    """All that is left where not even the triangles can be listed."""
    walk = Walk(part.adjacent, part.order, part.rng)
    while True:
        _walk(part, walk, 5 * tuning.MOST_SEARCH_WORK, deadline)
        yield


def _plain_prices(part: Part) -> Array:
    """The prices behind the better of the bounds that need no LP.

    For the ranking that is 1 for each upset. For the degrees it is a third for each arc, shifted from the arcs that
    leave a vertex with more wins than losses to those that enter it, so that every triangle still weighs 1.
    """
    if part.needs_proof:
        loses = (part.adjacent.sum(axis=0) > part.adjacent.sum(axis=1)).astype(float)
        prices: Array = part.adjacent * (1 + loses[:, None] - loses[None, :]) / 3
    else:
        place = np.argsort(part.order)
        prices = (part.adjacent & (place[:, None] > place[None, :])).astype(float)
    return prices


def _search(part: Part, known: Pool, prices: Array, tactic: Tactic, work: int, deadline: Deadline) -> None:
    part.offer_packing(_searched(part, known, prices, tactic, part.upper, work, part.rng, deadline).cycles())


def _searched(
    part: Part, known: Pool, prices: Array, tactic: Tactic, goal: int, work: int, rng: Array, deadline: Deadline
) -> Pool:
    if deadline.remaining < len(known) * tuning.SEARCH_SETUP_SECONDS:
        return Pool.of_trails(part.n, [])
    pool = candidates(part.adjacent, known, prices, tactic, rng, deadline)
    return pool.take(search(pool, prices, tactic, goal, work, rng, deadline))


def _rounds(part: Part, known: Pool, prices: Array, deadline: Deadline) -> Iterator[None]:
    """Rounds of growing length on two cores. One dives, or without an LP searches. The other takes the rest in turn."""
    work = min(tuning.MOST_FIRST_WORK, min(10_000, 20 * len(known)) * len(known) + 1000)
    _search(part, known, prices, PLAIN, work, deadline)
    yield
    tactics = itertools.cycle(_TACTICS)

    def searching(work: int) -> Callable[[], Pool]:
        # One cycle short of the bound, no cycle helps that wastes more than the prices leave over.
        spare = max(0.0, prices.sum() - part.upper) if part.gap == 1 else 1.0
        tactic, rng = next(tactics), generator(below(part.rng, 1 << 30))
        tactic = replace(tactic, excess=min(tactic.excess, spare))
        return partial(_searched, part, known, prices, tactic, part.upper, work, rng, deadline)

    root = part.relaxation
    prover = root and _Prover(part, root, deadline)
    dives = [Dives(part.adjacent, root, below(part.rng, 1 << 30)) for _ in range(2)] if root else []
    is_small = len(known) <= tuning.FEW_COLUMNS
    for turn in itertools.cycle(
        ("prove", "search", "prove", "walk") if is_small else ("search", "dive", "prove", "walk")
    ):
        beside = partial(dives[0].advance, part.cycles, part.upper, work, deadline) if dives else searching(work)
        with ThreadPoolExecutor(1) as other_core:
            found = other_core.submit(beside)
            if turn == "prove" and prover and prover.is_worthwhile:
                prover.advance(work)
            elif turn == "walk" and not part.needs_proof:  # ν may equal τ, by cycles too long to have been listed
                _walk(part, Walk(part.adjacent, part.order, part.rng), work, deadline)
            elif turn != "search" and dives and not is_small:
                part.offer_packing(dives[1].advance(part.cycles, part.upper, work, deadline).cycles())
            else:
                part.offer_packing(searching(work)().cycles())
            part.offer_packing(found.result().cycles())
        work = min(4 * work // 3, tuning.MOST_ROUND_WORK if dives else tuning.MOST_SEARCH_WORK)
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
            self._tree = SplitSearch(part.adjacent, part.names, self._root.ascent, part.upper, self._deadline)
        try:
            if (proof := self._tree.advance(work)) is not None:
                part.offer_proof(proof, self._tree.goal - 1)
        except Found as found:
            part.offer_packing(found.packing.cycles())
        except Stuck:
            self._stuck_at = part.upper
