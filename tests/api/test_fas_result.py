"""What `fas` reports around the search."""

import graphlib
import math
import random

import numpy as np
import pytest

from tests.engine.steps import only
from tests.rankings import best_rankings
from tests.support import random_graph
from tourpack_ilp import Bounds, InputError, fas
from tourpack_ilp.engine import tuning
from tourpack_ilp.engine.ranking.steps import TOO_LARGE


@pytest.mark.parametrize("weighted", [False, True])
def test_the_arcs_of_a_digraph_leave_no_cycle(weighted):
    for seed in range(40):
        rng = random.Random(seed)
        arcs = {(rng.randrange(6), rng.randrange(6)): rng.randint(1, 9) if weighted else 1 for _ in range(14)}
        matrix = np.zeros((6, 6), int)
        matrix[tuple(zip(*arcs, strict=True))] = list(arcs.values())
        tau = best_rankings(matrix)[0] + int(matrix.trace())
        ranking = fas([(*arc, w) if weighted else arc for arc, w in arcs.items()], weighted=weighted, digraph=True)
        cut = {(int(u), int(v)) for u, v in ranking.arcs}
        assert ranking.tau == Bounds(tau, tau)
        assert sum(arcs[arc] for arc in cut) == tau
        graphlib.TopologicalSorter({v: [u for u, head in arcs.keys() - cut if head == v] for v in range(6)}).prepare()


def test_without_the_flag_a_2_cycle_is_refused():
    with pytest.raises(InputError, match="digraph"):
        fas([("a", "b"), ("b", "a")])


def test_it_says_why_more_time_would_not_help(monkeypatch):
    monkeypatch.setattr(tuning, "MOST_SIZE", 1)
    only(monkeypatch, work=1e8)
    ranking = fas(random_graph(26, 0), time_limit=math.inf)
    assert not ranking.tau.exact
    assert TOO_LARGE in ranking.detail
    assert TOO_LARGE in str(ranking)
