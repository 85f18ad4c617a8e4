"""τ against the brute force, igraph's exact method and the outside data."""

import math

import igraph
import pytest

from reference import brute_force
from tests.engine.steps import only
from tests.support import DATA, expected_rows, hard, random_graph
from tourpack_ilp import Bounds, checker, fas, read, verify
from tourpack_ilp.corpus.generators import generate
from tourpack_ilp.engine import tuning
from tourpack_ilp.engine.shared.annealing import Annealer


def assert_ranks(graph, tau):
    ranking = fas(graph)
    assert ranking.tau == Bounds(tau, tau)
    place = {label: i for i, label in enumerate(ranking.order)}
    upsets = {arc for arc in map(graph.named, graph.arcs()) if place[arc[0]] > place[arc[1]]}
    assert set(ranking.arcs) == upsets
    assert len(upsets) == tau
    assert verify(ranking.certificate, graph)
    assert ranking.certified
    assert ranking.certificate["tau"] == {"lower": tau, "upper": tau}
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


def test_the_tree_alone(monkeypatch):
    """Without the recurrence and the annealing, the tree has to find the ranking as well as the bound."""
    monkeypatch.setattr(tuning, "SMALL", 2)
    monkeypatch.setattr(tuning, "RECURRENCE_UP_TO", 0)
    monkeypatch.setattr(Annealer, "cooling", lambda _, start, *rest: iter([(start, 1000)]))
    for graph in [hard("tau-minus-nu-2"), *(random_graph(13, seed, 0.8) for seed in range(8))]:
        assert_ranks(graph, by_igraph(graph))


def test_version_2_is_written_only_where_it_is_needed():
    names = {"needs-a-4-cycle": 3, "nu-below-tau-1": 5, "tau-minus-nu-2": 15}
    assert [assert_ranks(hard(name), tau).certificate["version"] for name, tau in names.items()] == [1, 1, 2]


def test_what_only_the_recurrence_proves_is_not_certified(monkeypatch):
    monkeypatch.setattr(checker, "MAX_DEPTH", 0)
    ranking = fas(hard("tau-minus-nu-2"))
    assert (ranking.tau, ranking.certified) == (Bounds(15, 15), False)
    assert "subset recurrence" in ranking.detail
    assert ranking.certificate["tau"] == {"lower": 14, "upper": 15}


def test_a_tree_that_is_cut_short_proves_more_than_its_root(monkeypatch):
    """LOLIB gives 92 for this tournament, whose LP is a third of its 253 arcs."""
    monkeypatch.setattr(tuning, "MOST_SIZE", 60_000)
    only(monkeypatch, "lp", "tree", work=1e9)
    tau = fas(next(generate("paley", 23)), time_limit=math.inf).tau
    assert 85 < tau.lower < 92 <= tau.upper


def test_one_seed_gives_one_tree():
    graph = next(generate("paley", 11))
    assert fas(graph, seed=3, winners=True).certificate == fas(graph, seed=3, winners=True).certificate


@pytest.mark.parametrize("seconds", [0, 0.1])
def test_a_time_out_gives_a_true_interval(seconds):
    ranking = fas(hard("lp-gap-30"), time_limit=seconds)
    assert ranking.tau.overlaps(Bounds(49, 49))
    assert ranking.certified or ranking.tau.exact


@pytest.mark.parametrize("row", [row for row in expected_rows() if row["tau"]], ids=lambda row: row["file"])
def test_outside_data(row):
    assert_ranks(read(DATA / row["file"], ties="drop"), int(row["tau"]))


def _published():
    """The rows with a known τ. Those that take more than a moment are sweeps."""
    slow = ("random-30", "sgb", "t2d", "00011-00000002")
    for folder in ("tau", "weighted"):
        for row in expected_rows(folder):
            if row.get("group", "target") == "target":
                marks = [pytest.mark.sweep] * any(name in row["file"] for name in slow)
                yield pytest.param(folder, row["file"], int(row.get("tau") or row["tau_upper"]), marks=marks)


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize(("folder", "name", "tau"), list(_published()))
def test_published_values(folder, name, tau):
    graph = read(DATA / folder / name, ties="drop", weighted=folder == "weighted")
    ranking = fas(graph, weighted=folder == "weighted", time_limit=600)
    assert (ranking.tau, ranking.certified) == (Bounds(tau, tau), True)
    assert verify(ranking.certificate, graph)
