"""JSON and JSON Lines: a node-link graph, or records, rows or columns, which are read as a table."""

import ast
import json
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import combinations, pairwise
from typing import Any

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats import attributes
from tourpack_ilp.formats.apply.adjacency import WHO_BEATS
from tourpack_ilp.formats.apply.edges import Entry, of_entries
from tourpack_ilp.formats.graphs import nodelink
from tourpack_ilp.formats.graphs.network import UNDIRECTED
from tourpack_ilp.formats.graphs.via_networkx import LINE, with_lines
from tourpack_ilp.formats.grid.fields import grid_of_records, without_size_line
from tourpack_ilp.formats.grid.rows import Grid, grid_of
from tourpack_ilp.formats.guess.tables import perhaps_no_instance
from tourpack_ilp.formats.guess.words import GAME_LISTS, ROUND_LISTS, SCORE_FIELD
from tourpack_ilp.formats.parsed import Parsed
from tourpack_ilp.formats.questions import AS_ADJACENCY, QuestionError, question
from tourpack_ilp.formats.records import NotAnInstanceError, ReadOptions, shown
from tourpack_ilp.formats.tabular import read_grid
from tourpack_ilp.formats.text.numbers import amount
from tourpack_ilp.formats.text.source import Source

_OPENING = re.compile(r'(?:[^"{]++|"(?:[^"\\]++|\\.)*+"?|\{(?=\s*\}))*+(\{)?', re.DOTALL)
_GAP = re.compile(r"[\s\x1e]*+")
_MOST_DEPTH, _MOST_FIELDS, _MOST_LIST_TEXT = 4, 500, 200
_MOST_PYTHON = 2**22  # characters: Python's parser takes a hundred times their memory
_ARCS = {"edges", "links", "adjacency"}
_NO_TABLE = 'JSON, but neither records of games nor a node-link graph with "nodes" and "edges"'


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found = dict(pairs)
    for name, value in pairs if len(found) < len(pairs) else ():
        if found[name] is not value and found[name] != value:
            raise InputError(f"an object gives two values for {shown(name)}", line=pairs[0][1])
    return found


def _values(text: str) -> Iterator[Any]:
    """Each value at the top, which is one in JSON and one a line in JSON Lines. Each object has its line under LINE."""
    text = with_lines(text, (m for m in _OPENING.finditer(text) if m[1]), lambda _, line: f'"{LINE}":{line},')
    decoder, at = json.JSONDecoder(object_pairs_hook=_without_repeats), 0
    try:
        while (gap := _GAP.match(text, at)) and gap.end() < len(text):
            value, at = decoder.raw_decode(text, gap.end())
            yield value
    except InputError:
        raise
    except json.JSONDecodeError as error:
        raise InputError(f"not valid JSON: {error.msg}", line=error.lineno) from None
    except (ValueError, RecursionError) as error:
        raise InputError(f"not valid JSON: {error}") from None


def _python_dict(text: str) -> list[Any]:
    """A dict as Python and Sage print it, such as {0: [1, 2]}, with its keys as JSON would have them."""
    if re.match(r"\s*\{\s*['\d]", text) and len(text) < _MOST_PYTHON:
        with suppress(SyntaxError, ValueError, TypeError, RecursionError):
            return [json.loads(json.dumps(ast.literal_eval(text.strip()), default=list))]
    return []


def read(source: Source, options: ReadOptions) -> Parsed:
    text = re.sub(r"(?m)^[ \t]*+(//|#|```).*", "", source.text())  # no line of JSON itself can start so
    if ours := re.search(r'"format"\s*:\s*"tourpack-([\w-]+)"', text):
        if ours[1] == "certificate":
            raise NotAnInstanceError("a certificate, not an instance: `tourpack verify` checks it")
        raise NotAnInstanceError(f"tourpack's own record ({ours[1]}), not an instance")
    values = _python_dict(text) or list(_values(text))
    if any(isinstance(value, dict) and "nodes" in value and value.keys() & _ARCS for value in values):
        if len(values) > 1:
            raise InputError("a second graph: a JSON file must hold exactly one")
        return attributes.parsed(source, nodelink.read(source, values[0]), options)
    data = values[0] if len(values) == 1 else values
    if entries := _adjacency(data, is_told=options.format == "adjlist"):
        return of_entries(source, entries, options, f"adjacency lists in JSON ({WHO_BEATS})", "json")
    is_one_record = isinstance(data, dict) and not any(isinstance(value, list | dict) for value in data.values())
    grid = _grid([data] if is_one_record else data)
    if not grid.head:
        raise NotAnInstanceError(_NO_TABLE)
    options = replace(options, format=None) if options.format == "json" else options
    try:
        parsed = read_grid(source, grid, without_size_line(grid, options))
    except InputError as error:
        columns = [set(column[1:]) for column in zip(*(cells for _, cells in grid.head), strict=True)]
        if len(columns) > 3 or any(first & second for first, second in combinations(columns, 2)):
            raise
        if isinstance(error, QuestionError):
            error.refusal = NotAnInstanceError
            raise
        raise NotAnInstanceError(error.cause, line=error.line) from None  # such as settings, or a list of names
    return parsed._replace(format="json")


