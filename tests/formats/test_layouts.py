"""A layout is data: its options repeat a reading, whatever the headers say, and what it leaves out is named."""

import datetime
import io
import random
import shlex
from collections import Counter
from itertools import permutations

import numpy as np
import openpyxl
import pandas as pd
import pytest

from tests.formats.samples import arcs_of, offered, pairs
from tests.formats.tournaments import weights_of
from tourpack_ilp.formats import read, tabular
from tourpack_ilp.formats.records import keywords_of

CHAIN = pairs("ab ac bc")
LOADED = ["wins1", "loser", "rank", "Total", "opponent", "count", "half time", "loser\\winner", "error", "Mean"]


@pytest.mark.parametrize(
    ("rows", "options"),
    [
        ("a,b,9,1\na,b,2,3\nb,a,3,2\n", "--format results --sides 1,2 --scores 3,4 --better high --count games"),
        ("a,b,9,1\nb,a,1,9\n", "--format results --sides 1,2 --scores 3,4 --better high --count wins/2"),
        ("a,b,1-1,b\na,c,2-0,\n", "--format results --sides 1,2 --scores '3 then 4' --better high --count games"),
        ("a,b,b,x\nb,c,b,y\n", "--format results --sides 1,2 --winner 3 --count games"),
        ("a,b,1,x\nb,c,0,y\n", "--format results --sides 1,2 --result 3=0,1 --count games"),
        (
            "a,1,2,3\nMean,5,5,5\nc,9,1,0\n",
            "--format scores --lists columns --sides 1 --scores 2,3,4 --better high,low,low",
        ),
        ("x,1,a,3\nx,1,b,2\nx,2,a,1\nx,2,Total,4\n", "--format scores --lists 1,2 --sides 3 --scores 4 --better low"),
        ("a,b,c,1\nb,a,c,5\nb,c,a,2\n", "--format choices --lists rows --sides 1,2,3"),
        ("a,0,1,0\nb,4,0,2\nc,3,5,0\n", "--format matrix --sides 1 --scores 2-4 --winner columns --out-of none"),
    ],
)
def test_no_header_changes_a_whole_layout(reader, monkeypatch, rows, options):
    monkeypatch.delattr(tabular, "guess")
    given = keywords_of(f"{options} --weight none --header yes --skip none")
    plain = reader.instance(f"p,q,x,y\n{rows}", **given).graph
    for names in [*([*LOADED, *LOADED][at : at + 4] for at in range(len(LOADED))), ["team", "opp", "wins", "losses"]]:
        graph = reader.instance(",".join(names) + f"\n{rows}", **given).graph
        assert (graph, graph.labels) == (plain, plain.labels)
        assert (graph.weights and weights_of(graph)) == (plain.weights and weights_of(plain))


@pytest.mark.parametrize(
    ("text", "options", "left_out"),
    [
        (
            "Season 1\nDate,Home,Away,FTR\nx,a,b,H\ny,c,b,A\n",
            "--format results --sides Home,Away --result FTR=H,A --weight none --count games --header 2 --skip none",
            ("Date", "line 1"),
        ),
        (
            "loser\\winner,b,a,Total\na,0,0,0\nb,0,2,2\nTotal,0,2,2\n",
            "--format matrix --sides 1 --scores 3,2 --winner columns --out-of none --header 1 --skip 4",
            ("Total", "line 4"),
        ),
        ("Who beat whom in May\n4\n4\n0 1\n1 2\n2 3\n3 0\n", "--format nm --header no --skip 1", ("line 1",)),
    ],
)
def test_a_reading_gives_its_options_and_what_it_left_out(reader, text, options, left_out):
    reading = reader.instance(text).graph.reading
    assert reading.to_json()["options"] == shlex.split(f"{options} --ties drop")
    assert reading.left_out == left_out
    assert reading.summary.endswith(f"; without {', '.join(left_out)}")


def test_a_header_and_lines_to_skip_may_be_given_alone(reader):
    text = "x,y\nloser,winner\nb,a\nnot,played\nc,b\nc,a\n"
    assert reader.arcs(text, header=2, skip=4) == CHAIN


def long_table(header, row):
    rows = (
        (x, run, item, score - run)
        for x in "xy"
        for run in (1, 2, 3)
        for item, score in zip("abc", (9.5, 7.5, 6.5), strict=True)
    )
    return f"{header}\n" + "".join(row.format(*cells, at=at) + "\n" for at, cells in enumerate(rows))


