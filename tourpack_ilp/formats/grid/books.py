"""The values of xlsx, xls and ods files, through a library for each."""

import io
import re
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import Any, NamedTuple
from zipfile import ZipFile

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.text.cells import error_cell, unsure
from tourpack_ilp.formats.text.source import Source

Merge = tuple[int, int, int, int]  # top, left, bottom and right, from 0
Content = tuple[Iterable[list[object]], list[Merge]]

_MOST_ROWS = 2**20
_MOST_CELLS = 2**25  # an ods file can repeat a cell any number of times in a few bytes
_SAVE_AGAIN = "open the workbook in a spreadsheet, recalculate it and save it"
_NO_VALUE = unsure(f"a formula has no stored value: {_SAVE_AGAIN}")
_NOT_COMPUTED = unsure(f"a formula was never computed, and its stored 0 means nothing: {_SAVE_AGAIN}")
_TABLE, _OFFICE = (f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("table", "office"))


class Sheet(NamedTuple):
    title: str
    is_visible: bool
    load: Callable[[], Content]


def _doubt_zeros(rows: list[list[object]], formulas: list[tuple[int, int]], *, is_stale: bool) -> None:
    """A script stores 0 for each formula. `is_stale` if the file itself asks to be recalculated."""
    others = [(row, column) for row, column in formulas if rows[row][column] not in (0, "0", _NO_VALUE)]
    computed_rows, computed_columns = {row for row, _ in others}, {column for _, column in others}
    if is_stale or (not others and len(formulas) > 1):
        for row, column in formulas:
            if rows[row][column] in (0, "0") and (row not in computed_rows or column not in computed_columns):
                is_alone = column in computed_columns and len(computed_columns) == 1
                rows[row][column] = rows[row][column] if is_alone else _NOT_COMPUTED


def xlsx(source: Source, archive: ZipFile) -> Iterator[Sheet]:
    import openpyxl

    is_stale = bool(re.search(rb"fullCalcOnLoad=.(1|true)", archive.read("xl/workbook.xml")))
    for sheet in openpyxl.load_workbook(source.file(), read_only=True, data_only=True).worksheets:
        yield Sheet(sheet.title, sheet.sheet_state == "visible", partial(_xlsx_sheet, source, archive, sheet, is_stale))


def _xlsx_sheet(source: Source, archive: ZipFile, sheet: Any, is_stale: bool) -> Content:
    import openpyxl

    rows: list[list[object]] = []
    empty_texts = set()
    sheet.reset_dimensions()  # some programs state a wrong size, and rows would be lost
    for row in sheet.iter_rows():
        if len(rows) == _MOST_ROWS:
            raise InputError(f"the workbook is damaged: a sheet has at most {_MOST_ROWS:,} rows")
        empty_texts |= {(len(rows), at) for at, cell in enumerate(row) if cell.value is None and cell.data_type != "n"}
        rows.append(list(map(_xlsx_value, row)))
    xml = archive.read(sheet._worksheet_path)  # a sheet that is read in one pass does not give its merged cells
    if re.search(rb"<(\w+:)?f[ >]", xml):
        written = openpyxl.load_workbook(source.file(), read_only=True)[sheet.title]
        written.reset_dimensions()
        cells = (((r, c), cell) for r, row in enumerate(written.iter_rows()) for c, cell in enumerate(row))
        formulas = [place for place, cell in cells if cell.data_type == "f"]
        for r, c in formulas:
            if rows[r][c] is None and (r, c) not in empty_texts:
                rows[r][c] = _NO_VALUE
        if is_stale or "xl/calcChain.xml" not in archive.namelist():
            _doubt_zeros(rows, formulas, is_stale=is_stale)
    ranges = re.findall(rb"<(?:\w+:)?mergeCell\s+ref=.([A-Z]+\d+:[A-Z]+\d+)", xml)
    corners = (openpyxl.utils.range_boundaries(text.decode()) for text in ranges)
    return rows, [(top - 1, left - 1, bottom - 1, right - 1) for left, top, right, bottom in corners]


