"""From files, folders and standard input to instances."""

import os
import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import IO, Any

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.graphs.streams import Line
from tourpack_ilp.formats.objects.cautions import warn
from tourpack_ilp.formats.records import (
    Instance,
    NotAnInstanceError,
    PathLike,
    ReadOptions,
    Skipped,
)
from tourpack_ilp.formats.text.source import opened
from tourpack_ilp.graph import Graph

_STORE_MARK = "tourpack-store.json"
_FAILURES = "tourpack-failures"
# The start of `fas --csv`, of `audit --table` or a table for `audit --expect`, and of what `--json` prints.
_ABOUT_INSTANCES = re.compile(
    rb"(?i)(\xef\xbb\xbf)?((instance,)?place,label,won,lost,|\W?(name|file|instance)\b.*[\s,;\"](nu3?|tau)(_lower|_upper)?\b)"
    rb'|\{"name": "(\\.|[^"\\])*+", "n": \w+, .*"(verdict|certified|valid|kernel)": |\{"complete": \w+, "instances": '
)
_PLAINLY_NOT = re.compile(
    r"(readme|licen[cs]e|copying|notice|changelog|citation|authors|makefile)(\.\w+)?|~\$.*|.*~|thumbs\.db|"
    r".*\.(md|rst|html?|pdf|png|jpe?g|gif|svg|py|pyc|ipynb|r|sh|toml|ya?ml|ini|cfg|log|tex|bib|docx?|bak)",
    re.IGNORECASE,
)


def is_file(given: object) -> bool:
    """Whether this is a path or an open file."""
    return isinstance(given, str | os.PathLike) or (hasattr(given, "read") and not hasattr(given, "columns"))


def read(path: PathLike | IO[Any] | Any, **options: Any) -> Graph:
    """The one instance in a file, an open file, a data frame or a list of ranked lists.

    The options are those of the command line, such as `ties="drop"`.

    >>> import io
    >>> read(io.StringIO("winner,loser\\nAnn,Bo\\n")).labels
    ('Ann', 'Bo')
    """
    graphs = read_all(path, **options)
    graph = next(graphs)
    if next(graphs, None) is not None:
        raise InputError("holds more than one instance: use tourpack_ilp.formats.read_all", _name(path))
    return graph


def read_all(path: PathLike | IO[Any] | Any, **options: Any) -> Iterator[Graph]:
    """Each instance of a file or folder. Bad input raises InputError, and lesser faults come as warnings."""
    for item in _items(path, ReadOptions(**options)):
        if isinstance(item, Line):
            item = item.read()
        if isinstance(item, InputError):
            raise item
        if isinstance(item, Instance):
            for note in item.notes:
                warn(note)
            yield item.graph


def _name(given: Any) -> str:
    name = given if isinstance(given, str | os.PathLike) else getattr(given, "name", None)
    return os.fspath(name) if isinstance(name, str | os.PathLike) and name else "open file"


def _items(given: Any, options: ReadOptions) -> Iterable[Line | Instance | InputError | Skipped]:
    if isinstance(given, str | bytes | os.PathLike):
        return read_lazily([os.fsdecode(given)], options)
    if hasattr(given, "iloc"):
        from tourpack_ilp.formats.objects import dataframes

        return [dataframes.read(given, options)]
    if isinstance(given, list | tuple) and given and all(isinstance(row, list | tuple) for row in given):
        from tourpack_ilp.formats.objects import rankings

        return [rankings.read(given, options)]
    if not is_file(given):
        raise InputError(f"read takes a path, an open file, a data frame or ranked lists, not {type(given).__name__}")
    try:
        is_text = isinstance(given.read(0), str)
    except (ValueError, OSError):
        raise InputError("cannot be read: it is closed, or not open for reading", _name(given)) from None
    return _file(_name(given), replace(options, encoding="utf-8") if is_text else options, _Bytes(given))


class _Bytes:
    """An open file of text or of bytes, from where it stands, as the bytes that a Source takes."""

    def __init__(self, file: Any) -> None:
        self._read, self._held = getattr(file, "read1", file.read), b""

    def read1(self, size: int) -> bytes:
        data = self._held or self._read(size)
        data = data.encode() if isinstance(data, str) else data
        self._held = data[size:]
        return bytes(data[:size])


