"""The sheets of an xlsx workbook, as grids."""

import datetime
import re
import warnings
import zipfile
from collections.abc import Iterator
from itertools import repeat
from typing import Any

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.records import NotAnInstanceError, shown
from tourpack_ilp.formats.sizes import check_bytes
from tourpack_ilp.formats.text.grid import Grid, Row
from tourpack_ilp.formats.text.names import folded
from tourpack_ilp.formats.text.source import Source

_MOST_ROWS = 2**20


def is_workbook(source: Source) -> bool:
    return source.magic.startswith(b"PK\x03\x04")


def sheets(source: Source, wanted: str | None) -> dict[str, Grid]:
    """The sheet asked for, or else each visible one that is not empty."""
    try:
        with warnings.catch_warnings(action="ignore"):
            return _sheets(source, wanted)
    except InputError:
        raise
    except Exception as error:  # openpyxl passes on whatever its zip and XML parsers raise
        raise InputError(f"the workbook is damaged or cut short ({error})") from None


def _sheets(source: Source, wanted: str | None) -> dict[str, Grid]:
    import openpyxl

    with zipfile.ZipFile(source.file()) as archive:
        check_bytes(sum(member.file_size for member in archive.infolist()))
        if "xl/workbook.xml" not in archive.namelist():
            refusal = InputError if source.suffix in (".xlsx", ".ods") else NotAnInstanceError
            raise refusal("a zip archive, but not an xlsx workbook: unpack it, or save it as xlsx or CSV")
        parts = (name for name in archive.namelist() if name.startswith("xl/worksheets/"))
        has_formulas = any(re.search(rb"<(\w+:)?f[ >]", archive.read(name)) for name in parts)
    book = openpyxl.load_workbook(source.file(), read_only=True, data_only=True)
    formulas = openpyxl.load_workbook(source.file(), read_only=True) if has_formulas else None
    grids = {
        sheet.title: _grid(sheet, formulas and formulas[sheet.title]) for sheet in _chosen(book.worksheets, wanted)
    }
    return {title: grid for title, grid in grids.items() if grid.head}


def _chosen(all_sheets: list[Any], wanted: str | None) -> list[Any]:
    if wanted is None:
        return [sheet for sheet in all_sheets if sheet.sheet_state == "visible"]
    named = [sheet for sheet in all_sheets if folded(sheet.title) == folded(wanted)]
    numbered = [sheet for number, sheet in enumerate(all_sheets, 1) if str(number) == wanted]
    if not named + numbered:
        raise InputError(f"no sheet {shown(wanted)}: the sheets are {', '.join(shown(s.title) for s in all_sheets)}")
    return named or numbered


def _grid(sheet: Any, formulas: Any) -> Grid:
    rows = list(_rows(sheet, formulas))
    width = max((len(cells) for _, cells in rows), default=0)
    return Grid(
        lambda: ((line, cells + [""] * (width - len(cells))) for line, cells in rows),
        where=f" in sheet {shown(sheet.title)}",
    )


def _rows(sheet: Any, formulas: Any) -> Iterator[Row]:
    for view in filter(None, (sheet, formulas)):
        view.reset_dimensions()  # some programs state a wrong size, and rows would be lost
    sources = formulas.iter_rows(values_only=True) if formulas else repeat(())
    for line, (row, written) in enumerate(zip(sheet.iter_rows(), sources, strict=False), 1):
        if line > _MOST_ROWS:
            raise InputError(f"the workbook is damaged: a sheet has at most {_MOST_ROWS:,} rows")
        for cell, formula in zip(row, written, strict=False):
            if cell.value is None and formula is not None and cell.data_type == "n":
                raise InputError(
                    "a formula has no stored value: open the workbook in a spreadsheet and save it", line=line
                )
        cells = [_text(cell) for cell in row]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            yield line, cells


def _text(cell: Any) -> str:
    value = cell.value
    if isinstance(value, datetime.datetime):
        return str(value).removesuffix(" 00:00:00")
    if isinstance(value, int | float) and not isinstance(value, bool) and value % 1 == 0:
        padded = cell.number_format and not cell.number_format.strip("0")  # 7 shown as 007
        return str(int(value)).zfill(len(cell.number_format) if padded else 0)
    return "" if value is None else str(value).strip()
