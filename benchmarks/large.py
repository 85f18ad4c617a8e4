"""Whole commands on elections of more than a thousand items."""

import json
from collections.abc import Iterator

from benchmarks.measure import DATA, LIMIT, NO_DATA, Row, command, outside_files
from tourpack_ilp import Bounds, api

HEADINGS = "election", "command", "result", "gap", "seconds", "MB"
WEIGHTED = ("00011-00000029", "00046-00000003", "00041-00000001.soi")


def run() -> Iterator[Row]:
    if DATA is None:
        yield "large elections", NO_DATA
        return
    api.warm_up()
    for path, row in outside_files("large").items():
        runs = [("fas", "--ties=drop"), *[("fas", "--weighted")] * (path.stem in WEIGHTED), ("solve", "--ties=drop")]
        for verb, option in runs:
            output, seconds, megabytes = command(verb, path, option, "--json", "--time-limit", LIMIT)
            symbol, field = ("τ", "tau") if verb == "fas" else ("ν", "nu")
            found = json.loads(output)[field]
            bounds = Bounds(found["lower"], found["upper"])
            yield (
                f"{path.stem}, n = {int(row['n']):,}",
                f"`{verb}{' --weighted' * (option == '--weighted')}`",
                f"{symbol} = {bounds}",
                f"{1 - bounds.lower / bounds.upper:.2%}",
                f"{seconds:.1f}",
                f"{megabytes:,}",
            )
