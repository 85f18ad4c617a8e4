"""The values of an OpenDocument spreadsheet. A cell's value is in its attributes, and its text is only how it looks."""

import re
from collections.abc import Iterator
from typing import Any
from zipfile import ZipFile

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.grid.books import NO_VALUE, Content, Merge, Sheet, doubt_zeros
from tourpack_ilp.formats.text.cells import error_cell

_MOST_CELLS = 2**25  # a cell can be repeated any number of times in a few bytes
_TABLE, _OFFICE, _TEXT, _STYLE = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("table", "office", "text", "style")
)
_ERROR = re.compile(r"#[A-Z/0]+[!?]?|Err:\d+")


class _Sheet:
    def __init__(self) -> None:
        self.rows: list[list[object]] = []
        self.merges: list[Merge] = []
        self.formulas: list[tuple[int, int]] = []
        self.height = self.width = 0  # the height counts the empty rows at the end, which `rows` lacks

    def add(self, row: Any, most_cells: int) -> None:
        top, left = self.height, 0
        self.height += int(row.get(f"{_TABLE}number-rows-repeated", 1))
        for cell in row:
            right = left + int(cell.get(f"{_TABLE}number-columns-repeated", 1))
            if (value := _value(cell)) is not None:
                self.width = max(self.width, right)
                if self.width * self.height > most_cells:
                    raise InputError(f"the workbook has more than {_MOST_CELLS:,} cells: save the sheet as CSV")
                self._put(cell, value, range(top, self.height), range(left, right))
            left = right

    def _put(self, cell: Any, value: object, rows: range, columns: range) -> None:
        down, across = (int(cell.get(f"{_TABLE}number-{way}-spanned", 1)) - 1 for way in ("rows", "columns"))
        self.rows += ([] for _ in range(rows.stop - len(self.rows)))
        for r in rows:
            self.rows[r] += [None] * (columns.start - len(self.rows[r])) + [value] * len(columns)
            if down or across:
                self.merges += ((r, c, r + down, c + across) for c in columns)
            if cell.get(f"{_TABLE}formula"):
                self.formulas += ((r, c) for c in columns)

    def content(self) -> Content:
        doubt_zeros(self.rows, self.formulas, is_stale=False)
        return self.rows, self.merges


def sheets(archive: ZipFile) -> Iterator[Sheet]:
    from defusedxml.ElementTree import iterparse

    if b"encryption-data" in archive.read("META-INF/manifest.xml"):
        raise InputError("the workbook is password-protected: save it without the password")
    sheet, cells_left, hidden_styles = _Sheet(), _MOST_CELLS, set()
    for _, element in iterparse(archive.open("content.xml")):
        if element.tag == f"{_TABLE}table-row":
            sheet.add(element, cells_left)
            element.clear()
        elif element.tag == f"{_STYLE}style" and any(part.get(f"{_TABLE}display") == "false" for part in element):
            hidden_styles.add(element.get(f"{_STYLE}name"))
        elif element.tag == f"{_TABLE}table":
            is_visible = element.get(f"{_TABLE}style-name") not in hidden_styles
            yield Sheet(element.get(f"{_TABLE}name", ""), is_visible, sheet.content)
            sheet, cells_left = _Sheet(), cells_left - sheet.width * len(sheet.rows)


def _value(cell: Any) -> object:
    kind, is_formula = cell.get(f"{_OFFICE}value-type"), bool(cell.get(f"{_TABLE}formula"))
    paragraphs = cell.findall(f"{_TEXT}p")  # those of a comment lie deeper
    text = "\n".join(map(_text, paragraphs)).strip()
    if "error" in (value for name, value in cell.items() if name.endswith("value-type")) or (
        is_formula and _ERROR.fullmatch(text)
    ):
        return error_cell(text)
    if (stored := cell.get(f"{_OFFICE}value")) is not None and kind != "string":
        is_padded = bool(re.fullmatch(r"0\d{1,17}", text)) and int(text) == float(stored)  # 7 shown as 007
        return text if is_padded else float(stored)
    if kind == "boolean":
        return cell.get(f"{_OFFICE}boolean-value", text).lower() == "true"
    if kind == "date":
        return cell.get(f"{_OFFICE}date-value", text).replace("T", " ").removesuffix(" 00:00:00")
    if clock := re.fullmatch(r"PT(\d+)H(\d\d)M([\d.]+)S", cell.get(f"{_OFFICE}time-value", "")):
        return ":".join(clock.groups())
    if not kind and not paragraphs:
        return NO_VALUE if is_formula else None
    return cell.get(f"{_OFFICE}string-value") or text


def _text(element: Any) -> str:
    if element.tag == f"{_OFFICE}annotation":
        return ""
    if element.tag == f"{_TEXT}s":
        return " " * min(int(element.get(f"{_TEXT}c", 1)), 100)
    own = {f"{_TEXT}tab": "\t", f"{_TEXT}line-break": "\n"}.get(element.tag, element.text or "")
    return str(own + "".join(_text(child) + (child.tail or "") for child in element))
