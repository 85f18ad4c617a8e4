"""The sheets of a workbook, as grids. A cell whose value is not known is never blank or 0."""

import datetime
import warnings
import zipfile
from collections.abc import Callable, Iterator
from functools import partial

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.grid import books, ods
from tourpack_ilp.formats.grid.books import Sheet
from tourpack_ilp.formats.grid.rows import Grid, filled
from tourpack_ilp.formats.records import NotAnInstanceError, shown
from tourpack_ilp.formats.sizes import check_bytes
from tourpack_ilp.formats.text.cells import Repeated, is_unplayed, unsure, why_unsure
from tourpack_ilp.formats.text.names import folded
from tourpack_ilp.formats.text.source import Source

_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def is_workbook(source: Source) -> bool:
    return source.magic.startswith((_ZIP, _OLE))


def sheets(source: Source, wanted: str | None) -> dict[str, Grid]:
    """The sheet asked for, or else each visible one that is not empty."""
    if ("sheets", wanted) not in source.kept:
        source.kept["sheets", wanted] = _parsed(source, wanted)
    return dict(source.kept["sheets", wanted])


def _parsed(source: Source, wanted: str | None) -> dict[str, Grid]:
    try:
        with warnings.catch_warnings(action="ignore"):
            grids = {sheet.title: _grid(sheet) for sheet in _chosen(list(_opener(source)()), wanted)}
    except (InputError, MemoryError):
        raise
    except Exception as error:  # the libraries pass on whatever their zip and XML parsers raise
        raise InputError(f"the workbook is damaged or cut short ({error})") from None
    return {title: grid for title, grid in grids.items() if grid.head}


def _opener(source: Source) -> Callable[[], Iterator[Sheet]]:
    refusal = InputError if source.suffix in (".xlsx", ".xls", ".ods") else NotAnInstanceError
    if source.magic.startswith(_OLE):
        content = source.file().read()
        if "EncryptedPackage".encode("utf-16-le") in content:
            raise InputError("the workbook is password-protected: save it without the password")
        if not any(name.encode("utf-16-le") in content for name in ("Workbook", "Book", "WORKBOOK", "BOOK")):
            raise refusal("an old Office file, but not an Excel workbook, or a damaged one: save it as xlsx or CSV")
        return partial(books.xls, content)
    archive = zipfile.ZipFile(source.file())
    check_bytes(sum(member.file_size for member in archive.infolist()))
    if "xl/workbook.xml" in archive.namelist():
        return partial(books.xlsx, source.file(), archive)
    if "mimetype" in archive.namelist() and b"opendocument.spreadsheet" in archive.read("mimetype"):
        return partial(ods.sheets, archive)
    raise refusal("a zip archive, but not an xlsx or ods workbook: unpack it, or save it as xlsx or CSV")


def _chosen(all_sheets: list[Sheet], wanted: str | None) -> list[Sheet]:
    if wanted is None:
        return [sheet for sheet in all_sheets if sheet.is_visible]
    named = [sheet for sheet in all_sheets if folded(sheet.title) == folded(wanted)]
    numbered = [sheet for number, sheet in enumerate(all_sheets, 1) if str(number) == wanted]
    if not named + numbered:
        raise InputError(f"no sheet {shown(wanted)}: the sheets are {', '.join(shown(s.title) for s in all_sheets)}")
    return named or numbered


def _grid(sheet: Sheet) -> Grid:
    values, merges = sheet.load()
    rows = {line: cells for line, row in enumerate(values, 1) if (cells := _trimmed(list(map(_text, row))))}
    width = max(map(len, rows.values()), default=0)
    for cells in rows.values():
        cells += [""] * (width - len(cells))
    last = max(rows, default=0)
    for top, left, bottom, right in merges:
        if top + 1 in rows and left < width and (value := rows[top + 1][left]):
            covered = [rows[line] for line in range(top + 1, min(bottom + 1, last) + 1) if line in rows]
            _spread(value, covered, left, min(right, width - 1))
    kept = list(rows.items())
    return Grid(lambda: iter(kept), where=f" in sheet {shown(sheet.title)}")


def _spread(value: str, rows: list[list[str]], left: int, right: int) -> None:
    """A merged cell holds for each of its rows. Across columns it is a heading, or else it is open whose it is."""
    is_heading = len(filled(rows[0])) < 3 or is_unplayed(value)
    beside = (
        "" if is_heading else unsure(f"{shown(value)} is merged over several columns: unmerge it, and fill each in")
    )
    for cells in rows:
        cells[left + 1 : right + 1] = [beside] * (right - left)
    for cells in rows[1:]:
        cells[left] = value if why_unsure(value) else Repeated(value)


def _trimmed(cells: list[str]) -> list[str]:
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _text(value: object) -> str:
    if isinstance(value, datetime.timedelta) and value.days >= 0:
        _, minutes_and_seconds = str(value % datetime.timedelta(hours=1)).split(":", 1)
        return f"{value // datetime.timedelta(hours=1)}:{minutes_and_seconds}"
    if isinstance(value, datetime.datetime):
        return str(value).removesuffix(" 00:00:00")
    if isinstance(value, float):  # a spreadsheet shows 15 digits, and the rest is the noise of its arithmetic
        return str(int(value)) if value % 1 == 0 else f"{value:.15g}"
    return "" if value is None else str(value).strip()
