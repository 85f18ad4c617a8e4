"""What produced a report, and how a reader can check it again."""

import hashlib
import os
import shlex
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import UTC, datetime
from urllib.parse import quote

from tourpack_ilp import __version__
from tourpack_ilp.draw.markup import escaped
from tourpack_ilp.words import counted

PAPER = (
    '<a href="https://arxiv.org/abs/1802.07090">The Parameterized Complexity of Packing Arc-Disjoint Cycles in '
    "Tournaments</a>, by Krithika, Sahu, Saurabh and Zehavi (arXiv 1802.07090)"
)
_MOST_OPEN_FILES = 10


@dataclass
class Run:
    """One `tourpack audit`. `digests` has the SHA-256 of each input, or None for one that is no regular file."""

    command: str
    seed: int
    time_limit: float
    date: datetime = field(default_factory=lambda: datetime.now(UTC))
    digests: dict[str, str | None] = field(default_factory=dict)

    def note_inputs(self, paths: Iterable[str]) -> None:
        """Call this as the files are read: they may change during a long run."""
        for path in paths:
            if path not in self.digests:
                self.digests[path] = _digest(path)


def _digest(path: str) -> str | None:
    if path == "-" or not os.path.isfile(path):
        return None
    try:
        with open(path, "rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError:
        return None


def origin_section(run: Run | None) -> str:
    rows = {"Version": f"tourpack {__version__}"}
    if run:
        rows["Date"] = f"{run.date:%Y-%m-%d %H:%M:%S} UTC"
        rows["Command"] = f"<code>{escaped(run.command)}</code>"
        rows["Seed"] = str(run.seed)
        rows["Time limit"] = f"{run.time_limit:g} s for each instance"
    rows["Paper"] = f"{PAPER}. The lemma, theorems, kernels and searches among the checks are from it."
    table = "".join(f'<tr><th class="tight">{key}<td>{value}' for key, value in rows.items())
    files = _inputs(run.digests) if run and run.digests else ""
    return f'<h2>What produced this report</h2><div class="card padded"><table id="origin">{table}</table>{files}</div>'


def _inputs(digests: dict[str, str | None]) -> str:
    rows = "".join(
        f"<tr><td>{escaped(path)}<td>{f'<code>{digest}</code>' if digest else 'none: it was not read from a file'}"
        for path, digest in digests.items()
    )
    return (
        f'<details class="listing"{" open" * (len(digests) <= _MOST_OPEN_FILES)}>'
        f"<summary>{counted(len(digests), 'input')}</summary>"
        f'<table id="inputs"><tr><th>Input<th>SHA-256{rows}</table></details>'
    )


def verifying_section(page: str, certificates: int, unproved: int, beside: str | None) -> str:
    """`page` and `beside` are the names of the report's file and of the one with its certificates."""
    if not certificates:
        return '<h2>How to verify it</h2><p class="card padded">This page holds no certificates.</p>'
    what = counted(certificates, "certificate")
    where = f"This page holds {what}, as plain JSON."
    if beside is not None:
        link = f'<a href="./{quote(os.fsencode(beside))}">{escaped(beside)}</a>'
        where = f"The proofs are too large for this page. The file {link} holds {what}: keep it in the same folder."
    if unproved:
        where += f" There is none for {counted(unproved, 'instance')}."
    command = escaped(f"tourpack verify {shlex.quote(f'./{page}' if page.startswith('-') else page)}")
    return f"""<h2>How to verify it</h2><div class="card padded" id="verifying">
<p>{where} With tourpack {__version__} or later, this checks each and prints what it proves:</p><pre>{command}</pre>
<p>Add <code>--instance FILE</code>, with the reading options of the command below, to check that the proofs are about
your data. Verifying also compares the names, sizes and bounds in the list of instances with the proofs. It does not
cover this page's other text or its pictures, nor repeat the other checks.
For those, run the command below again.</p></div>"""
