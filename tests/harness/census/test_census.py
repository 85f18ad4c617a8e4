import json
import os
import signal
import subprocess
from collections import Counter
from fractions import Fraction

import pytest
import typer
from typer.testing import CliRunner

from reference import brute_force
from tests.support import hard, random_graph
from tests.workers import chores
from tourpack_ilp import api
from tourpack_ilp.certificate import Evidence
from tourpack_ilp.cli.census import census
from tourpack_ilp.corpus.generators import generate
from tourpack_ilp.engine import small
from tourpack_ilp.errors import InputError, SolverError
from tourpack_ilp.formats.graphs import digraph6
from tourpack_ilp.harness import census as counting
from tourpack_ilp.harness.census.checkpoint import opened_state
from tourpack_ilp.results import Bounds
from tourpack_ilp.workers.executor import Lost

SMALL = [graph.digraph6() for n in range(1, 7) for graph in generate("all", n)]
GAPS = [hard(name).digraph6() for name in ("nu-below-tau-1", "nu-below-tau-2", "tau-minus-nu-2")]


def stream(lines):
    return "".join(f"{line}\n" for line in lines)


def by_brute_force(line):
    graph = digraph6.decode(line)
    arcs = list(graph.arcs())
    return brute_force.nu(graph.n, arcs), brute_force.tau(graph.n, arcs)


def table(record):
    return {(row["nu"], row["tau"]): row["count"] for row in record["counts"]}


