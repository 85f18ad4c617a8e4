"""The audit on real tournaments, and with a wrong answer planted in each thing that it checks."""

from dataclasses import replace

import networkx as nx
import pytest

from tests.support import DATA, expected_rows, hard, random_graph
from tourpack_ilp import Bounds, Graph, audit, read
from tourpack_ilp.engine import driver
from tourpack_ilp.engine.shared import part
from tourpack_ilp.opinions import cpsat, mip
from tourpack_ilp.paper import linear_bound


def verdicts(result):
    return {check.name: check.verdict for check in result.checks}


def failed(graph):
    result = audit(graph)
    assert result.verdict == "fail"
    return {name for name, verdict in verdicts(result).items() if verdict == "fail"}


def test_every_check_runs_on_a_small_tournament():
    result = audit(hard("nu-below-tau-1"))
    assert (result.verdict, result.nu, result.tau) == ("pass", Bounds(4, 4), Bounds(5, 5))
    assert list(verdicts(result).values()) == ["pass"] * 11


@pytest.mark.parametrize("n", range(4))
def test_the_smallest_tournaments(n):
    assert audit(random_graph(n, 0)).verdict == "pass"


def test_other_graphs_skip_the_paper():
    result = audit(nx.DiGraph([("a", "b"), ("b", "c"), ("c", "d"), ("d", "a")]))
    assert (result.verdict, result.nu) == ("pass", Bounds(1, 1))
    assert (verdicts(result)["theorem-4"], verdicts(result)["mip"]) == ("skipped", "pass")


def test_a_time_out_is_inconclusive_and_still_checks_theorem_4():
    result = audit(random_graph(60, 0), time_limit=0)
    assert result.verdict == "inconclusive"
    assert [verdicts(result)[name] for name in ("theorem-4", "cp-sat", "mip")] == ["pass", "skipped", "skipped"]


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


def test_a_wrong_bound_of_the_engine_fails(monkeypatch):
    monkeypatch.setattr(part.Part, "upper", property(lambda self: len(self.cycles)))
    assert "certificate" in failed(hard("nu-below-tau-1"))


def test_a_wrong_packing_of_the_engine_fails(monkeypatch):
    monkeypatch.setattr(part.Part, "named", lambda self, cycles: [(0, 1, 2)] * len(cycles))
    assert "certificate" in failed(hard("needs-a-4-cycle"))


def test_a_wrong_tau_fails(monkeypatch):
    honest = driver.Engine.tau.fget
    monkeypatch.setattr(driver.Engine, "tau", property(lambda self: replace(honest(self), lower=0)))
    assert failed(hard("nu-below-tau-1")) == {"nu-at-most-tau"}


def test_a_wrong_feedback_arc_set_fails(monkeypatch):
    honest = linear_bound.tightest_fas
    monkeypatch.setattr(linear_bound, "tightest_fas", lambda g: replace(honest(g), subgraph=Graph((0,) * g.n)))
    assert "theorem-4" in failed(hard("nu-below-tau-1"))


def in_reach(row):
    return row["file"].startswith("preflib/0") and row["tournament"] == "yes" and row["nu_lower"] == row["nu_upper"]


@pytest.mark.parametrize("row", list(filter(in_reach, expected_rows())), ids=lambda row: row["file"])
def test_preflib(row):
    result = audit(read(DATA / row["file"]))
    assert (result.verdict, str(result.nu)) == ("pass", row["nu_lower"])
    assert str(result.tau) == row["tau"] or not row["tau"]
    assert verdicts(result)["theorem-4"] == "pass"
