"""What a solver's author meets every day: baselines, saved time-outs, the answer file and the store."""

import json
import time

import pytest

from reference import brute_force
from tests.harness.regress import planted
from tests.support import from_bits, hard, json_lines, tourpack
from tourpack_ilp import InputError, generate, regress
from tourpack_ilp.harness.regress.replies import Finding
from tourpack_ilp.harness.regress.solvers import Attempt, Function
from tourpack_ilp.store import Store


def saved_run(path, result, **changes):
    path.write_text("".join(json.dumps(case.to_json() | changes) + "\n" for case in result.cases))
    return path


def changes(result):
    return [(case.n, case.change) for case in result.cases if case.change]


@pytest.fixture
def too_slow_from(monkeypatch):
    """Makes a function time out on graphs of some size or more, whatever the clock says."""
    run = Function.run

    def plant(n):
        late = Attempt(Finding("timeout", "", "gave no answer"))
        monkeypatch.setattr(
            Function, "run", lambda self, graph, *rest: late if graph.n >= n else run(self, graph, *rest)
        )

    return plant


def test_only_a_new_failure_fails_against_a_baseline(tmp_path):
    options = {"max_n": 5, "failures": tmp_path / "saved"}
    base = saved_run(tmp_path / "base.json", regress(planted.triangles_only, **options), seconds=999)
    same = regress(planted.triangles_only, baseline=base, **options)
    assert same and same.cases[0].name.startswith(str(tmp_path))
    assert set(changes(same)) == {(5, "still fails")}
    mended = regress(brute_force.nu, baseline=base, **options)
    assert mended and set(changes(mended)) == {(5, "mended")}
    worse = regress(lambda n, arcs: planted.triangles_only(n, arcs) if n != 3 else 7, baseline=base, max_n=5)
    assert not worse and changes(worse)[:2] == [(3, "newly fails")] * 2
    assert "2 newly failing" in str(worse)


def test_a_slower_solver_is_listed_and_passes(tmp_path):
    base = saved_run(tmp_path / "base.json", regress(brute_force.nu, max_n=1), seconds=0.001)
    slower = regress(lambda n, arcs: time.sleep(0.11) or 0, max_n=1, baseline=base)
    assert slower and changes(slower) == [(1, "slower")]
    assert slower.cases[0].to_json()["seconds"] >= 0.11


def test_the_command_compares_with_its_own_json(tmp_path):
    words = ("regress", "--solver", "echo 0", "--max-n", 3, "-j", 1, "--json")
    first = tourpack(*words, cwd=tmp_path)
    (tmp_path / "base.json").write_text(first.stdout)
    second = tourpack(*words, "--baseline", "base.json", cwd=tmp_path)
    assert (first.returncode, second.returncode) == (1, 0)
    assert [case["change"] for case in json_lines(second.stdout)].count("still fails") == 2
    assert "0 newly failing" in second.stderr


@pytest.mark.parametrize(
    ("text", "words"),
    [("", "is empty"), ("599 instances: 599 pass", "line 1"), ('{"name": "", "verdict": "", "shrunk": 0}', "another")],
)
def test_a_bad_baseline_is_refused(tmp_path, text, words):
    (tmp_path / "base.json").write_text(text)
    with pytest.raises(InputError, match=words):
        regress(brute_force.nu, baseline=tmp_path / "base.json")


def test_time_outs_keep_their_instances_and_do_not_stop_a_later_run(tmp_path, too_slow_from):
    too_slow_from(12)
    graphs = [generate("banded", n, band=1) for n in (30, 20, 25)]
    result = regress(brute_force.nu, graphs, failures=tmp_path)
    assert [case.shrunk.graph for case in result.cases] == graphs
    later = regress(lambda n, arcs: 0, failures=tmp_path, heuristic=True)
    assert [case.verdict for case in later.cases] == ["timeout"] * 3 + ["pass"] * 599


def test_a_solver_with_an_answer_file_may_log_anything():
    assert regress("sh -c 'echo 7 cycles so far; seq 300000; echo 1 > $0' {out}", from_bits("101"), jobs=1)
    assert regress("sh -c 'test -s $0 && echo 1 > $1' {} {out}", from_bits("101"), jobs=1)
    [failure] = regress("sh -c 'echo 1' {out}", from_bits("101"), jobs=1, shrink_time=0).failures
    assert failure.detail == "wrote no answer to the file {out}"


def test_a_pass_gives_the_command_that_hunts():
    [_, line] = regress(brute_force.tau, problem="fas", max_n=3).notes
    assert "--weighted" in line and "--digraph" in line
    assert line.endswith("tourpack_ilp.regress(solver, problem='fas', hunt=60)")


def test_the_store_gets_the_proof_of_an_input(tmp_path):
    graph = generate("random", 8, seed=77)
    assert regress(brute_force.nu, [graph, hard("needs-a-4-cycle")], store=tmp_path)
    [certificate] = Store(tmp_path).recall(graph)
    assert certificate["nu"]["lower"] == brute_force.nu(8, graph.arcs())
