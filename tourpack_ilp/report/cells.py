"""Cells of the CSV files that are written for spreadsheets."""

from tourpack_ilp.formats.writers import csv_cell
from tourpack_ilp.results.standings import plain

_WIDE_SIGNS = tuple("\uff1d\uff0b\uff0d\uff20")  # = + - @ in full width, which East Asian spreadsheets may act on


def spreadsheet_cell(value: str | float | None) -> str:
    """A cell of CSV, in which text is never a formula and a number has no exponent."""
    if isinstance(value, str):
        cell = csv_cell(value)
        return "\"'" + cell[1:] if value.lstrip().startswith(_WIDE_SIGNS) else cell  # such a cell is in quotes
    return str(value) if isinstance(value, int | None) else plain(value)
