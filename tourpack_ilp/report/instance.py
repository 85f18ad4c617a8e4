"""One instance in the report: a row that opens into its reading, reasons, picture, checks and witnesses."""

import shlex
from collections import Counter
from collections.abc import Iterable, Sequence

from tourpack_ilp.draw import draw_svg
from tourpack_ilp.draw.markup import escaped, round_trip
from tourpack_ilp.errors import InputError
from tourpack_ilp.provenance import Reading
from tourpack_ilp.report.reasons import against_chance, extras, reasons
from tourpack_ilp.report.values import Column, is_open
from tourpack_ilp.results import Audit
from tourpack_ilp.words import counted

_MOST_LISTED = 5000


def badge(verdict: str) -> str:
    return f'<span class="badge {verdict}">{verdict}</span>'


def row_cells(verdict: str, name: str, *numbers: object) -> str:
    cells = "".join(f'<span class="number">{number}</span>' for number in numbers)
    return f'<span>{verdict}</span><span class="name">{escaped(name)}</span>{cells}'


def instance_entry(audit: Audit, number: int, columns: Sequence[Column], *, is_unfolded: bool) -> str:
    chance = f"≈ {audit.coin_flips.mean:,.0f}" if audit.coin_flips else "–"
    values = (column.text(audit) for column in columns)
    numbers = f"{audit.n:,}", *values, chance, _coverage(audit), f"{audit.seconds:.2f} s"
    row = row_cells(badge(audit.verdict), audit.name, *numbers)
    if audit.same_as is not None:
        row += f"<small>the same graph as {escaped(audit.same_as)}</small>"
    kinds = audit.verdict + " open" * is_open(audit) + " copied" * (audit.same_as is not None)
    sentences = *reasons(audit), *extras(audit), against_chance(audit)
    why = "".join(f"<p>{escaped(sentence)}</p>" for sentence in sentences if sentence)
    checks = "".join(
        f'<tr><td class="tight">{escaped(check.name)}<td class="tight">{badge(check.verdict)}'
        f'<td class="tight">{"–" if check.verdict == "skipped" else check.scope}<td>{escaped(check.detail)}'
        + ' <span class="muted">(reused from the store)</span>'
        * check.reused
        for check in audit.checks
    )
    listings = (
        _listing("The packed cycles", map(round_trip, audit.cycles)),
        _listing("The packed triangles", map(round_trip, audit.triangles)),
        _listing("The ranking", _ranked(audit.order)),
        _listing("The ranking by weight", _ranked(audit.weighted_order)),
    )
    return (
        f'<details class="instance {kinds}" id="instance-{number}"{" open" * is_unfolded}>'
        f'<summary class="row">{row}</summary>\n<div class="inside">{_reading(audit.reading)}'
        f'<div class="why">{why}</div>\n{_picture(audit)}'
        f'<table class="checks"><tr><th>Check<th>Verdict<th>Scope<th>Detail{checks}</table>\n'
        f"{''.join(listings)}</div></details>\n"
    )


def _ranked(order: Sequence[str]) -> Iterable[str]:
    return (f"{rank}. {label}" for rank, label in enumerate(order, 1))


def _coverage(audit: Audit) -> str:
    """How many checks passed at each scope, and how many did not."""
    counts = Counter[str](check.scope if check.verdict == "pass" else check.verdict for check in audit.checks)
    names = {"whole": "whole", "completion": "completion", "part": "part", "fail": "failed", "skipped": "skipped"}
    return ", ".join(f"{counts[key]}&nbsp;{name}" for key, name in names.items() if counts[key])


def _reading(reading: Reading | None) -> str:
    if reading is None:
        return ""
    pairs = counted(reading.level_pairs, "level pair")
    ties = f"Format: {reading.format}. Ties: {reading.ties}, with {pairs} (drawn or never compared)."
    invented = reading.level_pairs > 0 and reading.ties == "order"
    if invented:
        ties += " Each was given to the side listed first, so those results are invented."
    lines = "".join(f"<p>{escaped(line)}</p>" for line in (reading.summary, ties, *reading.notes))
    if reading.options:
        lines += f"<p>These options read it this way: <code>{escaped(shlex.join(reading.options))}</code></p>"
    return f'<div class="reading{" invented" * invented}">{lines}</div>'


def _picture(audit: Audit) -> str:
    try:
        return f"<figure>{draw_svg(audit.graph, audit.order, audit.cycles)}</figure>\n"
    except InputError as error:  # a failed audit may hold a false witness
        return f'<p class="failing">No picture: {escaped(error.cause)}.</p>\n'


def _listing(title: str, items: Iterable[str]) -> str:
    lines = list(items)
    if not lines:
        return ""
    if len(lines) > _MOST_LISTED:
        lines[_MOST_LISTED:] = [f"and {len(lines) - _MOST_LISTED:,} more"]
    text = "\n".join(map(escaped, lines))
    return f'<details class="listing"><summary>{title}</summary><pre>{text}</pre></details>'
