import numpy as np
import pytest

from tests.formats.samples import pairs
from tests.support import random_graph

LABELLED = pairs("ab bc ca")
NUMBERED = pairs("01 12 20")


@pytest.mark.parametrize(
    ("text", "arcs"),
    [
        ("0 1 0\n0 0 1\n1 0 0\n", NUMBERED),
        ("0,10,2\n9,0,1\n3,0,0\n", NUMBERED),
        ("- 1 0\n0 - 1\n1 0 -\n", NUMBERED),
        (",1,0\n0,,1\n1,0,\n", NUMBERED),
        ("0.0e+00 1.0e+00 0.0e+00\n0 0 1\n1 0 0\n", NUMBERED),
        ("0 2 -1\n-2 0 3\n1 -3 0\n", NUMBERED),
        ("3\n0 5 1 2\n0 7 4 1\n0\n", NUMBERED),
        ("an input-output table\n3\n9 5 1\n2 8 7\n4 1 0\n", NUMBERED),
        ("3\n010\n001\n100\n", NUMBERED),
        ("0100\n0010\n1000\n0000\n", NUMBERED),
        (",0,1,2\n0,0,1,0\n1,0,0,1\n2,1,0,0\n", NUMBERED),
        ("0,1,2\n0,1,0\n0,0,1\n1,0,0\n", NUMBERED),
        (",a,b,c\na,0,1,0\nb,0,0,1\nc,1,0,0\n", LABELLED),
        ("winner\\loser,a,b,c\na,0,1,0\nb,0,0,1\nc,1,0,0\n", LABELLED),
        ("Loser / Winner,a,b,c\na,0,0,1\nb,1,0,0\nc,0,1,0\n", LABELLED),
        ("     winner\nloser a b c\n    a 0 0 1\n    b 1 0 0\n    c 0 1 0\n", LABELLED),
        ("who,c,a,b\na,0,0,1\nb,1,0,0\nc,0,1,0\n", LABELLED),
        ('"a" "b" "c"\n"a" NA 1 0\n"b" 0 NA 1\n"c" 1 0 NA\n', LABELLED),
        ("a,b,c,\na,x,1,0\nb,0,x,1\nc,1,0,x\n", LABELLED),
        (",a,b,c\na,False,True,False\nb,False,False,True\nc,True,False,False\n", LABELLED),
        ("a,b,c\n0,1,0\n0,0,1\n1,0,0\n", LABELLED),
        ("a,0,1,0\nb,0,0,1\nc,1,0,0\n", LABELLED),
        (";a;b;c\na;0,5;0,6;0,1\nb;0,4;0,5;1\nc;0,9;0;0,5\n", LABELLED),
        (",a,b,c\na,,2,\nb,,,1\nc,3,,\n", LABELLED),
        (",1,2,3\na,–,1,0\nb,0,–,1\nc,1,0,–\n", LABELLED),
        (",a,b,c\n1,0,1,0\n2,0,0,1\n3,1,0,0\n", LABELLED),
        (",Wins in May,,,,\n,,a,b,c,\n,a,0,1,0,\n,b,0,0,1,\n,c,1,0,0,\n", LABELLED),
        (",X2,X1,X3\n1,1,0,0\n2,0,0,1\n3,0,1,0\n", pairs("12 23 31")),
        ("0 1\n0 0\n", pairs("01")),
        (",a,b\na,0,1\nb,2,0\n", pairs("ba")),
        ("a,b\n0,1\n2,0\n", pairs("ba")),
        ("2\n0 1\n3 0\n", pairs("10")),
        (",a\na,0\n", set()),
    ],
)
def test_shapes(reader, text, arcs):
    assert reader.arcs(text) == arcs


@pytest.mark.parametrize("n", [4, 5, 40])
@pytest.mark.parametrize("delimiter", [" ", ",", "\t"])
def test_what_numpy_saves(reader, tmp_path, n, delimiter):
    graph = random_graph(n, seed=n, density=0.8)
    np.savetxt(tmp_path / "saved", graph.matrix(), delimiter=delimiter, header="a matrix")
    assert reader.instance((tmp_path / "saved").read_text()).graph == graph


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (",a,b,c\na,0,1,0\nb,0,0,1\n", "not a square matrix"),
        ("a,b,c,d\n0,1,0,1\n0,0,1,1\n1,0,0,1\n", "not a square matrix"),
        ("0 1 0 1\n0 0 1 1\n1 0 0 1\n", "not a square matrix"),
        ("0 1 0 1\n0 0 1 1\n1 0 0 1\n0 0\n", "line 4: this row has 2 entries"),
        (",a,b,c\na,0,1,0\nb,0,0,one\nc,1,0,0\n", "line 3: entry 3 of this row, 'one', is not a number"),
        (",a,b,d\na,0,1,0\nb,0,0,1\nc,1,0,0\n", "line 4: the row 'c' has no column"),
        (",a,a,c\na,0,1,0\na,0,0,1\nc,1,0,0\n", "line 3: two vertices are named 'a'"),
        (",a,b,c\na,,1,0\nb,,,1\nc,,,\n", "line 2: entry 3 of this row is 0 and its opposite is blank"),
        (",a,b,c\na,0,-1,0\nb,0,0,1\nc,1,0,0\n", "line 2: entry 2 of this row is -1"),
        (",a,b,Total\na,0,2,5\nb,1,0,1\nTotal,1,2,3\n", "totals"),
        ("3\n0 1 0\n0 0 1\n", "line 1: the header gives 3 vertices, so 9 entries, but the file has 6"),
        ("1,2,3,1\n2,3,0,2\n3,1,1,0\n1,4,2,2\n", "the diagonal is not empty"),
        (",1,1,1,1\n,,1,1,1\n,,,1,1\n,,,,1\n,,,,\n", "the diagonal is not empty"),
        ("010\n001\n100\n", ": --format gentourng\n  If it is a row: --format matrix"),
    ],
)
def test_faults(reader, text, expected):
    assert expected in reader.error(text)


@pytest.mark.parametrize("labels", [list("abcdefghijklmnopqrstuvwxyz"), ["A", "B", "HG", "AG", "from", "to"]])
def test_labels_that_could_head_a_results_table(reader, labels):
    graph = random_graph(len(labels), seed=1)
    rows = [["", *labels], *([name, *map(str, row)] for name, row in zip(labels, graph.matrix() * 1, strict=True))]
    assert reader.instance("\n".join(map(",".join, rows))).graph.out == graph.out


def test_notes(reader):
    notes = reader.notes(",a,A,c\na,0,1,0\nA,0,0,1\nc,1,0,2\n")
    assert "line 3: 'A' and 'a' (line 2) differ only in case" in notes
    assert "line 4: 'c' plays itself" in notes


def test_the_format_option_settles_rows_of_bits(reader):
    assert reader.arcs("010\n001\n100\n", format="matrix") == NUMBERED
    assert len(reader.items("010\n001\n100\n", format="gentourng")) == 3
