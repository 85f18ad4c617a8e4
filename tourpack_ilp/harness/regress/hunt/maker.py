"""The parts that one new instance is made of, and the last steps that all shapes share: weights and numbering."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from random import Random

import numpy as np

from tourpack_ilp.corpus.weighing import weighed
from tourpack_ilp.graph import Graph
from tourpack_ilp.harness.regress.hunt import cores
from tourpack_ilp.harness.regress.hunt.cores import Kind
from tourpack_ilp.harness.regress.replies import Problem
from tourpack_ilp.native.jit import Array
from tourpack_ilp.weights import MOST_TOTAL

# What every arc weighs before its little, where weights are nearly tied. They pass a gain of 1%, a relative gap of
# 10⁻⁴, a float's 24 bits, and 32 bits in a sum and in one weight.
_BASES = (10, 100, 100, 10**5, 10**5, 2 * 10**7, 10**9, 10**9, 2**32)
_SCALES = (1, 1, 1, 1, 1000, 10**6, 5 * 10**7, 2**28)  # what other weights are multiplied by
_FILTERED_UP_TO = 30  # vertices: above this, local search fails often enough without our help
_SMALLEST_SPARSE = 10
_RUNS = 48  # of local search, for each measurement
_DETOURS = (0, 0, 1, 1, 1, 2, 4)  # how often a stored core is changed at random and then made hard again
_STILL_HARD = 0.05  # the ease up to which such a change is kept
_ANY_WAY = 0.15  # the chance that it is kept all the same, which gives the smallest cores their variety
_STEPS = 16  # of a walk. A packing gets a quarter, as each of its steps takes a proof


@dataclass(frozen=True)
class Aim:
    """What the solver takes. `optimum` is "fas", "cycles" or "triangles".

    A `kernel` has no search to mislead. Its rules fire where there are many vertices for each cycle.
    """

    optimum: Problem
    weighted: bool = False
    digraph: bool = False
    kernel: bool = False


class Maker:
    """Makes matrices of weights for one instance. A `part` has at most `largest_part` vertices."""

    def __init__(self, aim: Aim, largest_part: int, rng: Random) -> None:
        self.aim = aim
        self.rng = rng
        self.draw = np.random.default_rng(rng.getrandbits(64))
        self.largest_part = largest_part
        if aim.weighted:
            self.kind = rng.choices([cores.NEAR_TIES, cores.WEIGHTED, cores.RANKING], [5, 5, 1])[0]
        elif aim.optimum == "cycles":
            self.kind = rng.choices([cores.PACKING, cores.UP_TO_4, cores.UP_TO_5], [4, 1, 1])[0]
        else:
            self.kind = cores.RANKING if aim.optimum == "fas" else cores.TRIANGLES

    def weights(self, arcs: Array) -> Array:
        """A weight wherever there is an arc."""
        weights: Array = (arcs > 0) * self.draw.integers(self.kind.low, self.kind.high + 1, arcs.shape)
        return weights

    def weight(self) -> int:
        return self.rng.randint(self.kind.low, self.kind.high)

    def random(self, n: int, upsets: float = 0.5, density: float = 1.0) -> Array:
        return cores.random_matrix(replace(self.kind, density=density), n, self.rng, upsets)

    def core(self, n: int, kind: Kind | None = None) -> Array:
        """A stored core of nearly n vertices and no more, as it is or after short walks."""
        kind = kind or self.kind
        if kind == cores.NEAR_TIES and self.rng.random() < 0.25:
            kind = cores.RANKING
        fitting = [core for core in cores.stock(kind) if len(core) <= n]
        if not fitting:
            return self.hardened(self.random(n))
        largest = max(map(len, fitting))
        core = self.rng.choice([core for core in fitting if len(core) >= 0.85 * largest])
        core = core.copy() if kind == self.kind else self.weights(core)
        for _ in range(self.rng.choice(_DETOURS) if len(core) <= _FILTERED_UP_TO else 0):
            other, ease = self._walked(cores.mutated(core, self.kind, self.rng))
            if ease <= _STILL_HARD or self.rng.random() < _ANY_WAY:
                core = other
        return core

    def part(self, most: int) -> Array:
        """Mostly a core, and otherwise a small graph on which a rule of reduction may fire."""
        n = min(most, self.largest_part)
        if n >= 7 and self.rng.random() < (0.2 if self.aim.kernel else 0.8):
            n -= self.rng.randrange(3)
            return self.thinned_core(n) if self.aim.digraph and self.rng.random() < 0.35 else self.core(n)
        density = self.rng.choice((1.0, 0.7, 0.5)) if self.aim.digraph else 1.0
        return self.random(min(n, self.rng.randint(3, 9)), self.rng.choice((0.3, 0.5)), density)

    def thinned_core(self, n: int) -> Array:
        """A core without some of its arcs, or one that was made sparse."""
        if not self.kind.longest and n >= _SMALLEST_SPARSE and self.rng.random() < 0.5:
            return self.core(n, cores.SPARSE)
        core = self.core(n)
        share = self.rng.choice((0.02, 0.05, 0.15, 0.3))
        return self.hardest(lambda: core * (self.draw.random(core.shape) >= share))

    def hardened(self, weights: Array) -> Array:
        if not 4 <= len(weights) <= _FILTERED_UP_TO:
            return weights
        return self._walked(weights)[0]

    def _walked(self, weights: Array) -> tuple[Array, float]:
        return cores.hardened(weights, self.kind, _STEPS // 4 if self.kind.longest else _STEPS, _RUNS, self.rng)

    def hardest(self, make: Callable[[], Array]) -> Array:
        """For a ranking, the hardest of a few. Where the numbering is a good ranking, the measurement is sharper."""
        first = make()
        if self.kind.longest or len(first) > _FILTERED_UP_TO:
            return first
        measured = (
            cores.hardened(weights, self.kind, 0, _RUNS, self.rng) for weights in (first, *(make() for _ in range(7)))
        )
        return min(measured, key=lambda pair: pair[1])[0]

    def finished(self, weights: Array, name: str) -> Graph:
        order = self._numbering(len(weights))
        weights = weights.take(order, 0).take(order, 1)
        if self.rng.getrandbits(1):
            weights = weights.T
        if not self.aim.weighted:
            return Graph.from_matrix(weights, name=name, digraph=True)
        tails, heads = weights.nonzero()
        arcs = zip(tails.tolist(), heads.tolist(), strict=True)
        return weighed(len(weights), dict(zip(arcs, self._final(weights[tails, heads]).tolist(), strict=True)), name)

    def _numbering(self, n: int) -> Array:
        """At random; or nearly as it was built, so that a core keeps the highest or the lowest numbers."""
        if self.rng.random() < 0.5:
            return self.draw.permutation(n)
        blur = self.rng.choice((0, self.largest_part, 2 * self.largest_part, 2 * self.largest_part))
        return np.argsort(np.arange(n) + blur * self.draw.random(n))[:: self.rng.choice((1, 1, 1, -1))]

    def _final(self, weights: Array) -> Array:
        """Weights of the same pattern, in some band up to the most that we can prove an answer for."""
        room = MOST_TOTAL // max(1, len(weights))
        if self.kind == cores.NEAR_TIES:
            little = np.maximum(1, weights - (self.kind.low - 1))
            raised: Array = little + min(self.rng.choice(_BASES), room - int(little.max(initial=0)))
            return raised
        scale = min(self.rng.choice(_SCALES), room // (int(weights.max(initial=0)) + 1))
        noise = self.draw.integers(0, max(1, scale // self.rng.choice((10, 1000, 10**6))), len(weights))
        scaled: Array = weights * scale + noise
        return scaled
