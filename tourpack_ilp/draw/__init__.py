"""Pictures of a ranking with its upsets: an arc diagram when small, the matrix when large.

Each is an SVG document that can also stand inside HTML.
"""

from collections.abc import Collection, Mapping, Sequence

from tourpack_ilp.draw.arcs import arc_diagram
from tourpack_ilp.draw.canvas import Figure, framed
from tourpack_ilp.draw.matrix import ordered_matrix
from tourpack_ilp.draw.ranges import with_ranges
from tourpack_ilp.draw.scene import Scene
from tourpack_ilp.errors import InputError
from tourpack_ilp.graph import Graph
from tourpack_ilp.orders import score_order, shaken
from tourpack_ilp.words import counted

_MOST_VERTICES = 30  # in an arc diagram
_MOST_UPSETS = 40
_MOST_NAMED_IN_A_RANKING = 600  # up to here each vertex has a row with its label, and the picture grows taller
_MOST_NAMED_IN_A_PACKING = 100  # fewer, since a report has many such pictures


def draw_svg(graph: Graph, order: Sequence[str], cycles: Sequence[Sequence[str]], noun: str = "cycle") -> str:
    """A packing of cycles, each called a `noun`, on a ranking. With an empty `order`, a short search finds one."""
    if not order:
        order = graph.named(shaken(graph, score_order(graph), lambda: None, seed=0, enough=len(cycles)))
    scene = Scene.of(graph, order)
    number = {label: v for v, label in enumerate(graph.labels)}
    if not graph.is_packing([number.get(label, -1) for label in cycle] for cycle in cycles):
        raise InputError("the cycles to draw are not a packing of this graph", graph.name)
    packed = f"{counted(len(cycles), f'arc-disjoint {noun}')}, and a" if cycles or not scene.upsets else "A"
    caption = f"{packed} ranking with {counted(scene.upsets, 'upset')}"
    return framed(_figure(scene.with_cycles(cycles, noun), _MOST_NAMED_IN_A_PACKING), caption)


def draw_ranking(
    graph: Graph,
    order: Sequence[str],
    caption: str,
    *,
    weighted: bool = False,
    places: Mapping[str, tuple[int, int]] | None = None,
    open_places: Collection[str] = (),
) -> str:
    """A ranking with its upsets. `places` has each label's best and worst place, counted from 1."""
    figure = _figure(Scene.of(graph, order, weighted=weighted), _MOST_NAMED_IN_A_RANKING)
    if places:
        figure = with_ranges(figure, order, places, set(open_places))
    return framed(figure, caption)


def _figure(scene: Scene, most_named: int) -> Figure:
    is_small = scene.n <= _MOST_VERTICES and scene.upsets <= _MOST_UPSETS
    return arc_diagram(scene) if is_small else ordered_matrix(scene, most_named)
