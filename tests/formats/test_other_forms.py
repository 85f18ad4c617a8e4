"""A random tournament, in each form that is not a table, gives its own graph however it is saved."""

import gzip
import io
import json
import random

import networkx as nx
import pytest

from tests.formats.samples import ARCS, arcs_of, table
from tests.formats.tournaments import tournament
from tests.support import ROOT
from tourpack_ilp import InputError, read, read_all


def dot(names, arcs, rng):
    lines = []
    for u in names:
        heads = [f'"{v}"' for tail, v in arcs if tail == u]
        forms = [f'"{u}" -> {{{" ".join(heads)}}}', " ".join(f'"{u}":p -> {v} [color=red]' for v in heads)]
        lines.append(rng.choice(forms + [f'subgraph {{ "{u}" -> {", ".join(heads)} }}'] * bool(heads)))
    return "digraph {\n" + "\n".join(lines) + "\n}\n"


def pajek(names, arcs, rng):
    head = f"*Vertices {len(names)}\n" + "".join(f'{v} "{name}" 0.5 0.5\n' for v, name in enumerate(names, 1))
    if rng.random() < 0.4:
        return head + "*Matrix\n" + "".join(" ".join(str(int((u, v) in arcs)) for v in names) + "\n" for u in names)
    body = "".join(f"{names.index(u) + 1} {names.index(v) + 1}\n" for u, v in arcs)
    return head + rng.choice(["*Arcs\n", "*arcslist\n"]) + body


def tgf(names, arcs, rng):
    ids = dict(zip(names, rng.sample(range(99), len(names)), strict=True))
    return "".join(f"{ids[v]} {v}\n" for v in names) + "#\n" + "".join(f"{ids[u]} {ids[v]}\n" for u, v in arcs)


def games(arcs, rng):
    return [(u, v, True) if rng.random() < 0.5 else (v, u, False) for u, v in arcs]


def pgn(names, arcs, rng):
    return "".join(
        f'[Event "x"]\n[White "{u}"]\n[Black "{v}"]\n[WhiteElo "{rng.randrange(999)}"]\n'
        f'[Result "{won:d}-{not won:d}"]\n\n1. e4 {{0-1}} e5 {won:d}-{not won:d}\n\n'
        for u, v, won in games(arcs, rng)
    )


def records(names, arcs, rng):
    keys = rng.choice([("model_a", "model_b", "winner"), ("source", "target", "winner"), ("eka", "toka", "voittaja")])
    rows = [
        dict(zip(keys, (u, v, u if won else v), strict=True), turn=rng.randrange(9)) for u, v, won in games(arcs, rng)
    ]
    return json.dumps(rows, indent=rng.choice([None, 1])) if rng.random() < 0.5 else "\n".join(map(json.dumps, rows))


def edges_as_games(names, arcs, rng):
    key = rng.choice(["winner", "voittaja"])
    network = nx.DiGraph((u, v, {key: u if won else v}) for u, v, won in [(*arcs[0], True), *games(arcs[1:], rng)])
    return "\n".join(rng.choice([nx.generate_graphml, nx.generate_gml])(network))


SAVED = [
    str.encode,
    lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
    lambda text: text.replace("\n", "\n\n").encode("utf-16"),
    lambda text: gzip.compress(text.encode("cp1252")),
]


@pytest.mark.parametrize("written", [dot, pajek, tgf, pgn, records, edges_as_games])
def test_the_right_graph_or_a_question(reader, written):
    for seed in range(24):
        names, arcs = tournament(rng := random.Random(seed))
        text = written(names, arcs, rng)
        (item,) = reader.items(content := rng.choice(SAVED)(text))
        if isinstance(item, InputError):
            column = "voittaja" if "voittaja" in text else "winner"
            assert written is edges_as_games or column == "voittaja", str(item)
            assert "--" in str(item)
            item = reader.instance(content, result=column, sides="eka,toka" if "eka" in text else None)
        assert arcs_of(item.graph) == set(arcs), text


TEXT = table("winner,loser", "{w},{l}")


@pytest.mark.parametrize("file", [io.StringIO(TEXT), io.BytesIO(gzip.compress(TEXT.encode("utf-16")))])
def test_an_open_file_is_read_and_left_open(file):
    assert arcs_of(read(file)) == ARCS
    file.seek(0)
    file.close()
    with pytest.raises(InputError, match="open file: cannot be read: it is closed"):
        read(file)


@pytest.mark.parametrize("mode", [{"encoding": "cp1252"}, {"mode": "rb"}, {"mode": "rb", "buffering": 0}])
@pytest.mark.filterwarnings("ignore:.*not UTF-8")
def test_an_open_file_is_read_from_where_it_stands(tmp_path, mode):
    (path := tmp_path / "games.csv").write_text("Köln,Ajax\n" + TEXT + "Ajax,Köln\n" * 10_000, encoding="cp1252")
    with path.open(**mode) as file:
        file.readline()
        graph = read(file)
    assert (arcs_of(graph), graph.name) == (ARCS, str(path))


def test_an_open_stream_of_instances():
    assert [graph.m for graph in read_all(io.StringIO("101\n1\n"))] == [3, 1]
    with pytest.raises(InputError, match="not int"):
        read(0)


AWKWARD = (
    "a b",
    'q"x\\',
    "=1+1",
    "'a",
    "\x1b[31m",
    " pad ",
    "",
    "<&amp;>",
    "007",
    "7",
    "é,;\t\n#",
    "\\u{41}",
    "node",
    "alone",
)


@pytest.mark.parametrize("name", ["matrix-1.csv", "edges-1.edges", "graphml-1.graphml", "dot-1.dot"])
def test_what_the_first_release_wrote_opens_whole(name):
    graph = read(ROOT / "tests" / "stored" / name, ties="drop")
    assert graph.labels == AWKWARD
    assert set(graph.arcs()) == {(u, (u + step) % 13) for u in range(13) for step in (1, 3, 4)}
