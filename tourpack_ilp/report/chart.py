"""Theorem 4 across instances: the size of each feedback arc set built, against its bound of 6(k−1) + Λ."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from math import log10

from tourpack_ilp.draw.canvas import INK, MUTED, PALE
from tourpack_ilp.draw.markup import escaped
from tourpack_ilp.results import Audit, FasWitness
from tourpack_ilp.words import counted

_LEFT, _TOP, _WIDTH, _HEIGHT = 58, 14, 400, 290
_LINEAR_UP_TO = 120


def bound_chart(audits: Sequence[Audit]) -> str:
    """The chart and its caption. Instances with the same figures share a dot, which links to the first of them."""
    places: dict[FasWitness, list[int]] = defaultdict(list)
    for index, audit in enumerate(audits):
        if audit.theorem_4 is not None:
            places[replace(audit.theorem_4, upsets=None)].append(index)
    if not places:
        return '<p class="muted">No set was built.</p>'
    scale = _Scale(max(max(witness.size, witness.bound) for witness in places))
    dots = "".join(_dot(witness, indices, audits, scale) for witness, indices in places.items())
    trivial = sum(audit.bound_is_trivial for audit in audits)
    right, bottom = _LEFT + _WIDTH, _TOP + _HEIGHT
    return (
        f'<figure><svg class="chart" viewBox="0 0 {right + 24} {bottom + 42}" font-size="11" fill="{MUTED}" '
        'role="group" aria-label="Size of each feedback arc set against its bound">'
        f'<path d="M{_LEFT} {bottom}V{_TOP}H{right}Z" fill="#fdf3f2"/>{"".join(map(scale.grid, scale.ticks))}'
        f'<path d="M{_LEFT} {bottom}L{right} {_TOP}" stroke="{INK}" stroke-dasharray="5 4"/>'
        f'<text x="{_LEFT + 10}" y="{_TOP + 18}" fill="#b3261e">ruled out by the theorem</text>'
        f'<text x="{_LEFT + _WIDTH / 2}" y="{bottom + 36}" text-anchor="middle">the bound{scale.note}</text>'
        f'<text transform="translate(11 {_TOP + _HEIGHT / 2}) rotate(-90)" text-anchor="middle">arcs in the set</text>'
        f'{dots}</svg></figure><p class="muted">{_caption(places, trivial)}</p>'
    )


def _caption(places: dict[FasWitness, list[int]], trivial: int) -> str:
    total = sum(map(len, places.values()))
    over = sum(len(indices) for witness, indices in places.items() if witness.size > witness.bound)
    caption = f"{counted(total, 'set')} built, each for the least k possible; {over or 'none'} above the bound."
    if bounded := [witness for witness in places if witness.bound]:
        fullest = max(bounded, key=lambda witness: witness.size / witness.bound)
        caption += f" The largest share of the bound is {fullest.size:,} of {fullest.bound:,} arcs."
    if trivial:
        caption += f" For {trivial:,} the bound is trivially met, as it exceeds the number of arcs."
    return caption


class _Scale:
    """Both axes. Where sizes differ widely it is log(1 + x), which has room for zero."""

    def __init__(self, largest: int) -> None:
        self._logarithmic = largest > _LINEAR_UP_TO
        self.note = " (logarithmic axes)" if self._logarithmic else ""
        if self._logarithmic:
            self._top = 1.3 * largest
            self.ticks = [0, *(10**power for power in range(1, int(log10(self._top)) + 1))]
        else:
            step = 6 * (largest // 36 + 1)
            self._top = step * (largest // step + 1)
            self.ticks = list(range(0, int(self._top) + 1, step))

    def _share(self, value: int) -> float:
        return log10(1 + value) / log10(1 + self._top) if self._logarithmic else value / self._top

    def x(self, value: int) -> str:
        return f"{_LEFT + _WIDTH * self._share(value):.1f}"

    def y(self, value: int) -> str:
        return f"{_TOP + _HEIGHT * (1 - self._share(value)):.1f}"

    def grid(self, tick: int) -> str:
        x, y = self.x(tick), self.y(tick)
        text = f"{tick:,}" if tick < 10**5 else f"1e{log10(tick):.0f}"
        return (
            f'<path d="M{x} {_TOP}v{_HEIGHT}M{_LEFT} {y}h{_WIDTH}" stroke="{PALE}"/>'
            f'<text x="{x}" y="{_TOP + _HEIGHT + 18}" text-anchor="middle">{text}</text>'
            f'<text x="{_LEFT - 8}" y="{y}" dy="4" text-anchor="end">{text}</text>'
        )


def _dot(witness: FasWitness, indices: list[int], audits: Sequence[Audit], scale: _Scale) -> str:
    others = f" and {len(indices) - 1:,} more" if len(indices) > 1 else ""
    title = f"{audits[indices[0]].name}{others}: k = {witness.k}, {witness.size} arcs, bound {witness.bound}"
    colour = "#b3261e" if witness.size > witness.bound else "#0072b2"
    return (
        f'<a href="#instance-{indices[0] + 1}"><circle cx="{scale.x(witness.bound)}" cy="{scale.y(witness.size)}" '
        f'r="{min(8, 3.5 + 1.5 * log10(len(indices))):.1f}" fill-opacity=".65" '
        f'fill="{colour}"><title>{escaped(title)}</title></circle></a>'
    )
