"""What `audit` prints and writes."""

import signal
import subprocess
import sys
from dataclasses import replace
from xml.etree import ElementTree

import pytest
from rich.cells import cell_len

from tests.support import ROOT, hard, json_lines, tourpack
from tourpack_ilp import Bounds, Graph, audit
from tourpack_ilp.cli.audit import _audits
from tourpack_ilp.cli.audit_table import Table
from tourpack_ilp.cli.progress import Bar
from tourpack_ilp.report.page import render_report
from tourpack_ilp.results import Check, FasWitness

SEASON = "home,away,home_score,away_score\nA,B,1,0\nB,C,2,0\nC,A,1,0\nA,D,1,1\nB,D,3,0\n"


@pytest.mark.parametrize("command", ["audit", "solve", "fas"])
def test_the_json_says_which_results_were_invented(tmp_path, command):
    (tmp_path / "season.csv").write_text(SEASON)
    [line] = json_lines(tourpack(command, "season.csv", "--ties", "order", "--json", cwd=tmp_path).stdout)
    reading = line["reading"]
    assert list(reading)[:5] == ["format", "summary", "ties", "level_pairs", "notes"]
    assert (reading["ties"], reading["level_pairs"]) == ("order", 2)
    assert reading["summary"].startswith("read as a results table")


def test_the_table_tells_the_completion_from_the_whole(tmp_path, monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    (tmp_path / "season.csv").write_text(SEASON)
    text = tourpack("audit", "season.csv", "--ties", "drop", "--verbose", cwd=tmp_path).stdout
    assert max(map(len, text.splitlines())) <= 80
    flat = " ".join(text.split())
    for told in ("2 level pairs dropped pass 4 1 1 3 ≤ 8 6 6 0", "lemma-1 (completion)", "Coin flips would give"):
        assert told in flat
    assert "Of 12 checks: 6 passed on the whole, 6 on the completion." in text


@pytest.mark.parametrize("verbose", [False, True])
@pytest.mark.parametrize("width", [80, 50])
def test_any_name_and_figure_fits_the_terminal(monkeypatch, capsys, verbose, width):
    monkeypatch.setenv("COLUMNS", str(width))
    result = audit(replace(hard("needs-a-4-cycle"), name="大会/" * 40 + "\x1b[2J"))
    checks = Check("mip", "pass", "word " * 60, scope="part"), Check("cp-sat", "skipped", "x" * 200)
    huge = Bounds(16_000_000, 16_600_000)
    table = Table(verbose)
    table.add(replace(result, nu=huge, tau=huge, checks=checks, theorem_4=FasWitness(10**7, 10**7)), None)
    table.close(1000)
    text = capsys.readouterr().out
    assert max(map(cell_len, text.splitlines())) <= width
    assert "大会/" * 40 + "\\x1b[2J" in "".join(text.split())
    assert "0 passed on the whole, 1 on a part only, 1 skipped." in " ".join(text.split())


def test_a_closed_pipe_still_writes_what_was_finished(tmp_path):
    command = [sys.executable, "-m", "tourpack_ilp", "audit", ROOT / "instances" / "exhaustive" / "n7.d6", "-j", "1"]
    command += ["--junit", "j.xml", "--report", "r.html"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, cwd=tmp_path) as process:
        process.stdout.readline()
        process.stdout.close()
        assert process.stderr.read() == b""
    assert process.returncode == 128 + signal.SIGPIPE
    mark, *finished = ElementTree.parse(tmp_path / "j.xml").iter("testcase")
    assert "cut short" in mark.find("error").get("message")
    assert 1 <= len(finished) < 456
    page = (tmp_path / "r.html").read_text()
    assert "<b>The run was cut short.</b>" in page
    assert page.count('<details class="instance') == len(finished)


class Shown(Bar):
    is_shown = True

    def __init__(self):
        super().__init__()
        self.seen = []
        self.expect = self.describe = self.seen.append


def test_the_bar_shows_the_total_and_then_the_instance_with_its_bounds(tmp_path):
    bar, graphs = Shown(), [replace(hard(name), name=name) for name in ("needs-a-4-cycle", "nu-below-tau-1")]
    assert len(list(_audits(graphs, [str(tmp_path)], bar, {"time_limit": 60, "seed": 0}, 1, None))) == 2
    assert bar.seen[:2] == [2, "needs-a-4-cycle"]
    assert {"needs-a-4-cycle: ν = 3", "nu-below-tau-1: ν = 4"} <= set(bar.seen)


def test_a_bound_beyond_all_arcs_is_called_trivially_met(capsys):
    ring = audit(Graph.from_arcs(6, [(v, (v + 1) % 6) for v in range(6)]))
    for result in (ring, audit(hard("nu-below-tau-1"))):
        Table(verbose=False).add(result, None)
    assert capsys.readouterr().out.count("trivially met") == 1
    assert (
        "6(k−1) + Λ = 9 is trivially met: with Λ = 9 missing pairs, it exceeds the number of arcs, 6"
        in render_report([ring])
    )
