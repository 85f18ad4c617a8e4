"""Graphviz DOT: a digraph of node and edge statements. Subgraphs and ports are refused."""

import re
from collections.abc import Iterator
from itertools import pairwise

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.arcs import Arcs
from tourpack_ilp.formats.graphs.network import UNDIRECTED, labels_of
from tourpack_ilp.formats.records import Parsed, ReadOptions, shown
from tourpack_ilp.formats.sizes import check_vertices
from tourpack_ilp.formats.text.escapes import is_marked, unescape
from tourpack_ilp.formats.text.names import declared
from tourpack_ilp.formats.text.source import Source

_QUOTED = r'"(?:[^"\\]|\\.)*+"'
_ID = rf"(?:{_QUOTED}|-?[\w.]++)"
_GAP = r"(?:\s|//[^\n]*|#[^\n]*|/\*.*?\*/)*+"
_OPENING = re.compile(rf"{_GAP}(?:strict\s+)?(di)?graph\b{_GAP}{_ID}?{_GAP}\{{{_GAP}", re.IGNORECASE | re.DOTALL)
_STATEMENT = re.compile(
    rf"(?:{_ID}\s*=\s*{_ID}|(?P<ids>{_ID}(?:\s*->\s*{_ID})*+)(?P<style>(?:\s*\[(?:{_QUOTED}|[^\]\"])*+\])*+))"
    rf"{_GAP}[;,]?{_GAP}",
    re.DOTALL,
)


def _paths(text: str) -> Iterator[tuple[int, list[str], str]]:
    """The line, the names and the attributes of each statement: one name for a node, more for edges."""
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
            yield line, list(map(_unquoted, names)), match["style"]
        at, line = match.end(), line + match[0].count("\n")
    if not re.fullmatch(rf"\}}{_GAP}", text[at:], re.DOTALL):
        found = shown(text[at : at + 40]) if text[at:] else "the end of the file"
        raise InputError(f"expected a node, an edge or the closing brace, and found {found}", line=line)


def _unquoted(name: str) -> str:
    return name[1:-1].replace('\\"', '"') if name[0] == '"' else name


def read(source: Source, _: ReadOptions) -> Parsed:
    text = source.text()
    lines: dict[str, int] = {}
    nodes: dict[str, dict[str, str]] = {}
    for line, names, style in _paths(text):
        for name in names:
            lines.setdefault(name, line)
            nodes.setdefault(name, {})
        if len(names) == 1:
            nodes[names[0]] |= {key: _unquoted(value) for key, value in re.findall(rf"\b(\w+)\s*=\s*({_ID})", style)}
        check_vertices(len(nodes), line)
    labels = map(unescape if is_marked(text, "dot") else str, labels_of(nodes))
    arcs = Arcs(source, declared(source, zip(lines.values(), labels, strict=True)))
    index = {name: v for v, name in enumerate(nodes)}
    for line, names, _style in _paths(text):
        for tail, head in pairwise(names):
            arcs.add(index[tail], index[head], line)
    return arcs.parsed("DOT")
