"""Colour coding for triangles against brute force and the engine."""

import math
import re

import pytest

from tests.paper.truth import assert_are_triangles, every, nu3, some
from tests.support import hard
from tourpack_ilp import solve
from tourpack_ilp.paper.budget import Budget
from tourpack_ilp.paper.methods import run_within
from tourpack_ilp.paper.triangle_colour_coding import search


def run(graph, k, shortcuts=True, steps=math.inf):
    outcome = run_within("colour-coding", graph, k, Budget(steps=steps), 0, shortcuts, triangles=True)
    assert_are_triangles(graph, outcome.cycles)
    return outcome


@pytest.mark.parametrize(
    ("sizes", "shortcuts"),
    [((1, 2, 3, 4, 5, 6), True), ((1, 2, 3, 4, 5, 6), False), pytest.param((7,), True, marks=pytest.mark.sweep)],
)
def test_every_small_tournament(sizes, shortcuts):
    for graph in every(*sizes):
        value = nu3(graph)
        assert (run(graph, None, shortcuts).nu.lower, run(graph, None, shortcuts).upper) == (value, value)
        assert [run(graph, k, shortcuts).nu.reaches(k) for k in (value, value + 1)] == ["yes", "no"]


@pytest.mark.parametrize("count", [8, pytest.param(700, marks=pytest.mark.sweep)])
def test_larger_ones_against_the_engine(count):
    exact = 0
    for graph in [*some("random", 8, count), *some("banded", 12, count), *some("upsets", 20, count)]:
        found, proved = run(graph, None, steps=20_000).nu, solve(graph, triangles=True).nu
        assert found.lower <= proved.lower == proved.upper <= found.upper
        exact += found.exact
    assert exact > 2 * count


def test_a_no_takes_the_whole_perfect_family_for_3k_colours():
    searched = 0
    for graph in every(6):
        k = nu3(graph) + 1
        arcs = sum(bool(graph.out[v] & graph.into[u]) for u, v in graph.arcs())
        if arcs > 3 * k:
            searched += 1
            members, colours = map(
                int, re.findall(r"(\d+) colourings with ℓ = (\d+)", search(graph, k, Budget()).detail)[0]
            )
            assert (members, colours) == (math.comb(arcs - 1, 3 * k - 1), 3 * k)
    assert searched > 5


def test_a_search_that_is_cut_short_does_not_say_no():
    outcome = run(hard("nu-below-tau-1"), 5, steps=1000)
    assert (outcome.nu.reaches(5), outcome.decided_by) == ("unknown", None)
    assert "chance that a solution was missed" in outcome.detail


def test_a_longer_cycle_does_not_count():
    found = solve(hard("needs-a-4-cycle"), 3, triangles=True, method="colour-coding")
    assert (found.answer, found.triangles, found.certified) == ("no", True, False)
