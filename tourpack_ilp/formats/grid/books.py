"""The values of xlsx and xls files, through a library for each."""

import datetime
import io
import posixpath
import re
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import IO, Any, NamedTuple
from zipfile import ZipFile

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.text.cells import error_cell, unsure

Merge = tuple[int, int, int, int]  # top, left, bottom and right, from 0
Content = tuple[Iterable[list[object]], list[Merge]]

_MOST_ROWS = 2**20
_STRICT = re.compile(rb"http://purl\.oclc\.org/ooxml/(\w+)/")
_SAVE_AGAIN = "open the workbook in a spreadsheet, recalculate it and save it"
NO_VALUE = unsure(f"a formula has no stored value: {_SAVE_AGAIN}")
_NOT_COMPUTED = unsure(f"a formula was never computed, and its stored 0 means nothing: {_SAVE_AGAIN}")


class Sheet(NamedTuple):
    title: str
    is_visible: bool
    load: Callable[[], Content]


def doubt_zeros(rows: list[list[object]], formulas: list[tuple[int, int]], *, is_stale: bool) -> None:
    """A script stores 0 for each formula. `is_stale` if the file itself asks to be recalculated."""
    others = [(row, column) for row, column in formulas if rows[row][column] not in (0, "0", NO_VALUE)]
    computed_rows, computed_columns = {row for row, _ in others}, {column for _, column in others}
    if is_stale or (not others and len(formulas) > 1):
        for row, column in formulas:
            if rows[row][column] in (0, "0") and (row not in computed_rows or column not in computed_columns):
                is_alone = column in computed_columns and len(computed_columns) == 1
                rows[row][column] = rows[row][column] if is_alone else _NOT_COMPUTED


def xlsx(file: IO[bytes], archive: ZipFile) -> Iterator[Sheet]:
    import openpyxl

    if _STRICT.search(archive.read("xl/workbook.xml")):
        archive = ZipFile(file := _transitional(archive))
    is_stale = bool(re.search(rb"fullCalcOnLoad=.(1|true)", archive.read("xl/workbook.xml")))
    for sheet in openpyxl.load_workbook(file, read_only=True, data_only=True).worksheets:
        yield Sheet(sheet.title, sheet.sheet_state == "visible", partial(_xlsx_sheet, file, archive, sheet, is_stale))


def _part_of(archive: ZipFile, title: str) -> str:
    """The member of the archive that holds a sheet."""
    from defusedxml.ElementTree import fromstring

    (sheet,) = (
        x for x in fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet") if x.get("name") == title
    )
    link = next(value for name, value in sheet.items() if name.endswith("}id"))
    target = next(
        x.get("Target") for x in fromstring(archive.read("xl/_rels/workbook.xml.rels")) if x.get("Id") == link
    )
    return str(posixpath.normpath(posixpath.join("/xl", target)).lstrip("/"))


def _transitional(strict: ZipFile) -> IO[bytes]:
    """A Strict Open XML workbook under the usual namespaces, which are all that openpyxl knows."""
    with ZipFile(file := io.BytesIO(), "w") as archive:
        for name in dict.fromkeys(strict.namelist()):
            archive.writestr(name, _STRICT.sub(rb"http://schemas.openxmlformats.org/\1/2006/", strict.read(name)))
    return file