def _xlsx_value(cell: Any) -> object:
    if cell.data_type == "e":
        return error_cell(cell.value)
    return _as_shown(cell.value, cell.number_format or "") if type(cell.value) in (int, float) else cell.value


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
        case xlrd.XL_CELL_DATE if 0 <= cell.value < 2_900_000:
            return xlrd.xldate_as_datetime(cell.value, book.datemode)
        case xlrd.XL_CELL_NUMBER:
            style = book.format_map.get(book.xf_list[cell.xf_index].format_key)
            return _as_shown(cell.value, style.format_str if style else "")
    return cell.value


class _Survey(NamedTuple):
    """What calamine does not tell of an ods sheet."""

    merges: list[Merge]
    formulas: list[tuple[int, int]]
    texts: dict[tuple[int, int], str]  # in place of the values that it gives


def ods(source: Source, archive: ZipFile) -> Iterator[Sheet]:
    from python_calamine import CalamineWorkbook, SheetVisibleEnum

    if b"encryption-data" in archive.read("META-INF/manifest.xml"):
        raise InputError("the workbook is password-protected: save it without the password")
    surveys = list(_ods_surveys(archive))
    book = CalamineWorkbook.from_filelike(source.file())
    for about, survey in zip(book.sheets_metadata, surveys, strict=True):
        yield Sheet(
            about.name, about.visible == SheetVisibleEnum.Visible, partial(_ods_sheet, book, about.name, survey)
        )


def _ods_sheet(book: Any, title: str, survey: _Survey) -> Content:
    rows = book.get_sheet_by_name(title).to_python(skip_empty_area=False)
    for row, column in [*survey.texts, *survey.formulas]:
        rows += ([] for _ in range(row + 1 - len(rows)))
        rows[row] += [""] * (column + 1 - len(rows[row]))
        rows[row][column] = survey.texts.get((row, column), rows[row][column])
    _doubt_zeros(rows, survey.formulas, is_stale=False)
    return rows, survey.merges


def _ods_surveys(archive: ZipFile) -> Iterator[_Survey]:
    from defusedxml.ElementTree import iterparse

    survey, row, width, earlier = _Survey([], [], {}), 0, 0, 0
    height = 0
    for _, element in iterparse(archive.open("content.xml")):
        if element.tag == f"{_TABLE}table":
            yield survey
            survey, row, width, height, earlier = _Survey([], [], {}), 0, 0, 0, earlier + width * height
        elif element.tag == f"{_TABLE}table-row":
            rows, column = range(row, row + int(element.get(f"{_TABLE}number-rows-repeated", 1))), 0
            for cell in element:
                columns = range(column, column + int(cell.get(f"{_TABLE}number-columns-repeated", 1)))
                if len(cell) or cell.get(f"{_OFFICE}value-type") or cell.get(f"{_TABLE}formula"):
                    width, height = max(width, columns.stop), rows.stop
                    if earlier + width * height > _MOST_CELLS:
                        raise InputError(f"the workbook has more than {_MOST_CELLS:,} cells: save the sheet as CSV")
                    _survey_cell(survey, cell, rows, columns)
                column = columns.stop
            row = rows.stop
            element.clear()


def _survey_cell(survey: _Survey, cell: Any, rows: range, columns: range) -> None:
    down, across = (int(cell.get(f"{_TABLE}number-{way}-spanned", 1)) - 1 for way in ("rows", "columns"))
    is_formula, shown = bool(cell.get(f"{_TABLE}formula")), "".join(cell.itertext()).strip()
    text = shown if re.fullmatch(r"0\d+", shown) else ""  # 7 shown as 007
    if "error" in cell.attrib.values() or (is_formula and re.fullmatch(r"#[A-Z/0]+[!?]?|Err:\d+", shown)):
        text = error_cell(shown)
    elif is_formula and not cell.get(f"{_OFFICE}value-type") and not len(cell):
        text = _NO_VALUE
    for place in ((r, c) for r in rows for c in columns) if down or across or is_formula or text else ():
        survey.merges.extend([(*place, place[0] + down, place[1] + across)] * bool(down or across))
        survey.formulas.extend([place] * is_formula)
        survey.texts.update({place: text} if text else {})
