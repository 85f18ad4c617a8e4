"""Comparing a report's table of results, as its reader sees it, with what its certificates prove."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from tourpack_ilp.certificate import is_weighted
from tourpack_ilp.checker import Invalid, require
from tourpack_ilp.results import Json
from tourpack_ilp.words import printable

# The headings of the columns that certificates speak of. They are part of the page's layout, and have its version.
VERDICT, NAME, SIZE, NU, NU3, TAU, WEIGHTED_TAU = "Verdict", "Name", "n", "ν", "ν₃", "τ", "τ by weight"
UNCERTIFIED, ABSENT = "*", "–"

_CLAIMS = {NU: "nu", NU3: "nu3", TAU: "tau", WEIGHTED_TAU: "tau"}
_DIFFERS = "the page's table differs from its certificates"


class ShownTable(NamedTuple):
    """The text of each cell. The rows are in the order of the input, which is that of the certificates."""

    headings: list[str]
    rows: list[list[str]]


class Proved(NamedTuple):
    """What is kept of a valid certificate for the comparison."""

    name: str
    n: int
    is_weighted: bool
    bounds: dict[str, tuple[float, float]]

    @classmethod
    def by(cls, certificate: Json) -> "Proved":
        instance = certificate["instance"]
        scale = instance.get("scale", 1)
        claims = {key: certificate[key] for key in _CLAIMS.values() if key in certificate}
        bounds = {key: (claim["lower"] / scale, claim["upper"] / scale) for key, claim in claims.items()}
        return cls(instance["name"], len(instance["labels"]), is_weighted(certificate), bounds)


def compare(table: ShownTable, proofs: Iterable[Proved]) -> list[str]:
    """The names of the rows that have no certificate, and show nothing as certified. Raises Invalid on a difference."""
    headings, waiting, unproved = table.headings, iter(proofs), []
    is_whole = {VERDICT, NAME, SIZE, NU, TAU} <= set(headings) and len(set(headings)) == len(headings)
    require(is_whole, "the page is damaged: its table of results has lost a column")
    for cells in table.rows:
        require(len(cells) == len(headings), "the page is damaged: a row of its table has a cell too few or too many")
        row = dict(zip(headings, cells, strict=True))
        if row[NU].endswith(UNCERTIFIED):
            unproved.append(row[NAME])
            is_marked = all(row.get(column, ABSENT).endswith((UNCERTIFIED, ABSENT)) for column in (NU3, TAU))
            require(is_marked and row[VERDICT] != "pass", f"{_DIFFERS}: none is about {row[NAME]}")
        else:
            _compare_row(row, (NU, NU3, TAU), waiting)
        if row.get(WEIGHTED_TAU, ABSENT) != ABSENT:
            _compare_row(row, (WEIGHTED_TAU,), waiting)
    if left := next(waiting, None):
        raise Invalid(f"{_DIFFERS}: it has no result for {left.name}")
    return unproved


def _compare_row(row: dict[str, str], columns: tuple[str, ...], waiting: Iterator[Proved]) -> None:
    name, proved = row[NAME], next(waiting, None)
    if (
        proved is None
        or printable(proved.name).split() != name.split()
        or proved.is_weighted != (WEIGHTED_TAU in columns)
    ):
        raise Invalid(f"{_DIFFERS}: the row of {name} has none that goes with it")
    require(row[SIZE] == f"{proved.n:,}", f"{_DIFFERS}: it shows n = {row[SIZE]} for {name}, which has {proved.n:,}")
    for column in columns:
        if column not in row:
            continue
        bounds = proved.bounds.get(_CLAIMS[column])
        if not _agrees(row[column], bounds, may_be_marked=column == TAU):
            truth = f"{_text(bounds)} is proved" if bounds else "nothing is proved of that"
            raise Invalid(f"{_DIFFERS}: it shows {column} = {row[column]} for {name}, where {truth}")
        is_settled = column == TAU or bounds is None or bounds[0] == bounds[1]
        require(is_settled or row[VERDICT] != "pass", f"{_DIFFERS}: it passes {name}, whose {column} is open")


def _agrees(cell: str, bounds: tuple[float, float] | None, *, may_be_marked: bool) -> bool:
    """A τ that is marked may have a higher lower bound than the proved one."""
    if bounds is None:
        return cell == ABSENT
    is_marked = may_be_marked and cell.endswith(UNCERTIFIED)
    ends = cell.removesuffix(UNCERTIFIED * is_marked).split("..", 1)
    try:
        lower, upper = float(ends[0]), float(ends[-1])
    except ValueError:
        return False
    return bounds[0] <= lower <= upper == bounds[1] if is_marked else (lower, upper) == bounds


def _text(bounds: tuple[float, float]) -> str:
    return "..".join(f"{end:.15g}" for end in dict.fromkeys(bounds))
