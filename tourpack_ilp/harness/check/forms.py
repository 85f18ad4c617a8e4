"""A solution as a file, as JSON, as the table of `fas --csv` or as Python objects."""

import csv
import io
import json
import os
import re
from collections.abc import Iterable, Mapping, Sequence, Set
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal
from numbers import Real
from typing import Any

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.text.source import opened
from tourpack_ilp.graph import Graph
from tourpack_ilp.harness.check.solutions import Listed
from tourpack_ilp.results import Ranking, Solution

_LISTS = {"cycles": ("cycles",), "triangles": ("triangles", "cycles"), "fas": ("order", "ranking", "arcs")}
_VALUES = {"cycles": ("value", "nu"), "triangles": ("value", "nu3"), "fas": ("value", "tau")}


def read_text(path: str | os.PathLike[str]) -> str:
    """A file in any encoding, or standard input for "-"."""
    with opened(os.fspath(path), None) as source:
        return source.text()


def as_solution(solution: Any, graph: Graph, problem: str) -> str | Listed:
    """A string is a path if there is such a file, and otherwise the solution itself."""
    if isinstance(solution, os.PathLike) or (isinstance(solution, str) and _is_path(solution, graph)):
        solution = read_text(solution)
    elif hasattr(solution, "read"):
        solution = solution.read()
    if isinstance(solution, bytes):
        solution = solution.decode(json.detect_encoding(solution), "replace")
    return of_text(solution, graph, problem) if isinstance(solution, str) else _of_objects(solution, graph, problem)


def of_text(text: str, graph: Graph, problem: str) -> str | Listed:
    """The text itself, unless it is JSON or our table of a ranking."""
    text, found = text.removeprefix("\ufeff"), None
    if text.startswith("place,label,"):
        cells = [row["label"] or "" for row in csv.DictReader(io.StringIO(text))]
        labels = set(graph.labels)  # the table has an apostrophe before what a spreadsheet would take for a formula
        found = [cell if cell in labels else cell.removeprefix("'") for cell in cells]
    with suppress(ValueError, RecursionError):
        found = json.loads(text)
    return _of_objects(found, graph, problem) if isinstance(found, list | dict) else text


def line_of(labels: Sequence[str]) -> str:
    """One row as it is read back.

    >>> line_of(["a", "b"]), line_of(["New York", "Rome, GA"])
    ('a b', 'New York, "Rome, GA"')
    """
    cells = [_quoted(label) if re.search(r'[,;\t>→"]|^[\s#]|\s$|^$', label) else label for label in labels]
    cells *= 1 + (len(cells) == 1)  # a loop, which alone on its line could be taken for the value
    return (", " if any(" " in label for label in labels) else " ").join(cells)


def _is_path(text: str, graph: Graph) -> bool:
    """A lone word that is no number and no label can only be a mistyped path."""
    return os.path.exists(text) or (bool(re.fullmatch(r"(?![\d.]+$)[^\s,;>→\[{]+", text)) and text not in graph.labels)


def _of_objects(solution: Any, graph: Graph, problem: str) -> str | Listed:
    if _is_number(solution):
        return str(solution)
    labels, value = set(graph.labels), None

    def is_row(item: Any) -> bool:
        return isinstance(item, Iterable) and not isinstance(item, str) and str(item) not in labels

    if isinstance(solution, Solution | Ranking):
        solution = solution.to_json()
    if isinstance(solution, Mapping):
        value, solution = _fields(solution, problem)
    elif isinstance(solution, tuple) and len(solution) == 2 and _is_number(solution[0]) and is_row(solution[1]):
        value, solution = solution
    if not isinstance(solution, Iterable):
        raise InputError(f"a solution is a path, a text, or a list of cycles, arcs or vertices, not {solution!r}")
    items = list(solution)
    if not items or any(map(is_row, items)):
        listed = Listed([list(map(str, item if is_row(item) else [item])) for item in items])
    elif isinstance(solution, Set):
        raise InputError("a set of vertices has no order: give a list")
    else:
        listed = Listed([list(map(str, items))], is_ranking=problem == "fas")
    return listed if value is None else replace(listed, value=f"{Decimal(str(value)):f}")


def _is_number(item: Any) -> bool:
    return isinstance(item, Real | Decimal) and not isinstance(item, bool)


def _fields(record: Mapping[Any, Any], problem: str) -> tuple[Any, Any]:
    """Its value, if it states one as a number, and its list."""
    if record.get("format") == "tourpack-certificate":
        raise InputError("this is a certificate, and no plain solution: `tourpack verify` checks it")
    value = next((record[name] for name in _VALUES[problem] if _is_number(record.get(name))), None)
    for name in _LISTS[problem]:
        if isinstance(record.get(name), Iterable):
            return value, record[name]
    raise InputError(f"for --problem {problem}, the solution needs a field {' or '.join(map(repr, _LISTS[problem]))}")


def _quoted(label: str) -> str:
    return '"' + label.replace('"', '""') + '"'
