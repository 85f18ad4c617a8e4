"""The ascent against HiGHS on the LP over all cycles."""

import random

import networkx as nx
import numpy as np
import pytest
from scipy.optimize import linprog

from tests.support import random_graph
from tourpack_ilp.engine.shared.ascent import FINE, ascend, starting_from, whole_amounts
from tourpack_ilp.engine.shared.network import Network, Pool
from tourpack_ilp.graph import cycle_arcs


@pytest.mark.parametrize("top", [1, 10, 10**6])
def test_it_reaches_the_lp_value_and_overloads_nothing(top):
    for seed in range(5):
        rng, graph = random.Random(seed), random_graph(8, seed)
        arcs, margins = list(graph.arcs()), np.zeros((8, 8), np.int64)
        margins[tuple(zip(*arcs, strict=True))] = widths = [rng.randint(1, top) for _ in arcs]
        cycles = [set(cycle_arcs(cycle)) for cycle in nx.simple_cycles(nx.DiGraph(arcs))]
        value = -linprog(-np.ones(len(cycles)), [[arc in cycle for cycle in cycles] for arc in arcs], widths).fun
        network = Network.of_matrix(margins)
        ascent = starting_from(Pool.of_trails(network))
        for _ in range(300):
            ascent, packed, *_ = ascend(network, ascent, network.margins, 12)
            assert packed / FINE <= value + 1e-6 * top
        assert packed / FINE == pytest.approx(value, abs=0.01)
        for scale in (1, 7, FINE):
            amounts, bound = whole_amounts(ascent, network.margins, scale)
            load = np.bincount(ascent.arcs, np.repeat(amounts, np.diff(ascent.starts)), network.m)
            assert amounts.min() >= 0
            assert amounts.sum() == bound
            assert (load <= network.margins * scale).all()
