"""GraphML, GML, node-link JSON and DOT, as other programs write them."""

import json

import igraph
import networkx as nx
import pytest

from tests.formats.samples import ARCS, GAMES, pairs

WRITERS = {
    "graphml": lambda network: "\n".join(nx.generate_graphml(network)),
    "gml": lambda network: "\n".join(nx.generate_gml(network)),
    "json": lambda network: json.dumps(nx.node_link_data(network, edges="edges"), indent=1),
    "links": lambda network: json.dumps(nx.node_link_data(network, edges="links")),
}
each_writer = pytest.mark.parametrize("written", WRITERS.values(), ids=WRITERS)


@each_writer
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_arcs_and_isolated_vertices(reader, written, encoding):
    network = nx.DiGraph(GAMES)
    network.add_node("NA")
    text = written(network).encode(encoding)
    assert reader.arcs(text) == ARCS
    assert reader.instance(text).graph.labels == tuple(network)


@each_writer
def test_faults(reader, written):
    assert "undirected" in reader.error(written(nx.Graph(GAMES)))
    assert "both directions" in reader.error(written(nx.DiGraph(pairs("ab ba"))))
    assert "'a' plays itself" in reader.error(written(nx.DiGraph(pairs("ab aa"))))
    assert "counted once" in reader.notes(written(nx.MultiDiGraph([("a", "b"), ("a", "b")])))
    assert "not valid" in reader.error(written(nx.DiGraph(GAMES))[:-12])


@each_writer
def test_weights_count_games_on_request(reader, written):
    network = nx.DiGraph()
    network.add_weighted_edges_from([("a", "b", 2), ("b", "a", 3), ("b", "c", 1)])
    assert "--weight weight" in reader.error(written(network))
    assert reader.arcs(written(network), weight="weight") == pairs("ba bc")


@pytest.mark.parametrize("format", ["graphml", "gml", "dot"])
def test_what_igraph_writes(reader, tmp_path, format):
    igraph.Graph.TupleList(GAMES, directed=True).write(str(tmp_path / "saved"), format)
    assert reader.arcs((tmp_path / "saved").read_bytes()) == ARCS


def graphml(*body):
    return "\n".join(
        ['<graphml><graph edgedefault="directed">', '<node id="a"/><node id="b"/>', *body, "</graph></graphml>"]
    )


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (graphml('<edge source="a" target="b"/>', '<edge source="b" target="a"/>'), "line 4: both directions"),
        (graphml('<edge source="a" target="c"/>'), "line 3: an edge ends at 'c', which is not a node"),
        (graphml('<edge source="a" target="b" directed="false"/>'), "directed=false"),
        (graphml('<edge source="a"/>'), "line 3: this edge has no target"),
        (graphml('<node id="a"/>'), "line 3: two nodes have the id 'a'"),
        (graphml("</graph><graph>"), "line 3: a second graph"),
        ('<!DOCTYPE graphml [<!ENTITY x "y">]>' + graphml(), "entity"),
        ("graph [ directed 1\nnode [ id 0 ]\nedge [ source 0 target 0 ] ]", "line 3: '0' plays itself"),
        ('{"nodes": [{"id": 1}],\n"links": [{"source": 1, "target": 2}]}', "line 2: an edge ends at '2'"),
        ('{"nodes": [{"id": 1}, {"id": 1}], "links": []}', "same id"),
        ("graph { a -- b }", "undirected"),
        ("digraph {\na -> b\nb -> {c d}\n}", "line 3: expected a node, an edge"),
        ("digraph {\na -> b [dir=back]\n}", "line 2"),
        ("digraph {\na -> b;\n", "the end of the file"),
    ],
)
def test_faults_have_their_line(reader, text, expected):
    assert expected in reader.error(text)


def test_d3_and_handwritten_dot(reader):
    assert reader.arcs('{"nodes": [{"name": "a"}, {"name": "b"}], "links": [{"source": 1, "target": 0}]}') == pairs(
        "ba"
    )
    assert reader.arcs('digraph G { rankdir=LR; node [shape=box] /* x */ a -> "b" -> c [color=red] }') == pairs("ab bc")
