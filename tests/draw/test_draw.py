"""The pictures are read back from their geometry, and must show the arcs that the graph has."""

import re
from xml.etree import ElementTree

import pytest

from tests.support import hard, random_graph
from tourpack_ilp.draw import draw_svg
from tourpack_ilp.errors import InputError
from tourpack_ilp.graph import Graph, cycle_arcs, members

HOSTILE = ["<script>alert(1)</script>", '"><image href="x"/>', "]]>&amp;", "\x1b[31m\0\ud800\uffff", "東京" * 40]


def triangles(graph):
    packing, used = [], set()
    for u, v in graph.arcs():
        for w in members(graph.out[v] & graph.into[u]):
            arcs = cycle_arcs((u, v, w))
            if used.isdisjoint(arcs):
                packing.append((u, v, w))
                used.update(arcs)
    return packing


def drawn(graph, order, cycles):
    return ElementTree.fromstring(
        draw_svg(graph, graph.named(order), [graph.named(cycle) for cycle in cycles]).encode()
    )


def of_class(root, name):
    return [element for element in root.iter() if element.get("class") == name]


def numbers(text):
    return [float(number) for number in re.findall(r"-?[\d.]+", text)]


def cells(root, kind):
    found, x, y = set(), 0, 0
    for path in of_class(root, kind):
        for right, down, length in re.findall(r"m(-?\d+) (\d+)h(\d+)", path.get("d")):
            x, y = x + int(right) + int(length), y + int(down)
            found |= {(y, column) for column in range(x - int(length), x)}
    return found


@pytest.mark.parametrize("seed", range(5))
def test_the_arc_diagram_shows_each_cycle_and_each_upset(seed):
    graph = random_graph(9, seed)
    order, cycles = [4, 2, 7, 0, 8, 1, 6, 3, 5], triangles(graph)
    root = drawn(graph, order, cycles)
    tops = {int(box[0].text): numbers(box.get("transform"))[1] for box in of_class(root, "vertex")}
    assert sorted(tops, key=tops.get) == order

    def arc(path):
        _, start, *_, end = numbers(path.get("d"))
        return tuple(max((v for v in tops if tops[v] <= y), key=tops.get) for y in (start, end))

    assert sorted(map(arc, of_class(root, "upset"))) == sorted(graph.back_arcs(order))
    solid = [group for group in of_class(root, "cycle") if not group.get("stroke-dasharray")]
    shown = {frozenset(arc(path) for path in group if path.get("class")) for group in solid}
    assert shown == {frozenset(cycle_arcs(cycle)) for cycle in cycles}


@pytest.mark.parametrize(("n", "density"), [(20, 1), (45, 0.6)])
def test_the_matrix_shows_each_arc_as_its_kind(n, density):
    graph = random_graph(n, 1, density)
    order, cycles = list(range(n))[::-1], triangles(graph)
    root = drawn(graph, order, cycles)
    packed, upsets = {arc for cycle in cycles for arc in cycle_arcs(cycle)}, set(graph.back_arcs(order))
    expected = {
        "arc": set(graph.arcs()) - packed - upsets,
        "packed-arc": packed - upsets,
        "packed-upset": packed & upsets,
        "upset": upsets - packed,
    }
    assert all(expected.values())
    assert {kind: {(order[u], order[v]) for u, v in cells(root, kind)} for kind in expected} == expected
    assert root.get("aria-label") == f"{len(cycles)} arc-disjoint cycles, and a ranking with {len(upsets)} upsets"


def test_a_lone_upset_still_shows_where_cells_are_merged():
    n = 1000
    graph = Graph(tuple((1 << n) - (2 << u) for u in range(n))).flipped([(30, 999), (600, 602)])
    root = drawn(graph, range(n), [(30, 500, 999)])
    assert cells(root, "packed-upset") == {(333, 10)}
    assert cells(root, "upset") == {(200, 200)}
    assert "a cell covers 3 × 3 pairs" in "".join(root.itertext())


@pytest.mark.parametrize("n", [5, 40])
def test_labels_stay_text(n):
    graph = Graph(random_graph(n, 3).out, (*HOSTILE, *map(str, range(n - 5))))
    root = drawn(graph, range(n), triangles(graph))
    assert {e.tag.partition("}")[2] for e in root.iter()} <= {"svg", "g", "rect", "path", "text", "title", "style"}
    titles = {element.text for element in root.findall(".//{*}title")}
    assert titles >= {*HOSTILE[:3], r"\x1b[31m\x00\ud800\uffff", HOSTILE[4]}


@pytest.mark.parametrize("n", range(3))
def test_tiny_graphs(n):
    root = drawn(random_graph(n, 0), [], [])
    assert len(of_class(root, "vertex")) == n
    assert root.get("aria-label").endswith("with 0 upsets")


def test_without_an_order_a_good_one_is_found():
    assert "with 3 upsets" in draw_svg(hard("needs-a-4-cycle"), (), ())


@pytest.mark.parametrize(
    ("order", "cycles"), [("011", []), ("012", ["021"]), ("012", ["012", "120"]), ("012", ["01x"])]
)
def test_a_false_witness_is_not_drawn(order, cycles):
    with pytest.raises(InputError):
        draw_svg(Graph.from_arcs(3, [(0, 1), (1, 2), (2, 0)]), order, cycles)
