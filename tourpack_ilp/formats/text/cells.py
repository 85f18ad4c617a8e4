"""What a cell may hold in place of a value: the words for no game, and the cells of a sheet that cannot be trusted."""

from tourpack_ilp.formats.records import UNSURE
from tourpack_ilp.formats.text.numbers import MISSING, is_number, number

BLANK = MISSING | {"x", "xx", "xxx", "×", "*", "\\", "/", "---", "xxxx", "**", "***", "■", "•", "·"}
CALLED_OFF = frozenset(
    [
        *("ppd", "unplayed", "postponed", "cancelled", "canceled", "abandoned", "void", "not played", "scheduled"),
        *("no result", "abgesagt", "verlegt", "reporté", "annulé", "aplazado", "suspendido", "rinviata", "afgelast"),
    ]
)
_NOT_PLAYED = {
    *(*MISSING, *CALLED_OFF, "*", "v", "vs", "vs.", "p", "pp", "p-p", "p - p", "p–p", "-:-", "- : -", "?-?"),
    *("tbd", "tba"),
}


class Repeated(str):
    """The value of a cell that is merged with the one above."""

    __slots__ = ()


def is_unplayed(cell: str) -> bool:
    return cell.lower() in _NOT_PLAYED


def is_entry(cell: str) -> bool:
    return cell.lower() in BLANK or is_number(cell)


def is_zero(cell: str) -> bool:
    return cell.lower() in BLANK or number(cell.replace(",", ".")) == 0


def unsure(cause: str) -> str:
    """A cell that is no number, no name and not blank either, so that a reader which needs it stops."""
    return UNSURE + cause


def error_cell(text: object) -> str:
    return unsure(f"a cell holds the spreadsheet error {text}: correct it, or clear it if there was no game")


def why_unsure(cell: str) -> str:
    return cell.removeprefix(UNSURE) if cell.startswith(UNSURE) else ""
