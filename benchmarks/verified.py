"""The verified checker beside checker.py, on the certificates of the other benchmarks. It needs `make verified`.

Most of the time goes into finding the certificates, so they are kept in build/certificates for the next run with
the same limit. Delete that folder after a change to the search.

`python -m benchmarks.verified SECONDS` gives each search that limit, and prints a row for each file.
"""

import json
import os
import shutil
import subprocess
import sys
import warnings
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from pathlib import Path
from typing import NamedTuple
from unittest.mock import patch

from benchmarks.measure import ROOT, Row, command, outside_files
from tourpack_ilp import Graph, api, checker, read, read_all
from tourpack_ilp.corpus.generators import generate
from tourpack_ilp.results import Json

HEADINGS = "certificates", "files", "size", "checker.py", "verified", "ratio", "worst ratio"
VERIFIED = ROOT / "build" / "verified-checker"
FOLDER = ROOT / "build" / "certificates"

Search = Callable[[], Iterable[Json | None]]  # gives the certificates of one file


class Timing(NamedTuple):
    name: str
    megabytes: float
    python: float
    verified: float

    @property
    def ratio(self) -> float:
        return self.verified / self.python


def run(limit: float = 60, each_file: bool = False) -> Iterator[Row]:
    if not VERIFIED.exists():
        yield "all", "skipped: run `make verified` first"
        return
    warnings.simplefilter("ignore")
    for title, searches in _groups(limit).items():
        timings = []
        for name, search in searches.items():
            timings.append(_timing(_kept(f"{limit:g}s/{name}", search)))
            if each_file:
                yield _row(name, timings[-1:])
        if timings:
            yield _row(title, timings)
    for title, path in (("`make audit`", _of_the_audit()), ("the census of n = 8", _of_the_census())):
        yield title, _verified_by_both(path) if path else "skipped: this needs nauty's gentourng"


def _groups(limit: float) -> dict[str, dict[str, Search]]:
    def nu(graphs: Callable[[], Iterable[Graph]], triangles: bool = False) -> Search:
        return lambda: (api.solve(graph, triangles=triangles, time_limit=limit).certificate for graph in graphs())

    def tau(path: Path, weighted: bool = False, winners: bool = False, places: bool = False) -> Search:
        graph = partial(read, path, ties="drop", weighted=weighted, digraph=path.suffix == ".d")
        return lambda: [
            api.fas(graph(), weighted=weighted, time_limit=limit, winners=winners, places=places).certificate
        ]

    batches = (("random", 12, 500), ("random", 30, 100), ("random", 40, 20), ("random", 50, 20), ("random", 100, 10))
    single = (("carousel", 31), ("carousel", 101), ("paley", 31), ("banded", 500))
    generated = {f"nu-{family}-{n}": nu(partial(generate, family, n, count)) for family, n, count in batches}
    generated |= {f"nu-{family}-{n}": nu(partial(generate, family, n, shuffle=True)) for family, n in single}
    generated["nu-voters-120"] = nu(partial(generate, "voters", 120, 20, voters=3))
    generated["nu-upsets-2000"] = nu(partial(generate, "upsets", 2000, shuffle=True, upsets=1000))
    elections = [path for path, row in outside_files().items() if int(row["n"]) > 100]
    large = list(outside_files("large"))
    hard = sorted((ROOT / "instances" / "hard").glob("*.txt"))
    real = [*hard, *elections, *large]
    small = list(outside_files("tau"))[:8]
    unweighted = [*outside_files("tau"), *outside_files("cuts"), *elections]
    return {
        "ν, generated": generated,
        "ν, hard and real": {f"nu-{path.stem}": nu(partial(read_all, path, ties="drop")) for path in real},
        "τ": {f"tau-{path.stem}": tau(path) for path in unweighted},
        "τ by weight": {f"weighted-{path.stem}": tau(path, True) for path in outside_files("weighted")},
        "τ, 1,180 to 2,214 vertices": {f"tau-{path.stem}": tau(path) for path in large}
        | {f"weighted-{path.stem}": tau(path, True) for path in large},
        "τ, sparse": {f"tau-{path.stem}": tau(path) for path in outside_files("sparse")},
        "winners": {f"winners-{path.stem}": tau(path, winners=True) for path in small},
        "places": {f"places-{path.stem}": tau(path, places=True) for path in [*small, *outside_files("sparse")]},
        "triangles": {f"triangles-{path.stem}": nu(partial(read_all, path), triangles=True) for path in hard},
    }


def _kept(name: str, search: Search) -> Path:
    path = FOLDER / f"{name}.jsonl"
    if not path.exists():
        lines = [json.dumps(certificate, separators=(",", ":")) + "\n" for certificate in search() if certificate]
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text("".join(lines))
    return path


def _timing(path: Path) -> Timing:
    expected, python = _checked(sys.executable, "-I", checker.__file__, path)
    output, verified = _checked(VERIFIED, path)
    assert output == expected, path
    return Timing(path.stem, path.stat().st_size / 1e6, python, verified)


def _checked(*words: str | Path) -> tuple[bytes, float]:
    """The output and the CPU seconds of a checker that must accept."""
    with subprocess.Popen(words, stdout=subprocess.PIPE) as process:
        assert process.stdout is not None
        output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
    assert status == 0, (words, output[-200:])
    return output, usage.ru_utime + usage.ru_stime


def _row(title: str, timings: list[Timing]) -> Row:
    megabytes = sum(timing.megabytes for timing in timings)
    python, verified = sum(timing.python for timing in timings), sum(timing.verified for timing in timings)
    worst = max(timings, key=lambda timing: timing.ratio)
    totals = f"{megabytes:.1f} MB", f"{python:.2f} s", f"{verified:.2f} s", f"{verified / python:.2f}"
    return title, str(len(timings)), *totals, f"{worst.ratio:.2f} ({worst.name})"


def _of_the_audit() -> Path:
    path, instances = FOLDER / "audit.jsonl", ROOT / "instances"
    command("audit", *instances.glob("hard/*.txt"), *instances.glob("traps/*.d6"), "--certificate", path)
    return path


def _of_the_census() -> Path | None:
    """The census drops each certificate once it is checked. So they are caught on their way to the checker."""
    program = shutil.which("nauty-gentourng") or shutil.which("gentourng")
    if program is None:
        return None

    def search() -> list[Json]:
        tournaments = FOLDER / "tournaments-8.txt"
        tournaments.write_bytes(subprocess.run([program, "-q", "8"], capture_output=True, check=True).stdout)
        with patch.object(checker, "check", wraps=checker.check) as check:
            for graph in read_all(tournaments):
                api.values(graph, time_limit=60, seed=0)
        return [call.args[0] for call in check.call_args_list]

    return _kept("census-8", search)


def _verified_by_both(path: Path) -> str:
    verdicts = [json.loads(line) for line in command("verify", path, "--checker", VERIFIED, "--json")[0].splitlines()]
    count = len(path.read_text().splitlines())
    return f"`verify --checker` accepts {sum(verdict['valid'] for verdict in verdicts):,} of {count:,} certificates"


if __name__ == "__main__":
    for cells in run(float(sys.argv[1]), each_file=True):
        print(" | ".join(cells), flush=True)
