"""Pajek, TGF and GAP's old digraph6."""

import igraph
import networkx as nx
import pytest

from tests.formats.samples import ARCS, GAMES, pairs
from tests.formats.tournaments import weights_of

VERTICES = '*Vertices 3\n1 "a" 0.1 0.2 box\n3 c\n2 "b"\n'


def test_the_pajek_of_other_programs(reader, tmp_path):
    assert reader.arcs("\n".join(nx.generate_pajek(nx.DiGraph(GAMES)))) == ARCS
    igraph.Graph.TupleList(GAMES, directed=True).write_pajek(str(tmp_path / "saved"))
    assert reader.arcs((tmp_path / "saved").read_bytes()) == ARCS


@pytest.mark.parametrize(
    ("text", "arcs"),
    [
        (f"*Network x\n% remark\n{VERTICES}*ARCS\n1 2 1.0 c Red\n2 3 c Blue\n*Edges\n", "ab bc"),
        (f"{VERTICES}*Arcslist\n1 2 3\n2\n*Arcs\n3 2\n", "ab ac cb"),
        (f"{VERTICES}*Matrix\n0 10 0\n2 0 1\n0.0 3 0\n", "ab cb"),
        (f"{VERTICES}*Arcs\n1 2\n*Partition p\n*Vertices 3\n1\n2\n2\n", "ab"),
        ("*Vertices 3\n*Arcs\n3 1\n", "31"),
        ("1 a\n2 b\n3 c\n#\n1 2 beat\n3 2\n", "ab cb"),
        ("a\nb\nc\n#\na b\n", "ab"),
        ("# a title\n#\n1 2\n2 3\n#\n3 4\n", "12 23 34"),
    ],
)
def test_arcs(reader, text, arcs):
    assert reader.arcs(text) == pairs(arcs)


@pytest.mark.parametrize(
    ("text", "name", "expected"),
    [
        (f"{VERTICES}*Edges\n1 2\n", "x.net", "line 5: the graph is undirected"),
        (f"{VERTICES}*Arcs\n1 4\n", "x.net", "line 6: the header gives 3 vertices"),
        (f"{VERTICES}*Arcs\n1 2 -1\n", "x.net", "may not be an arc"),
        (f"{VERTICES}*Matrix\n0 1 0\n", "x.net", "has 9 entries"),
        (f"{VERTICES}{VERTICES}", "x.net", "a second network"),
        ("*Vertices 3 1\n*Arcs\n1 2\n", "x.net", "two-mode"),
        ("*Vertices 10001\n", "x.net", "the limit is 10,000"),
        ("1 a\n2 b\n#\n1 3\n", "x.tgf", "line 4: an edge ends at '3'"),
        ("1 a\n2 b\n", "x.tgf", "has none"),
        (
            "1 2\n2 3\n3 4\n#\n1 3\n",
            "x.txt",
            "nodes (line 5: 2 beats 4): --format tgf\n  If they are arcs (line 1: 1 beats 2): --format edges",
        ),
    ],
)
def test_faults(reader, text, name, expected):
    assert expected in reader.error(text, name)


def test_relations_are_not_mixed(reader):
    text = f'{VERTICES}*Arcs :1 "likes"\n1 2\n*Arcs :2 "beats"\n2 3\n'
    assert ": --where relation=1\n  To read '2': --where relation=2" in reader.error(text)
    assert reader.arcs(text, where="relation=2") == pairs("bc")


@pytest.mark.parametrize("text", [f"{VERTICES}*Arcs\n1 2 2.5\n2 1\n", "1 a\n2 b\n#\n1 2 2.5\n2 1 1\n"])
def test_weights(reader, text):
    assert "--weight weight" in reader.error(text)
    assert weights_of(reader.instance(text, weighted=True).graph) == {("a", "b"): 2.5, ("b", "a"): 1}


def test_the_old_digraph6_runs_down_the_columns(reader):
    assert reader.arcs("&DI?AO?\n") == pairs("02 04 31 34")  # the example of nauty's formats.txt
    assert reader.arcs("+DI?AO?\n") == pairs("20 40 13 43")


def test_digraph6_with_both_directions(reader):
    assert "both directions" in reader.error("&AW\n")
    assert weights_of(reader.instance("&AW\n", weighted=True).graph) == {("0", "1"): 1, ("1", "0"): 1}
