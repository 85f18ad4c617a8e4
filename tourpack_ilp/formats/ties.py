"""Pairs without an arc: drawn, level over several games, or never played."""

from itertools import islice

from tourpack_ilp.errors import InputError
from tourpack_ilp.graph import Graph, members
from tourpack_ilp.words import counted


def settle(graph: Graph, ties: str) -> tuple[Graph, str, int]:
    """Apply --ties. Also gives the end of the line that says how the file was read, and the number of level pairs."""
    n = graph.n
    pairs = n * (n - 1) // 2
    level = pairs - graph.m
    how = f"{counted(n, 'vertex', 'vertices')}, {counted(level, 'level pair')}"
    if not level:
        return graph, how, 0
    if ties == "drop":
        return graph, f"{how} dropped", level
    later = [((1 << n) - (2 << u)) & ~(graph.out[u] | graph.into[u]) for u in range(n)]
    if ties == "order":
        out = tuple(row | more for row, more in zip(graph.out, later, strict=True))
        return Graph(out, graph.labels, graph.name), f"{how} given to the side listed first", level
    named = (f"{graph.labels[u]} and {graph.labels[v]}" for u in range(n) for v in members(later[u]))
    examples = list(islice(named, 3))
    examples += [f"and {level - 3} more"] * (level > 3)
    raise InputError(
        f"not a tournament: {level} of {pairs} pairs {'is' if level == 1 else 'are'} level ({'; '.join(examples)}).\n"
        "Use --ties drop to leave them out, or --ties order to give each to the side listed first."
    )
