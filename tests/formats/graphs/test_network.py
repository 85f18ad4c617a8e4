"""GraphML, GML, node-link JSON and DOT, as other programs write them."""

import json

import igraph
import networkx as nx
import pytest

from tests.formats.samples import ARCS, GAMES, pairs
from tests.formats.tournaments import weights_of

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
        ("digraph {\na -> b\nb -> {c d\n}", "line 4: expected a node, an edge"),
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


@each_writer
def test_an_edge_for_each_game(reader, written):
    text = written(nx.MultiDiGraph([("a", "b"), ("b", "a"), ("b", "a"), ("b", "c")]))
    assert "each pair goes to the majority: --format results\n" in reader.error(text)
    for options in ({"format": "results"}, {"weighted": True}):
        assert reader.arcs(text, **options) == pairs("ba bc")
        assert weights_of(reader.instance(text, **options).graph) == {("a", "b"): 1, ("b", "a"): 2, ("b", "c"): 1}


@each_writer
@pytest.mark.parametrize(
    ("second", "expected"),
    [
        ({}, "no attribute 'weight'"),
        ({"weight": "heavy"}, "'heavy' is not a number"),
        ({"weight": float("inf")}, "not finite"),
    ],
)
def test_weights_that_cannot_be_used_stop_only_a_weighted_ranking(reader, written, second, expected):
    text = written(nx.DiGraph([("a", "b", {"weight": 2}), ("b", "c", second)]))
    assert expected in reader.error(text, weighted=True)
    assert expected in reader.instance(text).graph.weights.refusal


@each_writer
def test_another_attribute_may_be_the_weight(reader, written):
    text = written(nx.DiGraph([("a", "b", {"value": 2.5})]))
    assert reader.arcs(text) == pairs("ab")
    assert "--weight value" in reader.error(text, weighted=True)
    assert weights_of(reader.instance(text, weight="value", weighted=True).graph) == {("a", "b"): 2.5}


@each_writer
@pytest.mark.parametrize(
    ("first", "second", "option", "value"),
    [
        ({"winner": "a"}, {"winner": "c"}, "result", "winner"),
        ({"gagne": "a"}, {"gagne": "c"}, "result", "gagne"),
        ({"loser": "b"}, {"loser": "b"}, "loser", "loser"),
        ({"result": "1-0"}, {"result": "0-1"}, "result", "result"),
        (
            {"source_score": 2, "target_score": 1},
            {"source_score": 0, "target_score": 3},
            "scores",
            "source_score,target_score",
        ),
    ],
)
def test_an_attribute_that_says_who_won(reader, written, first, second, option, value):
    network = nx.DiGraph([("a", "b", first), ("b", "c", second)])
    network.add_node("d")
    text = written(network)
    assert f"says who won: --{option} {value}\n" in reader.error(text)
    assert reader.arcs(text, **{option: value}) == pairs("ab cb")
    assert reader.instance(text, **{option: value}).graph.labels == tuple("abcd")
    assert reader.arcs(text, winner="source", loser="target") == pairs("ab bc")


@each_writer
def test_a_weight_counts_beside_a_winner_and_may_have_any_name(reader, written):
    first, second = {"winner": "b", "weight": 3}, {"winner": "a", "weight": 2}
    text = written(nx.MultiDiGraph([("a", "b", first), ("a", "b", second)]))
    assert weights_of(reader.instance(text, result="winner").graph) == {("b", "a"): 3, ("a", "b"): 2}
    text = written(nx.DiGraph([("a", "b", {"score": 0}), ("b", "a", {"score": 2})]))
    assert reader.arcs(text, weight="score") == pairs("ba")


@each_writer
def test_attributes_that_agree_or_do_not_decide(reader, written):
    first, second = {"winner": "a", "home": "b", "year": 1}, {"winner": "b", "home": "b", "year": 2}
    text = written(nx.DiGraph([("a", "b", first), ("b", "c", second)]))
    assert reader.arcs(text) == pairs("ab bc")
    assert reader.arcs(text, where="year=2") == pairs("bc")


@pytest.mark.parametrize("domain", ['for="edge"', 'for="all"', ""])
def test_graphml_defaults(reader, domain):
    key = f'<key id="w" {domain} attr.name="weight" attr.type="double"><default>3</default></key>'
    edges = '<edge source="a" target="b"><data key="w">2</data></edge><edge source="b" target="a" directed="1"/>'
    text = graphml(edges).replace("<graphml>", f"<graphml>{key}")
    assert reader.arcs(text, weight="weight") == pairs("ba")
    assert weights_of(reader.instance(text, weighted=True).graph) == {("a", "b"): 2, ("b", "a"): 3}


def test_graphml_hyperedges(reader):
    assert "line 3: a hyperedge" in reader.error(graphml('<hyperedge><endpoint node="a"/></hyperedge>'))


def test_the_weights_of_dimacs(reader):
    assert reader.arcs("p sp 3 2\na 1 2 0\na 2 3 5\n") == pairs("12 23")
    graph = reader.instance("p sp 2 2\na 1 2 4\na 2 1 5\n", weighted=True).graph
    assert weights_of(graph) == {("1", "2"): 4, ("2", "1"): 5}
