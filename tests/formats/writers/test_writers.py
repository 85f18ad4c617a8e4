"""Every writer reads back, and damage to any format gives an InputError or an instance, never another exception."""

import csv
import gzip
import io
import random
from collections import Counter

import networkx as nx
import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from tests.formats.games.test_pgn import game
from tests.formats.graphs.test_network import WRITERS as PEERS
from tests.formats.grid.test_workbook import RESULTS, workbook
from tests.formats.lists.test_preflib import OLD, today
from tests.formats.matrices.test_arrays import saved
from tests.formats.samples import ARCS, GAMES, arcs_of, table
from tests.support import random_graph
from tourpack_ilp import generate
from tourpack_ilp.errors import InputError
from tourpack_ilp.formats import Instance, write
from tourpack_ilp.formats.kinds import FORMATS
from tourpack_ilp.formats.writers import WITH_WEIGHTS, WITHOUT_LOOPS, WRITERS
from tourpack_ilp.graph import Graph

LABELLED = ["edges", "matrix", "graphml", "dot"]
AWKWARD = [
    *("=1+1", "+1", "-1", "@x", "'=x", "'", "a;=1", "a, =1", "\t=1", "\x1b[31m", "\x9b1m", "\u202e", "<b>&amp;", "]]>"),
    *(
        "",
        " ",
        " a ",
        "a",
        "A",
        "007",
        "7",
        "NA",
        "#",
        "# a",
        "%",
        "//",
        "a b",
        "a,b",
        '"',
        'a"b',
        "\\",
        "\\u{41}",
        "a\nb",
    ),
    *("winner", "loser", "node", "Total", "->", "{}", "a{b}", "e\u0301", "é", "\xa0", "\ud800", "graph [ a", "sep=;"),
]
labels = st.lists(st.sampled_from(AWKWARD) | st.text(max_size=6), unique=True, max_size=7)
shared_folder = settings(suppress_health_check=[HealthCheck.function_scoped_fixture], max_examples=150)


def labelled(names, seed=0, density=1.0):
    return Graph(random_graph(len(names), seed, density).out, tuple(names))


@pytest.mark.parametrize("word", ["graph", "GRAPH", "digraph"])
def test_our_mark_outweighs_a_label_that_opens_another_format(reader, word):
    graph = Graph.from_arcs(2, [(0, 1)], [word, "=1+1"])
    assert reader.instance(write(graph, "edges")).graph == graph


@pytest.mark.parametrize("format", [format for format in WRITERS if format not in WITHOUT_LOOPS])
@shared_folder
@given(names=labels, seed=st.integers(0, 99), density=st.sampled_from([0, 0.5, 1]))
def test_round_trip(reader, format, names, seed, density):
    graph = labelled(names or ["a"], seed) if format == "gentourng" else labelled(names, seed, density)
    back = reader.instance(write(graph, format)).graph
    first = format in ("pace", "dimacs")
    assert back == (graph if format in LABELLED else Graph(graph.out, range(first, first + graph.n)))


@pytest.mark.parametrize("format", LABELLED)
def test_awkward_labels_are_harmless_and_come_back(reader, format):
    text = write(graph := labelled(AWKWARD), format)
    assert text.replace("\n", "").isprintable()
    assert format != "graphml" or "<b>" not in text
    assert reader.instance(text).graph == graph


@pytest.mark.parametrize("format", ["matrix", "edges"])
@pytest.mark.parametrize("separator", ",;\t")
def test_no_cell_is_a_formula(format, separator):
    rows = csv.reader(io.StringIO(write(labelled(AWKWARD), format)), delimiter=separator)
    assert [cell for row in rows for cell in row if cell.lstrip().startswith(tuple("=+-@"))] == []


def test_peers_read_what_we_write():
    graph = labelled(["Ajax", "Köln", "a&b", "007"])
    assert set(nx.parse_graphml(write(graph, "graphml")).edges) == arcs_of(graph)
    graph = labelled(["Ajax", "Köln", "007"])
    assert set(nx.parse_edgelist(write(graph, "edges").splitlines(), create_using=nx.DiGraph).edges) == arcs_of(graph)


@pytest.mark.parametrize("format", [*LABELLED, "nm"])
def test_a_lost_last_line_is_noticed(reader, format):
    assert reader.error("".join(write(labelled("abcde"), format).splitlines(keepends=True)[:-1]))


def test_the_forms_for_solvers_have_nothing_but_the_graph(reader):
    assert reader.arcs("3 2 0\n\n1\n1\n") == {("2", "1"), ("3", "1")}
    graph = Graph.from_arcs(3, [(0, 1), (0, 2), (2, 1)], "abc")
    assert write(graph, "pace") == "3 3 0\n2 3\n\n2\n"
    assert write(graph, "dimacs") == "p digraph 3 3\na 1 2\na 1 3\na 3 2\n"


def test_refusals(reader):
    with pytest.raises(InputError, match="only tournaments"):
        write(Graph((0, 0)), "gentourng")
    with pytest.raises(InputError, match="must be one of"):
        write(Graph(()), "pdf")
    assert "later tourpack" in reader.error(write(labelled("ab"), "matrix").replace("matrix-1", "matrix-2"))


