"""Matrix Market: a banner, the size, then entries `row column value` from 1, or all values column by column."""

import math
from collections.abc import Iterator

import numpy as np

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.arcs import check_count, vertex_from_one
from tourpack_ilp.formats.arrays.square import SparseSquare, Square
from tourpack_ilp.formats.arrays.wins import order_of, parsed
from tourpack_ilp.formats.graphs.network import UNDIRECTED
from tourpack_ilp.formats.layouts import COLUMNS
from tourpack_ilp.formats.parsed import Parsed
from tourpack_ilp.formats.records import ReadOptions, shown
from tourpack_ilp.formats.sizes import whole
from tourpack_ilp.formats.text.source import Source

_BANNER = (
    ("matrix",),
    ("coordinate", "array"),
    ("real", "double", "integer", "unsigned-integer", "pattern"),
    ("general", "skew-symmetric", "symmetric"),
)
_MOST_EXACT = 2**53
_TITLE = "Matrix Market"

Rows = Iterator[tuple[int, list[str]]]


def _banner(rows: Rows) -> list[str]:
    line, words = next(((line, words) for line, words in rows if "matrixmarket" in words[0].lower()), (1, []))
    kinds = [word.lower() for word in words[1:]]
    if len(kinds) != len(_BANNER):
        raise InputError("expected a banner such as `%%MatrixMarket matrix coordinate integer general`", line=line)
    for kind, known in zip(kinds, _BANNER, strict=True):
        if kind not in known:
            raise InputError(f"the banner has {shown(kind)}, where {' or '.join(known)} is read", line=line)
    if kinds[3] == "symmetric":
        raise InputError(f"the matrix is symmetric: {UNDIRECTED}", line=line)
    return kinds


def _value(word: str, line: int) -> float:
    try:
        value = float(word.lower().replace("d", "e"))  # Fortran's exponent
    except ValueError:
        raise InputError(f"the entry {shown(word)} is not a number", line=line) from None
    if _MOST_EXACT <= abs(value) < math.inf and word.lstrip("+-").isdigit():
        raise InputError(f"the entry {shown(word)} is too large to be compared exactly", line=line)
    return value


def _coordinates(source: Source, rows: Rows, n: int, width: int) -> tuple[dict[tuple[int, int], float], int]:
    """The entries, and the number of lines that give them."""
    wins: dict[tuple[int, int], float] = {}
    count = 0
    for line, words in rows:
        if len(words) != width:
            wanted = "`row column value`" if width == 3 else "`row column`"
            raise InputError(f"expected {wanted} and found {shown(' '.join(words))}", line=line)
        cell = vertex_from_one(words[0], n, line), vertex_from_one(words[1], n, line)
        value = _value(words[2], line) if width == 3 else 1
        if before := wins.get(cell):
            source.note(line, f"row {words[0]}, column {words[1]} is given again: added up")
            value = float(f"{before + value:.15g}")
        wins[cell] = value
        count += 1
    return wins, count


def read(source: Source, options: ReadOptions) -> Parsed:
    rows: Rows = ((line, words) for line, text in enumerate(source.lines(), 1) if (words := text.split()))
    _, layout, field, symmetry = _banner(rows)
    rows = (row for row in rows if not row[1][0].startswith(("%", "#")))
    start, words = next(rows, (1, []))
    if len(words) != (3 if layout == "coordinate" else 2):
        raise InputError(f"expected the size `rows columns{' entries' * (layout == 'coordinate')}`", line=start)
    sizes = [whole(word, "a size", start) for word in words]
    n, is_skew = order_of(sizes[:2], start), symmetry == "skew-symmetric"
    if layout == "coordinate":
        entries, count = _coordinates(source, rows, n, 2 + (field != "pattern"))
        check_count(source, start, sizes[2], count, "entries")
        for (u, v), value in list(entries.items()) if is_skew else ():
            entries[v, u] = entries.get((v, u), 0) - value
        tails, heads = np.array(list(entries), int).reshape(-1, 2).T[:: -1 if options.winner == COLUMNS else 1]
        return parsed(SparseSquare(n, tails, heads, np.array([*entries.values()], float)), 1, _TITLE, options)
    values = np.fromiter((_value(word, line) for line, words in rows for word in words), float)
    check_count(source, start, n * (n - 1) // 2 if is_skew else n * n, len(values), "entries")
    source.stop_at_faults()
    wins = np.zeros((n, n))
    wins.T[np.triu(np.ones((n, n), bool), 1 if is_skew else -n)] = values
    wins = wins.T if options.winner == COLUMNS else wins
    return parsed(Square(wins - wins.T if is_skew else wins), 1, _TITLE, options)
