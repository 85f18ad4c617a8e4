"""Pairs without an arc: drawn, level over several games, or never played."""

from itertools import islice

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.questions import AS_DIGRAPH, Offer, with_offers
from tourpack_ilp.graph import Graph, members
from tourpack_ilp.words import counted

_OFFERS = (Offer("To leave them out", "--ties drop"), Offer("To give each to the side listed first", "--ties order"))


def settle(graph: Graph, ties: str, *, digraph: bool = False, may_be_digraph: bool = False) -> tuple[Graph, str, int]:
    """Apply --ties. Also gives the end of the line that says how the file was read, and the number of level pairs."""
    n, two_cycles = graph.n, [cycle for cycle in graph.short_cycles if len(cycle) == 2]
    pairs = n * (n - 1) // 2
    level = pairs - graph.m - len(two_cycles)
    how = counted(n, "vertex", "vertices")
    if digraph:
        how += f", {counted(len(graph.short_cycles) - len(two_cycles), 'loop')}, {counted(len(two_cycles), '2-cycle')}"
        if ties == "drop":
            return graph, f"{how}, {counted(level, 'pair')} without an arc", level
    how += f", {counted(level, 'level pair')}"
    if not level:
        return graph, how, 0
    if ties == "drop":
        return graph, f"{how} dropped", level
    later = [((1 << n) - (2 << u)) & ~(graph.out[u] | graph.into[u]) for u in range(n)]
    for u, v in two_cycles:
        later[u] &= ~(1 << v)
    if ties == "order":
        out = tuple(row | more for row, more in zip(graph.out, later, strict=True))
        filled = Graph(out, graph.labels, graph.name, short_cycles=graph.short_cycles)
        return filled, f"{how} given to the side listed first", level
    named = (f"{graph.labels[u]} and {graph.labels[v]}" for u in range(n) for v in members(later[u]))
    examples = list(islice(named, 3))
    examples += [f"and {level - 3} more"] * (level > 3)
    problem = (
        f"not a tournament: {level} of {pairs} pairs {'is' if level == 1 else 'are'} level ({'; '.join(examples)}).\n"
        "Use --ties drop or another of these options."
    )
    raise InputError(with_offers(problem, _OFFERS + (AS_DIGRAPH,) * may_be_digraph))
