"""The audit report: one HTML page that needs no network, and that carries its proofs unless they are very large."""

import base64
import hashlib
import json
import os
from collections.abc import Callable, Sequence
from pathlib import Path

from tourpack_ilp.api import embedded
from tourpack_ilp.api.results_table import NAME, SIZE, VERDICT
from tourpack_ilp.draw.markup import escaped
from tourpack_ilp.report import values
from tourpack_ilp.report.assets import SCRIPT, STYLE
from tourpack_ilp.report.chart import bound_chart
from tourpack_ilp.report.instance import instance_entry, row_cells
from tourpack_ilp.report.origin import Run, origin_section, verifying_section
from tourpack_ilp.report.totals import Totals, of_copies
from tourpack_ilp.results import Audit
from tourpack_ilp.words import counted

_VERDICTS = ("fail", "inconclusive", "pass")
_FILTERS = {"fail": "failed", "inconclusive": "inconclusive", "pass": "passed", "open": "open", "copied": "copied"}
_MOST_OPEN = 3
MOST_EMBEDDED_BYTES = 5_000_000  # of certificates: a larger page is slow to open and too large to mail
_SCRIPT_HASH = base64.b64encode(hashlib.sha256(SCRIPT.encode()).digest()).decode()
# The browser is to fetch nothing and run no script but ours, whatever a label holds.
_POLICY = f"default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-{_SCRIPT_HASH}'"


def report_for(
    path: Path,
    audits: Sequence[Audit],
    problems: Sequence[str],
    cut_short: bool,
    run: Run,
    write_beside: Callable[[Path, list[str]], object],
) -> str:
    """The page to put at `path`. Certificates that are too large for it go to `write_beside`."""
    lines, beside = _certificate_lines(audits), None
    is_a_pipe = path.exists() and not path.is_file()
    if sum(map(len, lines)) > MOST_EMBEDDED_BYTES and not is_a_pipe:
        beside = f"{path.stem}.certificates.jsonl"
        write_beside(path.with_name(beside), lines)
    name = "report.html" if is_a_pipe else os.path.basename(path)
    return _page(audits, problems, cut_short, run, lines, name, beside)


def render_report(audits: Sequence[Audit], problems: Sequence[str] = (), *, cut_short: bool = False) -> str:
    """The page. `problems` are what kept other inputs from being audited: a bad file, a lost worker, Ctrl-C."""
    return _page(audits, problems, cut_short, None, _certificate_lines(audits), "report.html", None)


def _certificate_lines(audits: Sequence[Audit]) -> list[str]:
    return [json.dumps(each, separators=(",", ":")) + "\n" for audit in audits for each in values.certificates(audit)]


def _page(
    audits: Sequence[Audit],
    problems: Sequence[str],
    cut_short: bool,
    run: Run | None,
    certificates: list[str],
    name: str,
    beside: str | None,
) -> str:
    return f"""<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="{_POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
{embedded.mark(certificates, beside)}
<title>tourpack audit</title>
<style>{STYLE}</style>
</head>
<body><main>
<h1>tourpack audit</h1>
<p class="muted">ν is the largest number of cycles that share no arc. An upset is an arc from a lower rank to a higher
one, and τ is the fewest upsets of any ranking: the size of a smallest feedback arc set.</p>
{_headline(audits, problems, cut_short)}
{_problems(problems)}
{_instances(audits) + _overview(audits) if audits else ""}
{verifying_section(name, len(certificates), sum(not audit.certificate for audit in audits), beside)}
{origin_section(run)}
<footer><p>An audit passes when the checker has accepted a proof of ν, and of ν₃ and τ by weight where they are shown,
and no check has failed. A skipped check never
counts as passed. A check's scope is what it ran on: the whole graph, its completion, or only a part. The completion is
the tournament in which the higher-ranked side wins each pair that has no arc.</p>
<p>12..14 means at least 12 and at most 14. {values.MEANING_OF_THE_MARK}
ν₃ is the most triangles that share no arc. τ by weight is the least total weight against any ranking. τ by
chance is an estimate of τ if a coin had decided each pair. In Theorem 4, k−1 is the number of arc-disjoint triangles
that a greedy search found, and Λ is the number of pairs without an arc.</p></footer>
</main>
{"" if beside else "".join(map(embedded.block, certificates))}</body>
</html>
"""


