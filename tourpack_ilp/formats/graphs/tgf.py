"""Trivial Graph Format: a line `id label` for each node, a line `#`, and a line `id id label` for each edge."""

import re

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.graphs.network import Edge, Network
from tourpack_ilp.formats.questions import Offer, question
from tourpack_ilp.formats.records import shown
from tourpack_ilp.formats.sizes import MAX_VERTICES, check_vertices
from tourpack_ilp.formats.text.names import distinct
from tourpack_ilp.formats.text.numbers import is_infinite, is_number
from tourpack_ilp.formats.text.source import Source

_DIVIDER = re.compile(r"(?im)^[ \t]*#[ \t]*(?:edges?:?[ \t]*)?$")


def _rows(text: str) -> list[list[str]]:
    return [words for line in text.split("\n") if (words := line.split()) and not words[0].startswith("#")]


def is_tgf(source: Source) -> bool:
    """Whether distinct ids stand above a lone `#`, and edges between them below. An edge list may have such a line."""
    text = source.head
    if len(source.magic) >= 2**16 and not _DIVIDER.search(text):
        ids = [words[0] for words in _rows(text)]
        if len(set(ids)) == len(ids) <= MAX_VERTICES and not re.search(r"(?m)^\S*[,;]", text):
            text = source.text()
    first = re.search(r"(?m)^[ \t]*+[^#\s]", text)
    above = first and _DIVIDER.search(text, first.end())
    if not above:
        return False
    nodes, edges = _rows(text[: above.start()]), _rows(text[above.end() : above.end() + 2**16])
    known = {words[0] for words in nodes}
    fitting = sum(len(words) > 1 and known.issuperset(words[:2]) for words in edges)
    if len(known) < len(nodes) or 2 * fitting <= len(edges):
        return False
    if all(len(words) in (2, 3) for words in nodes) and any(words[1] in known - {words[0]} for words in nodes):
        offers = Offer("If they are nodes", "--format tgf"), Offer("If they are arcs", "--format edges")
        raise question("the lines above `#` may be the nodes of TGF, or arcs", *offers)
    return True


def read(source: Source) -> Network:
    index: dict[str, int] = {}
    names: dict[int, tuple[int, str]] = {}
    edges: list[Edge] | None = None
    for line, raw in enumerate(source.lines(), 1):
        text = raw.strip()
        if text.startswith("#") and index and edges is None and _DIVIDER.match(text):
            edges = []
        elif not text or text.startswith("#"):
            continue
        elif edges is None:
            node, *label = text.split(None, 1)
            if node in index:
                raise InputError(f"two nodes have the id {shown(node)}: a line `#` must end the nodes", line=line)
            index[node] = check_vertices(len(index) + 1, line) - 1
            names[len(index)] = line, re.sub(r'^"([^"]+)"$', r"\1", label[0]) if label else node
        else:
            words = text.split(None, 2)
            if len(words) < 2:
                raise InputError(f"expected an edge `id id` and found {shown(text)}", line=line)
            for end in words[:2]:
                if end not in index:
                    raise InputError(f"an edge ends at {shown(end)}, which is not a node", line=line)
            data = {"weight" if is_number(word) or is_infinite(word) else "label": word for word in words[2:]}
            edges.append(Edge(index[words[0]], index[words[1]], line, data))
    if edges is None:
        raise InputError("TGF has a line `#` between its nodes and its edges, and this file has none")
    return Network("TGF", distinct(source, names), edges, list(index))
