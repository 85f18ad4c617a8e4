import numpy as np
import pytest

from tourpack_ilp import generate
from tourpack_ilp.engine.packing.climb import Climb
from tourpack_ilp.engine.shared.jit import generator
from tourpack_ilp.limits import Deadline


def climbed(graph, order, goal):
    adjacent = np.zeros((graph.n, graph.n), bool)
    adjacent[tuple(zip(*graph.all_arcs(), strict=True))] = True
    climb = Climb(adjacent, order, generator(0))
    climb.run(goal, 10**8, Deadline())
    packing = climb.cycles()
    assert graph.is_packing(packing) and len(packing) == climb.size
    return climb.size


@pytest.mark.parametrize(("family", "n"), [("random", 64), ("random", 129), ("semicomplete", 65)])
def test_it_comes_within_a_percent_of_the_degrees(family, n):
    graph = generate(family, n)
    tails, heads = zip(*graph.all_arcs(), strict=True)
    bound = np.minimum(np.bincount(tails), np.bincount(heads)).sum() // 3
    assert 0.99 * bound <= climbed(graph, None, bound) <= bound


def test_it_finds_a_triangle_for_each_of_a_few_upsets_whatever_the_numbering():
    upsets = [(v + 70, v) for v in range(60)]
    graph = generate("transitive", 130).flipped((v, u) for u, v in upsets)
    assert climbed(graph.induced(range(129, -1, -1)), np.arange(129, -1, -1), 60) == 60