@pytest.mark.parametrize(
    ("text", "options"),
    [
        *(
            (f"{corner},a,b,c\na,0,1,0\nb,4,0,2\nc,3,5,0\n", {})
            for corner in ("to\\from", "victim", "Opfer/Täter", "column beats row", "team\\beaten by")
        ),
        (
            "dim,a,b,c\n64,91,88,70\n128,93,90,71\n256,90,92,75\n512,95,93,80\n",
            {"lists": "rows", "better": "high"},
        ),
        ("# the column wins\n,a,b,c\na,0,1,0\nb,4,0,2\nc,3,5,0\n", {}),
        ("a,b,c,cores\n1.5,2.5,3.1,1\n0.9,1.4,2,2\n0.5,0.8,1.1,4\n0.3,0.5,0.7,8\n", {"lists": "rows", "better": "low"}),
        ("method,k,x,y\na,1,0.9,0.8\nb,5,0.8,0.8\nc,9,0.7,0.6\n", {"lists": "columns", "better": "high"}),
        ('[{"a": "b", "b": "c", "w": 2}, {"a": "a", "b": "b", "w": 1}, {"a": "a", "b": "c", "w": 5}]', {}),
        ("lr,a,b,c\n0.001,0.9,0.8,0.7\n0.01,0.8,0.7,0.6\n0.1,0.7,0.8,0.5\n", {"lists": "rows", "better": "high"}),
        (long_table("site,trial no,who,got", "{},{},{},{}"), {}),
        (long_table(",wo,mal,wer,was", "{at},{},{},{},{}"), {}),
        (long_table("id,got,who,go,site", "{at},{3},{2},{1},{0}"), {"better": "high"}),
        ("judge,one,n1,two,n2,three,n3\nx,a,1,b,2,c,3\ny,c,3,a,1,b,2\nz,b,2,c,3,a,1\n", {}),
        ("fight,how\na vs b,S/N\nc vs b,N/S\nc vs a,N/S\nb vs a,X/X\nc vs b,U/U\n", {}),
        ("bout,result\na v b,W\nc v b,L\nc v a,L\nb v a,NC\nc v b,D\n", {}),
        ("day\tgiver\ttaker\tn\n1\ta\tb\t3\n2\tb\ta\t1\n2\tb\tc\t2\n3\ta\tc\t4\n", {}),
        ("Kuka Ketä Montako\na b 3\nb a 1\nb c 2\na c 4\n".replace(" ", ";"), {}),
        ("#,Lab,System,Quiz,Essay,Drill\n1,P,a,91/90,7,3\n2,,b,85/88,6,1\n,P,c,80,5,2\n", {}),
    ],
)
def test_the_right_reading_is_offered(reader, text, options):
    offers = offered(reader.error(text, **options))
    assert CHAIN in [reader.arcs(text, **options | offer) for offer in offers]


@pytest.mark.parametrize(
    "corner", ["actor\\recipient", "from/to", "winner\\loser", "row\\col", "team", "X1\\X2", "Head to head"]
)
def test_a_corner_by_which_the_row_wins_is_not_asked_about(reader, corner):
    assert reader.arcs(f"{corner},a,b,c\na,0,4,3\nb,1,0,5\nc,0,2,0\n") == CHAIN


@pytest.mark.parametrize(
    ("text", "lists"),
    [
        ("filter,x,y\na,0.9,0.8\nb,0.7,0.6\nMean,0.1,0.2\n", "columns"),
        ("image,a,Mean,b\nx,0.9,0.1,0.7\ny,0.8,0.2,0.6\n", "rows"),
        ("image,a,b,Mean\nx,0.9,0.7,0.1\ny,0.8,0.6,0.2\n", "rows"),
        ("image,filter,score\nx,a,9\nx,b,7\nx,Mean,1\ny,a,8\ny,b,6\ny,Mean,2\n", "image"),
    ],
)
def test_an_item_that_is_only_named_like_a_summary(reader, text, lists):
    assert reader.answers(text, lists=lists, better="high") == [pairs("ab"), {("a", "b"), ("a", "Mean"), ("b", "Mean")}]


@pytest.mark.parametrize("row", ["{0} {1} {2} {3} {4}", "{0},{1},{3},{2},{4}"])
def test_games_between_numbered_sides_under_no_header(reader, row):
    games = [(1, 2), (2, 3), (3, 1), (1, 4), (4, 2), (3, 4), (5, 1), (2, 5), (5, 3), (4, 5)]
    sides = (((u, 30 + at, v, 20 - at) if at % 2 else (v, 20 - at, u, 30 + at)) for at, (u, v) in enumerate(games))
    text = "".join(row.format(20240100 + at, *cells) + "\n" for at, cells in enumerate(sides))
    assert {(str(u), str(v)) for u, v in games} in [reader.arcs(text, **offer) for offer in offered(reader.error(text))]