def _headline(audits: Sequence[Audit], problems: Sequence[str], cut_short: bool) -> str:
    totals = Totals(audits)
    verdicts = totals.verdicts
    failed, inconclusive, passed = verdicts["fail"], verdicts["inconclusive"], verdicts["pass"]
    tone = (
        "fail" if failed else "pass" if passed and not inconclusive and not (problems or cut_short) else "inconclusive"
    )
    text = f"<b>{counted(len(audits), 'instance')} audited:</b> {passed:,} passed, {failed:,} failed, "
    text = f"{text}{inconclusive:,} inconclusive." if audits else "<b>No instance was audited.</b>"
    if cut_short:
        text += " <b>The run was cut short.</b>"
    elif problems:
        text += f" The run also met {counted(len(problems), 'problem')}."
    copies = sum(audit.same_as is not None for audit in audits)
    remarks = totals.of_tau().strip(), f"{of_copies(copies)}." * bool(copies)
    return f'<p class="card headline {tone}">{text}</p>' + "".join(f"<p>{remark}</p>" for remark in remarks if remark)


def _problems(problems: Sequence[str]) -> str:
    items = "".join(f"<li>{'<br>'.join(map(escaped, problem.splitlines()))}" for problem in problems)
    return f'<h2>Problems</h2><div class="card padded"><ul id="problems">{items}</ul></div>' if problems else ""


def _overview(audits: Sequence[Audit]) -> str:
    totals = Totals(audits)
    rows = "".join(
        f"<tr{' class=failing' * bool(counts['failed'])}><td>{escaped(name)}"
        + "".join(f'<td class="number">{counts[column] or "–"}' for column in totals.COLUMNS)
        for name, counts in totals.checks.items()
    )
    heads = "".join(f'<th class="number">{column.capitalize()}' for column in totals.COLUMNS)
    return f"""<div class="overview">
<section><h2>Checks</h2><div class="card padded"><table id="totals"><tr><th>Check{heads}{rows}</table>
<p>{totals.by_scope()} {totals.of_the_store() * bool(totals.reused)}</p>
<p class="muted">The first three columns count passes.
Searches counts the comparisons that one of the paper's searches decided without a shortcut.</p></div></section>
<section><h2>Theorem 4: each feedback arc set against its bound, 6(k−1) + Λ</h2>
<div class="card padded">{bound_chart(audits)}</div></section>
</div>
"""


def _instances(audits: Sequence[Audit]) -> str:
    """Failures first, then the inconclusive, and otherwise in input order."""
    numbered = sorted(enumerate(audits, 1), key=lambda pair: _VERDICTS.index(pair[1].verdict))
    few, columns = len(audits) <= _MOST_OPEN, values.columns_of(audits)
    entries = "".join(
        instance_entry(audit, number, columns, is_unfolded=few or (place < _MOST_OPEN and audit.verdict == "fail"))
        for place, (number, audit) in enumerate(numbered)
    )
    heads = row_cells(VERDICT, NAME, SIZE, *(column.heading for column in columns), "τ by chance", "Checks", "Time")
    choices = "".join(f'<option value="{kind}">{words}</option>' for kind, words in _FILTERS.items())
    return f"""<h2>Instances</h2>
<div class="controls" hidden><input id="text" type="search" placeholder="Filter by name" aria-label="Filter by name">
<select id="verdict" aria-label="Show"><option value="">all instances</option>{choices}</select>
<span id="shown" class="muted"></span></div>
<div class="card" id="results" style="--values: {len(columns)}"><div class="row head">{heads}</div>
{entries}</div>
<script>{SCRIPT}</script>
"""
