"""The format of a file, from its content and its name."""

import re

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.elections import abif, blt, preflib
from tourpack_ilp.formats.graphs import digraph6, gentourng, tgf
from tourpack_ilp.formats.graphs.streams import REMARKS
from tourpack_ilp.formats.grid.printed import is_printed
from tourpack_ilp.formats.grid.workbook import is_workbook
from tourpack_ilp.formats.guess.unread import refuse_binary, refuse_text
from tourpack_ilp.formats.kinds import GRID, STREAM
from tourpack_ilp.formats.questions import Offer, with_offers
from tourpack_ilp.formats.text.source import Source

_MARKS = {
    "preflib": r"(?im)^[ \t]*#[ \t]*(NUMBER ALTERNATIVES|ALTERNATIVE NAME \d+)\s*:",
    "graphml": r"\A\s*<(?s:.*?)<?graphml\b",
    "mtx": r"(?im)^[ \t]*%+[ \t]*MatrixMarket\s+(matrix|vector)\s",
    "pgn": r'(?im)^[ \t]*\[\s*(Event|White|Black|Result)\s*"[^"\n]+"\s*\]',
    "json": r"\A(?:\s*+(?://|#|```).*+)*+[\s\x1e]*(\{\s*(?:[\"}]|(?:\d+|'[^'\n]*')\s*:)|\[\s*[\[{\]])",
    "gml": r"(?m)^[ \t]*graph\s*\[\s*[a-zA-Z#\]](?!\w*\s*=)",
    "dot": r'(?im)^[ \t]*(/\*.*\*/\s*)?(strict\s+)?(di)?graph\b(\s*"[^"]*+"|[^\n,;{]*+)\s*+\{',
    "pajek": r"(?im)^[ \t]*\*vertices[ \t]+\d",
    "dl": r"(?i)\A\s*dl[\s,]+(n[rcm]?\s*=|n\s+\d|format\b)",
    "dimacs": r"(?m)\A(?:[ \t]*(?:c\b.*)?\n)*+[ \t]*p[ \t]+[^\s,;]+[ \t]+\d+[ \t]+\d+",
}
_SUFFIXES = {
    **{f".{kind}": "preflib" for kind in preflib.KINDS},
    **{f".{name}": name for name in ("graphml", "gml", "dot", "dimacs", "pgn", "mtx", "abif", "blt")},
    ".gv": "dot",
    ".paj": "pajek",
    ".d6": STREAM,
    ".ds6": STREAM,
}
_OUR_GRID = re.compile(r"# tourpack-edges-\d|tourpack-matrix-\d")
_OLD_PREFLIB = re.compile(  # its alternatives count from 1, or else from 0 and have names
    r"\s*+(\d++)[ \t]*\n\s*+(?:1,.*\n(?:\d+,.*\n)*?\1,.*\n|0,[^\d\n].*\n(?:\d+,[^\d\n].*\n)++)\d+,\d+,\d+\s*\n"
)


def detect(source: Source) -> str:
    if is_workbook(source):
        return GRID
    if source.magic.startswith(b"\x93NUMPY") or source.suffix == ".npy":
        return "npy"
    refuse_binary(source)
    head = source.head
    if _OUR_GRID.match(head):  # its labels may spell the mark of any other format
        return GRID
    lines = [text for raw in head.split("\n") if (text := raw.strip()) and not text.startswith(REMARKS)]
    if lines and source.suffix in (".tgf", ".abif", ".blt"):
        return source.suffix[1:]
    if source.suffix == ".adjlist" and not re.search(_MARKS["json"], head):
        return GRID
    if lines and _is_stream(lines) and not re.search(_MARKS["mtx"], head):
        return _bits_or_matrix(lines)
    if is_printed(head):
        return GRID
    if abif.is_abif(head):
        return "abif"
    for name, mark in _MARKS.items():
        if re.search(mark, head):
            return name
    refuse_text(source)
    if not re.sub(r"(?m)^>[AZ] .*", "", head).strip() and len(source.magic) < 2**16:
        return STREAM
    if _OLD_PREFLIB.match(head):
        return "preflib"
    return _SUFFIXES.get(source.suffix) or ("blt" if blt.is_blt(head) else "tgf" if tgf.is_tgf(source) else GRID)


def _is_stream(lines: list[str]) -> bool:
    if lines[0].startswith(digraph6.HEADER) or re.fullmatch(r"&[^\s,;]*|[+.][?-~]{2,}", lines[0]):
        return True
    if re.fullmatch(r"\d+\s+\d+\s+0", lines[0]):  # PACE's lists may each be a lone 1, 10 or 11
        return False
    coded = [bool(re.fullmatch(r"[01]+|[&+.][?-~]+", line)) for line in lines]
    if all(re.fullmatch(r"[^\s,;]+", line) for line in lines):
        return any(coded) or bool(re.match(r"[01]{2}", lines[0]))
    return 2 * sum(coded) > len(lines)


def _bits_or_matrix(lines: list[str]) -> str:
    """n lines of n bits may be n tournaments, or one adjacency matrix without separators."""
    if lines[0] == str(n := len(lines[-1 if len(lines) < 3 else 1])) and n > 1 and len(lines) > 2:
        return "matrix"
    n = len(lines[0])
    rows = lines if sum(map(len, lines)) < 2**15 else lines[:-1]
    square = len(rows) == n or (rows is not lines and 1 < len(rows) < n and len(rows) > 5)
    if n < 2 or not square or not all(len(row) == n and not row.strip("01") for row in rows):
        return STREAM
    if gentourng.order_of(n) is None:
        return "matrix"
    if any(rows[u][v] == rows[v][u] == "1" for u in range(len(rows)) for v in range(u + 1)):
        return STREAM
    offers = Offer("If each line is a tournament", "--format gentourng"), Offer("If it is a row", "--format matrix")
    raise InputError(with_offers(f"this may be {n} gentourng lines or one adjacency matrix", offers))
