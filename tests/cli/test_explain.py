import pytest

from tests.support import hard, random_graph
from tourpack_ilp.api import solve
from tourpack_ilp.cli import solve as command
from tourpack_ilp.cli.explain import explain
from tourpack_ilp.formats.graphs.digraph6 import decode
from tourpack_ilp.graph import Graph

HARD = hard("nu-below-tau-1")  # ν = 4 and τ = 5
SIX_UPSETS = decode("&M^zqv{^~R^o^kB~S^o@{@^_Bo?[GB??O??")
ONE_UPSET = Graph(tuple((1 << 5) - (2 << u) for u in range(5))).flipped([(0, 4)])


@pytest.mark.parametrize("method", ["dag-paths", "colour-coding"])
@pytest.mark.parametrize(
    ("graph", "k", "step", "decider"),
    [
        (HARD, 0, "finds k = 0", "triangles"),
        (HARD, 2, "finds k = 2", "triangles"),
        (HARD, 5, "6(k−1) = 24", "the search"),
        (HARD, None, "Take k = 5", "method"),
        (HARD, 6, "The kernel has 7 ≤ 12(k−1) = 60", "a feedback arc set"),
        (ONE_UPSET, 2, "Rule 2 reverses 1 back arc", "the kernel"),
        (SIX_UPSETS, 7, "Rule 1 deletes", "a feedback arc set"),
    ],
)
def test_a_run_of_the_paper_is_retold(method, graph, k, step, decider):
    heading, *steps, decision = explain(solve(graph, k, method=method))
    assert heading.startswith("The run")
    assert any(step in line for line in steps)
    assert decision.startswith(f"Decided by {decider}")


def test_steps_that_were_not_taken_are_not_told_as_the_run():
    lines = explain(solve(HARD, 2, method="dag-paths", shortcuts=False))
    assert "--no-shortcuts skipped them" in lines[0]
    assert lines[-1].startswith("Decided by the search")

    lines = explain(solve(HARD, 5, method="dag-paths", time_limit=0))
    assert "cut the run short" in lines[0]
    assert lines[-1].startswith("Undecided")

    lines = explain(solve(HARD, 2))
    assert "method auto did not take them" in lines[0]
    assert lines[-1].startswith("Decided by method auto")


def test_the_paper_has_nothing_to_say_of_other_graphs():
    assert "tournaments alone" in explain(solve(random_graph(6, 1, density=0.6)))[0]


def test_the_explanation_has_what_is_left_of_the_time_limit(monkeypatch):
    _, steps = command._solved(HARD, explained=True, time_limit=0)
    assert any("No rule applies" in step for step in steps)
    monkeypatch.setattr(command, "_EXPLAIN_SECONDS", 0)
    assert "No rule applies" in command._solved(HARD, explained=True, time_limit=600)[1][-2]
    *_, last, decision = command._solved(HARD, explained=True, time_limit=0)[1]
    assert "raise --time-limit" in last
    assert decision.startswith("Undecided")
