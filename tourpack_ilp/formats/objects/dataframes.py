"""Data frames. A plain square one is a matrix, and any other is read as the same cells in a file would be."""

import io
from collections.abc import Callable, Sequence
from contextlib import suppress
from numbers import Integral, Real
from typing import Any

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.grid.fields import without_size_line
from tourpack_ilp.formats.grid.headers import LOSERS, key
from tourpack_ilp.formats.grid.rows import grid_of
from tourpack_ilp.formats.objects import matrices
from tourpack_ilp.formats.records import Instance, ReadOptions
from tourpack_ilp.formats.settled import instance_of
from tourpack_ilp.formats.sizes import check_vertices
from tourpack_ilp.formats.tabular import read_grid
from tourpack_ilp.formats.text.names import TOTALS, folded, tidy
from tourpack_ilp.formats.text.source import opened
from tourpack_ilp.graph import Graph

_NAME = "data frame"
_OPTIONS = 'In Python, tourpack_ilp.read takes the frame with such options, as in read(frame, sides=["a", "b"]).'


def converted(frame: Any, weighted: bool, warn: Callable[[str], None]) -> tuple[Graph, Sequence[Any]]:
    """The graph, and the value in the frame that each label stands for."""
    options = ReadOptions(ties="drop", weighted=weighted)
    if not hasattr(frame, "iloc"):
        raise InputError(f"expected a pandas data frame, not {type(frame).__name__}: convert it, as with .to_pandas()")
    if _is_plain_matrix(frame):
        graph = matrices.graph_of(frame, weighted, warn, [str(label) for label in frame.columns])
        if list(frame.index) != list(frame.columns) and (
            len(frame) == 2 or frame.fillna(0).to_numpy().diagonal().any()
        ):
            with suppress(InputError):
                if (other := read(frame, options).graph.reading) and other.format != "matrix":
                    warn('read as a matrix, though its rows could be games: read(frame, format="results") means those')
        return graph, list(frame.columns)
    try:
        instance = read(frame, options)
    except InputError as error:
        raise InputError("\n".join([error.cause, *[_OPTIONS] * ("--" in error.cause)]), _NAME, error.line) from None
    for note in instance.notes:
        warn(note)
    return instance.graph, _Nodes(frame, instance.graph.labels)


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
    if rows != labels and (rows != [str(v) for v in range(len(rows))] or set(rows) == set(labels)):
        return False
    if key(str(frame.index.name)) in LOSERS or (rows == labels and labels and folded(labels[-1]) in TOTALS):
        return False
    gaps = frame.isna().to_numpy() & ~np.eye(len(frame), dtype=bool)
    return not gaps.any() and all(isinstance(dtype, np.dtype) for dtype in frame.dtypes)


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
    index, names = frame.index, list(map(_cell, frame.columns))
    rows = list(map(_cell, index))
    is_named = any(name is not None for name in index.names)
    is_matrix = index.nlevels == 1 and bool(set(rows) & set(names)) and (_is_numeric(frame) or set(rows) == set(names))
    if is_matrix and is_named and frame.columns.name is not None and index.is_unique and set(rows) != set(names):
        everyone = list(dict.fromkeys([*index, *frame.columns]))  # a cross tabulation lacks whoever never won or lost
        everyone.sort(key=lambda label: folded(str(label)) in TOTALS)
        check_vertices(len(everyone))
        frame = frame.reindex(index=everyone, columns=everyone, fill_value=0)
        rows = names = list(map(_cell, everyone))
    columns = [_cells(frame.iloc[:, c]) for c in range(len(names))]
    header = [] if names == [str(c) for c in range(len(names))] and set(rows) != set(names) else names
    if is_matrix and header:
        header, columns = [str(index.name) if is_named else "", *header], [rows, *columns]
    elif is_named or index.dtype.kind not in "iu":
        levels = [_cells(index.get_level_values(level)) for level in range(index.nlevels)]
        header = header and [*("" if name is None else str(name) for name in index.names), *header]
        columns = levels + columns
    body = ((row, list(cells)) for row, cells in enumerate(zip(*columns, strict=True), 1))
    with opened(_NAME, None, io.BytesIO()) as source:
        grid = grid_of([(0, header), *body])
        if len(grid.head) <= bool(header):
            raise InputError("it has no rows")
        return instance_of(source, read_grid(source, grid, without_size_line(grid, options)), "results", options)
