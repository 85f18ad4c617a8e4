"""`tourpack fas` with weights, winners and a picture."""

from xml.etree import ElementTree

import pytest

from tests.support import json_lines, random_graph, tourpack

# Ann and Bob are level. The majorities form no cycle, so only the games against a ranking cost anything.
GAMES = "winner,loser\nAnn,Bob\nBob,Ann\nAnn,Cy\nAnn,Cy\nCy,Ann\nBob,Cy\n"


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "games.csv").write_text(GAMES)
    return tmp_path


def test_weights_need_no_ties_and_are_verified(folder):
    run = tourpack("fas", "games.csv", "--weighted", "--winners", "--json", "--certificate", "c.json", cwd=folder)
    [line] = json_lines(run.stdout)
    assert (run.returncode, run.stderr, line["tau"]) == (0, "", {"lower": 2, "upper": 2})
    assert (sorted(line["winners"]), line["undecided"], line["unique"]) == (["Ann", "Bob"], [], False)
    assert tourpack("verify", "c.json", "--instance", "games.csv", cwd=folder).returncode == 0
    (folder / "games.csv").write_text(GAMES + "Bob,Cy\n")
    assert tourpack("verify", "c.json", "--instance", "games.csv", cwd=folder).returncode == 1


def test_one_line_points_to_the_margins_that_were_dropped(folder):
    run = tourpack("fas", "games.csv", "--ties", "drop", "--draw", "a.svg", cwd=folder)
    assert (run.returncode, run.stdout.count("--weighted")) == (0, 1)
    assert "Another ranking is as good" in run.stdout
    assert "3. Cy" in run.stdout
    assert "Cy" in "".join(ElementTree.parse(folder / "a.svg").getroot().itertext())
    plain = tourpack("fas", "-", stdin="winner,loser\nAnn,Bob\nBob,Cy\nAnn,Cy\n")
    assert "--weighted" not in plain.stdout + plain.stderr
    assert "Another" not in plain.stdout


def test_an_undecided_winner_is_unproved():
    run = tourpack("fas", "-", "--winners", "--time-limit", 0, stdin=random_graph(30, 0).digraph6())
    assert run.returncode == 3
    assert "Undecided whether they can come first" in run.stdout


def test_the_work_limit_is_an_option(folder):
    tourpack("fas", "-", "--winners", "--certificate", "c.json", stdin=random_graph(9, 0).digraph6(), cwd=folder)
    assert [tourpack("verify", "c.json", *more, cwd=folder).returncode for more in ([], ["--max-work", 9])] == [0, 1]
