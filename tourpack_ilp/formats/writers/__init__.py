"""The formats that we write. Those with labels carry a mark with a version, by which the readers undo the escapes."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from decimal import Decimal
from html import escape as escape_markup
from itertools import chain
from pathlib import PurePath

from tourpack_ilp.certificate import whole_weights
from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.graphs import gentourng
from tourpack_ilp.formats.records import format_named
from tourpack_ilp.formats.text.escapes import escape, mark
from tourpack_ilp.graph import Graph, cycle_arcs, members
from tourpack_ilp.weights import WholeWeights

# Each writer takes the graph, and its weights where they are to be written. Those then say which arcs there are.
Weighing = WholeWeights | None

# A spreadsheet may start a cell at any separator, whichever one the file has.
_FORMULA = r"(?<=[,;])[=+@-]|(?<=[,;]) (?= *[=+@-])"


def _size(graph: Graph, weights: Weighing) -> int:
    return len(weights.entries) if weights else graph.m + sum(map(len, graph.short_cycles))


def _arcs(graph: Graph, weights: Weighing, form: str = " {}") -> Iterable[tuple[int, int, str]]:
    """Each arc with its weight in this form, or with no text."""
    if weights is None:
        return ((u, v, "") for u, v in graph.all_arcs())
    return ((u, v, form.format(f"{Decimal(w) / weights.scale:f}")) for u, v, w in weights.entries)


def _rows(graph: Graph) -> list[int]:
    """`graph.out`, with the loops and 2-cycles."""
    out = list(graph.out)
    for u, v in chain.from_iterable(map(cycle_arcs, graph.short_cycles)):
        out[u] |= 1 << v
    return out


def _cells(n: int, entries: Iterable[tuple[int, int, object]]) -> list[list[str]]:
    rows = [["0"] * n for _ in range(n)]
    for u, v, weight in entries:
        rows[u][v] = str(weight)
    return rows


def _digraph6(graph: Graph, _: Weighing) -> Iterator[str]:
    yield graph.digraph6()


def _gentourng(graph: Graph, _: Weighing) -> Iterator[str]:
    yield gentourng.encode(graph)


def _nm(graph: Graph, weights: Weighing) -> Iterator[str]:
    yield f"{graph.n} {_size(graph, weights)}"
    yield from (f"{u} {v}{weight}" for u, v, weight in _arcs(graph, weights))


def _pace(graph: Graph, _: Weighing) -> Iterator[str]:
    yield f"{graph.n} {_size(graph, None)} 0"
    yield from (" ".join(str(v + 1) for v in members(row)) for row in _rows(graph))


def _dimacs(graph: Graph, weights: Weighing) -> Iterator[str]:
    yield f"p digraph {graph.n} {_size(graph, weights)}"
    yield from (f"a {u + 1} {v + 1}{weight}" for u, v, weight in _arcs(graph, weights))


def _edges(graph: Graph, weights: Weighing) -> Iterator[str]:
    words = [escape(label, rf'["#<>]|(?<![^ ])[=+@-]|{_FORMULA}') for label in graph.labels]
    words = [word if re.fullmatch(r"\w[\w.-]*", word) else f'"{word}"' for word in words]
    yield f"# {mark('edges', 2 if weights else 1)}: {graph.n} vertices, {_size(graph, weights)} arcs"
    yield from (f"# vertex {word}" for word in words)
    yield from (f"{words[u]} {words[v]}{weight}" for u, v, weight in _arcs(graph, weights))


def csv_cell(label: str) -> str:
    text = re.sub(r"^(?=[=+@'-])", "'", escape(label, _FORMULA))
    return text if re.fullmatch(r"\w[\w .-]*", text) else '"' + text.replace('"', '""') + '"'


def _matrix(graph: Graph, weights: Weighing) -> Iterator[str]:
    names = [csv_cell(label) for label in graph.labels]
    rows = (
        _cells(graph.n, _arcs(graph, weights, "{}"))
        if weights
        else (f"{row:0{graph.n}b}"[::-1] for row in _rows(graph))
    )
    yield ",".join([mark("matrix"), *names])
    for name, row in zip(names, rows, strict=True):
        yield ",".join([name, *row])


def _graphml(graph: Graph, weights: Weighing) -> Iterator[str]:
    ids = [escape_markup(escape(label)) for label in graph.labels]
    yield '<?xml version="1.0" encoding="UTF-8"?>'
    yield f"<!-- {mark('graphml')} -->"
    yield '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">'
    if weights:
        kind = "long" if weights.scale == 1 else "double"
        yield f'  <key id="weight" for="edge" attr.name="weight" attr.type="{kind}"/>'
    yield '  <graph edgedefault="directed">'
    yield from (f'    <node id="{name}"/>' for name in ids)
    for u, v, data in _arcs(graph, weights, '><data key="weight">{}</data></edge>'):
        yield f'    <edge source="{ids[u]}" target="{ids[v]}"{data or "/>"}'
    yield "  </graph>"
    yield "</graphml>"


def _dot(graph: Graph, weights: Weighing) -> Iterator[str]:
    ids = ['"' + escape(label, r"\\|&(?=#?\w+;)").replace('"', '\\"') + '"' for label in graph.labels]
    yield f"// {mark('dot')}"
    yield "digraph {"
    yield from (f"  {name};" for name in ids)
    yield from (f"  {ids[u]} -> {ids[v]}{weight};" for u, v, weight in _arcs(graph, weights, " [weight={}]"))
    yield "}"


def _whole(graph: Graph, weights: Weighing, format: str) -> list[tuple[int, int, int]]:
    entries = weights.entries if weights else [(u, v, 1) for u, v in graph.all_arcs()]
    if any(u == v for u, v, _ in entries):
        raise InputError(f"{format} has no place for a loop: use dimacs or edges", graph.name)
    return entries


def _lolib(graph: Graph, weights: Weighing) -> Iterator[str]:
    yield str(graph.n)
    yield from map(" ".join, _cells(graph.n, _whole(graph, weights, "lolib")))


def _preflib(graph: Graph, weights: Weighing) -> Iterator[str]:
    """McGarvey's ballots: u, v and the rest, with the rest reversed and then u, v. All other pairs cancel.

    So each margin of the election is twice that of the graph, and the two have the same best rankings.
    """
    everyone = tuple(range(1, graph.n + 1))
    ballots: Counter[tuple[int, ...]] = Counter()
    for u, v, weight in _whole(graph, weights, "preflib"):
        rest = [x for x in everyone if x - 1 not in (u, v)]
        ballots[u + 1, v + 1, *rest] += weight
        ballots[*rest[::-1], u + 1, v + 1] += weight
    ballots = ballots or Counter([everyone, everyone[::-1]])  # an election needs voters
    yield "# FILE NAME: instance.soc"
    yield f"# TITLE: {escape(graph.name)}"
    yield "# DATA TYPE: soc"
    yield "# MODIFICATION TYPE: synthetic"
    yield f"# NUMBER ALTERNATIVES: {graph.n}"
    yield f"# NUMBER VOTERS: {ballots.total()}"
    yield f"# NUMBER UNIQUE ORDERS: {len(ballots)}"
    yield from (f"# ALTERNATIVE NAME {v}: {escape(label)}" for v, label in enumerate(graph.labels, 1))
    yield from (f"{count}: {','.join(map(str, ballot))}" for ballot, count in ballots.most_common())


WRITERS: dict[str, Callable[[Graph, Weighing], Iterator[str]]] = {
    "digraph6": _digraph6,
    "gentourng": _gentourng,
    "edges": _edges,
    "nm": _nm,
    "pace": _pace,
    "dimacs": _dimacs,
    "matrix": _matrix,
    "graphml": _graphml,
    "dot": _dot,
    "lolib": _lolib,
    "preflib": _preflib,
}
ONE_A_LINE = ("digraph6", "gentourng")
WITH_WEIGHTS = tuple(name for name in WRITERS if name not in (*ONE_A_LINE, "pace"))
# These are made for weights, and hold only whole ones.
WITHOUT_LOOPS = ("lolib", "preflib")
_SUFFIXES = {
    ".csv": "matrix",
    ".graphml": "graphml",
    ".dot": "dot",
    ".gv": "dot",
    ".edges": "edges",
    ".edgelist": "edges",
    ".lolib": "lolib",
    ".soc": "preflib",
}


def writer_named(name: str) -> str:
    return format_named("matrix" if name.lower() == "csv" else name, "the format to write", list(WRITERS))


def write(graph: Graph, format: str = "digraph6", *, weighted: bool = False) -> str:
    """The text of a file that holds the graph, with its last line end.

    If `weighted`, it has an arc for each of the graph's weights, or 1 on each arc where there are none.
    """
    format = writer_named(format)
    if weighted and format not in WITH_WEIGHTS:
        raise InputError(f"{format} has no place for weights: choose from {', '.join(WITH_WEIGHTS)}")
    return "\n".join(WRITERS[format](graph, whole_weights(graph) if weighted else None)) + "\n"


def writer_for(path: PurePath | None) -> str:
    """The format that the name of a file asks for."""
    return _SUFFIXES.get(path.suffix.lower() if path else "", "digraph6")
