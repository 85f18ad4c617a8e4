"""The check `sparse` is there for just the sparse tournaments, at any size, and catches a wrong ν."""

import math
import random
from itertools import permutations

import pytest

from reference import brute_force
from tests.paper.truth import every
from tourpack_ilp import Bounds, audit
from tourpack_ilp.harness.audit.opinion_checks import Claim
from tourpack_ilp.harness.audit.self_tests import SelfTests
from tourpack_ilp.harness.audit.sparse_check import SHAPES, sparse_check, with_upsets


@pytest.mark.parametrize("shape", SHAPES)
def test_the_shapes_have_the_values_given(shape):
    upsets, nu = SHAPES[shape]
    graph = with_upsets(upsets)
    assert brute_force.nu(graph.n, graph.arcs()) == nu


def test_just_the_sparse_tournaments_get_it():
    self_tests = SelfTests()
    for graph in every(3, 4, 5, 6):
        upsets = (graph.back_arcs(order) for order in permutations(range(graph.n)))
        is_sparse = any(len({v for arc in arcs for v in arc}) == 2 * len(arcs) for arcs in upsets)
        nu = Bounds(*[brute_force.nu(graph.n, graph.arcs())] * 2)
        check = sparse_check(Claim(graph, nu, [], range(graph.n)), nu, self_tests)
        assert (check and (check.verdict, check.scope)) == (("pass", "whole") if is_sparse else None)


@pytest.mark.parametrize(("nu", "nu3"), [(1, 2), (3, 2), (2, 1)])
def test_a_wrong_value_fails(nu, nu3):
    graph = with_upsets(SHAPES["a closed chain of three"][0])
    assert sparse_check(Claim(graph, Bounds(nu, nu), [], range(6)), Bounds(nu3, nu3)).verdict == "fail"


@pytest.mark.parametrize(("n", "time_limit"), [(40, math.inf), (1000, 0)])
def test_an_audit_has_it_on_the_whole(n, time_limit):
    rng = random.Random(n)
    ends = rng.sample(range(n - 1), n // 2 - 1)
    graph = with_upsets([sorted(pair) for pair in zip(ends[::2], [*ends[1::2], n - 1], strict=True)])
    result = audit(graph.induced(rng.sample(range(n), n)), time_limit=time_limit)
    assert "sparse" in result.passed_on("whole")
