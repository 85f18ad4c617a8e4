"""`regress --digraph`: solvers that must take loops, 2-cycles and missing pairs."""

import json
import shlex

import pytest

from reference import brute_force
from tests.support import tourpack
from tourpack_ilp import Graph, InputError, generate, regress, verify
from tourpack_ilp.harness.regress.suite import fresh_instances


def without_loops(search):
    return lambda n, arcs: search(n, [(u, v) for u, v in arcs if u != v])


def without_2_cycles(search):
    return lambda n, arcs: search(n, [(u, v) for u, v in arcs if u == v or (v, u) not in arcs])


def ranking(n, arcs):
    forward, order = set(arcs) - set(brute_force.smallest_fas(n, arcs)), []
    while rest := [v for v in range(n) if v not in order]:
        order.append(next(v for v in rest if not any((u, v) in forward for u in rest)))
    return order


@pytest.mark.parametrize(
    ("problem", "solver"),
    [
        ("cycles", brute_force.largest_packing),
        ("triangles", brute_force.most_triangles),
        ("fas", brute_force.smallest_fas),
        ("fas", ranking),
        ("decide", lambda n, arcs, k: brute_force.nu(n, arcs) >= k),
        ("kernel", lambda n, arcs, k: (n, arcs, k)),
    ],
)
def test_a_right_solver_passes(problem, solver):
    result = regress(solver, problem=problem, digraph=True, max_n=4)
    assert result, str(result)
    assert {len(cycle) for case in result.cases for cycle in case.graph.short_cycles} == {1, 2}


@pytest.mark.parametrize(
    ("problem", "solver", "arcs"),
    [
        ("cycles", without_loops(brute_force.nu), 1),
        ("cycles", without_2_cycles(brute_force.nu), 2),
        ("fas", without_loops(brute_force.smallest_fas), 1),
        ("fas", without_2_cycles(brute_force.smallest_fas), 2),
        ("triangles", without_2_cycles(brute_force.nu3), 4),
    ],
)
def test_overlooking_a_short_cycle_is_caught_only_on_digraphs(problem, solver, arcs):
    assert regress(solver, problem=problem, max_n=4)
    assert not regress(solver, problem=problem, digraph=True, max_n=4)
    [failure] = regress(solver, generate("digraph", 7), problem=problem).failures
    assert len(list(failure.graph.all_arcs())) == arcs


def test_inputs_need_the_flag():
    pairs = [(0, 1), (1, 0), (2, 2)]
    assert [case.value for case in regress(brute_force.nu, pairs, digraph=True).cases] == [2]
    with pytest.raises(InputError, match="digraph"):
        regress(brute_force.nu, pairs)


def test_fuzzing_draws_digraphs_only_when_asked():
    for digraph in (False, True):
        stream = fresh_instances(9, 0, digraph)
        assert any(next(stream).short_cycles for _ in range(30)) == digraph


def test_a_saved_digraph_replays_and_is_kept_from_other_solvers(tmp_path):
    graph = Graph.from_arcs(2, [(0, 1), (1, 0)], digraph=True)
    [failure] = regress("echo 0", graph, failures=tmp_path).failures
    record = json.loads((failure.folder / "failure.json").read_text())
    assert (record["version"], (failure.folder / "input.txt").read_text()) == (2, "2 2\n0 1\n1 0\n")
    assert verify(failure.folder / "certificate.json", graph).reason == "proves nu = 1"
    assert tourpack(*shlex.split(record["replay"])[1:], "--shrink-time", 0).returncode == 1
    other = regress(lambda n, arcs: 0, max_n=2, failures=tmp_path)
    assert other and "1 saved failure with loops or 2-cycles" in other.notes[0]
    assert regress(lambda n, arcs: 0, max_n=2, failures=tmp_path, digraph=True).cases[0].verdict == "wrong"
