"""The census of n = 9, and the cost of n = 11 estimated from a sample.

`python -m benchmarks.census N [OPTION...]` takes the census of N, with any options of `tourpack census`, checks it
against the published values, and writes it into reference/census.csv and the table in docs/census.md. With
--triangles it writes reference/census-triangles.csv and the table of extremes.
"""

import json
import re
import resource
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from pathlib import Path
from typing import IO, Any, NamedTuple

from reference import published
from tourpack_ilp.corpus.generators import generate
from tourpack_ilp.formats.files import write_atomically

ROOT = Path(__file__).parent.parent
TABLE = ROOT / "reference" / "census.csv"
TRIANGLE_TABLE = ROOT / "reference" / "census-triangles.csv"
PAGE = ROOT / "docs" / "census.md"
TOURNAMENTS_11 = 903_753_248
SAMPLE = 100_000

Row = tuple[int, ...]  # (ν, τ) or (ν₃, ν, τ)
Counts = dict[int, dict[Row, int]]


class Run(NamedTuple):
    record: dict[str, Any]
    seconds: float
    cpu_seconds: float

    @property
    def counts(self) -> dict[Row, int]:
        return {tuple(row[key] for key in row if key != "count"): row["count"] for row in self.record["counts"]}

    def __str__(self) -> str:
        *_, nu, tau = map(max, zip(*self.counts, strict=True))
        return (
            f"{self.seconds:,.0f} s ({self.cpu_seconds:,.0f} s of CPU); ν certified for {self.record['certified']:,} "
            f"and τ for {self.record['tau_certified']:,}; largest ν {nu}, largest τ {tau}"
        )


def run() -> Iterator[tuple[str, str]]:
    estimate = _estimate_11()  # first, so that the compiled code is cached
    yield "census of n = 9 (191,536 tournaments)", str(_all_tournaments(9))
    yield f"census of n = 11 ({TOURNAMENTS_11:,} tournaments), an estimate", estimate


def _census(stream: IO[Any] | None, options: Sequence[str] = ()) -> Run:
    command = [sys.executable, "-m", "tourpack_ilp", "census", "-", "--json", *options]
    start, cpu = time.perf_counter(), _cpu_seconds()
    output = subprocess.run(command, stdin=stream, stdout=subprocess.PIPE, check=False)
    if output.returncode:
        sys.exit(f"the census ended with status {output.returncode}: {output.stdout.decode()}")
    return Run(json.loads(output.stdout), time.perf_counter() - start, _cpu_seconds() - cpu)


def _cpu_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def _all_tournaments(n: int, options: Sequence[str] = ()) -> Run:
    program = shutil.which("nauty-gentourng") or shutil.which("gentourng") or sys.exit("this needs nauty's gentourng")
    with subprocess.Popen([program, "-q", str(n)], stdout=subprocess.PIPE) as source:
        result = _census(source.stdout, options)
    *_, nu, tau = map(max, zip(*result.counts, strict=True))
    found = (result.record["certified"], nu, tau)
    expected = (published.TOURNAMENTS[n], published.LARGEST_NU[n], published.LARGEST_TAU[n])
    if found != expected:
        sys.exit(f"n = {n}: the count, largest ν and largest τ are {found}, and the published ones {expected}")
    return result


def _estimate_11() -> str:
    """Nearly all tournaments on 11 vertices have no symmetry, so random ones are a fair sample of the classes."""
    runs = []
    for count in (100, 100, 100 + SAMPLE):  # to fill the cache, to time the start, and to time the work
        with tempfile.TemporaryFile("w+") as sample:
            sample.writelines(f"{graph.digraph6()}\n" for graph in generate("random", 11, count))
            sample.seek(0)
            runs.append(_census(sample))
    each = (runs[2].cpu_seconds - runs[1].cpu_seconds) / SAMPLE
    hours = each * TOURNAMENTS_11 / 3600
    return f"about {hours:,.0f} core-hours, from {each * 1e6:,.0f} µs of CPU each on {SAMPLE:,} random tournaments"


def recorded(table: Path = TABLE) -> Counts:
    counts: Counts = {}
    for line in table.read_text().splitlines()[1:] if table.exists() else []:
        n, *row, count = map(int, line.split(","))
        counts.setdefault(n, {})[tuple(row)] = count
    return counts


def markdown(counts: Counts) -> str:
    sizes = sorted(counts)
    pairs = sorted({pair for n in sizes for pair in counts[n]})
    rows = [
        ["ν", "τ", *(f"n = {n}" if n == sizes[0] else str(n) for n in sizes)],
        ["--:"] * (2 + len(sizes)),
        *([*map(str, pair), *(f"{counts[n][pair]:,}" if pair in counts[n] else "" for n in sizes)] for pair in pairs),
        ["all", "", *(f"{sum(counts[n].values()):,}" for n in sizes)],
        ["ν < τ", "", *(f"{sum(count for (nu, tau), count in counts[n].items() if nu < tau):,}" for n in sizes)],
    ]
    return _table(rows)


def triangle_markdown(counts: Counts) -> str:
    """The extremes, from the first size that has a triangle."""
    tables = [counts[n] for n in sorted(counts) if n >= 3]

    def largest(name: str, measure: Callable[[int, int, int], Fraction | int]) -> list[list[str]]:
        values = [{row: measure(*row) for row in table if row[0]} for table in tables]
        most = [max(each.values()) for each in values]
        reached = [
            sum(table[row] for row in each if each[row] == top) if top > measure(1, 1, 1) else 0
            for table, each, top in zip(tables, values, most, strict=True)
        ]
        return [
            [f"largest {name}", *map(str, most)],
            ["reached by", *(f"{count:,}" * bool(count) for count in reached)],
        ]

    return _table(
        [
            ["tournaments", *(f"n = {n}" if n == 3 else str(n) for n in sorted(counts) if n >= 3)],
            ["---", *["--:"] * len(tables)],
            ["all", *(f"{sum(table.values()):,}" for table in tables)],
            ["with ν₃ < ν", *(f"{sum(table[row] for row in table if row[0] < row[1]):,}" for table in tables)],
            ["largest ν₃", *(str(max(table)[0]) for table in tables)],
            *largest("ν − ν₃", lambda nu3, nu, _: nu - nu3),
            *largest("τ/ν₃", lambda nu3, _, tau: Fraction(tau, nu3)),
        ]
    )


def _table(rows: list[list[str]]) -> str:
    return "".join(f"| {' | '.join(row)} |\n" for row in rows)


def record(n: int, options: Sequence[str]) -> None:
    result = _all_tournaments(n, options)
    print(f"n = {n}: {result}")
    triangles = "--triangles" in options
    table, columns = (TRIANGLE_TABLE, "nu3,nu,tau") if triangles else (TABLE, "nu,tau")
    counts = recorded(table) | {n: result.counts}
    rows = sorted((size, *row, count) for size in counts for row, count in counts[size].items())
    write_atomically(table, [f"n,{columns},count\n", *(",".join(map(str, row)) + "\n" for row in rows)])
    text = triangle_markdown(counts) if triangles else markdown(counts)
    old = rf"^{re.escape(text[:7])}.*\n(\|.*\n)*"  # the table that begins in the same way
    write_atomically(PAGE, re.sub(old, text, PAGE.read_text(encoding="utf-8"), count=1, flags=re.MULTILINE))


if __name__ == "__main__":
    if len(sys.argv) < 2 or sys.argv[1] not in map(str, published.TOURNAMENTS):
        sys.exit(f"{__doc__}\nN is at most {max(published.TOURNAMENTS)}.")
    record(int(sys.argv[1]), sys.argv[2:])