def read_inputs(inputs: Iterable[PathLike], options: ReadOptions) -> Iterator[Instance | InputError | Skipped]:
    """Each instance in turn, going on after a bad file or line."""
    return (item.read() if isinstance(item, Line) else item for item in read_lazily(inputs, options))


def read_lazily(inputs: Iterable[PathLike], options: ReadOptions) -> Iterator[Line | Instance | InputError | Skipped]:
    """Like `read_inputs`, but digraph6 and gentourng lines are left for `Line.read` to decode."""
    for given in inputs:
        path = os.fspath(given)
        if (file := file_of(path)) != path:
            yield from _line(file, int(path.rpartition(":")[2]), options)
        else:
            yield from _folder(path, options) if path != "-" and os.path.isdir(path) else _file(path, options)


def file_of(name: str) -> str:
    """The file of an instance that is named `FILE:LINE`. Any other name stays, and so does that of a real file."""
    match = re.fullmatch(r"(.+):[0-9]{1,18}", name, re.DOTALL)
    return match[1] if match and not os.path.lexists(name) and os.path.isfile(match[1]) else name


def _line(path: str, number: int, options: ReadOptions) -> Iterator[Line | InputError]:
    for item in _file(path, options):
        if isinstance(item, InputError) or (isinstance(item, Line) and item.number == number):
            yield item
            return
        if isinstance(item, Instance):
            yield InputError(f"holds one instance, so name it without :{number}", path)
            return
        if item.number > number:
            break
    yield InputError("there is no instance on this line", path, number)


def is_instance_in(folder: Path, file: Path) -> bool:
    """Whether reading the folder would take this file for an instance, good or bad."""
    if not any(os.path.realpath(path) == str(file) for path in _files_in(str(folder)) if isinstance(path, str)):
        return False
    return not isinstance(next(_member(str(file), ReadOptions(ties="drop"))), Skipped)


def _files_in(folder: str) -> Iterator[str | InputError | Skipped]:
    """In the order of their names, with those of subfolders. Hidden files and links to folders are left out."""
    try:
        entries = sorted(os.scandir(folder), key=lambda entry: entry.name)
    except OSError as error:
        yield InputError(f"cannot be read: {error.strerror}", folder)
        return
    if any(entry.name == _STORE_MARK for entry in entries):
        yield Skipped(folder, "a store of proofs")
        return
    for entry in entries:
        if entry.name == _FAILURES:
            yield Skipped(entry.path, "saved failures: name the folder itself to read them")
        elif not entry.name.startswith((".", "__")):
            yield from _files_in(entry.path) if entry.is_dir(follow_symlinks=False) else [entry.path]


def _folder(folder: str, options: ReadOptions) -> Iterator[Line | Instance | InputError | Skipped]:
    empty = True
    for path in list(_files_in(folder)):
        for item in _member(path, options) if isinstance(path, str) else [path]:
            empty = empty and isinstance(item, Skipped)
            yield item
    if empty:
        yield InputError("the folder holds no instance", folder)


def _member(path: str, options: ReadOptions) -> Iterator[Line | Instance | InputError | Skipped]:
    if _PLAINLY_NOT.fullmatch(os.path.basename(path)):
        yield Skipped(path, "not an instance, by its name")
    elif os.path.exists(path) and not os.path.isfile(path):
        yield Skipped(path, "not a regular file")
    else:
        for item in _file(path, options, in_folder=True):
            yield Skipped(path, item.cause.split("\n")[0]) if isinstance(item, NotAnInstanceError) else item


def _file(
    path: str, options: ReadOptions, stream: _Bytes | None = None, *, in_folder: bool = False
) -> Iterator[Line | Instance | InputError]:
    from tourpack_ilp.formats.choose import instances  # slow to load, and `--help` needs this module

    try:
        with opened(path, options.encoding, stream) as source:
            if in_folder and _ABOUT_INSTANCES.match(source.magic):
                raise NotAnInstanceError("results about instances, and no instance")
            yield from instances(source, options)
    except InputError as error:
        yield error
