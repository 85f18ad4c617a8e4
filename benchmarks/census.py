"""The census of n = 9, and the cost of n = 11 estimated from a sample.

`python -m benchmarks.census N [OPTION...]` takes the census of N, with any options of `tourpack census`, checks it
against the published values, and writes it into reference/census.csv and the table in docs/census.md.
"""

import csv
import json
import re
import resource
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import IO, Any, NamedTuple

from reference import published
from tourpack_ilp.corpus.generators import generate
from tourpack_ilp.formats.files import write_atomically

ROOT = Path(__file__).parent.parent
TABLE = ROOT / "reference" / "census.csv"
PAGE = ROOT / "docs" / "census.md"
TOURNAMENTS_11 = 903_753_248
SAMPLE = 100_000

Counts = dict[int, dict[tuple[int, int], int]]


class Run(NamedTuple):
    record: dict[str, Any]
    seconds: float
    cpu_seconds: float

    @property
    def counts(self) -> dict[tuple[int, int], int]:
        return {(row["nu"], row["tau"]): row["count"] for row in self.record["counts"]}

    def __str__(self) -> str:
        nu, tau = map(max, zip(*self.counts, strict=True))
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
    found = (result.record["certified"], *map(max, zip(*result.counts, strict=True)))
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


def recorded() -> Counts:
    counts: Counts = {}
    for row in csv.DictReader(TABLE.read_text().splitlines() if TABLE.exists() else []):
        counts.setdefault(int(row["n"]), {})[int(row["nu"]), int(row["tau"])] = int(row["count"])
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
    return "".join(f"| {' | '.join(row)} |\n" for row in rows)


def record(n: int, options: Sequence[str]) -> None:
    result = _all_tournaments(n, options)
    print(f"n = {n}: {result}")
    counts = recorded() | {n: result.counts}
    rows = sorted((size, *pair, count) for size, pairs in counts.items() for pair, count in pairs.items())
    write_atomically(TABLE, ["n,nu,tau,count\n", *(",".join(map(str, row)) + "\n" for row in rows)])
    page = PAGE.read_text(encoding="utf-8")
    write_atomically(PAGE, re.sub(r"^\| ν \| τ \|.*\n(\|.*\n)*", markdown(counts), page, count=1, flags=re.MULTILINE))


if __name__ == "__main__":
    if len(sys.argv) < 2 or sys.argv[1] not in map(str, published.TOURNAMENTS):
        sys.exit(f"{__doc__}\nN is at most {max(published.TOURNAMENTS)}.")
    record(int(sys.argv[1]), sys.argv[2:])
