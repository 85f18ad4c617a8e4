"""What one leaf of the tree proves with, kept small, and how a certificate holds it."""

from itertools import groupby
from typing import NamedTuple

import numpy as np

from tourpack_ilp.engine import tuning
from tourpack_ilp.engine.shared.ascent import Ascent, whole_amounts
from tourpack_ilp.engine.shared.network import NO_LISTS, Lists, Network, Pool
from tourpack_ilp.native.jit import Array
from tourpack_ilp.results import Json

END = -1  # of a sequence or of a single step, in the recipe of a cut


class CutList:
    """The cuts of one tree, each once."""

    def __init__(self, names: Array) -> None:
        self._names = np.append(names, END)  # so that the mark at the end of a sequence stays
        self._numbers: dict[tuple[int, ...], int] = {}

    def numbers(self, recipes: Lists) -> list[int]:
        named = Lists(recipes.starts, self._names[recipes.entries]).as_lists()
        return [self._numbers.setdefault(tuple(recipe), len(self._numbers)) for recipe in named]

    def to_json(self) -> list[Json]:
        return list(map(_as_json, self._numbers))


def _as_json(recipe: tuple[int, ...]) -> Json:
    items = [list(item) for is_end, item in groupby(recipe, END.__eq__) if not is_end]
    return {"sequences": [item for item in items if len(item) > 2], "steps": [item for item in items if len(item) == 2]}


class Leaf(NamedTuple):
    """Closed sequences of vertices, each taken `amounts` / `scale` times, and the same for the recipes of cuts."""

    scale: int
    amounts: Array
    sequences: Lists
    cut_amounts: Array = np.zeros(0, np.int64)
    cuts: Lists = NO_LISTS

    @classmethod
    def of_packing(cls, cycles: Lists) -> "Leaf":
        return cls(1, np.ones(len(cycles.starts) - 1, np.int64), cycles)

    @classmethod
    def of(cls, network: Network, ascent: Ascent, recipes: Lists, capacity: Array, bound: int) -> "Leaf":
        """The coarsest amounts that prove `bound`, as the finest must. Coarse ones use fewer columns."""
        for scale in tuning.LEAF_SCALES:
            amounts, proved = whole_amounts(ascent, capacity, scale)
            if proved > (bound - 1) * scale:
                break
        is_sequence, is_cut = (amounts > 0) & (ascent.tags < 0), (amounts > 0) & (ascent.tags >= 0)
        starts, steps = Lists(ascent.starts, ascent.arcs).take(is_sequence)
        sequences = Lists(starts.astype(np.int32), network.origins(steps).astype(np.int16))
        if not is_cut.any():
            return cls(scale, amounts[is_sequence], sequences)
        return cls(scale, amounts[is_sequence], sequences, amounts[is_cut], recipes.take(ascent.tags[is_cut]))

    @property
    def size(self) -> int:
        """In triangles, or as many vertices. A cut counts for less, since leaves share it in the certificate."""
        return len(self.sequences.entries) // 3 + len(self.cuts.entries) // 8

    def room(self, network: Network) -> Array:
        """What a packing of the network's own cycles leaves of each arc, in units of 1 / `scale`."""
        visits = Pool(network, *self.sequences)
        room: Array = network.margins * self.scale
        np.subtract.at(room, network.numbers(visits.arcs, visits.next_arcs), np.repeat(self.amounts, visits.lengths))
        return room

    def proof(self, names: Array, cuts: CutList | None = None) -> Json:
        """With vertex v called `names[v]`. A leaf with cuts needs its tree's list of them."""
        starts, vertices = self.sequences
        entries = np.insert(names[vertices].astype(np.int64), starts[:-1], self.amounts)
        proof = {"scale": self.scale, "sequences": Lists(starts + np.arange(len(starts)), entries).as_lists()}
        if len(self.cut_amounts):
            assert cuts is not None
            proof["cuts"] = np.column_stack([self.cut_amounts, cuts.numbers(self.cuts)]).tolist()
        return proof


NO_LEAF = Leaf(1, np.zeros(0, np.int64), NO_LISTS)
