"""Whether the attributes of a graph file's edges say who won, or what an edge weighs."""

import re
from collections.abc import Iterator

from tourpack_ilp.formats.graphs.network import Edge, Network
from tourpack_ilp.formats.guess import headers
from tourpack_ilp.formats.guess.words import (
    EDGE_COUNTS,
    EDGE_END,
    EDGE_LOSER,
    EDGE_RESULT,
    EDGE_SCORE,
    EDGE_WINNER,
    NO_WIN,
)
from tourpack_ilp.formats.questions import Offer, question, quoted, typed
from tourpack_ilp.formats.records import ReadOptions, shown
from tourpack_ilp.formats.text.numbers import number

_SCORE = re.compile(r"(\d{1,9})\s*[-–:]\s*(\d{1,9})")


def ask_about(network: Network, options: ReadOptions) -> None:
    attributes = [name for name in network.attributes() if name != options.weight]
    for edge, cause, option in _doubts(network, attributes):
        offers = Offer("If that says who won", option), Offer("If the edge does", "--winner source --loser target")
        raise question(f"{cause}, so an edge may not run from the winner", *offers, line=edge.line, is_fault=True)
    if network.relations and len({edge.data.get("relation") for edge in network.edges}) > 1:
        relations = (
            Offer(f"To read {shown(name)}", typed({"where": f"relation={name}"})) for name in network.relations
        )
        raise question("the network has several relations", *relations)


def possible_weights(network: Network) -> list[str]:
    """The attributes that could be the weight, where none is called so."""
    attributes = network.attributes()
    return [name for name in attributes if "weight" not in attributes and name.lower() in EDGE_COUNTS]


def names_an_end(name: str) -> bool:
    return headers.has(name, EDGE_WINNER) or headers.has(name, EDGE_LOSER)


def end_named(network: Network, edge: Edge, name: str) -> int | None:
    """The end of the edge that the value of this attribute names."""
    value = str(edge.data.get(name, ""))
    for names in (network.labels, network.ids):
        for end in (edge.u, edge.v) if names and value else ():
            if names[end] == value:
                return end
    return None


def _doubts(network: Network, attributes: list[str]) -> Iterator[tuple[Edge, str, str]]:
    """Edges with an attribute by which the source did not win, each with the cause and the option that reads it."""
    for name in attributes:
        edges = [edge for edge in network.edges if name in edge.data]
        flag = "--loser" if headers.has(name, EDGE_LOSER) else "--result"
        against: Iterator[Edge] = iter(())
        if all(end_named(network, e, name) is not None for e in edges) and not headers.has(name, EDGE_END):
            named = [edge for edge in edges if (end_named(network, edge, name) == edge.v) == (flag == "--result")]
            is_mixed = len(named) < len(edges) and not any(str(edge.data[name]).isdigit() for edge in edges)
            against = iter(named if is_mixed or headers.has(name, EDGE_WINNER) or flag == "--loser" else ())
        elif headers.has(name, EDGE_WINNER) or headers.has(name, EDGE_RESULT):
            against = (edge for edge in edges if _is_no_win(network, edge, name))
        for edge in against:
            yield edge, f"this edge has {name} = {shown(str(edge.data[name]))}", f"{flag} {quoted(name)}"
        rival = re.sub("source", "target", name).replace("Source", "Target")
        if rival != name and rival in attributes and headers.has(name, EDGE_SCORE):
            for edge in edges:
                own, other = (number(str(edge.data.get(key, ""))) for key in (name, rival))
                if own is not None and other is not None and own <= other:
                    cause = f"this edge has {name} = {own} and {rival} = {other}"
                    yield edge, cause, f"--scores {quoted(f'{name},{rival}')}"


def _is_no_win(network: Network, edge: Edge, name: str) -> bool:
    value = str(edge.data[name]).strip()
    if score := _SCORE.fullmatch(value):
        return int(score[1]) <= int(score[2])
    if (end := end_named(network, edge, name)) is not None and not value.isdigit():
        return end == edge.v
    return bool(NO_WIN.fullmatch(value))
