"""What the split rule makes of a graph: some arcs are gone, and others are joined into chains that act as one arc.

Everything is kept in the graph's own arcs (u·n + v), so that a node's LP can start from its parent's.
"""

from dataclasses import dataclass, field

import numpy as np

from tourpack_ilp.engine.shared.cycles import Pool, distances_to, price
from tourpack_ilp.engine.shared.jit import Array
from tourpack_ilp.limits import Deadline

Chain = tuple[int, ...]


@dataclass(frozen=True)
class Multigraph:
    """`present` marks the arcs still there. `chains` maps the first arc of each chain, its name, to the whole."""

    present: Array
    chains: dict[int, Chain] = field(default_factory=dict)

    @property
    def n(self) -> int:
        return len(self.present)

    def chain(self, name: int) -> Chain:
        return self.chains.get(name, (name,))

    def head(self, name: int) -> int:
        return self.chain(name)[-1] % self.n

    def names(self) -> Array:
        """A matrix that marks the arcs of the multigraph."""
        named: Array = self.present.copy()
        named.ravel()[[arc for chain in self.chains.values() for arc in chain[1:]]] = False
        return named

    def successors(self, e: int) -> list[int]:
        """The arcs that can follow e on a cycle."""
        v = self.head(e)
        return [f for f in (v * self.n + np.flatnonzero(self.names()[v])).tolist() if self.head(f) != v]

    def without(self, e: int) -> "Multigraph":
        present = self.present.copy()
        present.ravel()[list(self.chain(e))] = False
        return Multigraph(present, {name: chain for name, chain in self.chains.items() if name != e})

    def joined(self, e: int, f: int) -> "Multigraph":
        chains = {name: chain for name, chain in self.chains.items() if name != f}
        return Multigraph(self.present, chains | {e: self.chain(e) + self.chain(f)})

    def gathered(self, weights: Array) -> Array:
        """The weights with each chain's moved to its name."""
        gathered: Array = weights.copy()
        flat = gathered.ravel()
        for name, chain in self.chains.items():
            for arc in chain[1:]:
                flat[name] += flat[arc]
                flat[arc] = 0
        return gathered

    def holds(self, pool: Pool) -> Array:
        """Which trails use only arcs that are there, and each chain whole or not at all."""
        after, before = np.full(self.n**2, -1), np.full(self.n**2, -1)
        for chain in self.chains.values():
            after[list(chain[:-1])], before[list(chain[1:])] = chain[1:], chain[:-1]
        arcs, nexts = pool.arcs, pool.next_arcs
        strays = ((after[arcs] >= 0) & (after[arcs] != nexts)) | ((before[nexts] >= 0) & (before[nexts] != arcs))
        held: Array = pool.sums((strays | ~self.present.ravel()[arcs]).astype(np.int64)) == 0
        return held

    def _lightest_arcs(self, weights: Array) -> tuple[Array, dict[int, Chain], list[tuple[float, Chain]]]:
        """The least weight from each vertex to each other, the chains that give it, and the loops."""
        matrix = np.where(self.present, weights, np.inf)
        flat = matrix.ravel()
        totals = [(float(sum(flat[arc] for arc in chain)), chain) for chain in self.chains.values()]
        flat[[arc for chain in self.chains.values() for arc in chain]] = np.inf
        through, loops = {}, []
        for total, chain in totals:
            u, v = chain[0] // self.n, chain[-1] % self.n
            if u == v:
                loops.append((total, chain))
            elif total < matrix[u, v]:
                matrix[u, v], through[u * self.n + v] = total, chain
        return matrix, through, loops

    def price(self, weights: Array, limit: float, most: int, deadline: Deadline) -> tuple[Pool, float] | None:
        """As `cycles.price`, with the cycles as closed trails of the graph."""
        matrix, through, loops = self._lightest_arcs(weights)
        priced = price(matrix, limit, most, deadline)
        if priced is None or not self.chains:
            return priced
        trails = [[arc for step in cycle for arc in through.get(step, (step,))] for cycle in priced[0].trails()]
        trails += [list(chain) for total, chain in loops if total < limit]
        return Pool.of_trails(self.n, trails), min([priced[1], *(total for total, _ in loops)])

    def lightest_through(self, e: int, weights: Array) -> dict[int, float]:
        """For each successor f of e, a lower bound on the weight of a cycle on which f follows e."""
        home = distances_to(self._lightest_arcs(weights)[0], e // self.n, np.inf)
        own = self.gathered(weights).ravel()
        return {f: own[e] + own[f] + home[self.head(f)] for f in self.successors(e)}
