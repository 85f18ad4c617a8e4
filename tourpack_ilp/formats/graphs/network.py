"""What the files of nodes and edges share: labels, the attributes of edges, and from those the arcs."""

import re
from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import lru_cache
from typing import Any, NamedTuple

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.arcs import Arcs, as_games
from tourpack_ilp.formats.majority import Tally
from tourpack_ilp.formats.parsed import Parsed, ShortCycle, example
from tourpack_ilp.formats.questions import Offer, question, typed
from tourpack_ilp.formats.records import ReadOptions, shown
from tourpack_ilp.formats.text.numbers import amount
from tourpack_ilp.formats.text.source import Source
from tourpack_ilp.words import counted

UNDIRECTED = "the graph is undirected, so it does not say who beat whom"


class Edge(NamedTuple):
    u: int
    v: int
    line: int
    data: Mapping[str, Any]


class Network(NamedTuple):
    """`ids` are what the file's edges call the vertices, where that is not their labels.

    With `are_games` the file is a matrix, and a pair goes to its larger entry. With `any_weight` the format has arcs
    of weight 0 or less, as DOT has for the sake of the layout.
    """

    title: str
    labels: list[str]
    edges: Sequence[Edge]
    ids: Sequence[str] = ()
    are_games: bool = False
    any_weight: bool = False
    relations: Sequence[str] = ()  # the kinds of edge that the file declares, which are not to be mixed
    amounts: Sequence[str] = ()  # the attributes of which any could be the weight

    def attributes(self) -> list[str]:
        return list(dict.fromkeys(name for edge in self.edges for name in edge.data))


def labels_of(nodes: Mapping[Any, Mapping[str, Any]]) -> list[str]:
    """Where the ids only number the nodes, as igraph's and GML's do, their names are in an attribute."""
    ids = [str(node) for node in nodes]
    if all(re.fullmatch(r"n?\d+", node) for node in ids):
        for attribute in ("name", "label"):
            names = [str(data[attribute]) for data in nodes.values() if attribute in data]
            if len(set(names)) == len(ids):
                return names
    return ids


def picked(network: Network, conditions: Sequence[str]) -> Network:
    """With only the edges that meet each condition of --where."""
    for condition in conditions:
        name, _, value = (part.strip() for part in condition.partition("="))
        if name not in (attributes := network.attributes()):
            known = f"they have {', '.join(map(shown, attributes[:30]))}" if attributes else "they have none"
            raise InputError(f"no edge has the attribute {shown(name)} that --where names: {known}")
        edges = [edge for edge in network.edges if str(edge.data.get(name, "")) == value]
        if not edges:
            raise InputError(f"no edge has {shown(condition)}")
        network = network._replace(title=f"{network.title} (where {condition})", edges=edges)
    return network


def parsed(source: Source, network: Network, options: ReadOptions, counts: Sequence[str]) -> Parsed:
    """Each edge as an arc from the winner, or as games where the options say so. `counts` may be the weights."""
    attributes = network.attributes()
    if options.weight or options.format == "results" or options.count == "games" or network.are_games:
        name = options.weight or ("weight" if "weight" in attributes else "none")
        return _as_games(network, None if name == "none" else name)
    offer = as_games("--weight weight" if "weight" in attributes else "--format results")
    arcs = Arcs(source, network.labels, offer, weighted=options.weighted)
    refusal: InputError | None = None
    if counts:
        refusal = question(
            f"the edges have no attribute 'weight', but they have {', '.join(map(shown, counts))}",
            *(Offer(f"If {name} is their weight", typed({"weight": name})) for name in counts),
            Offer("If each edge counts once", "--weight none"),
        )
    for edge in network.edges:
        weight: int | Fraction = 1
        if "weight" in attributes:
            try:
                weight = _weight(edge, "weight")
            except InputError as error:
                refusal = refusal or error
        if weight <= 0 and network.any_weight and not options.weighted:
            cause = f"an arc has the weight {edge.data['weight']}: read the file with weighted=True"
            refusal, weight = refusal or InputError(cause, line=edge.line), 1
        arcs.add(edge.u, edge.v, edge.line, weight)
    if refusal and options.weighted:
        raise refusal
    return arcs.parsed(network.title, refusal=str(refusal or ""))


@lru_cache(maxsize=4096)
def _amount(text: str) -> int | Fraction:
    return amount(text, None)


def _weight(edge: Edge, name: str) -> int | Fraction:
    if name not in edge.data:
        raise InputError(f"an edge has no attribute {shown(name)}", line=edge.line)
    try:
        return _amount(str(edge.data[name]))
    except InputError as error:
        raise InputError(error.cause, line=edge.line) from None


def _as_games(network: Network, name: str | None) -> Parsed:
    tally, labels, first = Tally(), network.labels, ""
    for edge in network.edges:
        tally.add(edge.u, edge.v, weight := _weight(edge, name) if name else 1)
        if not first and weight > 0 and edge.u != edge.v:
            first = example(edge.line, labels[edge.u], labels[edge.v])
    how = f"{network.title}, by majority{f' of {name}' if name else ''}: {counted(len(network.edges), 'edge')}"
    loops = [ShortCycle(edge.u, edge.u, edge.line) for edge in network.edges if edge.u == edge.v]
    weights = tally.weights("edge weights" if name else "games won")
    return Parsed(tally.rows(len(labels)), labels, how, weights, example=first, short_cycles=loops)
