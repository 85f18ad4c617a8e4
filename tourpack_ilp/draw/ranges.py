"""Beside each row of a picture, a bar from that side's best place to its worst."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from tourpack_ilp.draw.canvas import INK, LINE, MUTED, PALE, Figure, round_step

_WIDTH = 300  # of the axis of places
_WIDEST_PLACE = 18
_GAP = 32
_EXACT, _OPEN = "#2f9e75", "#b9c2cc"


def with_ranges(
    figure: Figure, order: Sequence[str], places: Mapping[str, tuple[int, int]], open_places: set[str]
) -> Figure:
    n = len(order)
    unit = min(_WIDEST_PLACE, _WIDTH / n)
    thickness = min(12, max(0.7 * figure.pitch, min(figure.pitch, 1)))
    is_written = figure.pitch >= LINE
    bars: dict[bool, list[str]] = {False: [], True: []}
    marks, texts = [], []
    for row, side in enumerate(order):
        (best, worst), y = places[side], figure.first_row + row * figure.pitch
        length = max(1.0, (worst - best + 1) * unit)
        bars[side in open_places].append(f"M{(best - 1) * unit:.2f} {y:.2f}h{length:.2f}")
        marks.append(f"M{(row + 0.5) * unit:.2f} {y - thickness / 2:.2f}v{thickness:.2f}")
        if is_written:
            text = f"{best}" + f"..{worst}" * (best != worst) + "?" * (side in open_places)
            texts.append(f'<text class="range" x="{n * unit + 8:.0f}" y="{y + 3.5:.1f}">{text}</text>')
    kinds = [
        ("exact", _EXACT, bars[False], "a side's best to worst place, over all best rankings"),
        ("open", _OPEN, bars[True], "a range that may be narrower; no best ranking leaves it"),
    ]
    paths = "".join(
        f'<path class="{name}" stroke="{colour}" stroke-width="{thickness:.2f}" d="{"".join(drawn)}"/>\n'
        for name, colour, drawn, _ in kinds
        if drawn
    )
    body = (
        f'{figure.body}<g transform="translate({figure.width + _GAP} 0)" font-size="10">\n{_axis(figure, n, unit)}'
        f'{paths}<path stroke="{INK}" stroke-width="{min(2.0, max(1.0, unit / 2)):.1f}" d="{"".join(marks)}"/>\n'
        f"{''.join(texts)}</g>\n"
    )
    legend = [(f'<path d="M0 6h24" stroke="{c}" stroke-width="8"/>', words) for _, c, drawn, words in kinds if drawn]
    legend.append((f'<path d="M12 1v10" stroke="{INK}" stroke-width="2"/>', "its place in this ranking"))
    width = figure.width + _GAP + n * unit + (8 + 7 * (2 * len(str(n)) + 2) if is_written else 14)
    return replace(figure, body=body, width=width, legend=[*figure.legend, *legend])


def _axis(figure: Figure, n: int, unit: float) -> str:
    top = figure.first_row - min(15, figure.pitch / 2)
    step = round_step(unit, 10 + 7 * len(str(n)))
    ticks = [((place - 0.5) * unit, place) for place in range(step, n + 1, step)]
    lines = "".join(f"M{x:.1f} {top:.0f}V{figure.height:.0f}" for x, _ in ticks)
    numbers = "".join(f'<text x="{x:.0f}" y="{top - 6:.0f}">{place}</text>' for x, place in ticks)
    return (
        f'<path stroke="{PALE}" d="{lines}"/>\n'
        f'<g fill="{MUTED}"><text x="-28" y="{top - 6:.0f}">place</text><g text-anchor="middle">{numbers}</g></g>\n'
    )
