"""Each way to a packing, by itself: that it gives a packing, and that it is good at what it is there for."""

import pytest

from tests.support import random_graph
from tourpack_ilp import generate
from tourpack_ilp.engine.packing.decimation import Decimations, decimated
from tourpack_ilp.engine.packing.dive import Dives
from tourpack_ilp.engine.shared.cycles import triangles
from tourpack_ilp.engine.shared.jit import generator
from tourpack_ilp.engine.shared.lp import PackingLP, first_ascent
from tourpack_ilp.engine.shared.multigraph import Multigraph
from tourpack_ilp.engine.shared.network import Network, Pool
from tourpack_ilp.engine.shared.ordering import by_score
from tourpack_ilp.limits import Deadline


def with_its_lp(graph):
    ranked = graph.induced(by_score(graph.matrix()).tolist())
    network = Network.of_matrix(ranked.matrix())
    return ranked, PackingLP(Multigraph.of(network), first_ascent(network, [], Deadline())).solve(Deadline())


@pytest.mark.parametrize("seed", range(3))
def test_decimation_meets_the_lp_of_a_random_tournament(seed):
    graph, root = with_its_lp(random_graph(40, seed))
    packings = [decimated(root.pool, root.prices, generator(turn), Deadline())[0].cycles() for turn in range(20)]
    assert all(map(graph.is_packing, packings))
    assert max(map(len, packings)) == int(root.bound)


def test_decimation_of_nothing_and_with_no_time():
    _, root = with_its_lp(random_graph(12, 0))
    assert not len(decimated(root.pool, root.prices, generator(0), Deadline.after(0))[0])
    assert not len(decimated(Pool.of_trails(root.network), root.prices, generator(0), Deadline())[0])


@pytest.mark.parametrize("seed", range(3))
def test_dives_meet_the_lp_of_an_election(seed):
    graph, root = with_its_lp(generate("voters", 60, seed=seed, voters=3))
    cycles = Dives(root, 0).advance([], int(root.bound), 2 * 10**8, Deadline()).cycles()
    assert graph.is_packing(cycles)
    assert len(cycles) == int(root.bound)


def test_dives_never_lose_a_cycle():
    graph, root = with_its_lp(generate("voters", 50, voters=5))
    dives = Dives(root, 0)
    packings = [dives.advance([], graph.m, 10**6, Deadline()).cycles() for _ in range(10)]
    assert all(map(graph.is_packing, packings))
    assert (sizes := list(map(len, packings))) == sorted(sizes)


@pytest.mark.parametrize("seed", range(3))
def test_decimations_of_regions_come_within_one_of_the_lp_of_an_election(seed):
    graph, root = with_its_lp(generate("voters", 60, seed=seed, voters=3))
    decimations = Decimations(root, triangles(root.network, 10**6, Deadline()), 0)
    packings = [decimations.advance([], graph.m, 2 * 10**6, Deadline()).cycles() for _ in range(5)]
    assert all(map(graph.is_packing, packings))
    assert (sizes := list(map(len, packings))) == sorted(sizes)
    assert sizes[-1] >= int(root.bound) - 1
