"""`tourpack check`."""

import pytest

from tests.support import ROOT, json_lines, tourpack

SEVEN = ROOT / "instances" / "hard" / "nu-below-tau-1.txt"
FOUR_CYCLES = "0 1 4\n2 0 6\n3 4 6\n5 2 4\n"


@pytest.mark.parametrize(
    ("solution", "status", "verdict", "line"),
    [(FOUR_CYCLES, 0, "optimal", None), ("0 1 4\n", 1, "suboptimal", None), ("0 1 4\n\n0 4 1\n", 1, "invalid", 3)],
)
def test_verdicts_and_statuses(solution, status, verdict, line):
    run = tourpack("check", SEVEN, "-", "--json", stdin=solution)
    [record] = json_lines(run.stdout)
    assert (run.returncode, record["verdict"], record["line"]) == (status, verdict, line)
    assert record["nu"] == (None if verdict == "invalid" else {"lower": 4, "upper": 4})


def test_an_open_question_gives_status_3(tmp_path):
    (tmp_path / "paley.d6").write_text(tourpack("generate", "paley", "-n", 43).stdout)
    best = json_lines(tourpack("fas", "paley.d6", "--time-limit", 0, "--json", cwd=tmp_path).stdout)[0]["tau"]["lower"]
    options = ("--problem", "fas", "--time-limit", 0)
    run = tourpack("check", "paley.d6", "-", *options, stdin=f"{best + 30}\n", cwd=tmp_path)
    assert (run.returncode, "inconclusive" in run.stdout) == (3, True)


@pytest.mark.parametrize(("poor", "options"), [("", []), ("Oslo\nRome, IT\nNew York\n", ["--problem", "fas"])])
def test_the_better_solution_can_be_handed_back(tmp_path, poor, options):
    (tmp_path / "game.csv").write_text('winner,loser\nNew York,"Rome, IT"\n"Rome, IT",Oslo\nOslo,New York\n')
    (tmp_path / "poor.sol").write_text(poor)
    better = tourpack("check", "game.csv", "poor.sol", *options, cwd=tmp_path).stdout.splitlines()[-1]
    run = tourpack("check", "game.csv", "-", *options, "--certificate", "proof.json", stdin=better, cwd=tmp_path)
    assert (run.returncode, "stdin: optimal" in run.stdout) == (0, True)
    assert tourpack("verify", "proof.json", "--instance", "game.csv", cwd=tmp_path).returncode == 0


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ((ROOT / "instances" / "exhaustive" / "n4.d6", "mine.sol"), "several graphs: name one, such as"),
        ((SEVEN, "missing.sol"), "missing.sol: cannot be read"),
        (("missing.d6", "mine.sol"), "missing.d6"),
        ((SEVEN, "mine.sol", "--weighted"), "needs --problem fas"),
        ((SEVEN, "mine.sol", "--certificate", "mine.sol"), "also an input"),
        (("-", "-"), "both be standard input"),
    ],
)
def test_bad_usage(tmp_path, arguments, cause):
    (tmp_path / "mine.sol").write_text(FOUR_CYCLES)
    run = tourpack("check", *arguments, cwd=tmp_path)
    assert (run.returncode, cause in run.stderr, (tmp_path / "mine.sol").read_text()) == (2, True, FOUR_CYCLES)


def test_our_own_outputs_are_solutions(tmp_path):
    (tmp_path / "game.csv").write_text('winner,loser\n=1+1,"Rome, IT"\n"Rome, IT",Oslo\nOslo,=1+1\n')
    tourpack("fas", "game.csv", "--csv", "ranking.csv", cwd=tmp_path)
    assert tourpack("check", "game.csv", "ranking.csv", "--problem", "fas", cwd=tmp_path).returncode == 0
    packed = tourpack("solve", "game.csv", "--triangles", "--json", cwd=tmp_path).stdout
    assert tourpack("check", "game.csv", "-", "--problem", "triangles", stdin=packed, cwd=tmp_path).returncode == 0
