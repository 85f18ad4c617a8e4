"""The reader of each format."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from importlib import import_module

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.gate import admit
from tourpack_ilp.formats.graphs.streams import Line, lines_of
from tourpack_ilp.formats.guess.format import detect
from tourpack_ilp.formats.kinds import ARC_LISTS, GRID, LISTS, MATRICES, STREAM
from tourpack_ilp.formats.layouts import NONE
from tourpack_ilp.formats.parsed import Parsed
from tourpack_ilp.formats.questions import QuestionError
from tourpack_ilp.formats.records import Instance, ReadOptions
from tourpack_ilp.formats.text.source import Source

_STREAMS = (STREAM, "digraph6", "disparse6", "gentourng")
_GRIDS = (GRID, "results", "edges", "pace", *MATRICES, *ARC_LISTS, *LISTS)
_NETWORKS = ("dimacs", "dl", "dot", "gml", "graphml", "pajek", "tgf")
_READERS = {  # each is loaded when a file needs it
    **dict.fromkeys(_GRIDS, "tabular"),
    **{name: f"graphs.{name}" for name in _NETWORKS},
    **{name: f"arrays.{name}" for name in ("mtx", "npy")},
    **{name: f"elections.{name}" for name in ("preflib", "abif", "blt")},
    "pgn": "pgn",
    "json": "json",
}
_HAVE_FIELDS = (*_GRIDS, *_NETWORKS, "json", "pgn")
# What --format says of the content, where the file itself is in one of these formats.
_CARRIERS = {
    **dict.fromkeys(("edges", "pivot", *ARC_LISTS, *LISTS), ("json",)),
    "results": (*_NETWORKS, "json", "pgn", "mtx", "npy"),
    "matrix": ("json", "mtx", "npy"),
}


def instances(source: Source, options: ReadOptions) -> Iterator[Line | Instance | InputError]:
    found = GRID
    with suppress(QuestionError):  # it comes again in the gate, which tries its offers
        found = _format(source, options)
    if found in _STREAMS:
        yield from lines_of(source, options)
    else:
        yield admit(source, _read, options, found)


def _format(source: Source, options: ReadOptions) -> str:
    found = _carrier(source, options.format) if options.format else detect(source)
    if found not in _HAVE_FIELDS and options.where:
        raise InputError("this is no table, so --where has no rows to pick")
    if (found not in (*_GRIDS, "json") or found == "pace") and options.skip not in (None, NONE):
        raise InputError("this is no table, so --skip has no rows to leave out")
    return found


def _read(source: Source, options: ReadOptions) -> Parsed:
    found = _format(source, options)  # an offer may name another
    reader = import_module(f"{__package__}.{_READERS[found]}")
    if found in _NETWORKS:
        from tourpack_ilp.formats import attributes

        return attributes.parsed(source, reader.read(source), options)
    parsed: Parsed = reader.read(source, replace(options, format=found) if found == "matrix" else options)
    return parsed


def _carrier(source: Source, wanted: str) -> str:
    """`--format results` on a graph file counts its edges as games, and so on."""
    with suppress(InputError):
        if wanted in _CARRIERS and (found := detect(source)) in _CARRIERS[wanted]:
            return wanted if source.suffix in (".csv", ".tsv") and found != "json" else found
    return wanted
