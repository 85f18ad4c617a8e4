"""What a ranking pays for: the arcs of a graph, or with weights the margin of each pair."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain

import numpy as np

from tourpack_ilp.graph import Graph
from tourpack_ilp.opinions.cycles import Array
from tourpack_ilp.weights import WholeWeights


@dataclass(frozen=True)
class Margins:
    """A ranking costs `floor`, and the margin of each of its upsets in `graph`. Without `sizes`, each margin is 1.

    `sizes` follow `keys`, which has u·n + v for each arc u → v, in increasing order.
    """

    graph: Graph
    floor: int = 0
    keys: Array | None = None
    sizes: Array | None = None

    @classmethod
    def of(cls, n: int, weights: WholeWeights) -> "Margins":
        """Every ranking pays for the loops, and for the lighter direction of each pair."""
        tails, heads, forth = np.fromiter(chain.from_iterable(weights.entries), np.int64).reshape(-1, 3).T
        keys, mirrored = tails * n + heads, heads * n + tails
        places = np.searchsorted(keys, mirrored).clip(max=max(0, len(keys) - 1))
        back = np.where(keys[places] == mirrored, forth[places], 0)
        floor, wins = int(np.minimum(forth, back)[tails <= heads].sum()), forth > back
        adjacent = np.zeros((n, n), bool)
        adjacent[tails[wins], heads[wins]] = True
        return cls(Graph.from_matrix(adjacent), floor, keys[wins], (forth - back)[wins])

    def among(self, vertices: Sequence[int]) -> Array:
        """The margins of row over column, for these vertices in this order."""
        matrix = self.graph.induced(vertices).matrix().astype(np.int64)
        if self.keys is not None and self.sizes is not None:
            rows, columns = np.nonzero(matrix)
            number = np.array(vertices, np.int64)
            matrix[rows, columns] = self.sizes[
                np.searchsorted(self.keys, number[rows] * self.graph.n + number[columns])
            ]
        return matrix

    def cost(self, order: Sequence[int]) -> int:
        if self.keys is None or self.sizes is None:
            return self.floor + self.graph.count_back_arcs(order)
        place, (tails, heads) = np.argsort(order), np.divmod(self.keys, max(1, self.graph.n))
        return self.floor + int(self.sizes[place[tails] > place[heads]].sum())
