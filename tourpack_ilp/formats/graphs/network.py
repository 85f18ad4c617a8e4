"""What GraphML, GML and node-link JSON share, once networkx has parsed them."""

import re
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.arcs import Arcs
from tourpack_ilp.formats.majority import Tally
from tourpack_ilp.formats.records import Parsed, shown
from tourpack_ilp.formats.text.names import declared
from tourpack_ilp.formats.text.numbers import amount, is_number
from tourpack_ilp.formats.text.source import Source
from tourpack_ilp.words import counted

# The attribute under which a reader has networkx carry the line of each node and edge.
LINE = "tourpack_line"
UNDIRECTED = "the graph is undirected, so it does not say who beat whom"


@contextmanager
def parsing(format: str) -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except InputError:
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


def labels_of(nodes: Mapping[Any, Mapping[str, Any]]) -> list[str]:
    """Where the ids only number the nodes, as igraph's and GML's do, their names are in an attribute."""
    ids = [str(node) for node in nodes]
    if all(re.fullmatch(r"n?\d+", node) for node in ids):
        for attribute in ("name", "label"):
            names = [str(data[attribute]) for data in nodes.values() if attribute in data]
            if len(set(names)) == len(ids):
                return names
    return ids


def parsed(source: Source, network: Any, format: str, weight: str | None, label: Callable[[str], str] = str) -> Parsed:
    if not network.is_directed():
        raise InputError(UNDIRECTED)
    edges = sorted(network.edges(data=True), key=lambda edge: edge[2].get(LINE, 0))
    for u, v, data in edges:
        for end in (u, v):
            if LINE not in network.nodes[end]:
                raise InputError(f"an edge ends at {shown(str(end))}, which is not a node", line=data.get(LINE))
    lines = (line for _, line in network.nodes(data=LINE))
    labels = declared(source, zip(lines, map(label, labels_of(network.nodes)), strict=True))
    index = {node: v for v, node in enumerate(network)}
    if weight:
        tally = Tally()
        for u, v, data in edges:
            if weight not in data:
                raise InputError(f"an edge has no attribute {shown(weight)}", line=data.get(LINE))
            if u == v:
                source.note(data.get(LINE), f"{shown(labels[index[u]])} plays itself: left out")
            tally.add(index[u], index[v], amount(str(data[weight]), data.get(LINE)) * (u != v))
        return Parsed(
            tally.rows(len(labels)), labels, f"{format}, by majority of {weight}: {counted(len(edges), 'edge')}"
        )
    weighted = any("weight" in data for *_, data in edges)
    arcs = Arcs(source, labels, "--weight weight" if weighted else "")
    for u, v, data in edges:
        stated = str(data.get("weight", 1))
        arcs.add(index[u], index[v], data.get(LINE, 0), amount(stated, data.get(LINE)) if is_number(stated) else 1)
    return arcs.parsed(format)
