"""Loops and 2-cycles. --digraph keeps them. Without it a file of arcs may have none, and games go by majority."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import chain

from tourpack_ilp.formats.parsed import Kind, Parsed
from tourpack_ilp.formats.questions import AS_DIGRAPH
from tourpack_ilp.formats.records import ReadOptions, shown
from tourpack_ilp.formats.text.findings import Findings
from tourpack_ilp.graph import Graph, members


def refuse_or_note(source: Findings, parsed: Parsed, options: ReadOptions) -> None:
    if options.digraph:
        if parsed.kind is Kind.LISTS:
            source.note(None, "lists have no arcs of their own, so with --digraph too each pair goes to the majority")
        return
    if parsed.kind is not Kind.ARCS:
        for u, _, line, _ in parsed.short_cycles[:1]:
            more = len(parsed.short_cycles) - 1
            rest = f", with {more} more like this. Use --digraph if they are loops." * bool(more)
            source.note(line, f"{shown(parsed.labels[u])} plays itself: left out{rest}")
        return
    for u, v, line, earlier_line in parsed.short_cycles:
        tail, head = shown(parsed.labels[u]), shown(parsed.labels[v])
        if u == v:
            source.fault(line, f"{tail} plays itself, which makes a loop", *parsed.as_games, AS_DIGRAPH)
        elif not options.weighted:
            opposite = f"{head} → {tail}" + f" (line {earlier_line})" * bool(earlier_line)
            source.fault(
                line, f"both directions are given, {tail} → {head} and {opposite}", *parsed.as_games, AS_DIGRAPH
            )


def has_split_pair(parsed: Parsed) -> bool:
    """Whether two sides are level for having beaten each other, which would be a 2-cycle in a digraph."""
    if parsed.kind is not Kind.GAMES or not parsed.weights:
        return False
    return any(w > 0 and not (parsed.out[u] >> v | parsed.out[v] >> u) & 1 for u, v, w in parsed.weights.entries())


def digraph_of(parsed: Parsed, name: str) -> Graph:
    """The graph with an arc u → v wherever u beat v at all. In a file of arcs, one of weight 0 is an arc too."""
    weights = parsed.weights and replace(parsed.weights, loops=True)
    if weights and not isinstance(weights.table, Mapping):
        graph = Graph.from_matrix(weights.table > 0, parsed.labels, name, digraph=True)
        is_plain = bool(((weights.table == 0) | (weights.table == 1)).all())
    else:
        table = weights.table if weights and isinstance(weights.table, Mapping) else {}
        given = [(u, v, w) for u, row in table.items() for v, w in row.items() if w > 0 or parsed.kind is Kind.ARCS]
        majority = ((u, v) for u, row in enumerate(parsed.out) for v in members(row))
        arcs = chain(majority, (entry[:2] for entry in given))
        graph = Graph.from_arcs(len(parsed.labels), arcs, parsed.labels, name, digraph=True)
        is_plain = all(w == 1 for *_, w in given)
    return graph.described(None if is_plain and not (weights and weights.refusal) else weights)
