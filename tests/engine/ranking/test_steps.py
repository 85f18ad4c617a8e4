"""τ against the brute force, igraph's exact method and the outside data."""

import igraph
import pytest

from reference import brute_force
from tests.support import DATA, expected_rows, hard, random_graph
from tourpack_ilp import Bounds, fas, read, verify
from tourpack_ilp.corpus.generators import generate
from tourpack_ilp.engine import tuning
from tourpack_ilp.engine.ranking import steps
from tourpack_ilp.engine.shared import part


def assert_ranks(graph, tau):
    ranking = fas(graph)
    assert ranking.tau == Bounds(tau, tau)
    place = {label: i for i, label in enumerate(ranking.order)}
    upsets = {arc for arc in map(graph.named, graph.arcs()) if place[arc[0]] > place[arc[1]]}
    assert set(ranking.arcs) == upsets
    assert len(upsets) == tau
    assert verify(ranking.certificate, graph)
    assert ranking.certified == (ranking.certificate["tau"]["lower"] == tau)
    return ranking


def by_igraph(graph):
    return len(igraph.Graph(n=graph.n, edges=list(graph.arcs()), directed=True).feedback_arc_set(method="ip"))


def test_all_tournaments_up_to_7():
    for graph in (graph for n in range(1, 8) for graph in generate("all", n)):
        assert_ranks(graph, brute_force.tau(graph.n, graph.arcs()))


@pytest.mark.parametrize(("n", "density"), [(14, 1), (26, 0.3), (40, 0.15)])
def test_against_igraph(n, density):
    for seed in range(4):
        graph = random_graph(n, seed, density)
        assert_ranks(graph, by_igraph(graph))


def test_lazy_cycle_constraints_alone(monkeypatch):
    """Without the recurrence and the annealing, the MIP has to find the ranking as well as the bound."""
    monkeypatch.setattr(tuning, "SMALL", 2)
    monkeypatch.setattr(tuning, "RECURRENCE_UP_TO", 0)
    monkeypatch.setattr(steps, "_anneal", lambda *_: None)
    for module in (part, steps):
        monkeypatch.setattr(module, "improve_order", lambda _, start, *rest: start)
    graphs = [hard("tau-minus-nu-2"), *(random_graph(13, seed, 0.8) for seed in range(8))]
    details = [assert_ranks(graph, by_igraph(graph)).detail for graph in graphs]
    assert "HiGHS" in details[0]


def test_what_only_the_recurrence_proves_is_not_certified():
    ranking = assert_ranks(hard("tau-minus-nu-2"), 15)
    assert not ranking.certified
    assert "subset recurrence" in ranking.detail
    assert assert_ranks(hard("nu-below-tau-1"), 5).certified


@pytest.mark.parametrize("seconds", [0, 0.1])
def test_a_time_out_gives_a_true_interval(seconds):
    ranking = fas(hard("lp-gap-30"), time_limit=seconds)
    assert ranking.tau.overlaps(Bounds(49, 49))
    assert ranking.certified or ranking.tau.exact


@pytest.mark.parametrize("row", [row for row in expected_rows() if row["tau"]], ids=lambda row: row["file"])
def test_outside_data(row):
    assert_ranks(read(DATA / row["file"], ties="drop"), int(row["tau"]))
