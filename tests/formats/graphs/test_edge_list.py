import itertools

import networkx as nx
import pytest

from tests.formats.samples import pairs
from tourpack_ilp.graph import Graph


@pytest.mark.parametrize(
    ("text", "labels", "arcs"),
    [
        ("a b\nb\tc # an upset\n\n% done\nc  a\n", "abc", "ab bc ca"),
        ("a,b\nb,c\nc,a\n", "abc", "ab bc ca"),
        ("a -> b\nb -> c\n", "abc", "ab bc"),
        ("Who beat whom last May\na b\nb c\n", "abc", "ab bc"),
        ("a b 2\nb c 1.5\nc a 1\n", "abc", "ab bc ca"),
        ("u v\nv w\nw u\n", "uvw", "uv vw wu"),
        ("a w\nw l\nb a\n", "awlb", "aw wl ba"),
        ("1 2\n2 3\n3 1\n", "123", "12 23 31"),
        ("3 1\n1 2\n2 3\n", "123", "12 23 31"),
        ("2 0\n0 1\n1 2\n", "012", "01 12 20"),
        ("0 1\n", "01", "01"),
        ("5 9\n9 7\n7 5\n", "597", "59 97 75"),
        ("5 3\n0 1\n1 2\n2 0\n", "01234", "01 12 20"),
        ("5 3\n1 2\n2 5\n5 1\n", "12345", "12 25 51"),
        ("3 3\n1 2\n2 3\n3 1\n", "123", "12 23 31"),
        ("3 3\na b\nb c\nc a\n", "abc", "ab bc ca"),
        ("4\n0 1\n1 2\n", "0123", "01 12"),
        ("0 0\n", "", ""),
        ("c a cycle\np sp 4 3\na 1 2 1\na 2 3 1\na 3 1 1\n", "1234", "12 23 31"),
        ("p edge 3 2\ne 1 2\ne 3 2\n", "123", "12 32"),
        ("% PACE\n5 4 0\n2 4\n\n% vertex 3\n1\n3\n", "12345", "12 14 31 43"),
        ("3 3 0\n2 3\n3\n\n", "123", "12 13 23"),
        ("3 3\n2\n3\n1\n", "123", "12 23 31"),
        ("3 3 0\n2\n3\n1\n", "123", "12 23 31"),
    ],
)
def test_lists(reader, text, labels, arcs):
    assert reader.instance(text).graph.labels == tuple(labels)
    assert reader.arcs(text) == pairs(arcs)


def test_the_solver_protocol_reads_back_for_every_small_graph(reader):
    for n in range(5):
        all_pairs = list(itertools.combinations(range(n), 2))
        for choice in itertools.product((1, -1, 0), repeat=len(all_pairs)):
            arcs = [pair[::step] for pair, step in zip(all_pairs, choice, strict=True) if step]
            text = f"{n} {len(arcs)}\n" + "".join(f"{u} {v}\n" for u, v in arcs)
            assert reader.instance(text).graph == Graph.from_arcs(n, arcs), text


@pytest.mark.parametrize("data", [True, False, ["weight"]])
def test_what_networkx_writes(reader, data):
    network = nx.DiGraph()
    network.add_edges_from(pairs("ab bc ca ad"), weight=2, note="x, y")
    assert reader.arcs("\n".join(nx.generate_edgelist(network, data=data))) == pairs("ab bc ca ad")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("a b\nb c\nb a\n", ["line 3", "both directions", "(line 1)", "--format results"]),
        ("a b 1\nb a 2\n", ["line 2", "--format results --weight 3"]),
        ("a b\nb b\n", ["line 2", "'b' plays itself"]),
        ("1 1\n1 2\n2 3\n", ["line 1", "'1' plays itself"]),
        ("5\n", ["not in a format"]),
        ("a b 0\nb c 1\n", ["line 1", "weight 0"]),
        ("a b\nb c\nc\n", ["line 3", "expected two names"]),
        ("a b\nb c\nMan Utd c\n", ["line 3", "expected two names"]),
        ("Man Utd c\na b\nb c\nc a\n", ["line 1"]),
        ("4 6\n0 1\n1 2\n2 3\n", ["line 1", "6 arcs, but the file has 3", "--format pairs"]),
        ("4 6\n1 2\n2 3\n3 4\n", ["line 1", "6 arcs, but the file has 3"]),
        ("3 3\n0 1\n1 2\n", ["line 1", "3 arcs, but the file has 2"]),
        ("3 3\n0 1\n1 2\n2 7\n", ["line 4", "'7' is not one of them"]),
        ("4 3\na b\nb c\nc a\n", ["line 1", "4 vertices, but the file has 3"]),
        ("3 2\n1 2\n3 1\n", ["--format nm", "--format pairs"]),
        ("p sp 3 3\na 1 2\n", ["line 1", "3 arcs, but the file has 1"]),
        ("p sp 3 1\na 0 2\n", ["line 2", "1 to 3"]),
        ("3 3 0\n2\n3\n", ["line 1", "3 arcs, but the file has 2"]),
        ("2 2 0\n2\n1\n", ["line 3", "both directions"]),
    ],
)
def test_faults(reader, text, expected):
    message = reader.error(text)
    assert [part for part in expected if part not in message] == []


def test_the_format_option_settles_the_first_line(reader):
    assert reader.arcs("3 2\n1 2\n3 1\n", format="nm") == pairs("12 31")
    assert reader.arcs("3 2\n1 2\n3 1\n", format="pairs") == pairs("32 12 31")


def test_notes(reader):
    assert "line 3: 'a' → 'b' repeats line 1" in reader.notes("a b\nb c\na b\n")
    assert "no name is in both columns" in reader.notes("a,x\nb,x\nc,y\n")
    assert "not weighted" in reader.notes("a b 2\nb c 1\n")


@pytest.mark.parametrize(
    "text",
    ["(0, 1)\n(1, 2)\n(2, 0)\n", "0: 1\n1: 2\n2: 0\n", "     [,1] [,2] [,3]\n[1,] 0 1 0\n[2,] 0 0 1\n[3,] 1 0 0\n"],
)
def test_punctuation_is_not_taken_for_names(reader, text):
    assert "without brackets and colons" in reader.error(text)


def test_arcs_in_words(reader):
    assert reader.arcs("a beats b\nb beats c\n") == {("a", "b"), ("b", "c")}
