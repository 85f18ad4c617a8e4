"""The picture of a ranking with its upsets and packed cycles: an arc diagram when small, the matrix when large."""

from collections.abc import Sequence

from tourpack_ilp.draw.arcs import arc_diagram
from tourpack_ilp.draw.canvas import framed
from tourpack_ilp.draw.matrix import ordered_matrix
from tourpack_ilp.errors import InputError
from tourpack_ilp.graph import Graph
from tourpack_ilp.orders import score_order, shaken
from tourpack_ilp.words import counted

_MOST_VERTICES = 30
_MOST_UPSETS = 40


def draw_svg(graph: Graph, order: Sequence[str], cycles: Sequence[Sequence[str]]) -> str:
    """An SVG document that can also stand inside HTML. With an empty `order`, a short search finds a ranking."""
    if order and sorted(order) != sorted(graph.labels):
        raise InputError("the ranking to draw must list each vertex once", graph.name)
    number = {label: v for v, label in enumerate(graph.labels)}
    given = [number[label] for label in order]
    ranked = graph.induced(given or shaken(graph, score_order(graph), lambda: None, seed=0, enough=len(cycles)))
    rank = {label: v for v, label in enumerate(ranked.labels)}
    packing = [tuple(rank.get(label, -1) for label in cycle) for cycle in cycles]
    if not ranked.is_packing(packing):
        raise InputError("the cycles to draw are not a packing of this graph", graph.name)
    upsets = ranked.count_back_arcs(range(ranked.n))
    small = ranked.n <= _MOST_VERTICES and upsets <= _MOST_UPSETS
    packed = f"{counted(len(packing), 'arc-disjoint cycle')}, and a" if packing or not upsets else "A"
    caption = f"{packed} ranking with {counted(upsets, 'upset')}"
    return framed((arc_diagram if small else ordered_matrix)(ranked, packing), caption)
