"""Graph files whose edges are games: source and target are only the two sides, and an attribute says who won."""

import re
from collections.abc import Iterator
from dataclasses import replace

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.graphs import network as graphs
from tourpack_ilp.formats.graphs.network import Edge, Network
from tourpack_ilp.formats.grid.rows import grid_of
from tourpack_ilp.formats.parsed import Parsed
from tourpack_ilp.formats.questions import Offer, question, quoted
from tourpack_ilp.formats.records import ReadOptions, shown
from tourpack_ilp.formats.text.names import tidy
from tourpack_ilp.formats.text.numbers import number
from tourpack_ilp.formats.text.source import Source
from tourpack_ilp.graph import members
from tourpack_ilp.weights import Number, Weights

_WINNER = re.compile(r"winner|winning|victor|won_?by", re.IGNORECASE)
_LOSER = re.compile(r"loo?ser|losing", re.IGNORECASE)
_RESULT = re.compile(r"result|outcome|verdict|^(score|won|win)$", re.IGNORECASE)
_PLACE = re.compile(r"home|away|host|venue|visit|white|black|source|target|from|^to$|^id$|^key$", re.IGNORECASE)
_NO_WIN = re.compile(r"l|d|t|0|false|no|loss|lost|lose|draw|drawn|tie|tied|target|1/2-1/2|½-½", re.IGNORECASE)
_SCORE = re.compile(r"(\d{1,9})\s*[-–:]\s*(\d{1,9})")


def parsed(source: Source, network: Network, options: ReadOptions) -> Parsed:
    network = graphs.picked(network, options.where)
    if options.names_columns:
        return _by_attributes(source, network, options)
    attributes = [name for name in network.attributes() if name != options.weight]
    for edge, cause, option in _doubts(network, attributes):
        raise question(
            f"{cause}, so an edge may not run from the winner",
            Offer("If that says who won", option),
            Offer("If the edge does", "--winner source --loser target"),
            line=edge.line,
        )
    if network.relations and len({edge.data.get("relation") for edge in network.edges}) > 1:
        offers = (
            Offer(f"To read {shown(name)}", f"--where {quoted(f'relation={name}')}") for name in network.relations
        )
        raise question("the network has several relations", *offers)
    return graphs.parsed(source, network, options)


def _end_named(network: Network, edge: Edge, name: str) -> int | None:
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
        flag = "--loser" if _LOSER.search(name) else "--result"
        against: Iterator[Edge] = iter(())
        if all(_end_named(network, e, name) is not None for e in edges) and not _PLACE.search(name):
            named = [edge for edge in edges if (_end_named(network, edge, name) == edge.v) == (flag == "--result")]
            is_mixed = len(named) < len(edges) and not any(str(edge.data[name]).isdigit() for edge in edges)
            against = iter(named if is_mixed or _WINNER.search(name) or flag == "--loser" else ())
        elif _WINNER.search(name) or _RESULT.search(name):
            against = (edge for edge in edges if _is_no_win(network, edge, name))
        for edge in against:
            yield edge, f"this edge has {name} = {shown(str(edge.data[name]))}", f"{flag} {quoted(name)}"
        rival = re.sub("source", "target", name).replace("Source", "Target")
        if rival != name and rival in attributes and re.search("score|goal|point|pts|win|vote|set", name.lower()):
            for edge in edges:
                own, other = (number(str(edge.data.get(key, ""))) for key in (name, rival))
                if own is not None and other is not None and own <= other:
                    cause = f"this edge has {name} = {own} and {rival} = {other}"
                    yield edge, cause, f"--scores {quoted(f'{name},{rival}')}"


def _is_no_win(network: Network, edge: Edge, name: str) -> bool:
    value = str(edge.data[name]).strip()
    if score := _SCORE.fullmatch(value):
        return int(score[1]) <= int(score[2])
    if (end := _end_named(network, edge, name)) is not None and not value.isdigit():
        return end == edge.v
    return bool(_NO_WIN.fullmatch(value))


def _by_attributes(source: Source, network: Network, options: ReadOptions) -> Parsed:
    """The edges as a table with the columns source and target, `weight`, and the attributes that the options name."""
    from tourpack_ilp.formats.games.results import read_named
    from tourpack_ilp.formats.grid.fields import named_in

    labels, outcome = network.labels, named_in(network.attributes(), options.result, options.winner, options.loser)
    names = named_in(network.attributes(), *outcome, options.scores, options.weight or "weight")
    names = [name for name in names if name not in ("source", "target")]

    def cell(edge: Edge, name: str) -> str:
        is_named = name in outcome and (_WINNER.search(name) or _LOSER.search(name))
        end = _end_named(network, edge, name) if is_named else None
        return str(edge.data.get(name, "")) if end is None else labels[end]

    rows = ((e.line, [labels[e.u], labels[e.v], *(cell(e, name) for name in names)]) for e in network.edges)
    sides = None if options.winner and options.loser else options.sides or "source,target"
    grid = grid_of([(0, ["source", "target", *names]), *rows], f" in the edges of {network.title}")
    count = options.weight or ("weight" if "weight" in names else None)
    table = read_named(
        source, grid, replace(options, format="results", where=(), sides=sides, weight=count, case="keep")
    )
    index = {tidy(label): v for v, label in enumerate(labels)}
    if len(index) < len(labels) or not index.keys() >= set(table.labels):
        raise InputError("the nodes cannot be told apart by their labels, so the edges cannot be read as a table")
    place, out = [index[label] for label in table.labels], [0] * len(labels)
    for u, row in enumerate(table.out):
        out[place[u]] = sum(1 << place[v] for v in members(row))
    weights = table.weights
    if weights:
        wins: dict[int, dict[int, Number]] = {}
        for u, v, weight in replace(weights, loops=True).entries():
            wins.setdefault(place[u], {})[place[v]] = weight
        weights = Weights(weights.what, wins, weights.refusal)
    loops = [loop._replace(u=place[loop.u], v=place[loop.v]) for loop in table.short_cycles]
    return table._replace(out=out, labels=labels, weights=weights, format="", short_cycles=loops, account=None)
