"""The files that a census leaves: its extreme cases and the instances that it could not settle, in digraph6."""

from collections.abc import Callable, Sequence
from itertools import count
from pathlib import Path

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.files import Kind, check_target, write_atomically
from tourpack_ilp.harness.census.checkpoint import State
from tourpack_ilp.harness.census.extremes import largest, ratio, triangle_gap, triangle_ratio
from tourpack_ilp.harness.census.tally import Row, Tally

UNPROVED = "unproved"
_UNPROVED_FILE = "unproved.d6"


def row_tag(row: Row) -> str:
    return ",".join(map(str, row))


def rows_to_save(tally: Tally) -> dict[str, list[Row]]:
    """The rows of the table whose instances each file gets. A row that is in none can never enter one later."""
    rows = tally.counts
    files = {"nu-below-tau.d6": [row for row in rows if ratio(row)], "largest-ratio.d6": largest(ratio, rows)}
    if tally.triangles:
        files["largest-triangle-gap.d6"] = largest(triangle_gap, rows)
        files["largest-triangle-ratio.d6"] = largest(triangle_ratio, rows)
    return files


def prepare_folder(folder: Path, inputs: Sequence[str], triangles: bool = False) -> None:
    """Fail now, and not after hours of counting."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot be made a folder: {error.strerror}", str(folder)) from None
    for name in (*rows_to_save(Tally(triangles=triangles)), _UNPROVED_FILE):
        check_target(folder / name, inputs)


def save_cases(
    state: State, folder: Path | None, tell: Callable[[str], object], failed: Callable[[InputError], object]
) -> dict[Path, int]:
    """Write each file that has any instance, and say how many. Without a folder, only the unproved are saved."""
    tally = state.tally
    unproved = {UNPROVED: tally.instances - tally.certified}
    if folder is None:
        files = {_unused_name(): unproved}
    else:
        chosen = rows_to_save(tally).items()
        files = {folder / name: {row_tag(row): tally.counts[row] for row in rows} for name, rows in chosen}
        files[folder / _UNPROVED_FILE] = unproved
    written = {}
    for path, tags in files.items():
        try:
            if total := sum(tags.values()):
                lines = (line for tag, line in state.kept() if tag in tags)
                write_atomically(path, lines, kind=Kind.CENSUS_CASES, tell=tell)
                written[path] = total
            elif folder is not None and tally.instances:
                _remove_earlier(path)
        except InputError as error:
            failed(error)
    return written


def _remove_earlier(path: Path) -> None:
    """Left by an earlier census, it would pass for this one's."""
    try:
        if path.is_file() and Kind.CENSUS_CASES.is_of(path):
            path.unlink()
    except OSError as error:
        raise InputError(f"is from an earlier census, and cannot be removed: {error.strerror}", str(path)) from None


def _unused_name() -> Path:
    names = (Path(f"census-unproved{f'-{number}' if number > 1 else ''}.d6") for number in count(1))
    return next(name for name in names if not name.exists())
