"""What users stored with a release opens in every later one. The files of tests/stored never change."""

import shutil

import pytest

from tests.support import ROOT, json_lines, tourpack
from tourpack_ilp import read
from tourpack_ilp.corpus import triangles
from tourpack_ilp.store import Store

HARD = ROOT / "instances" / "hard"


@pytest.fixture
def stored(tmp_path):
    return shutil.copytree(ROOT / "tests" / "stored", tmp_path / "stored")


def test_certificates(stored):
    lines = json_lines(tourpack("verify", "certificates-1.jsonl", "--json", cwd=stored).stdout)
    proved = ["nu = 3, tau = 3", "nu = 4, tau = 5", "nu = 39, tau = 41", "nu = 57"]
    assert [line["reason"] for line in lines] == [f"proves {claim}" for claim in proved]


def test_certificates_of_version_2(stored):
    lines = json_lines(tourpack("verify", "certificates-2.jsonl", "--json", cwd=stored).stdout)
    proved = [
        "nu = 13, tau = 15",
        "tau = 2 by weight, times 1/4, 1 can come first and 2 cannot, one ranking is best",
        "tau = 5, 4 can come first and 3 cannot, several rankings are best",
    ]
    assert [line["reason"] for line in lines] == [f"proves {claim}" for claim in proved]


def test_certificates_of_version_3(stored):
    lines = json_lines(tourpack("verify", "certificates-3.jsonl", "--json", cwd=stored).stdout)
    proved = [
        "nu3 = 12 (triangles only)",
        "tau = 12, 2 can come first and 8 cannot, several rankings are best, "
        "a range of places for each vertex, 10 of 10 exact",
        "nu = 3",
        "tau = 4 by weight, a range of places for each vertex, 3 of 3 exact",
        "tau = 2",
    ]
    assert [line["reason"] for line in lines] == [f"proves {claim}" for claim in proved]


def test_certificates_of_version_4(stored):
    [line] = json_lines(tourpack("verify", "certificates-4.jsonl", "--json", cwd=stored).stdout)
    assert line["reason"] == "proves nu = 6, nu3 = 5 (triangles only), tau = 6"


def test_store(stored, caplog):
    store, seven = Store(stored / "store-1"), read(HARD / "nu-below-tau-1.txt")
    [plain], [weighted] = store.recall(seven), store.recall(seven, weighted=True)
    assert [plain[name]["lower"] for name in ("nu", "nu3", "tau")] == [4, 4, 5]
    assert (weighted["tau"], weighted["places"]["open"]) == ({"lower": 5, "upper": 5}, [])
    assert [found["nu"] for found in store.recall(read(HARD / "lp-gap-13.txt"))] == [{"lower": 12, "upper": 13}]
    run = tourpack("audit", HARD / "nu-below-tau-1.txt", "--triangles", "--store", "store-1", cwd=stored)
    assert (run.returncode, "rejected" in run.stderr, caplog.messages) == (0, False, [])


def test_edges_with_weights(stored):
    graph = read(stored / "edges-2.edges", weighted=True)
    assert graph.labels == ("New York", "b", "#c")
    assert sorted(graph.weights.entries()) == [(0, 1, 5), (1, 0, 2), (1, 2, 2.5), (2, 0, 1)]


def test_checkpoint(stored):
    stream = "".join(
        (HARD / f"{name}.txt").read_text() for name in ("nu-below-tau-1", "needs-a-4-cycle", "nu-below-tau-2")
    )
    run = tourpack(
        "census", "-", "--checkpoint", "checkpoint-1.json", "--save", "out", "--json", stdin=stream, cwd=stored
    )
    assert "resuming after 2" in run.stderr
    assert json_lines(run.stdout)[0]["counts"] == [{"nu": 3, "tau": 3, "count": 1}, {"nu": 4, "tau": 5, "count": 2}]
    assert len((stored / "out" / "nu-below-tau.d6").read_text().split()) == 2


def test_saved_failures(stored):
    run = tourpack("regress", "--solver", "echo 0", "--max-n", 3, "--failures", "failures-1", "--json", cwd=stored)
    first = json_lines(run.stdout)[0]
    assert (first["verdict"], first["n"]) == ("wrong", 3)
    assert first["name"].startswith("failures-1")


def test_checkpoint_of_triangles(stored):
    names = ("nu-below-tau-1", "needs-a-4-cycle", "nu-below-tau-2")
    stream = "".join((HARD / f"{name}.txt").read_text() for name in names)
    options = ("--triangles", "--checkpoint", "checkpoint-2.json", "--save", "out", "--json")
    run = tourpack("census", "-", *options, stdin=stream, cwd=stored)
    assert "resuming after 2" in run.stderr
    assert [tuple(row.values()) for row in json_lines(run.stdout)[0]["counts"]] == [(2, 3, 3, 1), (4, 4, 5, 2)]
    assert len((stored / "out" / "largest-triangle-gap.d6").read_text().split()) == 1


@pytest.mark.parametrize(("options", "n"), [(["--problem", "triangles"], 3), (["--digraph"], 1)])
def test_saved_failures_of_version_2(stored, options, n):
    options = [*options, "--max-n", n, "--failures", "failures-2", "--json"]
    first = json_lines(tourpack("regress", "--solver", "echo 0", *options, cwd=stored).stdout)[0]
    assert (first["verdict"], first["n"]) == ("wrong", n)
    assert first["name"].startswith("failures-2")


def test_triangle_answers(stored):
    [answer] = triangles.read_answers(stored / "triangle-answers-1.jsonl")
    assert (answer.name, answer.nu3.upper, len(answer.triangles)) == ("hard/needs-a-4-cycle.txt", 2, 2)
