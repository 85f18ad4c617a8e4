"""`audit --table`: a row for each instance, as CSV for programs, or as Markdown or LaTeX for a paper."""

import re
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from tourpack_ilp.errors import InputError
from tourpack_ilp.report import values
from tourpack_ilp.report.cells import spreadsheet_cell
from tourpack_ilp.results import Audit
from tourpack_ilp.words import printable

_LATEX = {
    **{sign: f"\\{sign}" for sign in "#$%&_{}"},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "`": r"\textasciigrave{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "[": "{[}",
    "*": "{*}",
    '"': r'\texttt{"}',
}
_SYMBOLS = {"nu": r"$\nu$", "nu3": r"$\nu_3$", "tau": r"$\tau$", "weighted_tau": r"$\tau$ by weight"}


def table_writer(path: Path) -> Callable[[Sequence[Audit]], str]:
    """By the ending of the name."""
    writers = {".csv": _csv, ".md": _markdown, ".markdown": _markdown, ".tex": _latex}
    if (lines := writers.get(path.suffix.lower())) is None:
        raise InputError(
            "--table goes by the ending: name the file .csv, .md for Markdown, or .tex for LaTeX", str(path)
        )
    return lambda audits: "".join(f"{line}\n" for line in lines(audits))


def _arcs(audit: Audit) -> int:
    return audit.graph.m + sum(map(len, audit.graph.short_cycles))


def _csv(audits: Sequence[Audit]) -> Iterator[str]:
    columns = values.columns_of(audits)
    headings = [f"{column.key}_{part}" for column in columns for part in ("lower", "upper", "certified")]
    yield ",".join(["name", "n", "arcs", *headings, "verdict", "seconds", "same_as"])
    for audit in audits:
        cells = [spreadsheet_cell(audit.name), str(audit.n), str(_arcs(audit))]
        for column in columns:
            bounds = column.bounds(audit)
            cells += map(spreadsheet_cell, (bounds.lower, bounds.upper)) if bounds else ("", "")
            cells.append(str(column.is_certified(audit)).lower())
        original = "" if audit.same_as is None else spreadsheet_cell(audit.same_as)
        yield ",".join([*cells, audit.verdict, f"{audit.seconds:.2f}", original])


def _for_people(
    audits: Sequence[Audit], text: Callable[[str], str], symbol: Callable[[values.Column], str]
) -> tuple[str, list[list[str]]]:
    """The alignment of each column as l or r, and the rows with the headings first."""
    columns, has_copies = values.columns_of(audits), any(audit.same_as is not None for audit in audits)
    rows = [["name", "n", "arcs", *map(symbol, columns), "certified", "verdict", "seconds", *["same as"] * has_copies]]
    for audit in audits:
        bounds = (text(column.text(audit)).replace("–", "--") for column in columns)
        certified = ", ".join(symbol(column) for column in columns if column.is_certified(audit))
        original = [text(audit.same_as or "")] * has_copies
        size = str(audit.n), str(_arcs(audit))
        rows.append([text(audit.name), *size, *bounds, certified, audit.verdict, f"{audit.seconds:.2f}", *original])
    return f"lrr{'r' * len(columns)}llr{'l' * has_copies}", rows


def _markdown(audits: Sequence[Audit]) -> Iterator[str]:
    sides, (headings, *rows) = _for_people(audits, _markdown_text, lambda column: column.heading)
    for cells in (headings, ["---" if side == "l" else "---:" for side in sides], *rows):
        yield f"| {' | '.join(cells)} |"


def _markdown_text(text: str) -> str:
    """Nothing may become emphasis, a link, code, a formula, HTML or the end of a cell."""
    marked = re.sub(r"[\\`*_\[\]|~$@]|:(?=//|\w+:)|(?<=www)\.", r"\\\g<0>", printable(text))
    return marked.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


def _latex(audits: Sequence[Audit]) -> Iterator[str]:
    sides, rows = _for_people(audits, _latex_text, lambda column: _SYMBOLS[column.key])
    headings, *lines = (" & ".join(cells) + r" \\" for cells in rows)
    yield from (rf"\begin{{tabular}}{{{sides}}}", r"\hline", headings, r"\hline", *lines, r"\hline", r"\end{tabular}")


def _latex_text(text: str) -> str:
    """No command, and no ligature such as the dash of two hyphens."""
    return re.sub(r"([-',])(?=\1)", r"\1{}", "".join(_LATEX.get(c, c) for c in printable(text)))
