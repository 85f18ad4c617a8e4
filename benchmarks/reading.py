"""Reading: growth of time and memory with the number of games, large and sparse files, streams and refusals."""

import gzip
import random
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

TEAMS = 1000
LINES = 200_000

# Each measurement has a process of its own. Its peak memory is taken from /proc, as getrusage counts the parent's too.
_MEASURE = """
import re, sys, time
from tourpack_ilp.formats import Instance, ReadOptions, read_inputs
start = time.process_time()
good = sum(isinstance(item, Instance) for item in read_inputs(sys.argv[1:], ReadOptions(ties="drop")))
print(good, time.process_time() - start, re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1])
"""


def _measure(path: Path, instances: int) -> tuple[float, float]:
    """CPU seconds and peak megabytes."""
    good, seconds, kilobytes = subprocess.check_output([sys.executable, "-c", _MEASURE, path], text=True).split()
    if int(good) != instances:
        raise RuntimeError(f"{path.name} gave {good} instances, not {instances}")
    return float(seconds), int(kilobytes) / 1024


def _season(path: Path, games: int) -> Path:
    rng = random.Random(games)
    with path.open("w") as file:
        file.write("Game,Home,Away,Home goals,Away goals\n")
        for game in range(games):
            home, away = rng.sample(range(TEAMS), 2)
            file.write(f"{game},Team {home},Team {away},{rng.randrange(5)},{rng.randrange(5)}\n")
    return path


def _tables(folder: Path) -> Iterator[tuple[str, str]]:
    small, large = (_measure(_season(folder / "season.csv", games), 1) for games in (100_000, 1_000_000))
    yield f"Read 100,000 games among {TEAMS:,} teams", f"{small[0]:.2f} s, {small[1]:.0f} MB"
    growth = f"{large[0] / small[0]:.1f} and {large[1] / small[1]:.1f} times as much"
    yield "Read 1,000,000 games", f"{large[0]:.2f} s, {large[1]:.0f} MB: {growth}"


def _matrix(folder: Path) -> Iterator[tuple[str, str]]:
    rng = random.Random(0)
    rows = (" ".join(str(rng.randrange(20) * (u != v)) for v in range(TEAMS)) for u in range(TEAMS))
    (path := folder / "counts.txt").write_text("\n".join(rows))
    seconds, megabytes = _measure(path, 1)
    yield f"Read an unlabelled {TEAMS:,} × {TEAMS:,} matrix of counts", f"{seconds:.2f} s, {megabytes:.0f} MB"


def _sparse(folder: Path) -> Iterator[tuple[str, str]]:
    for n in (1_000, 10_000):
        rng = random.Random(n)
        arcs = ((u, (u + step) % n) for u in range(n) for step in rng.sample(range(1, n // 2), 3))
        (path := folder / "arcs.txt").write_text("".join(f"v{u} v{v}\n" for u, v in arcs))
        seconds, megabytes = _measure(path, 1)
        yield f"Read an edge list of {n:,} vertices and {3 * n:,} arcs", f"{seconds:.2f} s, {megabytes:.0f} MB"


def _election(folder: Path) -> Iterator[tuple[str, str]]:
    rng, n = random.Random(0), 2_000
    orders = (",".join(map(str, rng.sample(range(1, n + 1), n // 2))) for _ in range(30))
    (path := folder / "lists.soi").write_text(f"# NUMBER ALTERNATIVES: {n}\n" + "".join(f"1: {x}\n" for x in orders))
    seconds, megabytes = _measure(path, 1)
    yield f"Read 30 lists that each rank half of {n:,} items", f"{seconds:.2f} s, {megabytes:.0f} MB"


def _stream(folder: Path) -> Iterator[tuple[str, str]]:
    rng = random.Random(0)
    (path := folder / "lines.txt").write_text("".join(f"{rng.getrandbits(45):045b}\n" for _ in range(LINES)))
    seconds, megabytes = _measure(path, LINES)
    yield (
        "Read a stream of 10-vertex tournaments",
        f"{seconds / LINES * 1e6:.0f} µs, {megabytes:.0f} MB",
    )


def _question(folder: Path) -> Iterator[tuple[str, str]]:
    rng = random.Random(0)
    rows = (f"x{at}," + ",".join(f"{rng.random():.3f}" for _ in range(10)) + "\n" for at in range(10_000))
    (path := folder / "scores.csv").write_text("who,a,b,c,d,e,f,g,h,i,j\n" + "".join(rows))
    seconds, megabytes = _measure(path, 0)
    yield "Ask how to read 10,000 rows of 10 scores", f"{seconds:.2f} s, {megabytes:.0f} MB"


def _refusals(folder: Path) -> Iterator[tuple[str, str]]:
    (huge := folder / "huge.txt").write_text("p sp 1000000000 0\n")
    with gzip.open(packed := folder / "packed.csv.gz", "wb", compresslevel=1) as file:
        file.writelines([b"a,b\n" * 2**18] * 1024)
    for work, path in (("Refuse a billion vertices", huge), ("Refuse a gzip file that unpacks to 1 GiB", packed)):
        seconds, megabytes = _measure(path, 0)
        yield work, f"{seconds:.2f} s, {megabytes:.0f} MB"


def run() -> Iterator[tuple[str, str]]:
    with tempfile.TemporaryDirectory() as folder:
        for part in (_tables, _matrix, _sparse, _election, _stream, _question, _refusals):
            yield from part(Path(folder))
