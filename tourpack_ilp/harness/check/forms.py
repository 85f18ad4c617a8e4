"""A solution as a file, as JSON or as Python objects, brought to the lines that `regress` reads."""

import json
import os
import re
from collections.abc import Iterable, Mapping, Sequence, Set
from contextlib import suppress
from decimal import Decimal
from numbers import Real
from typing import Any

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.text.source import opened
from tourpack_ilp.graph import Graph
from tourpack_ilp.results import Ranking, Solution

_FIELDS = {"cycles": ("cycles",), "triangles": ("triangles", "cycles"), "fas": ("order", "ranking", "arcs")}


def read_text(path: str | os.PathLike[str]) -> str:
    """A file in any encoding, or standard input for "-"."""
    with opened(os.fspath(path), None) as source:
        return source.text()


def as_text(solution: Any, graph: Graph, problem: str) -> str:
    """A string is a path if there is such a file, and otherwise the solution itself."""
    if isinstance(solution, os.PathLike) or (isinstance(solution, str) and _is_path(solution, graph)):
        solution = read_text(solution)
    elif hasattr(solution, "read"):
        solution = solution.read()
    if isinstance(solution, bytes):
        solution = solution.decode(json.detect_encoding(solution), "replace")
    return from_text(solution, graph, problem) if isinstance(solution, str) else _of_objects(solution, graph, problem)


def from_text(text: str, graph: Graph, problem: str) -> str:
    """The text itself, unless it is a JSON list or object."""
    found = None
    with suppress(ValueError, RecursionError):
        found = json.loads(text.removeprefix("\ufeff"))
    return _of_objects(found, graph, problem) if isinstance(found, list | dict) else text


def line_of(labels: Sequence[str]) -> str:
    """One row as it is read back.

    >>> line_of(["a", "b"]), line_of(["New York", "Rome, GA"])
    ('a b', 'New York, "Rome, GA"')
    """
    cells = [_quoted(label) if re.search(r'[,;\t>→"]|^[\s#]|\s$|^$', label) else label for label in labels]
    return (", " if any(" " in label for label in labels) else " ").join(cells)


def _is_path(text: str, graph: Graph) -> bool:
    """A lone word that is no number and no label can only be a mistyped path."""
    return os.path.exists(text) or (bool(re.fullmatch(r"(?![\d.]+$)[^\s,;>→\[{]+", text)) and text not in graph.labels)


def _of_objects(solution: Any, graph: Graph, problem: str) -> str:
    if isinstance(solution, Solution | Ranking):
        solution = solution.to_json()
    if isinstance(solution, Mapping):
        solution = _field(solution, problem)
    labels = set(graph.labels)

    def is_row(item: Any) -> bool:
        return isinstance(item, Iterable) and not isinstance(item, str) and str(item) not in labels

    def line(item: Any) -> str:
        words = list(map(str, item if is_row(item) else [item]))
        if not words:
            raise InputError("a cycle or an arc of the solution has no vertex")
        return " ".join(word if re.fullmatch(r"[0-9.]+", word) else _quoted(word) for word in words)

    head = []
    if isinstance(solution, Real | Decimal) and not isinstance(solution, bool):
        return str(solution)
    if not isinstance(solution, Iterable):
        raise InputError(f"a solution is a path, a text, or a list of cycles, arcs or vertices, not {solution!r}")
    items = list(solution)
    if isinstance(solution, tuple) and len(items) == 2 and isinstance(items[0], Real) and is_row(items[1]):
        head, solution, items = [str(items[0])], items[1], list(items[1])
    if items and not any(map(is_row, items)):
        if isinstance(solution, Set):
            raise InputError("a set of vertices has no order: give a ranking as a list")
        return "\n".join([*head, line(items)])
    return "\n".join([*head, *map(line, items)])


def _field(record: Mapping[Any, Any], problem: str) -> Any:
    if record.get("format") == "tourpack-certificate":
        raise InputError("this is a certificate, and no plain solution: `tourpack verify` checks it")
    for name in _FIELDS[problem]:
        if name in record:
            return record[name]
    raise InputError(f"for --problem {problem}, the solution needs a field {' or '.join(map(repr, _FIELDS[problem]))}")


def _quoted(label: str) -> str:
    return '"' + label.replace('"', '""') + '"'
