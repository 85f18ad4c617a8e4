"""Tables of scores or ranks, wide and long; lists down columns; an order in one cell."""

import random
from collections import Counter
from itertools import permutations

import pytest

from tests.formats.samples import arcs_of, offered, pairs
from tests.formats.tournaments import NAMES, majority, weights_of
from tourpack_ilp.errors import InputError
from tourpack_ilp.formats import ReadOptions, Skipped, read_inputs


def scores(rng):
    """For each task the score of each method, with ties and a few gaps."""
    methods = rng.sample(NAMES, rng.randint(3, 6))
    tasks = rng.sample(["north", "south", "east", "west", "up", "down"], rng.randint(2, 6))
    table = {task: {method: rng.randint(60, 75) / rng.choice([1, 4]) for method in methods} for task in tasks}
    del table[tasks[-1]][methods[-1]]
    return methods, table


def wins(table, sign):
    beats = (
        pair for row in table.values() for pair in permutations(row, 2) if sign * (row[pair[0]] - row[pair[1]]) > 0
    )
    return dict(Counter(beats))


def methods_by_tasks(methods, table, corner):
    return [[corner[0], *table], *([m, *(row.get(m, "") for row in table.values())] for m in methods)]


def tasks_by_methods(methods, table, corner):
    return [[corner[1], *methods], *([task, *(row.get(m, "NA") for m in methods)] for task, row in table.items())]


def long(methods, table, corner):
    return [[*corner, "value"], *([m, task, row[m]] for m in methods for task, row in table.items() if m in row)]


def text_of(rows, rng):
    separator = rng.choice(",;\t")
    return "".join(separator.join(map(str, row)) + "\n" for row in rows)


@pytest.mark.parametrize("written", [methods_by_tasks, tasks_by_methods, long])
def test_random_scores_are_read_with_better_alone(reader, written):
    for seed in range(20):
        methods, table = scores(rng := random.Random(seed))
        text = text_of(written(methods, table, ("Model", "Data set")), rng)
        for better, sign in (("high", 1), ("low", -1)):
            graph = reader.instance(text, better=better).graph
            assert (weights_of(graph), arcs_of(graph)) == (wins(table, sign), majority(wins(table, sign))), text


@pytest.mark.parametrize("written", [methods_by_tasks, tasks_by_methods, long])
def test_under_unknown_headers_both_directions_are_offered(reader, written):
    for seed in range(8):
        methods, table = scores(rng := random.Random(seed))
        text = text_of(written(methods, table, ("mikä", "missä")), rng)
        found = [weights_of(reader.instance(text, **offer).graph) for offer in offered(reader.error(text))]
        assert wins(table, 1) in found, text
        assert wins(table, -1) in found, text


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("Model,x,y,z,Average\na,9,1,5,5\nb,8,0,99,35.7\nc,1,,1,1\n", {"better": "high"}),
        ("Model,x,y,Mittelding\na,9,9,9.0\nb,7,2,4.5\nc,1,1,1.0\n", {"better": "high"}),
        ("Rank,Model,Org,Params (B),x,y\n1,a,P,7,9,9\n2,b,Q,70,8,8\n3,c,P,700,7,7\n", {"better": "high"}),
        ("Dataset,a,b,c\nx,3,2.5,1\ny,3,2,NA\nMean,0,5,9\n", {"better": "high"}),
        ("Verfahren;x;y\na;1,5;2,25\nb;1,7;2,5\nc;2;10\n", {"better": "low"}),
        (
            "| Method | x | y |\n|--|--|--|\n| a | **91.2** ± 0.3 | 8 |\n| b | 90.0 ± 9.1 | 7* |\n| c | 5 | – |\n",
            {"better": "high"},
        ),
        ("rider,x,y\na,59:01,1:02.5\nb,1:00:00,1:10\nc,1:00:01,2:00\n", {"better": "low"}),
        ("model,Acc ↑,FID ↓,Time ↓\na,90,3,10\nb,80,4,15\nc,70,5,20\n", {}),
        ("method,error_x,error_y\na,0.1,0.2\nb,0.2,0.3\nc,0.3,0.4\n", {}),
        ("a,b,c\n1,2.5,2.5\n1,2,3\n1,2,3\n", {}),
        ("a,b,c\n1,2.5,2.5\n1.5,1.5,3\n", {"format": "ranks"}),
        ("voter,rank,candidate\n1,1,a\n1,2,b\n1,3,c\n2,2,b\n2,1,a\n2,3,c\n", {}),
        ("race,driver,team,position\nx,a,R,1\nx,b,R,2\nx,c,S,3\ny,a,R,1\ny,b,S,2\ny,c,S,DNF\n", {"unranked": "last"}),
        (
            "method,task,seed,acc\n"
            + "".join(
                f"{m},{t},{s},{x}\n" for m, x in zip("abc", (0.9, 0.8, 0.7), strict=True) for t in "xy" for s in "01"
            ),
            {},
        ),
        (
            "judge,item,part,score\nx,a,1,9\nx,b,1,8\ny,b,1,8\ny,c,1,2\nz,a,1,8\nz,c,1,2\nx,a,2,0\n",
            {"better": "high", "where": "part=1"},
        ),
        ("a > b > c\nb > a = c\na > b > c\n", {}),
        ("Jo: a > b > c\nAl: a > c > b\nMo: b > a > c\n", {}),
        ("voter,ballot,count\nx,a>b>c,3\ny,c>b>a,1\n", {}),
        ('{"ranking": ["a", "b", "c"]}\n{"ranking": ["a", "b", "c"]}\n', {}),
        ("place,Jo,Al,Mo\n1st,a,a,b\n2nd,b,c,a\n3rd,c,b,c\n", {}),
        ("Precinct,Choice 1 (45),Choice 2 (50),Choice 3 (55)\nHill,a,b,c\n", {}),
    ],
)
def test_forms_of_one_order(reader, text, options):
    assert reader.arcs(text, **options) == pairs("ab ac bc")


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("a,b,c\n99,88,71\n91,90,73\n", {"format": "ranks"}),
        (
            "t,Do you like it? [a],Do you like it? [b],Do you like it? [c]\nx,3,2,1\ny,3,2,1\n",
            {},
        ),
        ("Stars (3 is best)\na,b,c\n3,2,1\n3,2,1\n", {}),
        ("name,survival time 1,survival time 2\na,9,8\nb,7,6\nc,1,2\n", {}),
        ("model,accuracy,latency 1,latency 2\na,90,1,1\nb,80,4,5\nc,70,8,20\n", {"better": "high"}),
        ("x,a,1\nx,b,2\nx,c,3\ny,a,1\ny,b,2\ny,c,3\n", {}),
        ("3 a>b>c\n1 c>b>a\n1 c>a>b\n", {}),
        ('id,answer\n1,"a, b, c"\n2,"a, b, c"\n', {}),
        ("ranking1,ranking2,ranking3\na,a,\nb,b,b\nc,c,c\n", {}),
        ("gold,silver,bronze\na,b,c\na,b,\nb,c,\n", {}),
        ("solver,x,y\na,1,2\nb,2,timeout\nc,3,timeout\n", {"better": "low"}),
        ("p1,p2,p3,score1,score2,score3\na,b,c,3,2,1\nb,c,a,2,1,5\n", {}),
    ],
)
def test_what_is_open_is_asked_and_an_offer_gives_the_order(reader, text, options):
    offers = offered(reader.error(text, **options))
    assert pairs("ab ac bc") in [reader.arcs(text, **options | offer) for offer in offers]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("method,x,y\na,1,2\nb,2,3x\nc,5,5\n", "line 3: expected a rank or a score, and found '3x'"),
        ("method x y z\na 1 2 3\nb 2 3\nc 4 4 4\n", "line 3: only 3 of 4 cells"),
        ("judge,item,score\nx,a,1\nx,b,2\nx,c,2\ny,a,1\ny,b,2\ny,c,2\ny,a,3\n", "line 8: 'a' is in this list twice"),
        ("a > b > c\n", "no scores for --better low"),
    ],
)
def test_faults(reader, text, expected):
    assert expected in reader.error(text, better="low")


