"""Faults in the cycles and arcs that a solver lists. They are named in the solver's own numbering."""

from collections.abc import Sequence

from tourpack_ilp.graph import Arc, Graph, cycle_arcs
from tourpack_ilp.harness.regress.replies import Finding, Question, Row, Witness, numbering_hint
from tourpack_ilp.words import counted


def witness_fault(question: Question, value: int, witness: Witness, lines: Sequence[int] = ()) -> Finding | None:
    """Why these are not `value` arc-disjoint cycles, or a feedback arc set of that size or weight."""
    if fault := rows_fault(question, witness, lines):
        return fault
    if (worth := question.worth(witness)) != value:
        listed = f"arcs that weigh {worth}" if question.weighted else counted(worth, question.noun)
        return Finding("invalid", "size", f"answered {value}, but listed {listed}")
    first = question.first
    if question.problem == "fas" and (
        cycle := _some_cycle(question.graph.without((u - first, v - first) for u, v in witness))
    ):
        left = question.spelled([v + first for v in cycle])
        return Finding("invalid", "cycle left", f"without its arcs the cycle {left} remains")
    return None


def rows_fault(question: Question, witness: Witness, lines: Sequence[int] = ()) -> Finding | None:
    """Why these are not arc-disjoint cycles of the graph, or different arcs of it. `lines` has the line of each."""
    short = {arc for cycle in question.graph.short_cycles for arc in cycle_arcs(cycle)}
    used: set[Arc] = set()
    for i, row in enumerate(witness):
        if fault := _row_fault(question, row, short, used):
            return Finding("invalid", *fault, lines[i] if lines else None)
    return None


def _row_fault(question: Question, row: Row, short: set[Arc], used: set[Arc]) -> tuple[str, str] | None:
    """The kind and detail of a fault in one cycle or arc. Adds the row's arcs to `used`.

    `short` has the arcs of the graph's loops and 2-cycles.
    """
    graph, first, spelled = question.graph, question.first, question.spelled
    if question.problem == "fas" and question.weighted and len(row) == 3:
        return "shape", f"{spelled(row)} is not one arc, nor an arc with its weight"
    if outside := [v for v in row if not 0 <= v - first < graph.n]:
        span = f"{first} to {graph.n - 1 + first}{numbering_hint(question, row)}"
        return "vertex", f"{spelled(row)} names the vertex {outside[0]}, but they run from {span}"
    if question.problem == "fas":
        if len(row) != 2:
            return "shape", f"{spelled(row)} is not one arc"
        arcs = [(row[0], row[1])]
    else:
        cycle = opened(row)
        if question.noun == "triangle" and len(cycle) != 3:
            return "shape", f"{spelled(row)} is not a triangle"
        if len(set(cycle)) < max(len(cycle), 1 if graph.short_cycles else 3):
            size = "" if graph.short_cycles else "three or more "
            return "shape", f"{spelled(row)} is not a cycle of {size}different vertices"
        arcs = cycle_arcs(cycle)
    for u, v in arcs:
        if not graph.has_arc(u - first, v - first) and (u - first, v - first) not in short:
            return "no arc", f"{spelled(row)} uses {question.name(u)}→{question.name(v)}, which is not an arc"
        if (u, v) in used:
            return "shared arc", f"the arc {question.name(u)}→{question.name(v)} is used twice"
        used.add((u, v))
    return None


def opened(cycle: Row) -> Row:
    """A cycle may repeat its first vertex at its end."""
    return cycle[:-1] if len(cycle) > 1 and cycle[0] == cycle[-1] else cycle


def _some_cycle(graph: Graph) -> list[int]:
    if graph.short_cycles:
        return list(graph.short_cycles[0])
    inside = sum(1 << v for v in max(graph.strong_components(), key=len, default=[]))
    if inside.bit_count() < 2:
        return []
    steps: dict[int, int] = {}
    v = inside.bit_length() - 1
    while v not in steps:
        steps[v] = len(steps)
        v = (graph.out[v] & inside).bit_length() - 1
    return list(steps)[steps[v] :]
