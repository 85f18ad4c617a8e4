"""The adjacency matrix in the order of the ranking: a cell is an arc from row to column, so upsets lie below."""

from math import ceil
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tourpack_ilp.draw.canvas import INK, LINE, MUTED, PALE, Figure, clipped, round_step, text_width
from tourpack_ilp.draw.markup import escaped
from tourpack_ilp.draw.scene import Scene, written
from tourpack_ilp.graph import cycle_arcs
from tourpack_ilp.wins import Numbers

_SIDE = 720
_WIDE_SIDE = 960  # where every row has its label, and the matrix is taller than wide
_MOST_CELLS = 360  # along one side, where not every row has its label; a larger graph has several places to a cell
_WIDEST_CELL = 18
_WIDEST_WEIGHTED_CELL = 28
_SMALLEST_TYPE = 7
_MOST_TOLD = 3_000  # upsets that name themselves under the pointer

_UPSET = "#e0620d"
_KEPT_SHADES = ("#c9dcee", "#a6c6e3", "#7fafd8", "#5897cc")
_UPSET_SHADES = ("#f7b267", "#f07f2a", "#c9400a", "#7a1a05")
_DARK = _UPSET_SHADES[2:]


class _Kind(NamedTuple):
    name: str
    colour: str
    meaning: str


