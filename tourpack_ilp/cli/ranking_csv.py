"""`fas --csv`: the table of a ranking, for a spreadsheet."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from pathlib import Path

from tourpack_ilp.cli.writing import Outputs
from tourpack_ilp.formats.files import Kind
from tourpack_ilp.report.cells import spreadsheet_cell
from tourpack_ilp.results import Ranking


def table_file(path: Path | None, outputs: Outputs) -> Callable[[Ranking], None]:
    """The function that keeps a ranking's rows. With several rankings, a first column names the instance."""
    tables: list[tuple[str, str, list[str]]] = []

    def keep(ranking: Ranking) -> None:
        if path:
            rows = [",".join(map(spreadsheet_cell, row[: len(ranking.columns)])) for row in ranking.standings()]
            tables.append((spreadsheet_cell(ranking.name), ",".join(ranking.columns), rows))

    def lines() -> Iterator[str]:
        are_several = len(tables) > 1
        yield "instance," * are_several + f"{tables[0][1]}\n"
        yield from (f"{name}," * are_several + f"{row}\n" for name, _, rows in tables for row in rows)

    outputs.add("--csv", path, Kind.RANKING, lambda: lines() if tables else None)
    return keep
