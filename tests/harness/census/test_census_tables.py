"""The recorded tables against the published values, the brute force and the manual."""

from collections import Counter

import pytest

from benchmarks.census import PAGE, TRIANGLE_TABLE, markdown, recorded, triangle_markdown
from reference import brute_force, published
from tourpack_ilp.corpus.generators import generate

COUNTS = recorded()
TRIANGLES = recorded(TRIANGLE_TABLE)


def test_every_size_is_there_and_the_manual_agrees():
    assert set(COUNTS) >= set(range(1, 10))
    assert markdown(COUNTS) in PAGE.read_text(encoding="utf-8")


@pytest.mark.parametrize("n", COUNTS)
def test_totals_and_extremes_are_the_published_ones(n):
    nus, taus = zip(*COUNTS[n], strict=True)
    assert sum(COUNTS[n].values()) == published.TOURNAMENTS[n]
    assert (max(nus), max(taus)) == (published.LARGEST_NU[n], published.LARGEST_TAU[n])


@pytest.mark.parametrize("n", [*range(1, 8), pytest.param(8, marks=pytest.mark.sweep)])
def test_each_count_equals_the_brute_force(n):
    arcs = (list(graph.arcs()) for graph in generate("all", n))
    assert COUNTS[n] == Counter((brute_force.nu(n, each), brute_force.tau(n, each)) for each in arcs)


def test_the_table_of_triangles_has_every_size_and_the_manual_agrees():
    assert set(TRIANGLES) >= set(range(1, 10))
    assert triangle_markdown(TRIANGLES) in PAGE.read_text(encoding="utf-8")


@pytest.mark.parametrize("n", TRIANGLES)
def test_the_table_of_triangles_refines_the_other_and_reaches_the_published_extreme(n):
    pairs = Counter()
    for (_, nu, tau), count in TRIANGLES[n].items():
        pairs[nu, tau] += count
    assert pairs == COUNTS[n]
    assert max(TRIANGLES[n])[0] == published.largest_nu3(n)


@pytest.mark.parametrize("n", [*range(1, 7), *(pytest.param(n, marks=pytest.mark.sweep) for n in (7, 8))])
def test_each_count_of_triangles_equals_the_brute_force(n):
    arcs = (list(graph.arcs()) for graph in generate("all", n))
    searches = (brute_force.nu3, brute_force.nu, brute_force.tau)
    assert TRIANGLES[n] == Counter(tuple(search(n, each) for search in searches) for each in arcs)
