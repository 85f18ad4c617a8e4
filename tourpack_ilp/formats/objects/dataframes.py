"""Data frames. A plain square one is a matrix, and any other is read as the same cells in a file would be."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from numbers import Integral, Real
from typing import Any

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.gate import admit_object
from tourpack_ilp.formats.grid.fields import without_size_line
from tourpack_ilp.formats.grid.rows import grid_of
from tourpack_ilp.formats.guess.headers import arc_columns, has, names_list, side_columns, winner_columns
from tourpack_ilp.formats.guess.words import IS_ACTED_ON, LOSERS, LOSING_ROWS, TOTALS, WINNERS
from tourpack_ilp.formats.objects import matrices
from tourpack_ilp.formats.objects.cautions import Wanted
from tourpack_ilp.formats.objects.gated import gated
from tourpack_ilp.formats.records import Instance, ReadOptions
from tourpack_ilp.formats.sizes import check_vertices
from tourpack_ilp.formats.tabular import read_grid
from tourpack_ilp.formats.text.names import folded, key, tidy
from tourpack_ilp.graph import Graph

_NAME = "data frame"


def converted(frame: Any, wanted: Wanted) -> tuple[Graph, Sequence[Any]]:
    """The graph, and the value in the frame that each label stands for."""
    if not hasattr(frame, "iloc"):
        raise InputError(f"expected a pandas data frame, not {type(frame).__name__}: convert it, as with .to_pandas()")
    frame = _as_frame(frame)
    if not _is_plain_matrix(frame):
        graph = gated(partial(read, frame), wanted, "frame")
        return graph, _Nodes(frame, graph.labels)
    if list(frame.index) != list(frame.columns) and (len(frame) == 2 or frame.fillna(0).to_numpy().diagonal().any()):
        with suppress(InputError):
            if (other := read(frame, ReadOptions(ties="drop")).graph.reading) and other.format != "matrix":
                wanted.warn(f"read as a matrix, though it could be {other.format}: read(frame) takes it for that")
                wanted = wanted._replace(warn=lambda _: None)
    return matrices.graph_of(frame, wanted, [str(label) for label in frame.columns]), list(frame.columns)


def _as_frame(given: Any) -> Any:
    """A series, such as `groupby(...).size()` gives, has the sides in its index."""
    return given if hasattr(given, "columns") else given.to_frame("count" if given.name is None else given.name)


class _Nodes(Sequence[Any]):
    """Looks through the frame only when the nodes are asked for."""

    def __init__(self, frame: Any, labels: Sequence[str]) -> None:
        self._frame, self._labels = frame, labels
        self._own: dict[str, Any] = {}

    def __len__(self) -> int:
        return len(self._labels)

    def __getitem__(self, v: Any) -> Any:
        if not self._own:
            frame = self._frame
            for values in (frame.columns, frame.index, *(frame.iloc[:, c] for c in reversed(range(frame.shape[1])))):
                self._own |= {tidy(_cell(value)): value for value in values.tolist()}
        return self._own.get(self._labels[v], self._labels[v])


def _is_plain_matrix(frame: Any) -> bool:
    """Square and numeric, with no gap or total, and its rows unnamed or named as its columns."""
    import numpy as np

    if frame.shape[0] != frame.shape[1] or not _is_numeric(frame):
        return False
    check_vertices(len(frame))
    labels, rows = ([str(label) for label in axis] for axis in (frame.columns, frame.index))
    are_unnamed = rows == [str(v) for v in range(len(rows))] and not _is_crosstab(frame)
    are_unnamed = are_unnamed and (hasattr(frame.index, "step") or set(rows).isdisjoint(labels))  # a RangeIndex
    if rows != labels and (not are_unnamed or set(rows) == set(labels)):
        return False
    if (
        key(str(frame.index.name)) in LOSING_ROWS
        or has(str(frame.index.name), IS_ACTED_ON)
        or (rows == labels and labels and folded(labels[-1]) in TOTALS)
    ):
        return False
    gaps = frame.isna().to_numpy() & ~np.eye(len(frame), dtype=bool)
    return not gaps.any() and all(isinstance(dtype, np.dtype) for dtype in frame.dtypes)


def _is_crosstab(frame: Any) -> bool:
    """Whether both axes have names, and one pool of labels. It lacks a row or column for whoever never won or lost."""
    index, columns = frame.index, frame.columns
    if index.nlevels > 1 or columns.nlevels > 1 or index.name is None or not index.is_unique:
        return False
    if columns.name is None and key(str(index.name)) not in WINNERS + LOSERS:
        return False
    keys, shared = [key(str(axis.name)) for axis in (index, columns)], set(map(_cell, index)) & set(map(_cell, columns))
    are_sides = bool(winner_columns(keys) or arc_columns(keys) or side_columns(keys))
    return _is_numeric(frame) and (are_sides or (bool(shared) and not any(map(names_list, keys))))


def _is_numeric(frame: Any) -> bool:
    return all(getattr(dtype, "kind", "O") in "biuf" for dtype in frame.dtypes)


def _cell(value: Any) -> str:
    if isinstance(value, str):
        return value
    if isinstance(value, Real) and not isinstance(value, Integral) and float(value).is_integer():
        return str(int(float(value)))
    return str(value)


def _cells(column: Any) -> list[str]:
    values = column.to_numpy() if column.dtype == "float32" else column.tolist()  # a narrow float prints shorter
    return [
        "" if is_missing else _cell(value) for value, is_missing in zip(values, column.isna().tolist(), strict=True)
    ]


def read(frame: Any, options: ReadOptions) -> Instance:
    """The "line" of a message is the row of the frame, counted from 1."""
    frame = _as_frame(frame)
    index, names = frame.index, list(map(_cell, frame.columns))
    rows = list(map(_cell, index))
    is_named = any(name is not None for name in index.names)
    is_matrix = index.nlevels == 1 and bool(set(rows) & set(names)) and (_is_numeric(frame) or set(rows) == set(names))
    is_short = _is_crosstab(frame) and set(rows) != set(names) and not (options.lists or options.better)
    columns = [_cells(frame.iloc[:, c]) for c in range(len(names))]
    header = (
        []
        if names == [str(c) for c in range(len(names))] and set(rows) != set(names) and frame.columns.name is None
        else names
    )
    if is_short or (is_matrix and header):
        header, columns = [str(index.name) if is_named else "", *names], [rows, *columns]
    elif is_named or index.dtype.kind not in "iu":
        levels = [_cells(index.get_level_values(level)) for level in range(index.nlevels)]
        header = header and [*("" if name is None else str(name) for name in index.names), *header]
        columns = levels + columns
    body = ((row, list(cells)) for row, cells in enumerate(zip(*columns, strict=True), 1))
    grid = grid_of([(0, header), *body])
    if len(grid.head) <= bool(header):
        raise InputError("it has no rows", _NAME)
    if is_short and options.format in (None, "matrix") and not options.names_columns:
        options = replace(options, format="pivot")
    return admit_object(
        _NAME, lambda source, chosen: read_grid(source, grid, without_size_line(grid, chosen)), options, "results"
    )
