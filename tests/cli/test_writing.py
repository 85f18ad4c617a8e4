"""No command loses a file: to a slip on the command line, to a signal, or to a write that fails."""

import os
import signal
import subprocess
import sys
from xml.etree import ElementTree

import pytest

from tests.support import ROOT, hard, tourpack
from tourpack_ilp import verify

DATA = "winner,loser\nA,B\nB,C\nC,A\n"
WRITES = "fas --places --csv", "fas --certificate", "fas --draw", "solve --certificate", "solve --draw"
AUDITS = "audit --report", "audit --junit", "audit --certificate", "audit --table"
PRINTS = "kernel -k 1 a.csv --json", "convert a.csv", "generate random -n 5", "census a.csv"
UNIGNORING = """
import signal
from tourpack_ilp.cli.main import main
for number in (signal.SIGTERM, signal.SIGHUP):
    signal.signal(number, signal.SIG_DFL)
main()
"""
needs_a_full_disk = pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")


def swept(*cases):
    return [pytest.param(case, marks=pytest.mark.sweep) for case in cases]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a.csv").write_text(DATA)
    (tmp_path / "b.csv").write_text(DATA.replace("A", "Z"))
    return tmp_path


def started(*words, **options):
    """The command in a group of its own, whatever signals the tests were told to ignore."""
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **options}
    return subprocess.Popen([sys.executable, "-c", UNIGNORING, *map(str, words)], text=True, process_group=0, **options)


@pytest.mark.parametrize("words", ["fas --csv", *swept(*WRITES, *AUDITS)])
def test_a_file_is_kept_unless_it_is_our_own_of_that_kind(folder, words):
    done = tourpack(*words.split(), "a.csv", "b.csv")
    assert (done.returncode, (folder / "a.csv.bak").read_text()) == (0, DATA)
    assert "a.csv: the file that was here is kept as a.csv.bak" in done.stderr
    ours = (folder / "a.csv").read_text()

    done = tourpack(*words.split(), "a.csv", "mistyped.csv")
    assert (done.returncode, (folder / "a.csv").read_text()) == (2, ours)
    assert "a.csv: left as it was" in done.stderr

    assert tourpack(*words.split(), "a.csv", "a.csv.bak").returncode == 0
    assert (folder / "a.csv").read_text() != DATA
    assert sorted(os.listdir()) == ["a.csv", "a.csv.bak", "b.csv"]


def test_our_own_file_of_another_kind_is_kept_and_so_is_an_earlier_copy(folder):
    tourpack("solve", "b.csv", "--certificate", "a.csv")
    tourpack("fas", "b.csv", "--csv", "a.csv")
    assert (folder / "a.csv.bak").read_text() == DATA
    assert verify("a.csv.2.bak")


@pytest.mark.parametrize("ending", ["edges", "d6", *swept("csv", "dot", "graphml")])
def test_convert_replaces_only_a_file_with_our_mark_or_the_same_text(folder, ending):
    (folder / "c.csv").write_text("winner,loser,games\nA,B,2\n")
    for source in ("c.csv", "c.csv", "a.csv"):
        assert tourpack("convert", source, "-o", f"out.{ending}").returncode == 0
    assert len(list(folder.glob("*.bak"))) == (ending == "d6")


def test_a_census_keeps_what_is_not_its_own(folder):
    (folder / "in.d6").write_text(hard("nu-below-tau-1").digraph6() + "\n")
    for name in ("nu-below-tau.d6", "unproved.d6", "state.cases"):
        (folder / name).write_text(DATA)
    for _ in range(2):
        assert tourpack("census", "in.d6", "--save", ".", "--checkpoint", "state").returncode == 0
    kept = ["nu-below-tau.d6.bak", "state.cases.bak"]
    assert sorted(path.name for path in folder.glob("*.bak")) == kept
    assert {(folder / name).read_text() for name in (*kept, "unproved.d6")} == {DATA}


@needs_a_full_disk
@pytest.mark.parametrize("words", ["fas --csv", *swept("audit --report", "solve --draw")])
def test_the_other_outputs_are_written_after_one_fails(words):
    done = tourpack(*words.split(), "/dev/full", "--certificate", "proof", "a.csv")
    assert (done.returncode, done.stderr.count("/dev/full: cannot be written: No space left")) == (2, 1)
    assert verify("proof")


@needs_a_full_disk
@pytest.mark.parametrize("words", ["--help", "fas a.csv b.csv -j 1 --certificate proof", *swept(*PRINTS)])
def test_a_full_standard_output_gets_one_line(words):
    with open("/dev/full", "w") as full, started(*words.split(), stdout=full) as process:
        errors = [line for line in process.stderr if "for example" not in line and "read as" not in line]
    assert (process.returncode, len(errors)) == (2, 1)
    assert "No space left" in errors[0]
    if "proof" in words:
        assert verify("proof").reason == "all 2 certificates hold"


@pytest.mark.parametrize(
    ("ending", "kill"), [(signal.SIGTERM, os.killpg), pytest.param(signal.SIGHUP, os.kill, marks=pytest.mark.sweep)]
)
def test_a_signal_winds_an_audit_up_although_it_comes_twice(folder, ending, kill):
    many = ROOT / "instances" / "exhaustive" / "n7.d6"
    files = ("--junit", "j.xml", "--report", "r.html", "--certificate", "proof")
    with started("audit", "-", "--json", "-j", "1", *files, stdin=subprocess.PIPE) as process:
        process.stdin.write(many.read_text())  # the pipe stays open, so the run cannot end by itself
        process.stdin.flush()
        process.stdout.readline()
        kill(process.pid, ending)
        kill(process.pid, ending)
        output = process.stdout.read()
        assert process.wait() == 3
    assert "the worker" not in output
    mark, *finished = ElementTree.parse("j.xml").iter("testcase")
    assert "Interrupted" in mark.find("error").get("message")
    assert len(finished) == 1 + len(output.splitlines())
    assert "The run was cut short." in (folder / "r.html").read_text()
    assert verify("r.html") and verify("proof")
