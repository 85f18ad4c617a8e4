"""The verdict on whether there are k arc-disjoint cycles or triangles, for the problems `decide` and `kernel`."""

from collections.abc import Callable

from tourpack_ilp.corpus.families import numbered
from tourpack_ilp.corpus.generators import LARGEST
from tourpack_ilp.errors import SolverError
from tourpack_ilp.graph import Graph
from tourpack_ilp.harness.regress.oracle import Answer, describe, symbol
from tourpack_ilp.harness.regress.replies import Decision, Finding, Question, Reduced
from tourpack_ilp.harness.regress.witnesses import rows_fault
from tourpack_ilp.results import Bounds
from tourpack_ilp.words import counted


def assess_decision(question: Question, k: int, answer: Answer, decision: Decision) -> Finding:
    """The bounds must settle the answer at k."""
    word, known = "yes" if decision.yes else "no", describe(answer, question)
    said = f"at k = {k} answered {word}"
    if (cycles := decision.witness) is not None:
        if not decision.yes:
            return Finding("invalid", "size", f"{said}, but went on to list {counted(len(cycles), question.noun)}")
        if fault := rows_fault(question, cycles):
            return Finding("invalid", fault.kind, f"{said}, but {fault.detail}")
        if len(cycles) < k:
            return Finding("invalid", "size", f"{said}, but listed {counted(len(cycles), question.noun)}")
        if len(cycles) > answer.bounds.upper:
            name = question.graph.name
            raise SolverError(
                f"{name}: the solver's {len(cycles)} {question.noun}s are valid and refute tourpack's {known}"
            )
    if answer.bounds.reaches(k) != word:
        return Finding("wrong", word, f"{said}, but {known}")
    return Finding("pass", "", f"{said}, and {known}")


def assess_kernel(
    question: Question, k: int, answer: Answer, kernel: Reduced, prove: Callable[[Graph, int], Bounds]
) -> Finding:
    """`prove` gives certified bounds on ν or ν₃ that, time allowing, settle whether it reaches a given k."""
    said = f"at k = {k} gave a kernel of {counted(kernel.n, 'vertex', 'vertices')} with k = {kernel.k}"
    digraph = bool(question.graph.short_cycles)
    if fault := _kernel_fault(question, kernel, digraph):
        return Finding("invalid", "kernel", f"{said}, {fault}")
    number = {v: i for i, v in enumerate(sorted({v for arc in kernel.arcs for v in arc}))}
    if len(number) > max(LARGEST, question.graph.n):
        return Finding("inconclusive", "", f"{said}, which is too large for us")
    graph = Graph.from_arcs(len(number), ((number[u], number[v]) for u, v in kernel.arcs), digraph=digraph)
    bounds = answer.bounds if graph == numbered(question.graph) else prove(graph, kernel.k)
    word, known = bounds.reaches(kernel.k), describe(answer, question)
    if word == "unknown":
        return Finding("inconclusive", "", f"{said}, and all we know of its {symbol(question)} is {bounds}")
    if word != answer.bounds.reaches(k):
        return Finding("wrong", f"kernel {word}", f"{said}, whose answer is {word}, but the input has {known}")
    return Finding("pass", "", f"{said}, whose answer is {word}, and the input has {known}")


def _kernel_fault(question: Question, kernel: Reduced, digraph: bool) -> str | None:
    """Only the kernel of a `digraph` may have loops and 2-cycles."""
    if kernel.n < 0:
        return "which is no number of vertices"
    first = question.first
    pairs = set()
    for arc in kernel.arcs:
        if len(arc) != 2 or (arc[0] == arc[1] and not digraph):
            return f"in which {question.spelled(arc)} is not an arc between two vertices"
        if not all(0 <= v - first < kernel.n for v in arc):
            return f"in which {question.spelled(arc)} leaves the vertices {first} to {kernel.n - 1 + first}"
        if (pair := arc if digraph else frozenset(arc)) in pairs:
            return f"in which two arcs join {arc[0]} and {arc[1]}"
        pairs.add(pair)
    return None