SAMPLES = {
    **{format: write(labelled(sorted({won for won, _ in ARCS})), format) for format in WRITERS},
    **{f"networkx {format}": written(nx.DiGraph(GAMES)) for format, written in PEERS.items()},
    "winners": table("winner,loser,count", "{w},{l},{i}"),
    "scores": table("Home;Away;HG;AG;Result", '"{w}";{l};1,5;0;H'),
    "score cells": table("Team 1,FT,Team 2", "{w},2-1,{l}"),
    "words": table("left,right,winner", "{w},{l},left", "{l},{w},right"),
    "no header": table("", "{w},{l},2,1"),
    "pairs": "a b\nb c 2\nc a\n",
    "R": '"a","b","c"\n"a",NA,2,0\n"b",1,NA,1\n"c",3,0,NA\n',
    "bare matrix": "0 1 0 1\n0 0 1 1\n1 0 0 1\n0 0 0 0\n",
    "LOLIB": "3\n0 5 1\n2 0 7\n4 1 0\n",
    "DIMACS": "p sp 3 2\na 1 2\na 2 3\n",
    "PACE": "3 3 0\n2\n3\n1\n",
    "toi": today("toi", 3, "2: {1,2},3\n1: 2,1\n"),
    "wmd": today("wmd", 2, "1,2,0.5\n3,1,1\n"),
    "old PrefLib": OLD + "3,3,2\n2,1,{2,3}\n1,3,2,1\n",
    "DOT by hand": 'digraph { edge [weight=2] a:p -> { b "c" + "d" } subgraph s { <e> -> a, b } }',
    "Pajek": '*Vertices 3\n1 "a"\n*Arcs :1 "x"\n1 2 2\n*Arcslist :1\n2 3\n',
    "TGF": "1 a\n2 b\n3 c\n#\n1 2 3\n2 3 x\n",
    "Matrix Market": "%%MatrixMarket matrix coordinate real general\n3 3 2\n1 2 0.5\n3 1 2\n",
    "dense Matrix Market": "%%MatrixMarket matrix array real skew-symmetric\n3 3\n1\n-2\n3\n",
    "npy": saved(np.save, np.array([[0, 2], [1, 0]])),
    "PGN": game("a", "b", "1-0", "1. e4 {x} (1. d4)"),
    "records": '{"matches": [{"team1": "a", "team2": "b", "score": {"ft": [2, 1]}}]}',
    "ABIF": "=A:[a]\n2:A>b=c\n1:A/1,b/2,c/0\n",
    "BLT": '3 1\n-3\n2 1=3 2 0\n0\n"a"\n"b"\n"c"\n"Title"\n',
    "xlsx": workbook(Games=RESULTS),
    "gzip": gzip.compress(b"winner,loser\na,b\n", mtime=0),
    "UTF-16": "winner,loser\na,b\n".encode("utf-16"),
}
JUNK = [
    *(bytes([byte]) for byte in b'\n\r\t ,;"#{}[]<>&-01\0\xff'),
    b"9" * 5000,
    b"1e999",
    b"nan",
    "²".encode(),
    b"\n\n",
]


def damaged(data, rng):
    for _ in range(rng.randint(1, 3)):
        at = rng.randrange(len(data) + 1)
        end = rng.choice([at, at + 1, at + rng.randrange(12), len(data)])
        data = data[:at] + rng.choice([b"", rng.choice(JUNK), data[rng.randrange(at + 1) : at]]) + data[end:]
    return data


@pytest.mark.parametrize("rounds", [30, pytest.param(1000, marks=pytest.mark.sweep)])
@pytest.mark.parametrize("name", SAMPLES)
def test_damage_gives_an_input_error_and_nothing_else(reader, name, rounds):
    data = SAMPLES[name].encode() if isinstance(SAMPLES[name], str) else SAMPLES[name]
    reader.instance(data)
    rng, refused = random.Random(name), 0
    for _ in range(rounds):
        forced = {"format": rng.choice(FORMATS)} if rng.random() < 0.2 else {}
        items = reader.items(damaged(data, rng), **forced)
        assert items
        assert all(isinstance(item, Instance | InputError) for item in items)
        refused += isinstance(items[0], InputError)
    assert refused > rounds / 10


@pytest.mark.parametrize("format", [format for format in WITH_WEIGHTS if format != "preflib"])
@pytest.mark.parametrize("family", ["random", "semicomplete", "sparse-digraph"])
def test_weights_come_back(reader, format, family):
    graph = generate(family, 7, weights=(10**9, 10**9 + 9))
    back = reader.instance(write(graph, format, weighted=True), weighted=True).graph
    assert back.weights.whole(back.labels) == graph.weights.whole(graph.labels)


def test_an_election_has_twice_the_margins(reader):
    graph = generate("semicomplete", 6, weights=50)
    back = reader.instance(write(graph, "preflib", weighted=True), weighted=True).graph
    ours, theirs = (Counter({(u, v): w for u, v, w in some.weights.entries()}) for some in (graph, back))
    assert all(theirs[u, v] - theirs[v, u] == 2 * (ours[u, v] - ours[v, u]) for u in range(6) for v in range(6))
