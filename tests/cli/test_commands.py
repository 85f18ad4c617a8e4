"""audit, solve, fas and verify as a user runs them."""

import json
import shlex
import signal
import subprocess
import sys
from xml.etree import ElementTree

import pytest

from tests.support import ROOT, hard, json_lines, random_graph, tourpack

HARD = ROOT / "instances" / "hard"
SEVEN = HARD / "nu-below-tau-1.txt"


def test_solve_then_verify(tmp_path):
    proof, picture = tmp_path / "proof.json", tmp_path / "picture.svg"
    run = tourpack("solve", SEVEN, "--json", "--certificate", proof, "--draw", picture)
    [line] = json_lines(run.stdout)
    assert (run.returncode, line["n"], line["nu"], line["certified"]) == (0, 7, {"lower": 4, "upper": 4}, True)
    assert ElementTree.parse(picture).getroot().tag.endswith("svg")
    assert tourpack("verify", proof, "--instance", SEVEN).returncode == 0
    other = tourpack("verify", proof, "--instance", HARD / "nu-below-tau-2.txt", "--json")
    assert (other.returncode, json_lines(other.stdout)[0]["valid"]) == (1, False)
    assert tourpack("verify", proof, "--instance", tmp_path / "missing").returncode == 2


def test_a_batch_keeps_its_order_and_its_certificates(tmp_path):
    stream, proofs = tmp_path / "many.d6", tmp_path / "proofs.jsonl"
    stream.write_text("".join(hard(name).digraph6() + "\n" for name in ("tau-minus-nu-2", "needs-a-4-cycle")))
    lines = json_lines(tourpack("fas", stream, "--json", "--certificate", proofs).stdout)
    assert [(line["tau"]["lower"], line["certified"]) for line in lines] == [(15, True), (3, True)]
    assert [v["valid"] for v in json_lines(tourpack("verify", proofs, "--instance", stream, "--json").stdout)] == [
        True
    ] * 2
    proofs.write_text(proofs.read_text().splitlines()[0])
    run = tourpack("verify", proofs, "--instance", stream)
    assert (run.returncode, run.stdout.count("note: no valid certificate")) == (0, 1)


def test_no_is_an_answer_and_unknown_is_not():
    no = tourpack("solve", SEVEN, "-k", 5, "--method", "color-coding", "--json")
    assert (no.returncode, json_lines(no.stdout)[0]["answer"]) == (0, "no")
    unknown = tourpack("solve", HARD / "lp-gap-30.txt", "-k", 48, "--time-limit", 0, "--json")
    assert (unknown.returncode, json_lines(unknown.stdout)[0]["answer"]) == (3, "unknown")


@pytest.mark.parametrize(
    ("arguments", "text", "cause"),
    [
        (["solve", "in.d6"], "&BP_\n&B\n", "in.d6, line 2"),
        (["audit", "in.d6"], "", "empty"),
        (["audit", "gone.d6"], "", "gone.d6"),
        (["fas", "in.d6"], "&DI?AO?\n", "not a tournament"),
        (["solve", "in.d6", "-k", "-1"], "&BP_\n", "0 or more"),
        (["solve", "in.d6", "--time-limit", "nan"], "&BP_\n", "seconds"),
        (["solve", "in.d6", "--certificate", "in.d6"], "&BP_\n", "also an input"),
        (["solve", "in.d6", "--certificate", "c.json", "--method", "mip"], "&BP_\n", "no certificate"),
        (["verify", "in.d6"], "&BP_\n", "in.d6, line 1: not JSON"),
    ],
)
def test_bad_input(tmp_path, arguments, text, cause):
    (tmp_path / "in.d6").write_text(text)
    run = tourpack(*arguments, cwd=tmp_path)
    assert run.returncode == 2
    assert cause in run.stderr
    assert "Traceback" not in run.stderr
    assert (tmp_path / "in.d6").read_text() == text


def test_a_bad_file_does_not_stop_an_audit(tmp_path):
    run = tourpack("audit", "gone.txt", SEVEN, "--junit", "j.xml", "--report", "r.html", cwd=tmp_path)
    assert run.returncode == 2
    assert "1 audited: 1 passed, 0 failed, 0 inconclusive; 1 other problem" in run.stdout
    suite = ElementTree.parse(tmp_path / "j.xml").getroot()
    assert (suite.get("tests"), suite.get("errors")) == ("2", "1")
    assert "gone.txt" in (tmp_path / "r.html").read_text()


PLANTED = """
from tourpack_ilp.opinions import mip
from tourpack_ilp.results import Outcome
mip.solve = lambda *_, **__: Outcome((), 0)
"""


def test_a_failed_audit_is_saved_with_a_command_that_reproduces_it(tmp_path, monkeypatch):
    (tmp_path / "sitecustomize.py").write_text(PLANTED)
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    run = tourpack("audit", SEVEN, "gone.txt", "--json", cwd=tmp_path)
    assert (run.returncode, json_lines(run.stdout)[0]["verdict"]) == (1, "fail")
    command = shlex.split(run.stderr.split("To reproduce: tourpack ")[1].splitlines()[0])
    again = tourpack(*command, cwd=tmp_path)
    assert again.returncode == 1
    assert "it says ν = 0, but the certificate proves ν = 4" in again.stdout


SIGNALLED = """
import os, signal, sys
from tourpack_ilp.cli.main import main
from tourpack_ilp.engine.planner import Planner
search = Planner.search
def interrupted(planner):
    os.kill(os.getpid(), signal.SIGINT)
    search(planner)
Planner.search = interrupted
main()
"""


def test_ctrl_c_gives_a_certified_interval(tmp_path):
    arguments = ["solve", "-", "--json", "--time-limit", "inf", "--certificate", tmp_path / "c.json"]
    text = random_graph(150, 0).digraph6()
    run = subprocess.run([sys.executable, "-c", SIGNALLED, *arguments], input=text, capture_output=True, text=True)
    [line] = json_lines(run.stdout)
    assert (run.returncode, run.stderr) == (3, "Interrupted.\n")
    assert 0 < line["nu"]["lower"] < line["nu"]["upper"]
    assert json.loads((tmp_path / "c.json").read_text())["nu"] == line["nu"]
    assert tourpack("verify", tmp_path / "c.json").returncode == 0


def test_a_closed_pipe_ends_quietly_and_keeps_the_proof(tmp_path):
    command = [sys.executable, "-m", "tourpack_ilp", "solve", ROOT / "instances" / "exhaustive" / "n7.d6", "--json"]
    command += ["--certificate", tmp_path / "c.json"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.close()
        assert process.stderr.read() == b""
    assert process.returncode == 128 + signal.SIGPIPE
    assert tourpack("verify", tmp_path / "c.json").returncode == 0