def _adjacency(data: Any, *, is_told: bool) -> list[Entry]:
    """The arcs of a map from each vertex to those that it beats, as a list or with their weights."""
    lists = {name: value for name, value in data.items() if name != LINE} if isinstance(data, dict) else {}
    if (
        len(lists) == 1
        and isinstance(inner := next(iter(lists.values())), dict)
        and (found := _adjacency(inner, is_told=False))
    ):
        return found
    if is_told and _are_all(data, list):  # GAP counts from 1
        lists = {str(v): heads for v, heads in enumerate(data, int(any(len(data) in heads for heads in data)))}
    entries: list[Entry] = []
    for tail, heads in lists.items():
        if not isinstance(heads, list | dict):
            return []
        entries.append((0, tail, "", 1))
        for head, value in heads.items() if isinstance(heads, dict) else ((head, 1) for head in heads):
            weight = value.get("weight", 1) if isinstance(value, dict) else value
            if not isinstance(head, str | int) or not (weight is None or type(weight) in (int, float)):
                return []
            entries += [(0, tail, str(head), weight and amount(str(weight), None))] * (head != LINE)
    named = {head for _, _, head, _ in entries if head}
    are_columns = len({len(heads) for heads in lists.values()}) == 1 and not named <= lists.keys()
    is_matrix = 2 * sum(tail == head for _, tail, head, _ in entries) > len(lists)  # pandas writes its columns so
    if is_told or not named & lists.keys() or are_columns or is_matrix:
        return entries * is_told
    if all(isinstance(heads, list) and len(heads) == 1 for heads in lists.values()):  # as likely a map of settings
        with perhaps_no_instance():
            raise question("these may be adjacency lists", AS_ADJACENCY)
    return entries


def _grid(data: Any) -> Grid:
    if isinstance(data, dict):
        fields = {name: value for name, value in data.items() if name != LINE}
        if data.get("directed") is False:
            raise InputError(UNDIRECTED)
        if isinstance(fields.get("columns"), list) and _are_all(fields.get("data"), list):  # pandas' "split"
            index = fields.get("index")
            if isinstance(index, list) and len(index) == len(data["data"]) and not _are_all(index, int):
                return _of_rows(
                    [["", *data["columns"]], *([i, *row] for i, row in zip(index, data["data"], strict=True))], 0
                )
            return _of_rows([data["columns"], *data["data"]], 0)
        data = _of_columns(fields) or _of_scores(fields) or _listed(fields)
    if _are_all(data, list):
        return _of_rows(data, 1)
    if not _are_all(data, dict):
        raise NotAnInstanceError(_NO_TABLE)
    logs = {name for record in data for name, x in record.items() if isinstance(x, list) and len(x) not in (0, 2)}
    records = [(record.get(LINE, 0), _fields(record, logs)) for record in data if record]
    if any(first[0] >= second[0] for first, second in pairwise([(0, {}), *records])):
        records = [(number, record) for number, (_, record) in enumerate(records, 1)]
    names = list(dict.fromkeys(name for _, record in records for name in record))
    if len(names) > _MOST_FIELDS:
        raise NotAnInstanceError(f"the JSON records have more than {_MOST_FIELDS} different fields")
    return replace(grid_of_records(records, names, " in JSON"), header="yes")  # keys are never data


def _are_all(values: Any, kind: type) -> bool:
    return isinstance(values, list) and bool(values) and all(isinstance(value, kind) for value in values)