def test_rows_of_the_same_numbers_are_no_matrix(reader):
    text = "0 1 2 3\n1 0 2 3\n0 1 3 2\n0 2 1 3\n"
    assert pairs("01 02 03 12 13 23") in [reader.arcs(text, **offer) for offer in offered(reader.error(text))]


def test_a_long_table_that_is_sorted_by_item(reader):
    text = "method,task,score\n" + "".join(f"{m},t{t},{x + t}\n" for x, m in enumerate("cba") for t in range(1100))
    assert weights_of(reader.instance(text, better="high").graph) == dict.fromkeys(pairs("ab ac bc"), 1100)


def test_a_table_of_numbers_in_a_folder_is_passed_over_unless_asked_for(tmp_path):
    (tmp_path / "expected.csv").write_text("file,n,nu\nx.d6,5,2\ny.d6,9,7\n")
    (tmp_path / "x.d6").write_text("&BP_\n")
    first, second = read_inputs([tmp_path], ReadOptions())
    assert isinstance(first, Skipped)
    assert not isinstance(second, InputError)


def test_the_id_of_a_blt_ballot_may_stand_for_its_weight(reader):
    text = '3 1\n(x) 2 1 3 0\n0\n"a"\n"b"\n"c"\n"Title"\n'
    assert reader.answers(text) == [pairs("ba bc ac"), pairs("ac"), pairs("ac ab cb")]
    assert weights_of(reader.instance(text.replace("2 1 3", "2 1 2 3")).graph) == dict.fromkeys(pairs("ab ac bc"), 2)


@pytest.mark.parametrize("unit", ["", "0."])
@pytest.mark.parametrize("names", ["SVM,kNN,Tree", "SVM,RF,Tree", "GPT4,Small,Other", "Model A,Model B,Model C"])
def test_a_first_column_of_scores_does_not_name_the_rows(reader, names, unit):
    rows = [(95, 91, 80), (93, 97, 85), (90, 84, 88), (70, 60, 50)]
    text = names + "\n" + "".join(",".join(f"{unit}{score}" for score in row) + "\n" for row in rows)
    first, second, third = names.split(",")
    assert reader.arcs(text, "x.csv", better="high") == {(first, second), (first, third), (second, third)}


@pytest.mark.parametrize("corner", ["", "fold", "seed", "run", "iteration", "dataset"])
def test_a_first_column_that_numbers_the_rows_is_no_item(reader, corner):
    text = f"{corner},SVM,RF,Tree\n1,95,91,80\n2,93,97,85\n3,90,84,88\n4,70,60,50\n"
    assert reader.arcs(text, "x.csv", better="high") == {("SVM", "RF"), ("SVM", "Tree"), ("RF", "Tree")}
