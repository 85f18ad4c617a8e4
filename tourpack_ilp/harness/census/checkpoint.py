"""The state of a census, which a checkpoint carries across a kill.

FILE holds the totals for a prefix of the input, and that prefix's digest. It is only ever replaced whole. FILE.cases
grows by one line for each instance worth saving, and FILE says how much of it counts: the rest is cut off on resuming.
"""

import hashlib
import json
import os
import tempfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from itertools import islice
from pathlib import Path
from typing import IO

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats import Line
from tourpack_ilp.formats.files import Kind, check_target, keep_if_foreign, write_atomically
from tourpack_ilp.harness.census.tally import Entry, Tally
from tourpack_ilp.results import Json

_FORMAT = "tourpack-census-checkpoint"
_VERSION = 2  # it adds a census of triangles, and any other is still written as version 1
_LARGEST = 1 << 24  # bytes; a larger file is something else
_AFRESH = "To start afresh, delete the checkpoint or name another."


class State:
    """The tally of the entries seen so far, their digest, and the cases kept."""

    def __init__(self, path: Path | None, cases: IO[bytes], reading: str, triangles: bool = False) -> None:
        """`reading` names the options that decide which graph a line of the input is."""
        self.tally = Tally(triangles=triangles)
        self._path = path
        self._cases = cases
        self._cases_digest = hashlib.sha256()
        self._input_digest = hashlib.sha256(f"{reading}\n".encode())
        self._expected = self._input_digest.hexdigest()

    def see(self, entry: Entry) -> None:
        text = entry.text if isinstance(entry, Line) else entry.graph.digraph6()
        self._input_digest.update(f"{text}\n".encode(errors="backslashreplace"))

    def keep(self, tag: str, digraph6: str) -> None:
        line = f"{tag} {digraph6}\n".encode()
        with _naming(self._path):
            self._cases.write(line)
        self._cases_digest.update(line)

    def kept(self) -> Iterator[tuple[str, str]]:
        """Each case as its tag and its digraph6 line. Call it only when the counting is over."""
        self._cases.seek(0)
        for line in self._cases:
            tag, _, digraph6 = line.decode().partition(" ")
            yield tag, digraph6

    def catch_up(self, entries: Iterator[Entry]) -> None:
        """Read past the entries already counted, and make sure that they are the same ones."""
        for entry in islice(entries, self.tally.entries):
            self.see(entry)
        if self._input_digest.hexdigest() != self._expected:
            raise InputError(
                f"this checkpoint is for another input: it counted {self.tally.entries:,} instances, and this input "
                f"does not begin with them, or --ties or --digraph has changed.\n{_AFRESH}",
                str(self._path),
            )

    def save(self) -> None:
        if self._path is None:
            return
        with _naming(self._path):
            self._cases.flush()
            os.fsync(self._cases.fileno())
        record = {
            "format": _FORMAT,
            **({"version": 2, "triangles": True} if self.tally.triangles else {"version": 1}),
            "input_sha256": self._input_digest.hexdigest(),
            "cases_bytes": self._cases.tell(),
            "cases_sha256": self._cases_digest.hexdigest(),
            "tally": self.tally.to_json(),
        }
        write_atomically(self._path, json.dumps(record | {"sha256": _checksum(record)}) + "\n")

    def restore(self, record: Json | None) -> None:
        """Go back to the moment of this record, or to the start."""
        self._cases.seek(0)
        if record is not None:
            if (triangles := record.get("triangles", False)) != self.tally.triangles:
                cause = f"this checkpoint is of a census {'with' if triangles else 'without'} --triangles.\n{_AFRESH}"
                raise InputError(cause, str(self._path))
            left = record["cases_bytes"]
            while piece := self._cases.read(min(left, 1 << 20)):
                self._cases_digest.update(piece)
                left -= len(piece)
            if self._cases_digest.hexdigest() != record["cases_sha256"]:
                cause = f"its companion {self._cases.name} is missing or damaged.\n{_AFRESH}"
                raise InputError(cause, str(self._path))
            self.tally = Tally.from_json(record["tally"], triangles)
            self._expected = record["input_sha256"]
        self._cases.truncate(self._cases.tell())


@contextmanager
def opened_state(
    path: Path | None,
    inputs: Sequence[str],
    reading: str,
    triangles: bool = False,
    tell: Callable[[str], object] = lambda _: None,
) -> Iterator[State]:
    """The state in a checkpoint, locked until the block ends; a fresh one if the file is absent or empty."""
    if path is None:
        with tempfile.TemporaryFile() as scratch:
            yield State(None, scratch, reading, triangles)
        return
    companion = Path(f"{path}.cases")
    if any(name != "-" and Path(name).resolve() in path.resolve().parents for name in inputs):
        raise InputError("a checkpoint cannot lie in a folder that is an input", str(path))
    check_target(path, inputs)
    check_target(companion, inputs)
    is_fresh = _record(path) is None  # this refuses a stranger's file before anything is left beside it
    with _naming(companion):
        if is_fresh:
            keep_if_foreign(companion, Kind.CENSUS_CASES, tell)
        cases = companion.open("a+b")
    with cases:
        _lock(cases, path)
        state = State(path, cases, reading, triangles)
        state.restore(_record(path))
        yield state


def _lock(file: IO[bytes], checkpoint: Path) -> None:
    try:
        import fcntl

        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        raise InputError("another census is using this checkpoint", str(checkpoint)) from None
    except (ImportError, OSError):  # some systems, and some cluster file systems, have no such locks
        pass


@contextmanager
def _naming(path: Path | None) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"cannot be used: {error.strerror}", str(path or tempfile.gettempdir())) from None


def _checksum(record: Json) -> str:
    return hashlib.sha256(json.dumps(record, sort_keys=True).encode()).hexdigest()


def _record(path: Path) -> Json | None:
    if not path.exists():
        return None
    with _naming(path), path.open("rb") as file:
        content = file.read(_LARGEST)
    if not content:
        return None
    try:
        record = json.loads(content)
    except (ValueError, RecursionError):
        record = None
    if not isinstance(record, dict) or record.get("format") != _FORMAT:
        raise InputError("not a census checkpoint, so it is left as it is. Name another file.", str(path))
    if record.get("version") not in range(1, _VERSION + 1):
        cause = f"checkpoint version {record.get('version')}, and this tourpack reads 1 to {_VERSION}"
        raise InputError(cause, str(path))
    if record.pop("sha256", None) != _checksum(record):
        raise InputError(f"the checkpoint is damaged.\n{_AFRESH}", str(path))
    return record
