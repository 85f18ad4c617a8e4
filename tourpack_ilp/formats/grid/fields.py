"""From records to the cells of a grid."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from tourpack_ilp.formats.grid.rows import Grid, grid_of
from tourpack_ilp.formats.records import ReadOptions
from tourpack_ilp.formats.sizes import is_whole
from tourpack_ilp.formats.text.names import key


def named_in(names: Iterable[str], *options: str | None) -> list[str]:
    """Those of these fields that the texts of options such as --scores and --where speak of."""
    texts = [text.partition("=")[0] for text in options if text]
    wanted = {key(part) for text in texts for part in (text, *text.split(","))}
    return [name for name in names if key(name) in wanted]


def grid_of_records(records: Sequence[tuple[int, Mapping[str, str]]], names: Sequence[str], where: str) -> Grid:
    """Each record comes with its line."""
    rows = ((line, [record.get(name, "") for name in names]) for line, record in records)
    return grid_of([(0, list(names)), *rows], where)


def without_size_line(grid: Grid, options: ReadOptions) -> ReadOptions:
    """Only in a text file can the first of several pairs of numbers be the line `n m`."""
    first = grid.head[0][1]
    is_open = not (options.format or options.names_columns or options.where or options.weight)
    are_pairs = len(grid.head) > 2 and len(first) == 2 and all(map(is_whole, first))
    return replace(options, format="pairs") if is_open and are_pairs else options
