"""`tourpack fas` with weights, winners and a picture."""

import csv
import itertools
import json
from types import SimpleNamespace
from xml.etree import ElementTree

import pytest

from tests.engine.steps import only
from tests.support import json_lines, random_graph, tourpack
from tourpack_ilp import fas, read
from tourpack_ilp.cli import batch
from tourpack_ilp.cli.ranking_text import ranking_lines
from tourpack_ilp.engine import tuning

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


def test_places_are_printed_and_verified(folder):
    run = tourpack("fas", "games.csv", "--weighted", "--places", "--json", "--certificate", "c.json", cwd=folder)
    [line] = json_lines(run.stdout)
    assert (run.returncode, line["open_places"]) == (0, [])
    assert line["places"] == {"Ann": [1, 2], "Bob": [1, 2], "Cy": [3, 3]}
    assert line["records"] == {"Ann": [3, 2], "Bob": [2, 1], "Cy": [1, 3]}
    assert "3 of 3 exact" in tourpack("verify", "c.json", "--instance", "games.csv", cwd=folder).stdout


def test_open_places_are_unproved():
    run = tourpack("fas", "-", "--places", "--time-limit", 0, stdin=random_graph(30, 0).digraph6())
    assert (run.returncode, "No place is proved" in run.stdout, "1..30" in run.stdout) == (3, True, False)
    run = tourpack("fas", "-", "--places", "--time-limit", 0, stdin=random_graph(6, 1).digraph6())
    assert (run.returncode, "marked ? may be narrower" in run.stdout) == (3, True)


def test_the_csv_has_the_rows_of_the_data_frame(folder):
    pandas = pytest.importorskip("pandas")
    assert tourpack("fas", "games.csv", "--weighted", "--places", "--csv", "t.csv", cwd=folder).returncode == 0
    ranking = fas(read(folder / "games.csv", weighted=True), weighted=True, places=True)
    pandas.testing.assert_frame_equal(pandas.read_csv(folder / "t.csv"), ranking.to_pandas())


def test_no_label_becomes_a_formula(folder):
    labels = ["=1+1", "+x", "-2+3", "@SUM(A1)", "\t=x", " =x", "a;=x", "b,=x", "\uff1dx", 'say "hi"', "Zoë"]
    graph = {"nodes": [{"id": label} for label in labels], "directed": True}
    graph["links"] = [{"source": u, "target": v} for u, v in itertools.pairwise(labels)]
    (folder / "g.json").write_text(json.dumps(graph))
    tourpack("fas", "g.json", "--ties", "drop", "--csv", "t.csv", cwd=folder)
    lines = (folder / "t.csv").read_text(encoding="utf-8").splitlines()
    cells = [cell for separator in ",;\t" for row in csv.reader(lines, delimiter=separator) for cell in row]
    assert len(lines) == 12
    assert not [cell for cell in cells if cell.strip().startswith(("=", "+", "-", "@", "\uff1d"))]
    assert [row["label"] for row in csv.DictReader(lines)][-2:] == labels[-2:]


def test_several_instances_share_one_csv(folder):
    lines = "".join(f"{random_graph(3, seed).digraph6()}\n" for seed in range(2))
    tourpack("fas", "-", "--csv", "t.csv", "--jobs", 1, stdin=lines, cwd=folder)
    rows = list(csv.DictReader((folder / "t.csv").read_text().splitlines()))
    assert ([row["place"] for row in rows], len({row["instance"] for row in rows})) == (list("123123"), 2)


@pytest.mark.parametrize(
    ("options", "complaint"),
    [
        (["--draw", "x.png"], "name the file x.svg"),
        (["--csv", "games.csv"], "is also an input"),
        (["--csv", "x", "--certificate", "x"], "name the same file"),
    ],
)
def test_a_file_that_would_be_wrong_is_not_written(folder, options, complaint):
    run = tourpack("fas", "games.csv", "--weighted", *options, cwd=folder)
    assert (run.returncode, run.stdout, complaint in run.stderr) == (2, "", True)
    assert [(path.name, path.read_text()) for path in folder.iterdir()] == [("games.csv", GAMES)]


def test_thousands_of_vertices_give_the_top_and_the_arcs_to_cut():
    arcs = [*((v, v + 1) for v in range(2_000)), (2, 0), (1_500, 1_498)]
    run = tourpack("fas", "-", "--ties", "drop", stdin="winner,loser\n" + "".join(f"v{u},v{v}\n" for u, v in arcs))
    assert (run.returncode, run.stdout.count("\n") < 35, run.stdout.count(" → ")) == (0, True, 2)
    assert "--csv FILE writes them all" in run.stdout


@pytest.mark.parametrize(("options", "tau"), [([], 2), (["--weighted"], 9)])
def test_a_digraph_pays_for_its_loops_and_2_cycles(options, tau):
    run = tourpack("fas", "-", "--digraph", "--json", *options, stdin="a a 7\na b 2\nb a 3\nb c 1\n")
    [line] = json_lines(run.stdout)
    assert (line["tau"], line["arcs"]) == ({"lower": tau, "upper": tau}, [["a", "b"], ["a", "a"]])


def test_the_text_names_the_loops_that_its_table_leaves_out():
    lines = ranking_lines(fas([("a", "a", 2.5), ("a", "b", 1)], weighted=True, digraph=True))
    assert "  Loops count in τ, and not in the table: a (weight 2.5)." in lines


def test_the_text_says_why_more_time_would_not_help(monkeypatch):
    monkeypatch.setattr(tuning, "MOST_SIZE", 1)
    only(monkeypatch, work=1e8)
    ranking = fas(random_graph(30, 0), time_limit=float("inf"))
    assert not ranking.tau.exact
    assert "the largest size that the checker takes" in ranking_lines(ranking)[0]


@pytest.mark.parametrize(("count", "spent", "left"), [(1, 1, 7), (1, 8, 5), (2, 3, 10), (3, 3, 10)])
def test_reading_a_lone_instance_counts_against_its_limit(count, spent, left, monkeypatch):
    monkeypatch.setattr(batch, "time", SimpleNamespace(process_time=iter([100, 100 + spent]).__next__))
    graphs, limit = batch.read_within(range(count), 10)
    assert (list(graphs), limit) == (list(range(count)), left)
