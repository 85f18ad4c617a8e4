"""`solve` on the hard instances and on the largest PrefLib elections."""

from collections.abc import Iterator

from benchmarks.measure import DATA, LIMIT, NO_DATA, ROOT, Row, outside_files, timed
from tourpack_ilp import api, read


def run() -> Iterator[Row]:
    api.warm_up()
    runs = {path.stem: timed(api.solve, read(path)) for path in sorted((ROOT / "instances" / "hard").glob("*.txt"))}
    closed = sum(solution.nu.exact for solution, _ in runs.values())
    slowest = max(seconds for _, seconds in runs.values())
    yield "instances/hard", f"{closed} of {len(runs)}, slowest {slowest:.2f} s"
    for name in ("lp-gap-30", "lp-gap-80"):
        solution, seconds = runs[name]
        yield name, f"ν = {solution.nu} in {seconds:.2f} s: {solution.detail}"
    if DATA is None:
        yield "PrefLib", NO_DATA
    for path, row in (outside_files() | outside_files("open")).items():
        if int(row["n"]) > 100:
            solution, seconds = timed(api.solve, read(path, ties="drop"), time_limit=LIMIT)
            yield (
                f"PrefLib {path.name} (n = {row['n']})",
                f"ν = {solution.nu} in {seconds:.1f} s",
            )
