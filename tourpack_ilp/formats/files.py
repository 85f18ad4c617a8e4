"""The one way to write a file: all or nothing, never over an input, and with no loss of a file that is not ours."""

import filecmp
import os
import re
import stat
import sys
from collections.abc import Callable, Iterable
from contextlib import suppress
from enum import Enum
from itertools import count
from pathlib import Path

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.inputs import file_of, is_instance_in
from tourpack_ilp.formats.records import PathLike

_HEAD_BYTES = 2048
_LONGEST_NAME = 240  # bytes: with its ending, the name of a kept file must fit the usual limit of 255


class Kind(Enum):
    """What a file that we write is, and how one of ours begins, in any release."""

    CERTIFICATES = r'\{\s*"format":\s*"tourpack-certificate"'
    REPORT = r'<!DOCTYPE html>\n<html lang="en">\n<head>\n(<meta .*\n)*<title>tourpack audit</title>'
    JUNIT = r'<\?xml .*\n<testsuites name="tourpack '
    PICTURE = r'<svg xmlns="[^"]*" class="tourpack"'
    RANKING = r"(instance,)?place,label,won,lost,won_in_upsets,lost_in_upsets(,best,worst,exact)?\n"
    TABLE = r"name,n,arcs,nu_lower,|\| name \| n \| arcs \| ν \||\\begin.*\n\\hline\nname & n & arcs & \$\\nu\$"
    # Only some formats have a mark. A file in another may be anyone's data.
    INSTANCE = r"(# |// |<\?xml .*\n<!-- )?tourpack-(edges|matrix|dot|graphml)-[12]\b"
    CENSUS_CASES = r"((\S+ )?&[?-~]+(\n|\Z))+(\S* ?&?)\Z"

    def is_of(self, path: Path) -> bool:
        """Whether this file is empty, or our own output of this kind."""
        with open(path, "rb") as file:
            head = file.read(_HEAD_BYTES).decode(errors="replace")
        return not head or bool(re.match(self.value, head))


def _is_input(target: Path, given: PathLike) -> bool:
    with suppress(OSError, ValueError, AttributeError):
        if os.fspath(given) == "-":
            return os.path.samestat(target.stat(), os.fstat(sys.stdin.fileno()))
        if target.samefile(file_of(os.fspath(given))):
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


def write_atomically(
    path: PathLike,
    text: str | Iterable[str],
    inputs: Iterable[PathLike] = (),
    *,
    kind: Kind | None = None,
    tell: Callable[[str], object] = lambda _: None,
) -> None:
    """Write UTF-8 text. If anything fails, also while `text` is being produced, the file stays as it was.

    Give `kind` wherever a user chose the name. A file there that is not of that kind is then kept under a new name, and
    `tell` is told so.
    """
    check_target(path, inputs)
    pieces = [text] if isinstance(text, str) else text
    try:
        if os.path.exists(path) and not os.path.isfile(path):  # a pipe or a device cannot be replaced
            with open(path, "w", encoding="utf-8", errors="backslashreplace", newline="") as device:
                device.writelines(pieces)
        else:
            _replace(path, pieces, kind, tell)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"cannot be written: {error.strerror or error}", os.fspath(path)) from None


def _replace(path: PathLike, pieces: Iterable[str], kind: Kind | None, tell: Callable[[str], object]) -> None:
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".tourpack-{os.urandom(8).hex()}")
    try:
        with open(draft, "x", encoding="utf-8", errors="backslashreplace", newline="") as file:
            if target.exists():
                draft.chmod(stat.S_IMODE(target.stat().st_mode))
            file.writelines(pieces)
            file.flush()
            os.fsync(file.fileno())
        if kind and not _has_the_text_of(draft, target):
            keep_if_foreign(path, kind, tell)
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)


def _has_the_text_of(draft: Path, target: Path) -> bool:
    with suppress(OSError):
        return filecmp.cmp(draft, target, shallow=False)
    return False


def keep_if_foreign(path: PathLike, kind: Kind, tell: Callable[[str], object]) -> None:
    """Rename a file that is not of this kind to NAME.bak, or NAME.2.bak and so on. A folder's reader skips those."""
    file = Path(os.path.realpath(path) if os.path.islink(path) else path)
    with suppress(PermissionError):  # what we may not read is not ours
        if not file.is_file() or kind.is_of(file):
            return
    stem = os.fsdecode(os.fsencode(file.name)[:_LONGEST_NAME])
    for number in count(1):
        kept = file.with_name(f"{stem}.bak" if number == 1 else f"{stem}.{number}.bak")
        with suppress(FileExistsError):
            kept.touch(exist_ok=False)  # which holds the name against another run
            break
    file.replace(kept)
    tell(f"{os.fspath(path)}: the file that was here is kept as {kept}, since it may be your data")