def _of_rows(rows: list[list[Any]], first: int) -> Grid:
    if len(set(map(len, rows))) > 1 and not all(_are_all(row, str) for row in rows):  # those may be ranked lists
        offers = [AS_ADJACENCY] * all(cell in range(len(rows) + 1) for row in rows for cell in row)
        raise question("the lists in the JSON array differ in length, so they are neither pairs nor a matrix", *offers)
    if any(isinstance(value, list | dict) for row in rows for value in row):
        raise NotAnInstanceError(_NO_TABLE)
    return grid_of(((line, list(map(_cell, row))) for line, row in enumerate(rows, first)), " in JSON")


def _of_columns(fields: dict[str, Any]) -> list[dict[str, Any]]:
    """The records of a list for each column, or of an object from the row's number, as pandas writes by default."""
    columns = [dict(enumerate(column)) if isinstance(column, list) else column for column in fields.values()]
    if len(columns) < 2 or not _are_all(columns, dict) or any(column.keys() != columns[0].keys() for column in columns):
        return []
    rows = [row for row in columns[0] if row != LINE]
    cells = [column[row] for column in columns for row in rows]
    if not all(str(row).isdigit() for row in rows) or any(isinstance(cell, list | dict) for cell in cells):
        return []
    are_vertices = fields.keys() >= set(map(_cell, cells)) or any(row in fields for row in rows)
    return [] if are_vertices else [{n: c[row] for n, c in zip(fields, columns, strict=True)} for row in rows]


def _of_scores(fields: dict[str, Any]) -> list[dict[str, Any]]:
    """A record for each item, from an object such as {"Ash": {"task 1": 0.9}, ...}."""
    if len(fields) < 2 or not _are_all(rows := list(fields.values()), dict) or any(fields.keys() & row for row in rows):
        return []
    are_numbers = all(isinstance(cell, int | float | None) for row in rows for cell in row.values())
    return [{"": name, **row} for name, row in fields.items() if are_numbers]


def _listed(fields: dict[str, Any]) -> list[Any]:
    """The records that an object wraps, perhaps round by round."""
    lists = [name for name, value in fields.items() if _are_all(value, dict)]
    chosen = [name for name in lists if name.lower() in GAME_LISTS + ROUND_LISTS] or lists
    if len(chosen) > 1:
        refusal = InputError if chosen[0].lower() in GAME_LISTS + ROUND_LISTS else NotAnInstanceError
        raise refusal(f"the JSON has several lists of records ({', '.join(map(shown, chosen))}): keep the one of games")
    if not chosen:
        raise NotAnInstanceError(_NO_TABLE)
    records: list[Any] = fields[chosen[0]]
    if chosen[0].lower() not in ROUND_LISTS or not any(
        _are_all(x, dict) for record in records for x in record.values()
    ):
        return records
    return [
        game
        for part in records
        if [] not in part.values() or any(_are_all(x, dict) for x in part.values())
        for game in _listed(part)
    ]


def _cell(value: Any) -> str:
    if isinstance(value, float):
        return "" if value != value else str(int(value)) if value.is_integer() else repr(value)
    return "" if value is None else str(value)


def _fields(record: dict[str, Any], logs: set[str], prefix: str = "", depth: int = 0) -> dict[str, str]:
    """The cells of a record. Nested ones are named as `home.score`, but `home.name` is `home`. The score [2, 1] is 2-1.

    A list of two has a cell for each side, unless it is one of `logs`, which have other lengths in other records.
    """
    cells: dict[str, str] = {}
    for name, value in record.items():
        if isinstance(value, str):
            cells[prefix[:-1] if prefix and name == "name" else prefix + name] = value
        elif name == LINE:
            continue
        elif isinstance(value, dict) and depth < _MOST_DEPTH:
            cells |= _fields(value, logs, f"{prefix}{name}.", depth + 1)
        elif not isinstance(value, list | dict):
            cells[prefix + name] = _cell(value)
        elif len(value) != 2 or prefix + name in logs or depth == _MOST_DEPTH:
            is_order = _are_all(value, str) or _are_all(value, int)
            cells[prefix + name] = str(value)[: None if is_order else _MOST_LIST_TEXT] if value else ""
        elif _are_all(value, int) and SCORE_FIELD.search(prefix + name):
            cells[name if prefix.lower() == "score." else prefix + name] = f"{value[0]}-{value[1]}"
        else:
            cells |= _fields(dict(zip("12", value, strict=True)), logs, f"{prefix}{name}.", depth + 1)
    return cells
