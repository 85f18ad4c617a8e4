import csv
from fractions import Fraction

import pytest

from tests.formats.samples import arcs_of, pairs
from tests.support import DATA, needs_data
from tourpack_ilp.formats import read


def weights_of(graph):
    return graph.weights and {
        graph.labels[u] + graph.labels[v]: Fraction(str(w)) for u, v, w in graph.weights.entries()
    }


@pytest.mark.parametrize(
    ("text", "format", "weights"),
    [
        ("home,away,score\na,b,9-0\nb,a,1-0\nb,a,0-1\nb,c,1-1\n", "results", {"ab": 2, "ba": 1}),
        ("winner,loser,count\na,b,3\nb,a,2\na,b,1\n", "results", {"ab": 4, "ba": 2}),
        ("p1,p2,win1,win2\na,b,7,3\nb,a,1,0\n", "results", {"ab": 7, "ba": 4}),
        ("winner,loser\na,b\nb,c\n", "results", None),
        (",a,b\na,9,0.1\nb,0.25,9\n", "matrix", {"ab": Fraction(1, 10), "ba": Fraction(1, 4)}),
        (",a,b\na,0,-3\nb,3,0\n", "matrix", {"ba": 3}),
        ("loser\\winner,a,b\na,0,1\nb,3,0\n", "matrix", {"ab": 3, "ba": 1}),
        (",a,b\na,0,1\nb,1,0\n", "matrix", {"ab": 1, "ba": 1}),
        (",a,b\na,0,1\nb,0,0\n", "matrix", None),
        (",a,b\na,,40%\nb,,\n", "matrix", {"ab": 40, "ba": 60}),
        (",a,b,c\na,x,2-1,1-0\nb,0-3,x,\nc,2-0,,x\n", "matrix", {"ab": 2, "ac": 1, "ca": 1}),
        (",a,b,c\na,x,2-1,1-0\nb,1-2,x,\nc,0-1,,x\n", "matrix", None),
        ("team,opponent,result\n" + "a,b,W\nb,a,L\n" * 2, "results", {"ab": 2}),
        ("a b 2\nb c 0.5\na b 1\n", "edges", {"ab": 3, "bc": Fraction(1, 2)}),
        ("a b\nb c\na b\n", "edges", {"ab": 2, "bc": 1}),
        ("source,target,weight\na,b,2\n", "edges", {"ab": 2}),
        ("3 2\n0 1\n1 2\n", "nm", None),
    ],
)
@pytest.mark.parametrize("weighted", [False, True])
def test_weights_come_with_the_graph(reader, text, format, weights, weighted):
    graph = reader.instance(text, weighted=weighted).graph
    assert (graph.reading.format, weights_of(graph)) == (format, weights)


@pytest.mark.parametrize("header", ["", "source target weight\n"])
def test_a_weighted_edge_list_may_hold_both_directions_and_zeros(reader, header):
    instance = reader.instance(header + "5 2 0\n5 7 1\n7 5 3\n2 7 1\n7 2 1\n", weighted=True)
    assert (arcs_of(instance.graph), instance.notes) == (pairs("75"), ())
    assert weights_of(instance.graph) == {"57": 1, "75": 3, "27": 1, "72": 1}


@pytest.mark.parametrize(("weight", "cause"), [("-2", "negative"), ("inf", "not finite"), ("NaN", "not finite")])
def test_unusable_weights_are_refused_by_name(reader, weight, cause):
    message = reader.error(f"a b 1\nb c {weight}\n", weighted=True)
    assert "line 2" in message
    assert cause in message


@needs_data
@pytest.mark.filterwarnings("ignore:.*diagonal")
def test_published_totals():
    for row in csv.DictReader((DATA / "weighted/expected.csv").read_text().splitlines()):
        graph = read(DATA / "weighted" / row["file"], weighted=True)
        total = sum(w for *_, w in graph.weights.entries()) if graph.weights else graph.m
        assert (graph.n, total) == (int(row["n"]), int(row["total_weight"])), row["file"]
