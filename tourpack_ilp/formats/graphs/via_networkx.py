"""What GraphML, GML and node-link JSON share, since networkx parses them."""

import re
import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import Any

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.graphs.network import UNDIRECTED, Edge, Network, labels_of
from tourpack_ilp.formats.records import shown
from tourpack_ilp.formats.text.names import declared
from tourpack_ilp.formats.text.source import Source

# The attribute under which a reader has networkx carry the line of each node and edge.
LINE = "tourpack_line"


@contextmanager
def parsing(format: str) -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except (InputError, MemoryError):
        raise
    except Exception as error:  # on damaged files networkx raises many kinds besides its own
        raise InputError(f"not valid {format} ({type(error).__name__}: {str(error)[:200]})") from None


def with_lines(text: str, matches: Iterable[re.Match[str]], insert: Callable[[re.Match[str], int], str]) -> str:
    """The text with `insert(match, line)` after each match."""
    pieces: list[str] = []
    line, done = 1, 0
    for match in matches:
        line += text.count("\n", done, match.end())
        pieces += text[done : match.end()], insert(match, line)
        done = match.end()
    return "".join(pieces) + text[done:]


def network_of(source: Source, graph: Any, title: str, label: Callable[[str], str] = str) -> Network:
    if not graph.is_directed():
        raise InputError(UNDIRECTED)
    nodes = dict(graph.nodes(data=True))
    index = {node: v for v, node in enumerate(nodes)}
    edges = []
    for u, v, data in sorted(graph.edges(data=True), key=lambda edge: edge[2].get(LINE, 0)):
        line = data.pop(LINE, 0)
        for end in (u, v):
            if LINE not in nodes[end]:
                raise InputError(f"an edge ends at {shown(str(end))}, which is not a node", line=line)
        edges.append(Edge(index[u], index[v], line, data))
    lines = (data.get(LINE) for data in nodes.values())
    labels = declared(source, zip(lines, map(label, labels_of(nodes)), strict=True))
    return Network(title, labels, edges, list(map(str, nodes)))
