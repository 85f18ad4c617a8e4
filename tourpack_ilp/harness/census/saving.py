"""The files that a census leaves: its extreme cases and the instances that it could not settle, in digraph6."""

from collections.abc import Sequence
from itertools import count
from pathlib import Path

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.files import check_target, write_atomically
from tourpack_ilp.harness.census.checkpoint import State

UNPROVED = "unproved"
_FILES = ("nu-below-tau.d6", "largest-ratio.d6", "unproved.d6")


def pair_tag(nu: int, tau: int) -> str:
    return f"{nu},{tau}"


def prepare_folder(folder: Path, inputs: Sequence[str]) -> None:
    """Fail now, and not after hours of counting."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot be made a folder: {error.strerror}", str(folder)) from None
    for name in _FILES:
        check_target(folder / name, inputs)


def save_cases(state: State, folder: Path | None) -> dict[Path, int]:
    """Write each file that has any instance, and say how many. Without a folder, only the unproved are saved."""
    tally = state.tally
    unproved = {UNPROVED: tally.instances - tally.certified}
    if folder is None:
        files = {_unused_name(): unproved}
    else:
        ratio = tally.largest_ratio
        gaps = {(nu, tau): number for (nu, tau), number in tally.counts.items() if nu < tau}
        below = {pair_tag(*pair): number for pair, number in gaps.items()}
        widest = {pair_tag(nu, tau): number for (nu, tau), number in gaps.items() if tau == ratio * nu}
        files = dict(zip((folder / name for name in _FILES), (below, widest, unproved), strict=True))
    written = {}
    for path, tags in files.items():
        if total := sum(tags.values()):
            write_atomically(path, (line for tag, line in state.kept() if tag in tags))
            written[path] = total
        elif folder is not None and tally.instances:
            path.unlink(missing_ok=True)  # left by an earlier census, it would pass for this one's
    return written


def _unused_name() -> Path:
    names = (Path(f"census-unproved{f'-{number}' if number > 1 else ''}.d6") for number in count(1))
    return next(name for name in names if not name.exists())
