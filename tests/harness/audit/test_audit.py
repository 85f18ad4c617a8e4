"""The audit on real tournaments, and with a wrong answer planted in each thing that it checks."""

import itertools
import statistics
from dataclasses import replace

import networkx as nx
import pytest

from reference import brute_force
from tests.support import DATA, expected_rows, hard, random_graph
from tourpack_ilp import Bounds, Graph, api, audit, checker, read
from tourpack_ilp.harness.audit.bound_checks import nu_at_most_tau
from tourpack_ilp.harness.audit.coin_flips import coin_flips
from tourpack_ilp.harness.audit.opinion_checks import Claim
from tourpack_ilp.harness.audit.verdicts import Fault
from tourpack_ilp.limits import Deadline
from tourpack_ilp.opinions import cpsat, mip
from tourpack_ilp.paper import linear_bound


def verdicts(result):
    return {check.name: check.verdict for check in result.checks}


def failed(graph):
    result = audit(graph)
    assert result.verdict == "fail"
    return {name for name, verdict in verdicts(result).items() if verdict == "fail"}


def spoil_the_search(monkeypatch, change):
    honest = api.prove
    monkeypatch.setattr(api, "prove", lambda *arguments, **options: change(honest(*arguments, **options)))


def test_every_check_runs_on_a_small_tournament():
    result = audit(hard("nu-below-tau-1"))
    assert (result.verdict, result.nu, result.tau) == ("pass", Bounds(4, 4), Bounds(5, 5))
    assert list(verdicts(result).values()) == ["pass"] * 12
    assert [check["scope"] for check in result.to_json()["checks"]] == ["whole"] * 12


@pytest.mark.parametrize("n", range(4))
def test_the_smallest_tournaments(n):
    assert audit(random_graph(n, 0)).verdict == "pass"


def test_with_missing_pairs_the_bound_is_checked_on_the_graph_and_the_rest_on_its_completion():
    result = audit(nx.DiGraph([("a", "b"), ("b", "c"), ("c", "d"), ("d", "a")]))
    assert (result.verdict, result.nu) == ("pass", Bounds(1, 1))
    assert result.passed_on("whole") == ["certificate", "nu-at-most-tau", "cp-sat", "mip", "theorem-4", "tau-ilp"]
    assert len(result.passed_on("completion")) == 6
    witness = {"k": 1, "size": 1, "bound": 2, "missing_pairs": 2, "upsets": 1, "upsets_bound": 2}
    assert result.to_json()["theorem_4"] == witness


def test_a_time_out_is_inconclusive_and_still_checks_theorem_4():
    result = audit(random_graph(60, 0), time_limit=0)
    assert result.verdict == "inconclusive"
    assert [verdicts(result)[name] for name in ("theorem-4", "cp-sat", "mip")] == ["pass", "skipped", "skipped"]
    assert result.nu.upper > result.tau.lower
    assert "nu-at-most-tau" in result.passed_on("whole")


def test_on_a_large_graph_theorem_4_does_not_wait_for_the_search(monkeypatch):
    def slow(proof):
        monkeypatch.setattr(Deadline, "remaining", 0.0)
        return proof

    spoil_the_search(monkeypatch, slow)
    result = audit(Graph(tuple((1 << 400) - (2 << u) for u in range(400))).flipped([(0, 399)]))
    assert [verdicts(result)[name] for name in ("theorem-4", "theorem-2")] == ["pass", "skipped"]


LIES = {
    "one too few": lambda outcome: replace(outcome, cycles=outcome.cycles[1:], upper=len(outcome.cycles) - 1),
    "one too many": lambda outcome: replace(outcome, cycles=outcome.cycles + outcome.cycles[:1], upper=99),
    "a crash": lambda outcome: 1 / 0,
}


@pytest.mark.parametrize("lie", LIES)
@pytest.mark.parametrize(("name", "module"), [("cp-sat", cpsat), ("mip", mip)])
def test_a_wrong_method_fails(monkeypatch, name, module, lie):
    honest = module.solve
    monkeypatch.setattr(module, "solve", lambda *arguments, **options: LIES[lie](honest(*arguments, **options)))
    assert failed(hard("nu-below-tau-1")) == {name}


FORGERIES = {
    "a wrong bound": lambda proof: proof | {"nu": {"lower": 3, "upper": 3}, "cycles": proof["cycles"][:3]},
    "a wrong packing": lambda proof: proof | {"cycles": proof["cycles"][:1] * 4},
}


@pytest.mark.parametrize("forgery", FORGERIES)
def test_a_proof_that_the_checker_rejects_fails(monkeypatch, forgery):
    honest = checker.check
    monkeypatch.setattr(checker, "check", lambda proof, *more: honest(FORGERIES[forgery](proof), *more))
    assert failed(hard("nu-below-tau-1")) == {"certificate"}


