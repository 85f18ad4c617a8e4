"""Graph files whose edges are games: source and target are only the two sides, and an attribute says who won."""

from dataclasses import replace

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.graphs import network as graphs
from tourpack_ilp.formats.graphs.network import Edge, Network
from tourpack_ilp.formats.grid.rows import grid_of
from tourpack_ilp.formats.guess.attributes import ask_about, end_named, names_an_end, possible_weights
from tourpack_ilp.formats.parsed import Parsed
from tourpack_ilp.formats.records import ReadOptions
from tourpack_ilp.formats.text.names import tidy
from tourpack_ilp.formats.text.source import Source
from tourpack_ilp.graph import members
from tourpack_ilp.weights import Number, Weights


def parsed(source: Source, network: Network, options: ReadOptions) -> Parsed:
    network = graphs.picked(network, options.where)
    if options.names_columns:
        return _by_attributes(source, network, options)
    ask_about(network, options)
    return graphs.parsed(source, network, options, network.amounts or possible_weights(network))


def _by_attributes(source: Source, network: Network, options: ReadOptions) -> Parsed:
    """The edges as a table with the columns source and target, `weight`, and the attributes that the options name."""
    from tourpack_ilp.formats.grid.fields import named_in
    from tourpack_ilp.formats.tabular import read_named

    labels, outcome = network.labels, named_in(network.attributes(), options.result, options.winner, options.loser)
    names = named_in(network.attributes(), *outcome, options.scores, options.weight or "weight")
    names = [name for name in names if name not in ("source", "target")]

    def cell(edge: Edge, name: str) -> str:
        is_named = name in outcome and names_an_end(name)
        end = end_named(network, edge, name) if is_named else None
        return str(edge.data.get(name, "")) if end is None else labels[end]

    rows = ((e.line, [labels[e.u], labels[e.v], *(cell(e, name) for name in names)]) for e in network.edges)
    sides = None if options.winner and options.loser else options.sides or "source,target"
    grid = grid_of([(0, ["source", "target", *names]), *rows], f" in the edges of {network.title}")
    count = options.weight or ("weight" if "weight" in names else None)
    table = read_named(source, grid, replace(options, where=(), sides=sides, weight=count, case="keep"))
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
    return table._replace(out=out, labels=labels, weights=weights, format="", short_cycles=loops, games=tuple)
