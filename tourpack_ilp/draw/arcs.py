"""The arc diagram: the ranking as a league table, upsets climbing its left side and other arcs descending its right."""

from collections import defaultdict
from collections.abc import Sequence

from tourpack_ilp.draw.canvas import INK, MUTED, Figure, clipped, text_width
from tourpack_ilp.draw.markup import escaped, round_trip
from tourpack_ilp.graph import Arc, Cycle, Graph, cycle_arcs

_ROW = 40
_BOX = 30
_HEAD = 7  # length of an arrowhead
_COLOURS = (
    *("#0072b2", "#d55e00", "#009e73", "#c2449a", "#d9a000", "#6a4cc0"),
    *("#31aee0", "#8c5a2b", "#d81b3f", "#7a9a01", "#1b3a8c", "#f08a8a"),
)
_DASHED = f'stroke="{INK}" fill="{INK}" stroke-dasharray="4 3"'
_HOVER = "<style>.tourpack .arcs:hover .cycle:not(:hover){opacity:.12}</style>"


def arc_diagram(ranked: Graph, cycles: Sequence[Cycle]) -> Figure:
    """Draw a graph whose vertices are numbered by rank."""
    packed = {arc for cycle in cycles for arc in cycle_arcs(cycle)}
    spare = [arc for arc in ranked.back_arcs(range(ranked.n)) if arc not in packed]
    layout = _Layout(ranked, [*packed, *spare])
    groups = [
        layout.group(cycle_arcs(cycle), f'stroke="{colour}" fill="{colour}"', round_trip(ranked.named(cycle)))
        for i, cycle in enumerate(sorted(cycles, key=sorted))
        for colour in [_COLOURS[i % len(_COLOURS)]]
    ]
    groups += [layout.group([arc], _DASHED, " → ".join(ranked.named(arc))) for arc in spare]
    boxes = "".join(layout.box(v, label) for v, label in enumerate(ranked.labels))
    legend = []
    if cycles:
        sample = "".join(f'<path d="M{8 * i} 6h8" stroke="{_COLOURS[i]}" stroke-width="3"/>' for i in range(3))
        legend.append((sample, "a cycle: upsets climb on the left, its other arcs descend on the right"))
    if spare:
        meaning = "an upset in no packed cycle" if cycles else "an upset"
        legend.append((f'<path d="M0 6h24" stroke-width="1.6" {_DASHED}/>', meaning))
    body = f'{_HOVER}\n<g class="arcs" stroke-width="1.6">\n{"".join(groups)}</g>\n{boxes}'
    return Figure(body, layout.width, max(0, _ROW * ranked.n - (_ROW - _BOX)), legend)


def _reach(arc: Arc) -> float:
    """How far an arc swings out from the table. It grows with the span, so that nested arcs do not cross."""
    return float(34 * abs(arc[0] - arc[1]) ** 0.72)


class _Layout:
    def __init__(self, ranked: Graph, arcs: list[Arc]) -> None:
        self._box_width = 48 + round(max((text_width(clipped(label), 13) for label in ranked.labels), default=0))
        self._left = round(max((_reach(arc) for arc in arcs if arc[0] > arc[1]), default=0)) + _HEAD + 2
        right = round(max((_reach(arc) for arc in arcs if arc[0] < arc[1]), default=0)) + _HEAD + 2
        self.width = self._left + self._box_width + right
        self._ports = _ports(arcs)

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
        u, v = arc
        kind, edge, outward = ("upset", self._left, -1) if u > v else ("arc", self._left + self._box_width, 1)
        start, end = self._ports[u, v], self._ports[v, u]
        head = outward * _HEAD
        curve = f"A{_reach(arc):.1f} {abs(end - start) / 2:.1f} 0 0 1 {edge + head} {end:.1f}"
        return (
            f'<path class="{kind}" fill="none" d="M{edge} {start:.1f}h{head}{curve}"/>'
            f'<path stroke="none" d="M{edge} {end:.1f}l{head + outward} -3.2v6.4z"/>'
        )


def _ports(arcs: list[Arc]) -> dict[tuple[int, int], float]:
    """For each end of each arc, as (this vertex, the other), the height at which it meets this vertex's box."""
    sides: dict[tuple[int, bool], list[int]] = defaultdict(list)
    for u, v in arcs:
        sides[u, u > v].append(v)
        sides[v, u > v].append(u)
    ports = {}
    for (v, _), others in sides.items():
        # From the top: those above, nearest first; then those below, farthest first.
        for place, other in enumerate(sorted(others, key=lambda u: (u > v, -u))):
            ports[v, other] = _ROW * v + _BOX * (place + 0.5) / len(others)
    return ports
