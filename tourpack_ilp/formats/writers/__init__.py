"""The formats that we write. Those with labels carry a mark with a version, by which the readers undo the escapes."""

import re
from collections.abc import Callable, Iterator
from html import escape as escape_markup
from itertools import chain
from pathlib import PurePath

from tourpack_ilp.formats.graphs import gentourng
from tourpack_ilp.formats.records import format_named
from tourpack_ilp.formats.text.escapes import escape, mark
from tourpack_ilp.graph import Graph, cycle_arcs, members

# A spreadsheet may start a cell at any separator, whichever one the file has.
_FORMULA = r"(?<=[,;])[=+@-]|(?<=[,;]) (?= *[=+@-])"


def _size(graph: Graph) -> int:
    return graph.m + sum(map(len, graph.short_cycles))


def _rows(graph: Graph) -> list[int]:
    """`graph.out`, with the loops and 2-cycles."""
    out = list(graph.out)
    for u, v in chain.from_iterable(map(cycle_arcs, graph.short_cycles)):
        out[u] |= 1 << v
    return out


def _digraph6(graph: Graph) -> Iterator[str]:
    yield graph.digraph6()


def _gentourng(graph: Graph) -> Iterator[str]:
    yield gentourng.encode(graph)


def _nm(graph: Graph) -> Iterator[str]:
    yield f"{graph.n} {_size(graph)}"
    yield from (f"{u} {v}" for u, v in graph.all_arcs())


def _pace(graph: Graph) -> Iterator[str]:
    yield f"{graph.n} {_size(graph)} 0"
    yield from (" ".join(str(v + 1) for v in members(row)) for row in _rows(graph))


def _dimacs(graph: Graph) -> Iterator[str]:
    yield f"p digraph {graph.n} {_size(graph)}"
    yield from (f"a {u + 1} {v + 1}" for u, v in graph.all_arcs())


def _edges(graph: Graph) -> Iterator[str]:
    words = [escape(label, rf'["#<>]|(?<![^ ])[=+@-]|{_FORMULA}') for label in graph.labels]
    words = [word if re.fullmatch(r"\w[\w.-]*", word) else f'"{word}"' for word in words]
    yield f"# {mark('edges')}: {graph.n} vertices, {_size(graph)} arcs"
    yield from (f"# vertex {word}" for word in words)
    yield from (f"{words[u]} {words[v]}" for u, v in graph.all_arcs())


def csv_cell(label: str) -> str:
    text = re.sub(r"^(?=[=+@'-])", "'", escape(label, _FORMULA))
    return text if re.fullmatch(r"\w[\w .-]*", text) else '"' + text.replace('"', '""') + '"'


def _matrix(graph: Graph) -> Iterator[str]:
    cells = [csv_cell(label) for label in graph.labels]
    yield ",".join([mark("matrix"), *cells])
    for cell, row in zip(cells, _rows(graph), strict=True):
        yield ",".join([cell, *f"{row:0{graph.n}b}"[::-1]])


def _graphml(graph: Graph) -> Iterator[str]:
    ids = [escape_markup(escape(label)) for label in graph.labels]
    yield '<?xml version="1.0" encoding="UTF-8"?>'
    yield f"<!-- {mark('graphml')} -->"
    yield '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">'
    yield '  <graph edgedefault="directed">'
    yield from (f'    <node id="{name}"/>' for name in ids)
    yield from (f'    <edge source="{ids[u]}" target="{ids[v]}"/>' for u, v in graph.all_arcs())
    yield "  </graph>"
    yield "</graphml>"


def _dot(graph: Graph) -> Iterator[str]:
    ids = ['"' + escape(label, r"\\|&(?=#?\w+;)").replace('"', '\\"') + '"' for label in graph.labels]
    yield f"// {mark('dot')}"
    yield "digraph {"
    yield from (f"  {name};" for name in ids)
    yield from (f"  {ids[u]} -> {ids[v]};" for u, v in graph.all_arcs())
    yield "}"


WRITERS: dict[str, Callable[[Graph], Iterator[str]]] = {
    "digraph6": _digraph6,
    "gentourng": _gentourng,
    "edges": _edges,
    "nm": _nm,
    "pace": _pace,
    "dimacs": _dimacs,
    "matrix": _matrix,
    "graphml": _graphml,
    "dot": _dot,
}
ONE_A_LINE = ("digraph6", "gentourng")
_SUFFIXES = {
    ".csv": "matrix",
    ".graphml": "graphml",
    ".dot": "dot",
    ".gv": "dot",
    ".edges": "edges",
    ".edgelist": "edges",
}


def writer_named(name: str) -> str:
    return format_named("matrix" if name.lower() == "csv" else name, "the format to write", list(WRITERS))


def write(graph: Graph, format: str = "digraph6") -> str:
    """The text of a file that holds the graph, with its last line end."""
    return "\n".join(WRITERS[writer_named(format)](graph)) + "\n"


def writer_for(path: PurePath | None) -> str:
    """The format that the name of a file asks for."""
    return _SUFFIXES.get(path.suffix.lower() if path else "", "digraph6")
