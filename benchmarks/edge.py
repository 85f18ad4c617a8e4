"""`fas` at the edge of its reach: where a proof needs cuts or stays open, beside the best bounds known elsewhere."""

import warnings
from collections.abc import Iterator

from benchmarks.feedback import our_row
from benchmarks.measure import DATA, NO_DATA, Row, outside_files
from tourpack_ilp import Bounds, api, read

HEADINGS = "instance", "n", "τ", "seconds", "certificate", "published"
ELECTIONS = ("00011-00000001", "00043-00000189", "00051-00000011")


def run() -> Iterator[Row]:
    if DATA is None:
        yield "`fas`", NO_DATA
        return
    api.warm_up()
    warnings.simplefilter("ignore")  # LOLIB's matrices have a diagonal
    for path in [*(path for path in outside_files() if path.stem in ELECTIONS), *outside_files("cuts")]:
        yield *our_row(path, read(path, ties="drop"), weighted=False)[0], ""
    for path, known in outside_files("weighted").items():
        if known["group"] != "target":
            row, ranking, _ = our_row(path, read(path, weighted=True), weighted=True)
            published = Bounds(int(known["tau_lower"]), int(known["tau_upper"]))
            assert ranking.tau.overlaps(published), path
            yield *row, str(published)