def _xlsx_sheet(file: IO[bytes], archive: ZipFile, sheet: Any, is_stale: bool) -> Content:
    import openpyxl

    rows: list[list[object]] = []
    empty_texts = set()
    sheet.reset_dimensions()  # some programs state a wrong size, and rows would be lost
    for row in sheet.iter_rows():
        if len(rows) == _MOST_ROWS:
            raise InputError(f"the workbook is damaged: a sheet has at most {_MOST_ROWS:,} rows")
        empty_texts |= {(len(rows), at) for at, cell in enumerate(row) if cell.value is None and cell.data_type != "n"}
        rows.append(list(map(_xlsx_value, row)))
    xml = archive.read(_part_of(archive, sheet.title))  # a sheet that is read in one pass lacks its merged cells
    if re.search(rb"<(\w+:)?f[ >]", xml):
        written = openpyxl.load_workbook(file, read_only=True)[sheet.title]
        written.reset_dimensions()
        cells = (((r, c), cell) for r, row in enumerate(written.iter_rows()) for c, cell in enumerate(row))
        formulas = [place for place, cell in cells if cell.data_type == "f"]
        for r, c in formulas:
            if rows[r][c] is None and (r, c) not in empty_texts:
                rows[r][c] = NO_VALUE
        if is_stale or "xl/calcChain.xml" not in archive.namelist():
            doubt_zeros(rows, formulas, is_stale=is_stale)
    ranges = re.findall(rb"<(?:\w+:)?mergeCell\s+ref=.([A-Z]+\d+:[A-Z]+\d+)", xml)
    corners = (openpyxl.utils.range_boundaries(text.decode()) for text in ranges)
    return rows, [(top - 1, left - 1, bottom - 1, right - 1) for left, top, right, bottom in corners]


def _xlsx_value(cell: Any) -> object:
    if cell.data_type == "e":
        return error_cell(cell.value)
    if isinstance(cell.value, datetime.datetime) and _is_clock(cell.number_format):  # of 24 hours or more
        from openpyxl.utils.datetime import to_excel

        return datetime.timedelta(milliseconds=round(to_excel(cell.value, cell.parent.parent.epoch) * 86_400_000))
    return _as_shown(cell.value, cell.number_format or "") if type(cell.value) in (int, float) else cell.value


def _is_clock(number_format: str) -> bool:
    """Whether a format shows a time and no date."""
    return ":" in number_format and not re.search(r"(?i)[dy]", re.sub(r'"[^"]*"|\[\w{3,}\]', "", number_format))


def _as_shown(value: float, number_format: str) -> object:
    is_padded = len(number_format) > 1 and not number_format.strip("0") and value % 1 == 0  # 7 shown as 007
    return str(int(value)).zfill(len(number_format)) if is_padded else value


def xls(content: bytes) -> Iterator[Sheet]:
    import xlrd

    try:
        book = xlrd.open_workbook(file_contents=content, formatting_info=True, ragged_rows=True, logfile=io.StringIO())
    except xlrd.XLRDError as error:
        if "encrypted" in str(error):
            raise InputError("the workbook is password-protected: save it without the password") from None
        raise
    for sheet in book.sheets():
        yield Sheet(sheet.name, not sheet.visibility, partial(_xls_sheet, book, sheet))


def _xls_sheet(book: Any, sheet: Any) -> Content:
    merges = [(top, left, bottom - 1, right - 1) for top, bottom, left, right in sheet.merged_cells]
    return ([_xls_value(book, cell) for cell in row] for row in sheet.get_rows()), merges


def _xls_value(book: Any, cell: Any) -> object:
    import xlrd

    match cell.ctype:
        case xlrd.XL_CELL_ERROR:
            return error_cell(xlrd.error_text_from_code.get(cell.value, "#ERROR"))
        case xlrd.XL_CELL_TEXT if not cell.value:  # only a formula gives this, and a script stores it for each
            return unsure("a formula has no stored value, or an empty one: save the sheet as xlsx or CSV")
        case xlrd.XL_CELL_BOOLEAN:
            return bool(cell.value)
        case xlrd.XL_CELL_DATE if 0 <= cell.value < 2_900_000 and _is_clock(_xls_format(book, cell)):
            return datetime.timedelta(milliseconds=round(cell.value * 86_400_000))
        case xlrd.XL_CELL_DATE if 0 <= cell.value < 2_900_000:
            return xlrd.xldate_as_datetime(cell.value, book.datemode)
        case xlrd.XL_CELL_NUMBER:
            return _as_shown(cell.value, _xls_format(book, cell))
    return cell.value


def _xls_format(book: Any, cell: Any) -> str:
    style = book.format_map.get(book.xf_list[cell.xf_index].format_key)
    return style.format_str if style else ""
