import pytest

from reference import brute_force
from tests.support import hard
from tourpack_ilp import Bounds, generate, solve
from tourpack_ilp.opinions import triangles


def opinion(graph, k=None, **options):
    return solve(graph, k, triangles=True, method="cp-sat", **options)


@pytest.mark.parametrize("family", ["random", "semicomplete", "digraph", "bipartite", "banded"])
def test_it_equals_the_brute_force(family):
    for seed in range(6):
        graph = generate(family, 6 if family == "semicomplete" else 7, seed)
        nu3, solution = brute_force.nu3(graph.n, graph.all_arcs()), opinion(graph)
        assert (solution.nu, solution.certified, solution.certificate) == (Bounds(nu3, nu3), False, None)
        assert [opinion(graph, k).answer for k in (0, nu3, nu3 + 1)] == ["yes", "yes", "no"]
        assert opinion(graph, max(0, nu3 - 1)).nu.upper >= nu3


def test_without_time_or_room_its_interval_still_holds(monkeypatch):
    graph = hard("lp-gap-13")
    nu3 = brute_force.nu3(graph.n, graph.arcs())
    hurried = opinion(graph, time_limit=0)
    monkeypatch.setattr(triangles, "THOROUGH", triangles.Effort(most_triangles=5))
    cramped = opinion(graph)
    assert hurried.nu.lower <= cramped.nu.lower <= nu3 < min(hurried.nu.upper, cramped.nu.upper)
    assert "too many for a model" in cramped.detail
