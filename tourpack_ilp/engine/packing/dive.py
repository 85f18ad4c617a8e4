"""Diving: pack the cycles with the largest shares in the LP, solve it again on the arcs that are left, and so on."""

from collections.abc import Generator

import numpy as np

from tourpack_ilp.engine import tuning
from tourpack_ilp.engine.packing.repacking import Repacker
from tourpack_ilp.engine.shared.ascent import FINE, Ascent
from tourpack_ilp.engine.shared.job import Found
from tourpack_ilp.engine.shared.network import Pool
from tourpack_ilp.native.jit import Array, compiled

_WHOLE = 0.95  # a cycle with this share is packed whatever the stride


@compiled
def _take(ascent: Ascent, ranked: Array, count: int, free: Array) -> Array:
    """Take the arcs of the first `count` cycles that fit out of `free`, not counting whole ones. Marks those taken."""
    starts, arcs = ascent.starts, ascent.arcs
    taken = np.zeros(len(ranked), np.bool_)
    for c in ranked:
        fits = count > 0
        for i in range(starts[c], starts[c + 1]):
            fits &= free[arcs[i]] > 0
        if fits:
            for i in range(starts[c], starts[c + 1]):
                free[arcs[i]] = 0
            taken[c] = True
            count -= ascent.amounts[c] <= _WHOLE
    return taken


class Dives(Repacker):
    def _freed(self) -> float:
        """The first dive takes the whole graph, unless that would take seconds."""
        is_short = len(self._root.ascent.arcs) <= 1_000_000
        return 1 if is_short and not self._tries else self._rng.uniform(*tuning.DIVE_REGION)

    def _filled(self, kept: Pool) -> Generator[Found, None, Pool]:
        """It gives up where the cycles plainly cannot be as many as in the present packing."""
        greed, rounds, stride = tuning.DIVE_STYLES[self._rng.integers(len(tuning.DIVE_STYLES)) if self._tries else 0]
        network, ascent, free = self._network, self._root.ascent, np.ones(self._network.m, np.int64)
        free[kept.arcs] = 0
        more = 2  # the first LP is the furthest from its start
        while True:
            for _ in range(rounds + more):
                done = self._root.graph.ascend(ascent, free, tuning.SWEEPS, greed)
                ascent = done.ascent
                yield Found(tuning.ROUND_WORK + done.work)
            rest, more, shares = done.packed / FINE, 0, ascent.amounts
            if rest < 0.5 or len(kept) + max(1.01 * rest, rest + 0.6) < len(self._packing):
                return kept
            scores = shares * (1 + tuning.DIVE_NOISE * self._rng.random(len(shares))) + (shares > _WHOLE)
            taken = _take(ascent, np.argsort(-scores), max(1, int(stride * rest)), free)
            kept += Pool(network, ascent.starts, ascent.arcs).take(np.flatnonzero(taken))
