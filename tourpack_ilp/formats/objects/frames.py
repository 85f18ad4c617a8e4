"""Data frames."""

from collections.abc import Callable, Sequence
from typing import Any

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.objects import matrices
from tourpack_ilp.graph import Graph


def converted(frame: Any, weighted: bool, warn: Callable[[str], None]) -> tuple[Graph, Sequence[Any]]:
    labels, rows = ([str(label) for label in axis] for axis in (frame.columns, frame.index))
    if rows not in (labels, [str(v) for v in range(len(rows))]) or (rows != labels and set(rows) == set(labels)):
        raise InputError("the rows and the columns of the data frame must have the same labels in the same order")
    return matrices.graph_of(frame, weighted, warn, labels), list(frame.columns)
