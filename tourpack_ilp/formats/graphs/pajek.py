"""Pajek: `*Vertices n` and their labels, then sections of arcs, of lists of arcs or of a matrix, numbered from 1.

An edge under `*Edges`, beside arcs, is an arc each way.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.arcs import vertex_from_one
from tourpack_ilp.formats.graphs.network import UNDIRECTED, Edge, Network
from tourpack_ilp.formats.records import shown
from tourpack_ilp.formats.sizes import check_vertices, whole
from tourpack_ilp.formats.text.names import distinct
from tourpack_ilp.formats.text.numbers import is_infinite, is_number
from tourpack_ilp.formats.text.source import Source

_WORD = re.compile(r'"((?:\\"(?!\s|$)|[^"])*)"|(\S+)')
_OF_VERTICES = ("partition", "vector", "permutation", "cluster", "hierarchy")  # parts of a project that hold no arcs


@dataclass
class _Section:
    name: str
    line: int
    arguments: list[str]
    rows: list[tuple[int, list[str]]] = field(default_factory=list)


def _sections(source: Source) -> Iterator[_Section]:
    """Those of the network. A project file has others, each with a `*Vertices` of its own."""
    section, is_wanted = _Section("", 1, []), True
    for line, raw in enumerate(source.lines(), 1):
        if not (text := raw.strip()) or text.startswith(("%", "#", "/*")):
            continue
        words = [quoted or bare for quoted, bare in _WORD.findall(text)] if '"' in text else text.split()
        if not text.startswith("*"):
            section.rows.append((line, words))
            continue
        if is_wanted and section.name:
            yield section
        name, colon, relation = words[0][1:].lower().partition(":")
        section = _Section(name, line, [colon + relation] * bool(colon) + words[1:])
        is_wanted = name == "network" or (is_wanted and name not in _OF_VERTICES)
    if is_wanted and section.name:
        yield section


def _labels(source: Source, section: _Section) -> list[str]:
    sizes = [whole(word, "the number of vertices", section.line) for word in section.arguments[:2] or [""]]
    n = check_vertices(sizes[0], section.line)
    if sizes[1:] not in ([], [0], [n]):
        raise InputError("a two-mode network links two kinds of vertices, and is not who beat whom", line=section.line)
    names: dict[int, tuple[int, str]] = {}
    for line, words in section.rows:
        if (number := vertex_from_one(words[0], n, line) + 1) in names:
            raise InputError(f"vertex {number} is listed twice", line=line)
        names[number] = line, words[1] if words[1:] and words[1] else str(number)
    return distinct(source, {number: names.get(number, (section.line, str(number))) for number in range(1, n + 1)})


def _weighted(data: dict[str, str], weight: str) -> dict[str, str]:
    return data if weight.rstrip("0") == "1." or weight == "1" else data | {"weight": weight}


def _edges(section: _Section, n: int) -> Iterator[Edge]:
    of_section = {"relation": section.arguments[0][1:]} if "".join(section.arguments[:1]).startswith(":") else {}
    if section.name == "matrix":
        cells = [(line, word) for line, words in section.rows for word in words]
        if len(cells) != n * n:
            raise InputError(f"a matrix of {n} vertices has {n * n} entries, and this {len(cells)}", line=section.line)
        for at, (line, word) in enumerate(cells):
            if word.strip("0.") or not is_number(word):
                yield Edge(at // n, at % n, line, _weighted(of_section, word))
        return
    for line, words in section.rows:
        data = of_section
        if words[0].endswith(":"):
            data, words = {"relation": words[0][:-1]}, words[1:]
        if len(words) < (2 if section.name == "arcs" else 1):
            raise InputError(f"expected an arc `u v` and found {shown(' '.join(words))}", line=line)
        u = vertex_from_one(words[0], n, line)
        if section.name == "arcslist":
            yield from (Edge(u, vertex_from_one(word, n, line), line, data) for word in words[1:])
        else:
            has_weight = len(words) > 2 and (is_number(words[2]) or is_infinite(words[2]))
            yield Edge(u, vertex_from_one(words[1], n, line), line, _weighted(data, words[2] if has_weight else "1"))


def read(source: Source) -> Network:
    labels: list[str] | None = None
    edges: list[Edge] = []
    mutual: list[Edge] = []
    is_matrix, undirected = False, 0
    for section in _sections(source):
        if section.name == "vertices":
            if labels is not None:
                raise InputError("a second network: a Pajek file must hold exactly one", line=section.line)
            labels = _labels(source, section)
        elif section.name in ("edges", "edgeslist") and labels is not None:
            mutual += _edges(replace(section, name=section.name.replace("edges", "arcs")), len(labels))
            undirected = undirected or (section.line if section.rows else 0)
        elif section.name in ("arcs", "arcslist", "matrix") and labels is not None:
            edges += _edges(section, len(labels))
            is_matrix = is_matrix or section.name == "matrix"
        elif section.name not in ("network", "description"):
            wanted = "*Vertices" if labels is None else "*Arcs, *Arcslist or *Matrix"
            raise InputError(f"expected {wanted}, and found {shown('*' + section.name)}", line=section.line)
    if labels is None:
        raise InputError("expected Pajek's line `*Vertices n`", line=1)
    if mutual and not edges:
        raise InputError(f"{UNDIRECTED}: arcs stand under *Arcs", line=undirected)
    edges += [*mutual, *(edge._replace(u=edge.v, v=edge.u) for edge in mutual if edge.u != edge.v)]
    relations = list(dict.fromkeys(edge.data["relation"] for edge in edges if "relation" in edge.data))
    has_weights = any("weight" in edge.data for edge in edges)
    if has_weights:
        edges = [edge if "weight" in edge.data else edge._replace(data={"weight": "1", **edge.data}) for edge in edges]
    return Network("Pajek", labels, edges, are_games=is_matrix and has_weights, relations=relations)
