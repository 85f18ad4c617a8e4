"""UCINET's DL: `DL n=5`, keywords and labels, then `data:` and a full matrix, an edge list or a node list."""

import re
from collections.abc import Callable
from itertools import islice

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.arcs import vertex_from_one
from tourpack_ilp.formats.graphs.network import UNDIRECTED, Edge, Network
from tourpack_ilp.formats.grid.rows import Row
from tourpack_ilp.formats.sizes import check_vertices, whole
from tourpack_ilp.formats.text.cells import is_zero
from tourpack_ilp.formats.text.names import distinct
from tourpack_ilp.formats.text.numbers import number
from tourpack_ilp.formats.text.source import Source

_WORD = re.compile(r'"([^"]*)"|([^\s,]+)')
_LABELS = re.compile(
    r"(?is)\b(row |col(?:umn)? |matrix |level )?labels\s*:(?!\s*embedded)(.*?)"
    r"(?=^\s*(?:\w+ )?labels\b|^\s*format\b|\Z)",
    re.MULTILINE,
)
_FORMS = {"fullmatrix": "fm", "edgelist1": "el1", "nodelist1": "nl1"}  # with their short names


def _words(text: str) -> list[str]:
    return [quoted or bare for quoted, bare in _WORD.findall(text)]


def read(source: Source) -> Network:
    head, *data = re.split(r"(?i)\bdata\s*:", source.text(), maxsplit=1)
    start = head.count("\n") + 1
    lines = enumerate(map(_words, "".join(data).split("\n")), start)
    rows = [(line, words) for line, words in lines if words not in ([], ["!"])]
    names = next((_words(text) for kind, text in _LABELS.findall(head) if kind.lower() in ("", "row ")), [])
    head = _LABELS.sub("", head).lower()
    said = dict(re.findall(r"\b(n[rcm]?|format|diagonal)\b\s*=?\s*(\w+)", head))
    form = _FORMS.get(given := said.get("format", "fm"), given)
    if "half" in form:
        raise InputError(f"a UCINET file with half a matrix: {UNDIRECTED}")
    if "nr" in said and said["nr"] == said.get("nc"):
        said["n"] = said["nr"]
    if form not in _FORMS.values() or not rows or "n" not in said or said.get("nm", "1") != "1":
        raise InputError("expected UCINET's `DL n=N` and `data:`, with one fullmatrix, edgelist1 or nodelist1")
    n, is_embedded = check_vertices(whole(said["n"], "the number of vertices", 1), 1), "embedded" in head
    index = {name.casefold(): v for v, name in enumerate(names)}

    def vertex(word: str, line: int) -> int:
        if not is_embedded:
            return vertex_from_one(word, n, line)
        if word.casefold() not in index:
            index[word.casefold()] = len(names)
            names.append(word)
        return index[word.casefold()]

    edges = []
    if form == "fm":
        edges = _matrix(rows, n, vertex if is_embedded else None, has_diagonal=said.get("diagonal") != "absent")
    for line, (first, *rest) in rows if form != "fm" else ():
        u, weight = vertex(first, line), {"weight": rest.pop()} if form == "el1" and len(rest) == 2 else {}
        if form == "el1" and len(rest) > 1:
            raise InputError("expected two vertices and perhaps a weight", line=line)
        edges += [Edge(u, vertex(word, line), line, weight) for word in rest]
    if len(names) > n:
        raise InputError(f"the header gives {n} vertices, but the file names {len(names)}", line=1)
    edges = [edge for edge in edges if not is_zero(edge.data.get("weight", "1"))]
    has_weights = any(number(edge.data.get("weight", "1")) != 1 for edge in edges)
    edges = [edge._replace(data={"weight": "1", **edge.data} if has_weights else {}) for edge in edges]
    labels = distinct(source, {v + 1: (1, names[v] if v < len(names) else str(v + 1)) for v in range(n)})
    return Network("UCINET DL", labels, edges, are_games=form == "fm" and has_weights)


def _matrix(rows: list[Row], n: int, vertex: Callable[[str, int], int] | None, *, has_diagonal: bool) -> list[Edge]:
    """With `vertex`, the labels stand above the columns and before each row."""
    cells = [(line, word) for line, words in rows for word in words]
    expected = n * (n - 1 + has_diagonal) + 2 * n * bool(vertex)
    if len(cells) != expected:
        raise InputError(f"a matrix of {n} vertices takes {expected} words, not {len(cells)}", line=rows[0][0])
    rest = iter(cells)
    columns = [vertex(word, line) for line, word in islice(rest, n)] if vertex else range(n)
    edges = []
    for row in range(n):
        u = vertex(*next(rest)[::-1]) if vertex else row
        heads = (v for v in columns if has_diagonal or v != u)
        entries = zip(heads, rest, strict=False)
        edges += [Edge(u, v, line, {"weight": word}) for v, (line, word) in entries if word != "0"]
    return edges
