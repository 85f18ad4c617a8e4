"""Writing files: all or nothing, and never over an input."""

import os
import stat
import sys
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.inputs import is_instance_in
from tourpack_ilp.formats.records import PathLike


def _is_input(target: Path, given: PathLike) -> bool:
    with suppress(OSError, ValueError, AttributeError):
        if os.fspath(given) == "-":
            return os.path.samestat(target.stat(), os.fstat(sys.stdin.fileno()))
        if target.samefile(given):
            return True
        if Path(given).is_dir():
            return is_instance_in(Path(given), target)
    return False


def check_target(path: PathLike, inputs: Iterable[PathLike] = ()) -> None:
    """Refuse a path that cannot be written, or that is one of `inputs` or an instance in a folder among them."""
    target = Path(os.path.realpath(path))
    if os.path.isdir(target):
        raise InputError("is a folder: name a file to write", os.fspath(path))
    if not os.path.isdir(target.parent):
        raise InputError("cannot be written: its folder does not exist", os.fspath(path))
    if os.path.isfile(target) and any(_is_input(target, given) for given in inputs):
        raise InputError("is also an input, and would be lost: write to another file", os.fspath(path))
    needed = [target, target.parent] if os.path.isfile(target) else [] if os.path.exists(path) else [target.parent]
    if not all(os.access(place, os.W_OK) for place in needed):
        raise InputError("cannot be written: permission denied", os.fspath(path))


def write_atomically(path: PathLike, text: str | Iterable[str], inputs: Iterable[PathLike] = ()) -> None:
    """Write UTF-8 text. If anything fails, also while `text` is being produced, the file stays as it was."""
    check_target(path, inputs)
    pieces = [text] if isinstance(text, str) else text
    try:
        if os.path.exists(path) and not os.path.isfile(path):  # a pipe or a device cannot be replaced
            with open(path, "w", encoding="utf-8", errors="backslashreplace", newline="") as device:
                device.writelines(pieces)
        else:
            _replace(Path(os.path.realpath(path)), pieces)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"cannot be written: {error.strerror or error}", os.fspath(path)) from None


def _replace(target: Path, pieces: Iterable[str]) -> None:
    draft = target.with_name(f".tourpack-{os.urandom(8).hex()}")
    try:
        with open(draft, "x", encoding="utf-8", errors="backslashreplace", newline="") as file:
            if target.exists():
                draft.chmod(stat.S_IMODE(target.stat().st_mode))
            file.writelines(pieces)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)
