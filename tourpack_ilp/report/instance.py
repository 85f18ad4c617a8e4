"""One instance in the report: a row that opens into its reading, reasons, picture, checks and witnesses."""

from collections import Counter
from collections.abc import Iterable

from tourpack_ilp.draw import draw_svg
from tourpack_ilp.draw.markup import escaped, round_trip
from tourpack_ilp.errors import InputError
from tourpack_ilp.provenance import Reading
from tourpack_ilp.report.reasons import against_chance, reasons
from tourpack_ilp.results import Audit
from tourpack_ilp.words import counted

_MOST_LISTED = 5000


def badge(verdict: str) -> str:
    return f'<span class="badge {verdict}">{verdict}</span>'


def row_cells(verdict: str, name: str, *numbers: object) -> str:
    cells = "".join(f'<span class="number">{number}</span>' for number in numbers)
    return f'<span>{verdict}</span><span class="name">{escaped(name)}</span>{cells}'


def instance_entry(audit: Audit, number: int, *, is_open: bool) -> str:
    tau = f"{audit.tau}{'*' if audit.certified and not audit.tau_certified else ''}"
    chance = f"≈ {audit.coin_flips.mean:,.0f}" if audit.coin_flips else "–"
    numbers = f"{audit.n:,}", audit.nu, tau, chance, _coverage(audit), f"{audit.seconds:.2f} s"
    row = row_cells(badge(audit.verdict), audit.name, *numbers)
    why = "".join(f"<p>{escaped(sentence)}</p>" for sentence in (*reasons(audit), against_chance(audit)) if sentence)
    checks = "".join(
        f'<tr><td class="tight">{escaped(check.name)}<td class="tight">{badge(check.verdict)}'
        f'<td class="tight">{"–" if check.verdict == "skipped" else check.scope}<td>{escaped(check.detail)}'
        for check in audit.checks
    )
    ranking = (f"{rank}. {label}" for rank, label in enumerate(audit.order, 1))
    return (
        f'<details class="instance {audit.verdict}" id="instance-{number}"{" open" * is_open}>'
        f'<summary class="row">{row}</summary>\n<div class="inside">{_reading(audit.reading)}'
        f'<div class="why">{why}</div>\n{_picture(audit)}'
        f'<table class="checks"><tr><th>Check<th>Verdict<th>Scope<th>Detail{checks}</table>\n'
        f"{_listing('The packed cycles', map(round_trip, audit.cycles))}{_listing('The ranking', ranking)}"
        "</div></details>\n"
    )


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
