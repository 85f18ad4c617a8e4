"""From a folder and its owner's table to a table and a report that a referee can verify."""

import csv
from xml.etree import ElementTree

import pytest

from tests.support import hard, json_lines, tourpack

FILES = {
    "a.csv": "from,to,weight\nx,y,3\ny,z,2\nz,x,0.5\ny,x,1\n",
    "b.csv": "from,to,weight\nq,r,0.5\np,q,2\nr,p,3\np,r,1\n",  # a.csv, renumbered
    "c.csv": "from,to,weight\nx,y,3\ny,z,2\nz,x,2\ny,x,1\n",  # the arcs of a.csv, with other weights
    "d.d6": hard("needs-a-4-cycle").digraph6() + "\n",
    "optima.csv": "file;nu3;tau\na;1;1,5\nb.csv;;1..2\nset/c;;4\nd;2;3\n",
}
COMMAND = "audit", "set", "--weighted", "--expect", "set/optima.csv", "--store", "store", "-j", "1"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("owner")
    (folder / "set").mkdir()
    for name, text in FILES.items():
        (folder / "set" / name).write_text(text)
    return folder


@pytest.fixture(scope="module")
def first(folder):
    files = "--report", "r.html", "--table", "t.csv", "--junit", "j.xml", "--certificate", "c.jsonl"
    return tourpack(*COMMAND, *files, cwd=folder)


def test_the_text(first):
    text = " ".join(first.stdout.split())
    assert first.returncode == 1, first.stderr
    assert "verdict n ν ν₃ τ τ by weight time" in text and "pass 5 3 2 3 3 " in text
    assert "line 4 says τ by weight = 4, but τ by weight = 3: this ranking costs only 3: " in text
    assert "1 instance has the graph of an earlier one: set/b.csv is set/a.csv, renumbered" in text
    assert "4 audited: 3 passed, 1 failed, 0 inconclusive." in text


def test_the_table_and_the_junit_file(folder, first):
    rows = csv.DictReader((folder / "t.csv").read_text().splitlines())
    assert [(row["nu3_lower"], row["weighted_tau_upper"], row["verdict"], row["same_as"]) for row in rows] == [
        ("1", "1.5", "pass", ""),
        ("1", "1.5", "pass", "set/a.csv"),
        ("1", "3", "fail", ""),
        ("2", "3", "pass", ""),
    ]
    cases = list(ElementTree.parse(folder / "j.xml").iter("testcase"))
    assert cases[0].findtext("system-out") == "ν = 1, ν₃ = 1, τ = 1, τ by weight = 1.5"
    assert cases[2].findtext("failure").startswith("expected: line 4")


@pytest.mark.parametrize("proofs", ["r.html", "c.jsonl"])
def test_a_referee_verifies_both_certificates_with_no_options(folder, first, proofs):
    run = tourpack("verify", proofs, "--instance", "set", "--json", cwd=folder)
    assert (run.returncode, len(json_lines(run.stdout))) == (0, 8), run.stderr


def test_the_witness_against_a_claim_verifies(folder, first):
    command = first.stderr.split("To check the proof: tourpack ")[1].splitlines()[0]
    assert "valid: proves tau = 3 by weight" in tourpack(*command.split(), cwd=folder).stdout


def test_our_own_table_holds_in_a_second_run_which_reuses_the_checks(folder, first):
    with (folder / "t.csv").open("a") as table:
        table.write("set/e.d6,5,10,3,3\n")
    run = tourpack(*COMMAND, "--expect", "t.csv", "--json", cwd=folder)
    results = json_lines(run.stdout)
    assert [result["verdict"] for result in results] == ["pass"] * 4
    assert run.returncode == 2 and "t.csv, line 6: 'set/e.d6' is no instance" in run.stderr
    reused = sum(check["reused"] for result in results for check in result["checks"])
    assert reused > 40 and f"{reused} cross-checks were reused from the store." in run.stderr
