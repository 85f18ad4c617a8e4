"""The adjacency matrix in the order of the ranking: a cell is an arc from row to column, so upsets lie below."""

from collections.abc import Sequence
from math import ceil

import numpy as np
from numpy.typing import NDArray

from tourpack_ilp.draw.canvas import INK, MUTED, PALE, Figure, clipped, text_width
from tourpack_ilp.draw.markup import escaped
from tourpack_ilp.graph import Cycle, Graph, cycle_arcs

_SIDE = 720
_MOST_CELLS = 360  # along one side; a larger graph has several ranks to a cell
_LINE = 11  # room for one label

# Kinds of cell, numbered from 1. Where a cell covers many arcs, the highest kind shows.
_KINDS = (
    ("arc", PALE, "the row beats the column, as ranked"),
    ("packed-arc", "#3d8fcc", "the same, in a packed cycle"),
    ("packed-upset", "#e0620d", "an upset in a packed cycle"),
    ("upset", INK, "an upset in no packed cycle"),
)


def ordered_matrix(ranked: Graph, cycles: Sequence[Cycle]) -> Figure:
    """Draw a graph whose vertices are numbered by rank."""
    block = ceil(ranked.n / _MOST_CELLS)
    cells = _cells(ranked, cycles, block)
    scale = min(18, _SIDE // len(cells))
    side = scale * len(cells)
    step = _label_step(scale / block)
    labelled = [v for v in range(ranked.n) if (v + 1) % step == 0 or (v == 0 and step <= 20)]
    left = 42 + round(max(text_width(clipped(ranked.labels[v]), 10) for v in labelled))
    present = [(kind, *_KINDS[kind - 1]) for kind in range(1, len(_KINDS) + 1) if (cells == kind).any()]
    paths = "".join(
        f'<path class="{name}" stroke="{colour}" d="{_runs(cells == kind)}"/>\n' for kind, name, colour, _ in present
    )
    pitch = scale / block
    column_step = _label_step(pitch / 3)
    body = (
        f'<g transform="translate({left} 16)" font-size="10">\n'
        f'<g transform="scale({scale})" fill="none" shape-rendering="crispEdges">\n{paths}</g>\n'
        f'<path d="M0 0H{side}V{side}H0ZL{side} {side}" fill="none" stroke="#9aa5b1"/>\n<g text-anchor="end">'
        + "".join(_row_label(v, ranked.labels[v], (v + 0.5) * pitch + 3.5) for v in labelled)
        + f'</g>\n<g text-anchor="middle" fill="{MUTED}"><text x="-16" y="-6">rank</text>'
        + "".join(
            f'<text x="{(rank - 0.5) * pitch:.0f}" y="-6">{rank}</text>'
            for rank in range(column_step, ranked.n + 1, column_step)
        )
        + "</g></g>\n"
    )
    legend = [(f'<rect x="6" width="12" height="12" fill="{colour}"/>', words) for _, _, colour, words in present]
    if block > 1:
        legend.append(("", f"a cell covers {block} × {block} pairs, and shows the last of these kinds that it holds"))
    return Figure(body, left + side + 10, side + 16, legend)


def _row_label(v: int, label: str, y: float) -> str:
    return (
        f'<text x="-34" y="{y:.0f}"><title>{escaped(label)}</title>{escaped(clipped(label))}</text>'
        f'<text x="-5" y="{y:.0f}" fill="{MUTED}">{v + 1}</text>'
    )


def _label_step(pitch: float) -> int:
    """A round number of ranks that leaves room for a label, when one rank takes `pitch` units."""
    steps = (digit * 10**power for power in range(7) for digit in (1, 2, 5))
    return 1 if pitch >= _LINE else next(int(step) for step in steps if step * pitch >= 1.5 * _LINE)


def _cells(ranked: Graph, cycles: Sequence[Cycle], block: int) -> NDArray[np.uint8]:
    kinds = ranked.matrix().view(np.uint8)
    for u in range(ranked.n):
        kinds[u, :u] *= 4
    for cycle in cycles:
        for u, v in cycle_arcs(cycle):
            kinds[u, v] = 3 if u > v else 2
    starts = np.arange(0, ranked.n, block)
    return np.maximum.reduceat(np.maximum.reduceat(kinds, starts, axis=1), starts, axis=0)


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
