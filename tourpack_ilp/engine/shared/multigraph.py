"""What the split rule makes of a graph: some arcs are gone, and others are joined into chains that act as one arc.

Everything is kept in the network's own arcs, so that a node's LP can start from its parent's.
"""

from dataclasses import dataclass, field, replace

import numpy as np

from tourpack_ilp.engine.shared.ascent import Ascent, Round, ascend
from tourpack_ilp.engine.shared.cycles import Links, Priced, distances_to, price
from tourpack_ilp.engine.shared.network import Network, Pool
from tourpack_ilp.limits import Deadline
from tourpack_ilp.native.jit import Array

Chain = tuple[int, ...]


@dataclass(frozen=True)
class Multigraph:
    """`present` marks the arcs still there. `chains` maps the first arc of each chain, its name, to the whole."""

    network: Network
    present: Array
    chains: dict[int, Chain] = field(default_factory=dict)

    @classmethod
    def of(cls, network: Network) -> "Multigraph":
        return cls(network, np.ones(network.m, bool))

    def chain(self, name: int) -> Chain:
        return self.chains.get(name, (name,))

    def tail(self, name: int) -> int:
        return int(self.network.tails[name])

    def head(self, name: int) -> int:
        return int(self.network.heads[self.chain(name)[-1]])

    def names(self) -> Array:
        """Marks the arcs of the multigraph."""
        named: Array = self.present.copy()
        named[[arc for chain in self.chains.values() for arc in chain[1:]]] = False
        return named

    def successors(self, e: int) -> list[int]:
        """The arcs that can follow e on a cycle."""
        v, named = self.head(e), self.names()
        return [f for f in range(*self.network.firsts[v : v + 2]) if named[f] and self.head(f) != v]

    def without(self, e: int) -> "Multigraph":
        present = self.present.copy()
        present[list(self.chain(e))] = False
        return replace(self, present=present, chains={name: chain for name, chain in self.chains.items() if name != e})

    def joined(self, e: int, f: int) -> "Multigraph":
        chains = {name: chain for name, chain in self.chains.items() if name != f}
        return replace(self, chains=chains | {e: self.chain(e) + self.chain(f)})

    def gathered(self, weights: Array) -> Array:
        """The weights with each chain's moved to its name."""
        gathered: Array = weights.copy()
        for name, chain in self.chains.items():
            for arc in chain[1:]:
                gathered[name] += gathered[arc]
                gathered[arc] = 0
        return gathered

    def holds(self, pool: Pool) -> Array:
        """Which trails use only arcs that are there, and each chain whole or not at all."""
        after, before = np.full((2, self.network.m), -1)
        for chain in self.chains.values():
            after[list(chain[:-1])], before[list(chain[1:])] = chain[1:], chain[:-1]
        arcs, nexts = pool.arcs, pool.next_arcs
        strays = ((after[arcs] >= 0) & (after[arcs] != nexts)) | ((before[nexts] >= 0) & (before[nexts] != arcs))
        held: Array = pool.sums((strays | ~self.present[arcs]).astype(np.int64)) == 0
        return held

    def _loops(self) -> list[int]:
        return [name for name in self.chains if self.head(name) == self.tail(name)]

    def _links(self, gathered: Array) -> Links:
        """All but the loops."""
        named, heads = self.names(), self.network.heads.copy()
        named[self._loops()] = False
        for name in self.chains:
            heads[name] = self.head(name)
        names = np.flatnonzero(named).astype(np.int32)
        return Links(
            self.network.n,
            self.network.tails[names],
            heads[names],
            gathered[names],
            names,
            np.ones(self.network.m, np.float32),
        )

    def ascend(self, ascent: Ascent, capacity: Array, sweeps: int, greed: float = 0.0) -> Round:
        """A round of the LP, where there are no chains."""
        return ascend(self.network, ascent, capacity, sweeps, greed)

    def price(self, weights: Array, limit: float, most: int, deadline: Deadline) -> Priced | None:
        """As `cycles.price`, with the cycles as closed trails of the network."""
        gathered = self.gathered(weights)
        priced = price(self.network, self._links(gathered), limit, most, deadline)
        if priced is None or not self.chains:
            return priced
        loops = [name for name in self._loops() if gathered[name] < limit]
        trails = [[arc for name in cycle for arc in self.chain(name)] for cycle in priced.cycles.trails()]
        cycles = Pool.of_trails(self.network, [*trails, *map(self.chain, loops)])
        return Priced(cycles, min([priced.lightest, *gathered[loops]]), priced.reach, priced.work)

    def lightest_through(self, e: int, weights: Array) -> dict[int, float]:
        """For each successor f of e, a lower bound on the weight of a cycle on which f follows e."""
        gathered = self.gathered(weights)
        home = distances_to(self._links(gathered), self.tail(e))
        return {f: gathered[e] + gathered[f] + home[self.head(f)] for f in self.successors(e)}
