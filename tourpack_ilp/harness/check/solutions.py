"""Whether a solution holds. It has the forms that a solver may print for `regress`, with or without its value."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction

from tourpack_ilp.api import number_in_units
from tourpack_ilp.certificate import whole_weights
from tourpack_ilp.corpus.weighing import with_whole_weights
from tourpack_ilp.graph import Graph
from tourpack_ilp.harness.check.lines import GAP, Line, listed_lines, text_lines
from tourpack_ilp.harness.regress.replies import Finding, Problem, Question, Row, Witness, as_cost
from tourpack_ilp.harness.regress.witnesses import opened, rows_fault, witness_fault

_NUMBER = re.compile(r"-?[0-9]{1,18}(\.[0-9]{0,20})?")
_ROUNDING = Fraction(1, 1000)  # of a whole unit of weight: more than a sum of doubles is off


@dataclass(frozen=True)
class Listed:
    """A solution that came as a list, and so leaves no doubt about its shape. A ranking is one row."""

    rows: Sequence[Sequence[str]]
    is_ranking: bool = False
    value: str | None = None


@dataclass(frozen=True)
class Given:
    """A valid solution, with vertices from 0 and weights in whole units.

    It has a `witness` of cycles or arcs, or an `order`, or neither if it is a value alone.
    """

    value: int
    witness: Witness | None = None
    order: Row | None = None


@dataclass(frozen=True)
class Read:
    """The `question` has each vertex under the name that the solution has for it."""

    question: Question = field(repr=False)
    given: Given | Finding


def read_solution(
    solution: str | Listed, graph: Graph, problem: Problem, weighted: bool = False, one_based: bool = False
) -> Read:
    """The packing, ranking or set of arcs, or else its first fault. Raises InputError for a line with two readings.

    >>> triangle = Graph.from_arcs(3, [(0, 1), (1, 2), (2, 0)], ["New York", "Rome", "Oslo"])
    >>> read_solution("Rome Oslo New York", triangle, "fas").given
    Given(value=1, witness=None, order=(1, 2, 0))
    >>> read_solution("1\\nRome, New York, Oslo", triangle, "cycles").given.line
    2
    """
    if isinstance(solution, Listed):
        lines, names = listed_lines(solution.rows, graph, weighted and not solution.is_ranking, one_based)
    else:
        lines, names = text_lines(solution, graph, weighted, one_based)
    named = graph if names == graph.labels else replace(graph, labels=names)
    scale = whole_weights(graph).scale if weighted else 1
    is_lolib = weighted and graph.reading is not None and "lolib" in graph.reading.options
    posed = with_whole_weights(named) if weighted else named.described(None)
    question = Question(posed, problem, format="lolib" if is_lolib else "", by_label=True)
    if isinstance(solution, Listed):
        head = None if solution.value is None else Line(0, solution.value, (), solution.value)
        is_ranking = solution.is_ranking
    else:
        head = lines.pop(0) if _starts_with_value(lines, question) else None
        value = _value(head, scale) if head else None
        if head and not lines:
            nothing = Finding("invalid", "size", f"no solution has the value {head.text}", head.number)
            return Read(question, nothing if value is None else Given(as_cost(question, value)))
        is_ranking = problem == "fas" and _is_ranking(lines, question, value, scale)
    given = _ranking(lines, question) if is_ranking else _rows(lines, question, scale)
    if head and isinstance(given, Given) and not _is_worth(question, _value(head, scale), given):
        detail = f"it gives the value {head.text}, but what follows has {number_in_units(given.value, scale)}"
        return Read(question, Finding("invalid", "size", detail, head.number or None))
    return Read(question, given)


def cost(question: Question, order: Sequence[int]) -> int:
    """The upsets of a ranking, or their weight. They are not listed, since a poor ranking has millions."""
    if not question.weighted:
        return question.graph.count_back_arcs(order)
    place = {v: i for i, v in enumerate(order)}
    return sum(weight for (u, v), weight in question.weights.items() if place[u] >= place[v])


def _value(head: Line, scale: int) -> int | None:
    """In whole units, or None if it is not a number of them."""
    if not _NUMBER.fullmatch(head.text):
        return None
    units = Fraction(head.text) * scale
    return round(units) if abs(units - round(units)) < _ROUNDING else None


def _is_worth(question: Question, value: int | None, given: Given) -> bool:
    return value is not None and given.value in (value, as_cost(question, value))


def _starts_with_value(lines: list[Line], question: Question) -> bool:
    """A number alone is the value, unless it starts a ranking with one vertex a line, or is a loop in a packing."""
    if not lines or not _NUMBER.fullmatch(lines[0].text):
        return False
    if lines[0].rest:
        return True
    if question.problem == "fas":
        return len(lines) != question.graph.n or any(len(line.row) != 1 for line in lines)
    return lines[0].row not in question.graph.short_cycles or lines[0].text == str(len(lines) - 1)


def _is_ranking(lines: list[Line], question: Question, value: int | None, scale: int) -> bool:
    """All vertices on one line, or one on each. On two vertices a pair is an arc only where the value says so."""
    if len(lines) != 1:
        return bool(lines) and 2 * sum(len(line.row) <= 1 for line in lines) > len(lines)
    row, n = lines[0].row, question.graph.n
    if len(set(row)) == len(row) == n and not lines[0].rest:
        is_the_arc = n >= 2 and question.worth((row[:2],)) == value
        return cost(question, row) == value or not is_the_arc
    return len(_without_weight(lines[0], question, scale).row) > 2 + (question.weighted and n > 3)


def _unknown(line: Line) -> Finding:
    return Finding("invalid", "vertex", f"{GAP.split(line.rest)[0][:40]!r} is no vertex of the instance", line.number)


def _ranking(lines: list[Line], question: Question) -> Given | Finding:
    seen: Counter[int] = Counter()
    for line in lines:
        seen.update(line.row)
        if twice := [v for v in line.row if seen[v] > 1]:
            return Finding("invalid", "ranking", f"{question.name(twice[0])} is ranked twice", line.number)
        if line.rest:
            return _unknown(line)
    if missing := [v for v in range(question.graph.n) if v not in seen]:
        return Finding("invalid", "ranking", f"the ranking leaves out {question.spelled(missing)}", lines[-1].number)
    return Given(cost(question, tuple(seen)), order=tuple(seen))


def _rows(lines: list[Line], question: Question, scale: int) -> Given | Finding:
    lines = [_without_weight(line, question, scale) for line in lines]
    unread = next((i for i, line in enumerate(lines) if line.rest), None)
    witness, numbers = tuple(line.row for line in lines[:unread]), [line.number for line in lines]
    if unread is not None:
        return rows_fault(question, witness, numbers) or _unknown(lines[unread])
    value = question.worth(witness)
    if fault := witness_fault(question, value, witness, numbers):
        return fault
    return Given(value, witness if question.problem == "fas" else tuple(map(opened, witness)))


def _without_weight(line: Line, question: Question, scale: int) -> Line:
    """An arc may be followed by its weight."""
    if not question.weighted or len(line.row) + bool(line.rest) != 3:
        return line
    last = line.rest or GAP.split(line.text)[-1]
    is_weight = _NUMBER.fullmatch(last) and Fraction(last) * scale == question.worth((line.row[:2],))
    return replace(line, row=line.row[:2], rest="") if is_weight else line