@pytest.fixture
def run(tmp_path, monkeypatch):
    """The command on these lines, with the work done in this process: the executor has its own tests."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(counting, "run_ordered", lambda work, items, **_: ((item, work(item)) for item in items))
    app = typer.Typer()
    app.command()(census)

    def invoke(lines, *arguments, source="in.d6"):
        if lines is not None:
            (tmp_path / source).write_text(stream(lines))
        return CliRunner().invoke(app, [source, *arguments], catch_exceptions=False)

    return invoke


def test_counts_equal_the_brute_force(run, tmp_path):
    lines = SMALL + GAPS[:2]
    result = run(lines, "--json")
    record = json.loads(result.stdout)
    assert result.exit_code == 0
    assert table(record) == Counter(map(by_brute_force, lines))
    assert (record["instances"], record["certified"], record["complete"]) == (78, 78, True)
    assert os.listdir(tmp_path) == ["in.d6"]


def test_extreme_cases_are_saved_and_stale_ones_removed(run, tmp_path):
    record = json.loads(run(SMALL + GAPS, "--save", "out", "--json").stdout)
    assert (tmp_path / "out/nu-below-tau.d6").read_text() == stream(GAPS)
    ratios = {
        line: Fraction(api.fas(g).tau.upper, api.solve(g).nu.lower) for line in GAPS for g in [digraph6.decode(line)]
    }
    widest = [line for line in GAPS if ratios[line] == max(ratios.values())]
    assert len(widest) < len(GAPS) < record["certified"]
    assert (tmp_path / "out/largest-ratio.d6").read_text() == stream(widest)
    with pytest.raises(InputError, match="is also an input"):
        run(None, "--save", "out", source="out/nu-below-tau.d6")
    run(SMALL, "--save", "out")
    assert os.listdir(tmp_path / "out") == []


def test_a_missing_input_gives_no_table_and_spares_the_saved_files(run, tmp_path):
    run(GAPS, "--save", "out")
    result = run(None, "--save", "out", "--json", source="typo.d6")
    assert (result.exit_code, result.stdout) == (2, "")
    assert (tmp_path / "out/nu-below-tau.d6").read_text() == stream(GAPS)


def test_an_empty_part_gives_an_empty_table_and_a_note(run, tmp_path):
    run(GAPS, "--save", "out")
    result = run([], "--save", "out")
    assert (result.exit_code, result.stdout.split()[:5]) == (0, ["ν", "τ", "count", "Instances:", "0."])
    assert "in.d6: empty" in result.stderr
    assert (tmp_path / "out/nu-below-tau.d6").read_text() == stream(GAPS)
    for _ in range(2):
        result = run([], "--json", "--checkpoint", "c")
        record = json.loads(result.stdout)
        assert (result.exit_code, record["complete"], record["instances"], record["counts"]) == (0, True, 0, [])


def test_an_empty_part_among_others_hides_nothing(run, tmp_path):
    (tmp_path / "parts").mkdir()
    (tmp_path / "parts/0.d6").touch()
    (tmp_path / "parts/1.d6").write_text(stream(SMALL))
    result = run(None, "--json", "--checkpoint", "c", source="parts")
    assert (result.exit_code, json.loads(result.stdout)["certified"]) == (0, len(SMALL))
    assert run([], "typo.d6").exit_code == 2
    with pytest.raises(InputError, match="for another input"):
        run([], "--checkpoint", "c")


def test_the_unproved_are_counted_apart_and_saved_without_overwriting(run, tmp_path):
    large = random_graph(60, 0).digraph6()
    result = run([SMALL[0], large], "--time-limit", "0", "--json")
    record = json.loads(result.stdout)
    assert result.exit_code == 3
    assert (record["instances"], record["certified"], record["unproved"], table(record)) == (2, 1, 1, {(0, 0): 1})
    assert "in.d6:2: unproved" in result.stderr
    run(None, "--time-limit", "0", source="census-unproved.d6")
    assert [path.read_text() for path in tmp_path.glob("census-unproved*.d6")] == [stream([large])] * 2


def test_only_the_checker_s_word_puts_an_instance_in_the_table(run, monkeypatch):
    forged = Evidence(Bounds(0, 0), Bounds(0, 0), [], [])
    monkeypatch.setattr(small, "small_evidence", lambda *_: forged)
    result = run(SMALL[:3], "--json")
    assert (result.exit_code, json.loads(result.stdout)["counts"]) == (1, [])
    monkeypatch.setattr(api, "values", lambda *_, **__: (Bounds(3, 3), Bounds(3, 3), False))
    assert "τ is certified for 0; for the other 3" in run(SMALL[:3]).stdout


def test_a_rejected_answer_fails_the_census(run, monkeypatch, tmp_path):
    def reject(*_, **__):
        raise SolverError("two cycles share an arc")

    monkeypatch.setattr(api, "values", reject)
    result = run(GAPS, "--save", "out")
    assert result.exit_code == 1
    assert "3 FAILED a check" in result.stdout
    assert (tmp_path / "out/unproved.d6").read_text() == stream(GAPS)


def test_a_lost_instance_is_reported_and_saved(run, monkeypatch, tmp_path):
    def lose_line_9(work, items, **_):
        return ((item, Lost("the worker died") if item.number == 9 else work(item)) for item in items)

    monkeypatch.setattr(counting, "run_ordered", lose_line_9)
    result = run(SMALL, "--json")
    record = json.loads(result.stdout)
    assert (result.exit_code, record["lost"], record["certified"]) == (3, 1, len(SMALL) - 1)
    assert "in.d6:9: lost: the worker died" in result.stderr
    assert (tmp_path / "census-unproved.d6").read_text() == stream([SMALL[8]])


def test_a_bad_line_is_reported_and_still_counts_against_a_resumed_run(run):
    lines = [*SMALL[:5], "&oops", *SMALL[5:]]
    first, again = run(lines, "--checkpoint", "c", "--json"), run(lines, "--checkpoint", "c", "--json")
    assert "in.d6, line 6" in first.stderr
    assert (first.exit_code, again.exit_code) == (2, 2)
    assert first.stdout == again.stdout
    assert json.loads(again.stdout)["instances"] == len(SMALL)


def test_a_checkpoint_skips_what_it_counted_and_drops_cases_written_after_it(run, tmp_path, monkeypatch):
    lines = [GAPS[0], *SMALL, GAPS[1]]
    run(lines[:10], "--checkpoint", "c")
    with (tmp_path / "c.cases").open("a") as cases:
        cases.write(f"4,5 {GAPS[1]}\n4,5 &F")
    solved, solve = [], api.values
    monkeypatch.setattr(api, "values", lambda graph, **limits: solved.append(graph) or solve(graph, **limits))
    resumed = run(lines, "--checkpoint", "c", "--save", "out", "--json")
    assert [graph.digraph6() for graph in solved] == lines[10:]
    assert resumed.stdout == run(lines, "--json").stdout
    assert (tmp_path / "out/nu-below-tau.d6").read_text() == stream(GAPS[:2])


@pytest.mark.parametrize("other", [SMALL[::-1], SMALL[:-1], [*SMALL[:40], GAPS[0], *SMALL[41:]]])
def test_a_checkpoint_refuses_another_input_and_stays_as_it_was(run, tmp_path, other):
    run(SMALL, "--checkpoint", "c")
    before = (tmp_path / "c").read_text()
    with pytest.raises(InputError, match="for another input"):
        run(other, "--checkpoint", "c")
    assert (tmp_path / "c").read_text() == before


@pytest.mark.parametrize(
    ("name", "damage", "cause"),
    [
        ("c", lambda _: "my thesis", "not a census checkpoint"),
        ("c", lambda text: text.replace('"version": 1', '"version": 3'), "version 3"),
        ("c", lambda text: text.replace('"count": 1', '"count": 7'), "damaged"),
        ("c.cases", lambda text: text[:-1], "c.cases is missing or damaged"),
    ],
)
def test_a_damaged_checkpoint_is_refused_and_left_alone(run, tmp_path, name, damage, cause):
    run(GAPS, "--checkpoint", "c")
    path = tmp_path / name
    path.write_text(damaged := damage(path.read_text()))
    with pytest.raises(InputError, match=cause):
        run(GAPS, "--checkpoint", "c")
    assert path.read_text() == damaged


def test_a_checkpoint_is_no_input_and_has_one_user(run, tmp_path):
    with pytest.raises(InputError, match="is also an input"):
        run(SMALL, "--checkpoint", "in.d6")
    with pytest.raises(InputError, match="folder that is an input"):
        run(None, "--checkpoint", "c", source=".")
    with opened_state(tmp_path / "c", [], "error"), pytest.raises(InputError, match="another census"):
        run(SMALL, "--checkpoint", "c")


@pytest.mark.sweep
def test_real_workers_resume_after_a_kill_and_after_ctrl_c(tmp_path):
    block, rounds = SMALL + GAPS[:2], 0
    checkpoint = tmp_path / "c"
    command = ["-m", "tourpack_ilp", "census", "-", "--json", "--checkpoint", checkpoint, "--save", tmp_path]

    def counted():
        return json.loads(checkpoint.read_text())["tally"]["instances"] if checkpoint.exists() else 0

    def stop_in_mid_run(number):
        """Feed blocks until the checkpoint moves on. The input stays open, so the run cannot have finished."""
        nonlocal rounds
        start, fed = counted(), 0
        with chores.python(*command, "-j1", stdin=subprocess.PIPE) as process:

            def feed():
                nonlocal fed
                fed += 1
                process.stdin.write(stream(block))
                process.stdin.flush()
                return counted() > start + len(block)

            chores.wait_until(feed)
            rounds = max(rounds, fed + 1)
            os.killpg(process.pid, number)
            return *process.communicate(), process.returncode

    assert stop_in_mid_run(signal.SIGKILL)[2] == -signal.SIGKILL
    output, errors, status = stop_in_mid_run(signal.SIGINT)
    assert (status, json.loads(output)["complete"], json.loads(output)["instances"]) == (3, False, counted())
    assert [line.split(":")[0] for line in errors.splitlines() if "saved" not in line] == [
        str(checkpoint),
        "Interrupted",
    ]
    with chores.python(*command, "-j2", stdin=subprocess.PIPE) as process:
        record = json.loads(process.communicate(stream(block) * rounds)[0])
    assert process.returncode == 0
    assert table(record) == {pair: count * rounds for pair, count in Counter(map(by_brute_force, block)).items()}
    assert (tmp_path / "nu-below-tau.d6").read_text() == stream(GAPS[:2]) * rounds


def triples(record):
    return {(row["nu3"], row["nu"], row["tau"]): row["count"] for row in record["counts"]}


def triple_by_brute_force(line):
    graph = digraph6.decode(line, digraph=True)
    return tuple(search(graph.n, graph.all_arcs()) for search in (brute_force.nu3, brute_force.nu, brute_force.tau))


def saved_lines(folder):
    return {path.name: path.read_text().split() for path in folder.iterdir()}


def test_triangles_are_counted_and_their_extremes_saved(run, tmp_path):
    lines = GAPS[:2] + SMALL  # the first extremes are overtaken
    rows = {line: triple_by_brute_force(line) for line in lines}
    assert triples(json.loads(run(lines, "--triangles", "--json").stdout)) == Counter(rows.values())
    text = run(lines, "--triangles", "--save", "out").stdout
    assert "With ν₃ < ν: 3. Largest ν − ν₃: 1. Largest τ/ν₃: 3/2." in text
    saved = saved_lines(tmp_path / "out")
    assert saved["largest-triangle-gap.d6"] == [line for line, (nu3, nu, _) in rows.items() if nu - nu3 == 1]
    assert saved["largest-triangle-ratio.d6"] == [
        line for line, (nu3, _, tau) in rows.items() if 2 * tau == 3 * nu3 > 0
    ]
    assert saved["nu-below-tau.d6"] == GAPS[:2]


def test_a_census_of_triangles_resumes_but_not_as_another_kind(run, tmp_path):
    lines = GAPS[:2] + SMALL
    whole = run(lines, "--triangles", "--json", "--save", "whole").stdout
    run(lines[:30], "--triangles", "--checkpoint", "c.json")
    with pytest.raises(InputError, match="of a census with --triangles"):
        run(lines, "--checkpoint", "c.json")
    assert run(lines, "--triangles", "--json", "--save", "parts", "--checkpoint", "c.json").stdout == whole
    assert saved_lines(tmp_path / "parts") == saved_lines(tmp_path / "whole")


def test_an_open_nu3_stays_out_of_the_table(run, monkeypatch):
    monkeypatch.setattr(api, "triangle_value", lambda graph, **_: Bounds(3, 4))
    result = run(GAPS[:1], "--triangles", "--json")
    assert (result.exit_code, json.loads(result.stdout)["counts"]) == (3, [])
    assert "ν₃ = 3..4, ν = 4, τ = 5" in result.stderr


def test_digraphs_are_counted_as_they_are(run):
    graphs = [*generate("all-semicomplete", 4), *generate("all-bipartite", 5), *generate("digraph", 5, 30)]
    lines = [graph.digraph6() for graph in graphs]
    result = run(lines, "--digraph", "--triangles", "--json")
    assert (result.exit_code, triples(json.loads(result.stdout))) == (0, Counter(map(triple_by_brute_force, lines)))
    assert "With a cycle but no triangle" in run(lines, "--digraph", "--triangles").stdout
    assert run(lines, "--ties", "drop").exit_code == 2


def test_a_checkpoint_knows_whether_its_lines_were_digraphs(run):
    run(SMALL, "--ties", "drop", "--checkpoint", "c.json")
    with pytest.raises(InputError, match="--digraph has changed"):
        run(SMALL, "--digraph", "--checkpoint", "c.json")