def test_a_wrong_tau_fails(monkeypatch):
    spoil_the_search(monkeypatch, lambda proof: replace(proof, tau=replace(proof.tau, lower=0)))
    assert failed(hard("nu-below-tau-1")) == {"nu-at-most-tau"}


@pytest.mark.parametrize(
    ("cycles", "fault"), [([(0, 1, 2)] * 2, "only 1 of the 2 cycles"), ([(0, 1, 2)], "the packing has 1 cycles")]
)
def test_with_open_intervals_the_packing_is_held_against_the_ranking(cycles, fault):
    graph = Graph.from_arcs(5, [(0, 1), (1, 2), (2, 0), (2, 3), (3, 4), (4, 2), (3, 1)])
    with pytest.raises(Fault, match=fault):
        nu_at_most_tau(Claim(graph, Bounds(2, 3), cycles, range(5)), Bounds(2, 3))


def test_a_wrong_feedback_arc_set_fails(monkeypatch):
    honest = linear_bound.tightest_fas
    monkeypatch.setattr(linear_bound, "tightest_fas", lambda g: replace(honest(g), subgraph=Graph((0,) * g.n)))
    assert "theorem-4" in failed(hard("nu-below-tau-1"))


def test_coin_flips_match_the_mean_over_all_orientations():
    graph = random_graph(6, 3, density=0.7)
    arcs = list(graph.arcs())
    flips = itertools.product([False, True], repeat=len(arcs))
    taus = [brute_force.tau(6, graph.flipped(itertools.compress(arcs, flip)).arcs()) for flip in list(flips)[::7]]
    chance = [coin_flips(graph, Deadline(), seed) for seed in range(20)]
    assert statistics.mean(flips.mean for flips in chance) == pytest.approx(statistics.mean(taus), abs=0.2)
    assert coin_flips(graph, Deadline(0), 0) is None


def costly(row):
    is_closed_election = row["file"].startswith("preflib/0") and row["nu_lower"] == row["nu_upper"]
    return not (is_closed_election and row["tournament"] == "yes") and int(row["nu_upper"]) > 10


@pytest.mark.parametrize(
    "row",
    [pytest.param(row, id=row["file"], marks=[pytest.mark.sweep] * costly(row)) for row in expected_rows()],
)
def test_no_check_is_skipped_on_real_files(row):
    result = audit(read(DATA / row["file"], ties="drop"))
    assert set(verdicts(result).values()) == {"pass"}
    assert result.nu.overlaps(Bounds(int(row["nu_lower"]), int(row["nu_upper"])))
    assert result.verdict == "pass" or row["nu_lower"] != row["nu_upper"]
    assert "cp-sat" in result.passed_on("whole") or not result.nu.exact
    assert not row["tau"] or result.tau.lower <= int(row["tau"]) <= result.tau.upper
    assert str(result.tau) == row["tau"] or not row["tau"] or row["file"].startswith("hard/")


@pytest.mark.parametrize("seed", range(3))
def test_a_digraph_is_checked_without_its_loops_and_2_cycles(seed):
    rest = random_graph(6, seed, density=0.7)
    pair = next((u, v) for u, v in itertools.combinations(range(6), 2) if not (rest.out[u] | rest.into[u]) >> v & 1)
    result = audit(nx.DiGraph([*rest.arcs(), pair, pair[::-1], (0, 0)]), digraph=True)
    nu, tau = brute_force.nu(6, rest.arcs()) + 2, brute_force.tau(6, rest.arcs()) + 2
    assert (result.verdict, result.nu, result.tau) == ("pass", Bounds(nu, nu), Bounds(tau, tau))
    assert set(verdicts(result).values()) == {"pass"}
    assert all(check.detail.startswith("without loops and 2-cycles, ") for check in result.checks[1:])


def test_the_ranking_puts_the_better_record_first():
    arcs = [("one win", "a"), *(("three wins", loser) for loser in "bcd"), ("two wins", "e"), ("two wins", "f")]
    assert audit(nx.DiGraph(arcs)).order[:3] == ("three wins", "two wins", "one win")


def test_many_small_components_get_a_second_opinion_on_the_whole():
    squares = [(4 * i + v, 4 * i + (v + 1) % 4) for i in range(0, 1000, 50) for v in range(4)]
    result = audit(Graph.from_arcs(4000, squares))
    assert (result.nu, set(verdicts(result).values())) == (Bounds(20, 20), {"pass"})
    assert result.passed_on("whole") == ["certificate", "nu-at-most-tau", "cp-sat", "mip", "theorem-4", "tau-ilp"]


@pytest.mark.sweep
@pytest.mark.parametrize("path", sorted(DATA.glob("large/*.soi")) if DATA else [], ids=lambda path: path.name)
def test_no_check_is_skipped_on_a_large_election(path):
    assert set(verdicts(audit(read(path, ties="drop"))).values()) == {"pass"}
