"""The arc diagram: the ranking as a league table, upsets climbing its left side and other arcs descending its right."""

import itertools
from collections import defaultdict
from collections.abc import Sequence

from tourpack_ilp.draw.canvas import INK, MUTED, Figure, clipped, text_width
from tourpack_ilp.draw.markup import escaped, round_trip
from tourpack_ilp.draw.scene import Scene, written
from tourpack_ilp.graph import Arc, cycle_arcs

_ROW = 40
_BOX = 30
_HEAD = 7  # length of an arrowhead
_LOOP = 14.0  # how far a loop swings out
_COLOURS = (
    *("#0072b2", "#d55e00", "#009e73", "#c2449a", "#d9a000", "#6a4cc0"),
    *("#31aee0", "#8c5a2b", "#d81b3f", "#7a9a01", "#1b3a8c", "#f08a8a"),
)
_DASHED = f'stroke="{INK}" fill="{INK}" stroke-dasharray="4 3"'
_HOVER = "<style>.tourpack .arcs:hover .cycle:not(:hover){opacity:.12}</style>"


def arc_diagram(scene: Scene) -> Figure:
    packed = {arc for cycle in scene.cycles for arc in cycle_arcs(cycle)}
    upsets = {(int(scene.tails[i]), int(scene.heads[i])): i for i in scene.is_upset.nonzero()[0].tolist()}
    spare = {arc: i for arc, i in sorted(upsets.items()) if arc not in packed}
    weights = {} if scene.weights is None else {arc: float(scene.weights[i]) for arc, i in spare.items()}
    layout = _Layout(scene.labels, [*packed, *spare], weights)
    groups = [
        layout.group(cycle_arcs(cycle), _solid(colour), round_trip(tuple(scene.labels[v] for v in cycle)))
        for colour, cycle in zip(itertools.cycle(_COLOURS), sorted(scene.cycles, key=sorted))
    ]
    paint = _DASHED if scene.cycles else _solid(_COLOURS[1])
    groups += [layout.group([arc], paint, scene.told(i)) for arc, i in spare.items()]
    boxes = "".join(layout.box(v, label) for v, label in enumerate(scene.labels))
    legend = []
    if scene.cycles:
        sample = "".join(f'<path d="M{8 * i} 6h8" stroke="{_COLOURS[i]}" stroke-width="3"/>' for i in range(3))
        legend.append((sample, f"a {scene.noun}: upsets climb on the left, its other arcs descend on the right"))
    if spare:
        meaning = "an upset, from the winner up to the side it beat" + ", with its weight" * bool(weights)
        meaning = f"an upset in no packed {scene.noun}" if scene.cycles else meaning
        legend.append((f'<path d="M0 6h24" stroke-width="1.6" {paint}/>', meaning))
    body = f'{_HOVER}\n<g class="arcs" stroke-width="1.6">\n{"".join(groups)}</g>\n{layout.weights()}{boxes}'
    height = max(0, _ROW * scene.n - (_ROW - _BOX))
    return Figure(body, layout.width, height, legend, first_row=_BOX / 2, pitch=_ROW)


def _solid(colour: str) -> str:
    return f'stroke="{colour}" fill="{colour}"'


def _climbs(arc: Arc) -> bool:
    return arc[0] >= arc[1]


def _reach(arc: Arc) -> float:
    """How far an arc swings out from the table. It grows with the span, so that nested arcs do not cross."""
    return max(_LOOP, float(34 * abs(arc[0] - arc[1]) ** 0.72))


class _Layout:
    def __init__(self, labels: Sequence[str], arcs: list[Arc], weights: dict[Arc, float]) -> None:
        self._box_width = 48 + round(max((text_width(clipped(label), 13) for label in labels), default=0))
        halves = {arc: text_width(written(weight), 11) / 2 for arc, weight in weights.items()}
        self._shifts = {arc: half + 4 if arc[0] == arc[1] else 0 for arc, half in halves.items()}
        overhang = max((half + self._shifts[arc] for arc, half in halves.items()), default=0)
        self._left = round(max(map(_reach, filter(_climbs, arcs)), default=0) + overhang) + _HEAD + 2
        right = round(max((_reach(arc) for arc in arcs if not _climbs(arc)), default=0)) + _HEAD + 2
        self.width = self._left + self._box_width + right
        self._ports, self._weights = _ports(arcs), weights

    def weights(self) -> str:
        """Each at the far point of its arc, or beyond that of a loop, which it would hide."""
        texts = "".join(
            f'<text x="{self._left - _HEAD - _reach(arc) - self._shifts[arc]:.1f}" '
            f'y="{(self._ports[arc, 0] + self._ports[arc, 1]) / 2 + 4:.1f}">{written(weight)}</text>'
            for arc, weight in self._weights.items()
        )
        halo = 'stroke="#fff" stroke-width="4" stroke-linejoin="round" paint-order="stroke"'
        return texts and f'<g class="weights" text-anchor="middle" font-size="11" {halo}>{texts}</g>\n'

    def box(self, v: int, label: str) -> str:
        return (
            f'<g class="vertex" transform="translate({self._left} {_ROW * v})"><title>{escaped(label)}</title>'
            f'<rect width="{self._box_width}" height="{_BOX}" rx="4" fill="#f3f5f8" stroke="#cbd2d9"/>'
            f'<text x="22" y="19" text-anchor="end" font-size="10" fill="{MUTED}">{v + 1}.</text>'
            f'<text x="32" y="19.5" font-size="13" font-weight="500">{escaped(clipped(label))}</text></g>\n'
        )

    def group(self, arcs: list[Arc], paint: str, title: str) -> str:
        return f'<g class="cycle" {paint}><title>{escaped(title)}</title>{"".join(map(self._arrow, arcs))}</g>\n'

    def _arrow(self, arc: Arc) -> str:
        kind, edge, outward = ("upset", self._left, -1) if _climbs(arc) else ("arc", self._left + self._box_width, 1)
        start, end = self._ports[arc, 0], self._ports[arc, 1]
        head = outward * _HEAD
        curve = f"A{_reach(arc):.1f} {abs(end - start) / 2:.1f} 0 0 1 {edge + head} {end:.1f}"
        return (
            f'<path class="{kind}" fill="none" d="M{edge} {start:.1f}h{head}{curve}"/>'
            f'<path stroke="none" d="M{edge} {end:.1f}l{head + outward} -3.2v6.4z"/>'
        )


def _ports(arcs: list[Arc]) -> dict[tuple[Arc, int], float]:
    """For the tail (0) and the head (1) of each arc, the height at which it meets that vertex's box."""
    sides: dict[tuple[int, bool], list[tuple[Arc, int]]] = defaultdict(list)
    for arc, end in itertools.product(arcs, (1, 0)):
        sides[arc[end], _climbs(arc)].append((arc, end))

    def from_the_top(port: tuple[Arc, int]) -> tuple[bool, int]:
        """Those above, nearest first; then those below, farthest first."""
        arc, end = port
        return arc[1 - end] > arc[end], -arc[1 - end]

    ports = {}
    for (v, _), ends in sides.items():
        for place, port in enumerate(sorted(ends, key=from_the_top)):
            ports[port] = _ROW * v + _BOX * (place + 0.5) / len(ends)
    return ports
