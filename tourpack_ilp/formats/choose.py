"""Choosing the reading: the format, from the content and the name, and then its reader."""

import re
from collections.abc import Iterator
from dataclasses import replace
from importlib import import_module

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.ballots import preflib
from tourpack_ilp.formats.graphs import digraph6, gentourng
from tourpack_ilp.formats.graphs.streams import REMARKS, Line, lines_of
from tourpack_ilp.formats.kinds import GRID, STREAM
from tourpack_ilp.formats.records import Instance, NotAnInstanceError, Parsed, ReadOptions
from tourpack_ilp.formats.text.source import Source
from tourpack_ilp.formats.text.workbook import is_workbook
from tourpack_ilp.formats.ties import settle
from tourpack_ilp.graph import Graph
from tourpack_ilp.provenance import Reading

_STREAMS = (STREAM, "digraph6", "gentourng")
_GRIDS = (GRID, "results", "matrix", "edges", "pairs", "nm", "pace")
_READERS = {  # each is loaded when a file needs it
    **dict.fromkeys(_GRIDS, "tables.tabular"),
    **{name: f"graphs.{name}" for name in ("dimacs", "dot", "gml", "graphml")},
    "json": "graphs.nodelink",
    "preflib": "ballots.preflib",
}
_MARKS = {
    "preflib": r"(?im)^[ \t]*#[ \t]*(NUMBER ALTERNATIVES|ALTERNATIVE NAME \d+)\s*:",
    "graphml": r"\A\s*<(?s:.*?)<?graphml\b",
    "json": r"\A\s*(\{\s*[\"}]|\[\s*[\[{\]])",
    "gml": r"(?m)^[ \t]*graph\s*\[\s*[a-zA-Z#\]](?!\w*\s*=)",
    "dot": r"(?im)^[ \t]*(strict\s+)?(di)?graph\b[^\n,;{]*+\s*+\{",
    "dimacs": r"(?m)\A(?:[ \t]*(?:c\b.*)?\n)*+[ \t]*p[ \t]+[\w-]+[ \t]+\d+[ \t]+\d+",
}
_SUFFIXES = {
    **{f".{kind}": "preflib" for kind in preflib.KINDS},
    **{f".{name}": name for name in ("graphml", "gml", "dot", "dimacs")},
    ".gv": "dot",
    ".d6": STREAM,
}
_OLD_PREFLIB = re.compile(r"\s*+(\d++)[ \t]*\n\s*+1,.*\n(?:\d+,.*\n)*?\1,.*\n\d+,\d+,\d+\s*\n")
_UNREAD = {
    b"\xfd7zXZ": "compressed with xz: unpack it, or use gzip",
    b"BZh91AY": "compressed with bzip2: unpack it, or use gzip",
    b"\x28\xb5\x2f\xfd": "compressed with zstd: unpack it, or use gzip",
    b"PAR1\x15": "a Parquet file: save it as CSV",
}


def instances(source: Source, options: ReadOptions) -> Iterator[Line | Instance | InputError]:
    found = options.format or detect(source)
    if found not in _GRIDS and options.where:
        raise InputError("--where picks the rows of a table, and this is not one")
    if found in _STREAMS:
        yield from lines_of(source, options.format, options.ties)
    else:
        yield _instance(source, found, options)


def _instance(source: Source, found: str, options: ReadOptions) -> Instance:
    reader = import_module(f"{__package__}.{_READERS[found]}")
    parsed: Parsed = reader.read(source, options if found == GRID else replace(options, format=found))
    source.stop_at_faults()
    graph, how, level = settle(Graph(tuple(parsed.out), tuple(parsed.labels), source.name), options.ties)
    reading = Reading(parsed.format or found, f"read as {parsed.how}, {how}", options.ties, level, source.report())
    return Instance(graph.described(parsed.weights, reading), source.name, None, reading.summary, reading.notes)


def detect(source: Source) -> str:
    for magic, cause in _UNREAD.items():
        if source.magic.startswith(magic):
            raise InputError(cause)
    if is_workbook(source):
        return GRID
    head = source.head
    lines = [text for raw in head.split("\n") if (text := raw.strip()) and not text.startswith(REMARKS)]
    if lines and _is_stream(lines):
        return _bits_or_matrix(lines)
    for name, mark in _MARKS.items():
        if re.search(mark, head):
            return name
    if head.lstrip().startswith(("<?xml", "<!DOCTYPE", "<!doctype", "<html", "<svg")) and source.suffix != ".graphml":
        raise NotAnInstanceError("markup, but not GraphML")
    if source.suffix in (".g6", ".s6") or head.startswith((">>graph6<<", ">>sparse6<<")):
        raise InputError("graph6 and sparse6 hold undirected graphs: use digraph6 (gentourng -z)")
    if not head.strip() and len(source.magic) < 2**16:
        return STREAM
    return "preflib" if _OLD_PREFLIB.match(head) else _SUFFIXES.get(source.suffix, GRID)


def _is_stream(lines: list[str]) -> bool:
    if lines[0].startswith(digraph6.HEADER) or re.fullmatch(r"&[^\s,;]*", lines[0]):
        return True
    coded = [bool(re.fullmatch(r"[01]+|&[?-~]+", line)) for line in lines]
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
    raise InputError(
        f"this may be {n} gentourng lines or one adjacency matrix: use --format gentourng or --format matrix"
    )
