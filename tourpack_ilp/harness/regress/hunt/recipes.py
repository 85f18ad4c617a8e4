"""The table of a hunt's families, and the recipe of one instance."""

from collections.abc import Callable
from dataclasses import dataclass
from random import Random

from tourpack_ilp.graph import Graph
from tourpack_ilp.harness.regress.hunt import digraph_shapes, shapes
from tourpack_ilp.harness.regress.hunt.maker import Aim, Maker
from tourpack_ilp.native.jit import Array


@dataclass(frozen=True)
class Shape:
    """A family with its sizes, and its share of the time. `has_parts` if it is built of smaller cores.

    One that has `few_cycles` for its size spends more time on its larger sizes, and gets more from a kernel.
    """

    build: Callable[[Maker, int], Array]
    smallest: int
    largest: int | None = None
    share: float = 1.0
    has_parts: bool = False
    digraph: bool = False
    few_cycles: bool = False


SHAPES = {
    "core": Shape(shapes.core, 8, 42, share=2),
    "dense": Shape(shapes.dense, 6, 80),
    "upsets": Shape(shapes.upsets, 8, few_cycles=True),
    "row": Shape(shapes.row, 20, share=1.5, has_parts=True),
    "linked": Shape(shapes.linked, 10, 135, has_parts=True),
    "hosted": Shape(shapes.hosted, 14, 140, share=1.5, has_parts=True),
    "padded": Shape(shapes.padded, 18, share=1.5, has_parts=True, few_cycles=True),
    "twins": Shape(shapes.twins, 6, 52, has_parts=True),
    "thinned": Shape(digraph_shapes.thinned, 8, 42, digraph=True),
    "two-way": Shape(digraph_shapes.two_way, 6, 30, digraph=True),
    "sparse": Shape(digraph_shapes.sparse, 6, share=1.5, digraph=True),
    "islands": Shape(digraph_shapes.islands, 20, has_parts=True, digraph=True),
    "stretched": Shape(digraph_shapes.stretched, 6, has_parts=True, digraph=True),
    "grids": Shape(digraph_shapes.grids, 8, share=0.5, digraph=True),
}


@dataclass(frozen=True)
class Recipe:
    """All that one instance follows from. Its name has it too."""

    aim: Aim
    shape: str
    n: int
    largest_part: int
    seed: int
    number: int

    def graph(self) -> Graph:
        part = f"-part{self.largest_part}" * SHAPES[self.shape].has_parts
        name = f"hunt/{self.shape}-upto{self.n}{part}-seed{self.seed}-{self.number}"
        maker = Maker(self.aim, self.largest_part, Random(name))
        return maker.finished(SHAPES[self.shape].build(maker, self.n), name)
