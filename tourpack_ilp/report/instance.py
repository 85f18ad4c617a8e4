"""One instance in the report: a row that opens into the reasons, the picture, the checks and the witnesses."""

from collections.abc import Iterable

from tourpack_ilp.draw import draw_svg
from tourpack_ilp.draw.markup import escaped, round_trip
from tourpack_ilp.errors import InputError
from tourpack_ilp.report.reasons import reasons
from tourpack_ilp.results import Audit

_MOST_LISTED = 5000


def badge(verdict: str) -> str:
    return f'<span class="badge {verdict}">{verdict}</span>'


def row_cells(verdict: str, name: str, *numbers: object) -> str:
    cells = "".join(f'<span class="number">{number}</span>' for number in numbers)
    return f'<span>{verdict}</span><span class="name">{escaped(name)}</span>{cells}'


def instance_entry(audit: Audit, number: int, *, is_open: bool) -> str:
    tau = f"{audit.tau}{'*' if audit.certified and not audit.tau_certified else ''}"
    row = row_cells(badge(audit.verdict), audit.name, f"{audit.n:,}", audit.nu, tau, f"{audit.seconds:.2f} s")
    why = "".join(f"<p>{escaped(sentence)}</p>" for sentence in reasons(audit))
    checks = "".join(
        f'<tr><td class="tight">{escaped(check.name)}<td class="tight">{badge(check.verdict)}'
        f"<td>{escaped(check.detail)}"
        for check in audit.checks
    )
    ranking = (f"{rank}. {label}" for rank, label in enumerate(audit.order, 1))
    return (
        f'<details class="instance {audit.verdict}" id="instance-{number}"{" open" * is_open}>'
        f'<summary class="row">{row}</summary>\n<div class="inside"><div class="why">{why}</div>\n{_picture(audit)}'
        f'<table class="checks"><tr><th>Check<th>Verdict<th>Detail{checks}</table>\n'
        f"{_listing('The packed cycles', map(round_trip, audit.cycles))}{_listing('The ranking', ranking)}"
        "</div></details>\n"
    )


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