@pytest.mark.parametrize(
    "text", ["r1 := [[a],[b,c]]\nr2 := [[a],[b],[c]]\n", '[["a"], ["b", "c"]]\n[["a"], ["b"], ["c"]]\n']
)
def test_rankings_as_lists_of_tied_sets(reader, text):
    assert reader.arcs(text) == CHAIN


HOURS = {"a": (5, 25, 26), "b": (4, 26, 49), "c": (6, 48, 50)}


@pytest.mark.parametrize("shown", ["[h]:mm:ss", "h:mm:ss"])
def test_times_of_over_a_day_in_a_workbook(reader, shown):
    book = openpyxl.Workbook()
    book.active.append(["runner", "x", "y", "z"])
    for row, (name, hours) in enumerate(HOURS.items(), 2):
        book.active.append([name, *(hour / 24 for hour in hours)])
        for cell in book.active[row][1:]:
            cell.number_format = shown
    book.save(file := io.BytesIO())
    assert reader.arcs(file.getvalue(), "race.xlsx", better="low") == CHAIN


def test_durations_of_pandas(reader):
    times = {name: [datetime.timedelta(hours=hour, seconds=0.5) for hour in hours] for name, hours in HOURS.items()}
    frame = pd.DataFrame(times, index=["x", "y", "z"])
    assert arcs_of(read(frame, lists="rows", better="low")) == CHAIN
    assert reader.arcs(frame.T.to_csv(), lists="columns", better="low") == CHAIN


@pytest.mark.parametrize(
    "text",
    [
        "solver,x,y\na,41ms,900 µs\nb,1.2s,3 ms ± 1 ms\nc,1m5s,1h\n",
        "p1,p2,time1,time2\na,b,950ms,1.1s\nc,b,2:05,59.5s\na,c,23:00:00,1 day\n",
    ],
)
def test_durations_with_units(reader, text):
    found = reader.answers(text, better="low")
    assert CHAIN in found


def test_the_column_may_win_in_any_matrix(reader):
    np.save(file := io.BytesIO(), np.array([[0, 1], [3, 0]]))
    assert (
        reader.arcs(file.getvalue(), winner="columns")
        == reader.arcs("[[0 1]\n [3 0]]", winner="columns")
        == pairs("01")
    )
    for body in ("coordinate real general\n2 2 1\n2 1 3\n", "array real general\n2 2\n0\n3\n1\n0\n"):
        assert reader.arcs(f"%%MatrixMarket matrix {body}", winner="columns") == pairs("12")


@pytest.mark.parametrize("unranked", ["ignore", "last"])
def test_long_lists_with_gaps(reader, unranked):
    rng = random.Random(0)
    table = [[rng.choice(["", *range(9)]) for _ in range(3)] for _ in range(130)]
    text = "item,x,y,z\n" + "".join(f"i{at},{x},{y},{z}\n" for at, (x, y, z) in enumerate(table))
    wins = Counter(
        (f"i{u}", f"i{v}")
        for u, v in permutations((at for at, row in enumerate(table) if row != [""] * 3), 2)
        for a, b in zip(table[u], table[v], strict=True)
        if a != "" and (unranked == "last" if b == "" else a > b)
    )
    assert weights_of(reader.instance(text, better="high", unranked=unranked).graph) == wins


def test_a_matrix_among_other_columns_may_be_pointed_out(reader):
    text = "who,age,p,q,r,size\na,30,0,4,3,9\nb,41,1,0,5,8\nc,25,0,2,0,7\n"
    assert reader.arcs(text, format="matrix", sides=1, scores="3-5") == CHAIN


def test_a_first_list_is_not_lost_for_a_header(reader):
    found = reader.answers("g1 g2 g3\ng4 g5 g6\n", format="choices", unranked="ignore")
    assert [len(arcs) for arcs in found] == [3, 6]


def test_marks_are_no_candidates(reader):
    assert "marks" in reader.error("id,Pref1:A,Pref2:B,Pref3:C\nx,TRUE,FALSE,FALSE\ny,FALSE,TRUE,FALSE\n")


def test_the_mark_between_the_names_of_a_cell_may_be_given(reader):
    text = "id\tballot\n1\ta;x|b|c\n2\ta;x|c|b\n3\tb|a;x|c\n"
    assert reader.arcs(text, format="choices", split="ballot=|") == {("a;x", "b"), ("a;x", "c"), ("b", "c")}