def ordered_matrix(scene: Scene, most_named: int) -> Figure:
    """Up to `most_named` vertices, each has its label."""
    kinds, kind_of = _kinds_of_arc(scene) if scene.weights is None else _kinds_of_weight(scene)
    block = 1 if scene.n <= most_named else ceil(scene.n / _MOST_CELLS)
    count = ceil(scene.n / block)
    cells = np.zeros((count, count), np.uint8)
    for number in range(len(kinds)):  # where a cell covers many arcs, the last kind shows
        chosen = kind_of == number
        cells[scene.tails[chosen] // block, scene.heads[chosen] // block] = number + 1
    across, down = _cell_size(scene, count, most_named)
    width, height, pitch = across * count, down * count, down / block
    step = round_step(pitch, 1.5 * LINE) if pitch < LINE else 1
    labelled = [v for v in range(scene.n) if (v + 1) % step == 0 or (v == 0 and (step - 1) * pitch >= LINE)]
    left = 42 + round(max(text_width(clipped(scene.labels[v]), 10) for v in labelled))
    shown = [(kind, chosen) for number, kind in enumerate(kinds, 1) if (chosen := cells == number).any()]
    paths = "".join(
        f'<path class="{kind.name}" stroke="{kind.colour}" d="{_runs(chosen)}"/>\n' for kind, chosen in shown
    )
    guides = "".join(f"M{-left} {y}H{width}" for y in range(10 * down, height, 10 * down)) if step == 1 else ""
    body = (
        f'<g transform="translate({left} 16)" font-size="10">\n<path stroke="{PALE}" d="{guides}"/>\n'
        f'<g transform="scale({across} {down})" fill="none" shape-rendering="crispEdges">\n{paths}</g>\n'
        f'<path d="M0 0H{width}V{height}H0ZL{width} {height}" fill="none" stroke="#9aa5b1"/>\n'
        + _weights(scene, [kinds[number] for number in kind_of] if across >= LINE else [], across)
        + (_told_upsets(scene, across, down) if step == 1 and not scene.cycles else "")
        + '<g text-anchor="end">'
        + "".join(_row_label(v, scene.labels[v], (v + 0.5) * pitch + 3.5) for v in labelled)
        + f"</g>\n{_column_numbers(scene.n, across / block)}</g>\n"
    )
    legend = [(f'<rect x="6" width="12" height="12" fill="{kind.colour}"/>', kind.meaning) for kind, _ in shown]
    if block > 1:
        legend.append(("", f"a cell covers {block} × {block} pairs, and shows the last of these kinds that it holds"))
    if step > 1:
        legend.append(("", f"one row in {step} has its label"))
    return Figure(body, left + width + 10, height + 16, legend, first_row=16 + pitch / 2, pitch=pitch)


def _cell_size(scene: Scene, count: int, most_named: int) -> tuple[int, int]:
    """Across and down."""
    if scene.n > most_named:
        return _SIDE // count, _SIDE // count
    widest = _WIDEST_CELL if scene.weights is None else _WIDEST_WEIGHTED_CELL
    across = max(1, min(widest, max(_SIDE // count, min(LINE + 2, _WIDE_SIDE // count))))
    return across, max(across, LINE)


def _kinds_of_arc(scene: Scene) -> tuple[list[_Kind], Numbers]:
    """The kinds, and which of them each arc is."""
    kept = _Kind("arc", PALE, "the row beats the column, as ranked")
    if not scene.cycles:
        kinds = [kept._replace(colour=_KEPT_SHADES[1]), _Kind("upset", _UPSET, "an upset: the row beats the column")]
        return kinds, scene.is_upset.astype(np.int64)
    kinds = [
        kept,
        _Kind("packed-arc", "#3d8fcc", f"the same, in a packed {scene.noun}"),
        _Kind("packed-upset", _UPSET, f"an upset in a packed {scene.noun}"),
        _Kind("upset", INK, f"an upset in no packed {scene.noun}"),
    ]
    packed = [u * scene.n + v for cycle in scene.cycles for u, v in cycle_arcs(cycle)]
    is_packed = np.isin(scene.tails * scene.n + scene.heads, packed)
    return kinds, np.where(scene.is_upset, 3 - is_packed, is_packed)


def _kinds_of_weight(scene: Scene) -> tuple[list[_Kind], Numbers]:
    """Each shade stands for an equal share of the different weights that occur."""
    assert scene.weights is not None
    heaviest_first = np.array_split(np.unique(scene.weights)[::-1], len(_UPSET_SHADES))
    groups = [group[::-1] for group in reversed(heaviest_first) if len(group)]
    spans = [written(group[0]) + f" to {written(group[-1])}" * (len(group) > 1) for group in groups]
    lightest = int(len(groups) < len(_UPSET_SHADES))  # the palest shade is only for when all are needed
    kinds = [
        _Kind(name, colour, f"{meaning} with weight {span}")
        for name, shades, meaning in (
            ("arc", _KEPT_SHADES, "the row beats the column, as ranked,"),
            ("upset", _UPSET_SHADES, "an upset: the row beats the column,"),
        )
        for colour, span in zip(shades[lightest:], spans, strict=False)
    ]
    return kinds, np.searchsorted([group[-1] for group in groups], scene.weights) + len(groups) * scene.is_upset


def _weights(scene: Scene, kinds: list[_Kind], side: int) -> str:
    """Each weight in its cell, where the cells are square and there is room for all."""
    if scene.weights is None or not kinds:
        return ""
    texts = list(map(written, scene.weights))
    size = min(11.0, 0.7 * side, (side - 2) / max(text_width(text, 1) for text in texts))
    if size < _SMALLEST_TYPE:
        return ""
    cells = zip(scene.tails.tolist(), scene.heads.tolist(), texts, kinds, strict=True)
    white = ' fill="#fff"'
    numbers = "".join(
        f'<text x="{(v + 0.5) * side:g}" y="{(u + 0.5) * side + 0.36 * size:.1f}"{white * (kind.colour in _DARK)}>'
        f"{text}</text>"
        for u, v, text, kind in cells
    )
    return f'<g class="weights" text-anchor="middle" font-size="{size:.1f}">{numbers}</g>\n'


def _told_upsets(scene: Scene, across: int, down: int) -> str:
    upsets = np.flatnonzero(scene.is_upset).tolist() if scene.upsets <= _MOST_TOLD else []
    cells = "".join(
        f'<rect x="{scene.heads[i] * across}" y="{scene.tails[i] * down}" width="{across}" height="{down}">'
        f"<title>{escaped(scene.told(i))}</title></rect>"
        for i in upsets
    )
    return f'<g fill="none" pointer-events="all">{cells}</g>\n'


def _row_label(v: int, label: str, y: float) -> str:
    return (
        f'<text x="-34" y="{y:.0f}"><title>{escaped(label)}</title>{escaped(clipped(label))}</text>'
        f'<text x="-5" y="{y:.0f}" fill="{MUTED}">{v + 1}</text>'
    )


def _column_numbers(n: int, pitch: float) -> str:
    step = round_step(pitch, 10 + 7 * len(str(n)))
    numbers = "".join(f'<text x="{(i - 0.5) * pitch:.0f}" y="-6">{i}</text>' for i in range(step, n + 1, step))
    return f'<g text-anchor="middle" fill="{MUTED}"><text x="-16" y="-6">place</text>{numbers}</g>'


def _runs(chosen: NDArray[np.bool_]) -> str:
    """Path data with one unit-wide stroke for each run of chosen cells in a row."""
    rows, columns = np.nonzero(np.diff(chosen, axis=1, prepend=False, append=False))
    rows, starts, ends = rows[::2], columns[::2], columns[1::2]
    moves = zip(
        (starts - np.append(0, ends[:-1])).tolist(),
        np.diff(rows, prepend=0).tolist(),
        (ends - starts).tolist(),
        strict=True,
    )
    return "M0 .5" + "".join(f"m{right} {down}h{length}" for right, down, length in moves)
