"""`fas --csv`: the table of a ranking, for a spreadsheet."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from pathlib import Path

from tourpack_ilp.cli.writing import Outputs
from tourpack_ilp.formats.files import Kind
from tourpack_ilp.formats.writers import csv_cell
from tourpack_ilp.results import Ranking
from tourpack_ilp.results.standings import plain

_WIDE_SIGNS = tuple("\uff1d\uff0b\uff0d\uff20")  # = + - @ in full width, which East Asian spreadsheets may act on


def table_file(path: Path | None, outputs: Outputs) -> Callable[[Ranking], None]:
    """The function that keeps a ranking's rows. With several rankings, a first column names the instance."""
    tables: list[tuple[str, str, list[str]]] = []

    def keep(ranking: Ranking) -> None:
        if path:
            rows = [",".join(map(_text, row[: len(ranking.columns)])) for row in ranking.standings()]
            tables.append((_text(ranking.name), ",".join(ranking.columns), rows))

    def lines() -> Iterator[str]:
        are_several = len(tables) > 1
        yield "instance," * are_several + f"{tables[0][1]}\n"
        yield from (f"{name}," * are_several + f"{row}\n" for name, _, rows in tables for row in rows)

    outputs.add("--csv", path, Kind.RANKING, lambda: lines() if tables else None)
    return keep


def _text(value: str | float | None) -> str:
    if isinstance(value, str):
        cell = csv_cell(value)
        return "\"'" + cell[1:] if value.lstrip().startswith(_WIDE_SIGNS) else cell  # such a cell is in quotes
    return str(value) if isinstance(value, int | None) else plain(value)
