"""Graphviz DOT: a digraph of node and edge statements. Subgraphs and ports are refused."""

import re
from collections.abc import Iterator
from itertools import pairwise

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.arcs import Arcs
from tourpack_ilp.formats.escapes import is_marked, unescape
from tourpack_ilp.formats.names import declared
from tourpack_ilp.formats.network import UNDIRECTED
from tourpack_ilp.formats.records import Parsed, ReadOptions, shown
from tourpack_ilp.formats.sizes import check_vertices
from tourpack_ilp.formats.source import Source

_QUOTED = r'"(?:[^"\\]|\\.)*+"'
_ID = rf"(?:{_QUOTED}|-?[\w.]++)"
_GAP = r"(?:\s|//[^\n]*|#[^\n]*|/\*.*?\*/)*+"
_OPENING = re.compile(rf"{_GAP}(?:strict\s+)?(di)?graph\b{_GAP}{_ID}?{_GAP}\{{{_GAP}", re.IGNORECASE | re.DOTALL)
_STATEMENT = re.compile(
    rf"(?:{_ID}\s*=\s*{_ID}|(?P<ids>{_ID}(?:\s*->\s*{_ID})*+)(?P<style>(?:\s*\[(?:{_QUOTED}|[^\]\"])*+\])*+))"
    rf"{_GAP}[;,]?{_GAP}",
    re.DOTALL,
)


def _paths(text: str) -> Iterator[tuple[int, list[str]]]:
    """The line and the names of each statement: one name for a node, more for edges."""
    if not (match := _OPENING.match(text)):
        raise InputError("expected DOT's `digraph {`", line=1)
    if not match[1]:
        raise InputError(UNDIRECTED)
    at, line = match.end(), 1 + match[0].count("\n")
    while (match := _STATEMENT.match(text, at)) and match["ids"] != "subgraph":
        if re.search(r'\bdir\s*=\s*"?(back|both|none)', match["style"] or ""):
            raise InputError("an edge is drawn against its direction, or without one", line=line)
        if match["ids"] and match["ids"].lower() not in ("graph", "node", "edge"):
            names = re.findall(_ID, match["ids"], re.DOTALL)
            yield line, [name[1:-1].replace('\\"', '"') if name[0] == '"' else name for name in names]
        at, line = match.end(), line + match[0].count("\n")
    if not re.fullmatch(rf"\}}{_GAP}", text[at:], re.DOTALL):
        found = shown(text[at : at + 40]) if text[at:] else "the end of the file"
        raise InputError(f"expected a node, an edge or the closing brace, and found {found}", line=line)


def read(source: Source, _: ReadOptions) -> Parsed:
    text, first = source.text(), dict[str, int]()
    for line, names in _paths(text):
        first |= {name: line for name in names if name not in first}
        check_vertices(len(first), line)
    label = unescape if is_marked(text, "dot") else str
    arcs = Arcs(source, declared(source, ((line, label(name)) for name, line in first.items())))
    index = {name: v for v, name in enumerate(first)}
    for line, names in _paths(text):
        for tail, head in pairwise(names):
            arcs.add(index[tail], index[head], line)
    return arcs.parsed("DOT")
