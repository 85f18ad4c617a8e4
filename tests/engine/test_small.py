import pytest

from reference import brute_force
from tests.support import hard, random_graph
from tourpack_ilp import Bounds, verify
from tourpack_ilp.api import values
from tourpack_ilp.certificate import Goals
from tourpack_ilp.engine.small import small_evidence

BOTH = Goals(nu=True, tau=True)


def exact(graph):
    return tuple(Bounds(*[solver(graph.n, graph.arcs())] * 2) for solver in (brute_force.nu, brute_force.tau))


@pytest.mark.parametrize("density", [0.6, 1.0])
def test_agrees_with_brute_force(density):
    for seed in range(80):
        graph = random_graph(seed % 8, seed, density)
        evidence = small_evidence(graph, BOTH, seed)
        assert (evidence.nu, evidence.tau) == exact(graph)
        assert verify(evidence.certificate(graph), graph)


@pytest.mark.parametrize("name", ["nu-below-tau-1", "nu-below-tau-2"])
def test_the_lp_proves_both_sides_in_version_1(name):
    graph = hard(name)
    evidence = small_evidence(graph, BOTH, 0)
    assert (evidence.nu, evidence.tau) == exact(graph) == (Bounds(4, 4), Bounds(5, 5))
    assert verify(certificate := evidence.certificate(graph), graph)
    assert certificate["version"] == 1


@pytest.mark.parametrize(("name", "nu"), [("lp-gap-10a", 11), ("lp-gap-10b", 10), ("lp-gap-13", 12)])
def test_what_needs_a_split_is_left_to_the_engine(name, nu):
    assert small_evidence(hard(name), BOTH, 0) is None
    assert values(hard(name), time_limit=60, seed=0)[::2] == (Bounds(nu, nu), True)
