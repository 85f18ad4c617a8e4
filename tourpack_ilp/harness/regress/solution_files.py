"""A solution from a file: what a solver may print, in the instance's labels, and with or without its value.

Labels may hold spaces. Between two of them stand spaces, or a comma, a semicolon, a tab or an arrow.
"""

import re
from collections import Counter
from dataclasses import dataclass, field, replace
from fractions import Fraction

from tourpack_ilp.certificate import whole_weights
from tourpack_ilp.corpus.weighing import with_whole_weights
from tourpack_ilp.errors import InputError
from tourpack_ilp.graph import Graph
from tourpack_ilp.harness.regress.process import LOG_LINE
from tourpack_ilp.harness.regress.replies import Claim, Finding, Problem, Question, Row, Witness, ranked
from tourpack_ilp.harness.regress.witnesses import opened, rows_fault, witness_fault

_MARK = r"\s*(?:[,;\t>→]|->)\s*"
_GAP = re.compile(rf"{_MARK}|\s+")
_QUOTED = re.compile(r'"((?:[^"]|"")*)"')
_NUMBER = re.compile(r"-?[0-9]{1,18}(\.[0-9]{0,18})?")


@dataclass(frozen=True)
class Given:
    """A valid solution, with vertices from 0 and weights in whole units.

    `witness` has its cycles or arcs, and is None for a value alone. `order` is there where it was a ranking.
    `labels` has each vertex as the file names it.
    """

    value: int
    witness: Witness | None
    order: Row | None = None
    labels: tuple[str, ...] = field(default=(), compare=False, repr=False)


@dataclass(frozen=True)
class _Line:
    """`row` has the vertices up to `rest`, which is what could not be read as any."""

    number: int
    text: str
    row: Row
    rest: str


def read_solution(text: str, graph: Graph, problem: Problem, weighted: bool = False) -> Given | Finding:
    """The packing, ranking or set of arcs in the text, or else its first fault.

    Where the labels do not fit and the text has only numbers, those count the vertices: from 0, or from 1 if it has
    n and no 0. Raises InputError for a line that can be read in two ways.

    >>> triangle = Graph.from_arcs(3, [(0, 1), (1, 2), (2, 0)], ["New York", "Rome", "Oslo"])
    >>> read_solution("Rome Oslo New York", triangle, "fas")
    Given(value=1, witness=((0, 1),), order=(1, 2, 0))
    >>> read_solution("1\\nRome, New York, Oslo", triangle, "cycles").line
    2
    """
    scale = whole_weights(graph).scale if weighted else 1
    texts = [(number, line.strip()) for number, line in enumerate(text.removeprefix("\ufeff").split("\n"), 1)]
    labels = {label: v for v, label in enumerate(graph.labels)}
    lines = _read_lines([(number, line) for number, line in texts if line], labels)
    if numbers := _numbers(graph, [line.text for line in lines], weighted):
        lines = _read_lines([(line.number, line.text) for line in lines], numbers)
        graph = replace(graph, labels=tuple(numbers))
    question = Question(with_whole_weights(graph) if weighted else graph.described(None), problem, by_label=True)
    head = lines.pop(0) if _starts_with_value(lines, question) else None
    value = None if head is None else Fraction(head.text) * scale
    if head and not lines:
        if value is None or value.denominator > 1:
            return Finding("invalid", "size", f"no solution has the value {head.text}", head.number)
        return Given(int(value), None, labels=graph.labels)
    is_ranking = problem == "fas" and _is_ranking(lines, question, value)
    given = _ranking(lines, question) if is_ranking else _rows(lines, question, scale)
    if head and isinstance(given, Given) and given.value != value:
        worth = given.value // scale if given.value % scale == 0 else given.value / scale
        return Finding("invalid", "size", f"it gives the value {head.text}, but what follows has {worth}", head.number)
    return replace(given, labels=graph.labels) if isinstance(given, Given) else given


def _is_log(line: str) -> bool:
    return bool(LOG_LINE.fullmatch(line.encode(errors="replace") + b"\n"))


def _is_mostly_labels(line: _Line, names: dict[str, int]) -> bool:
    """A line that starts as a log does may start with a vertex `c` or `#1`."""
    words = _GAP.split(line.rest)
    return bool(line.row) and (not line.rest or len(line.row) + sum(w in names for w in words) >= len(words))


def _numbers(graph: Graph, lines: list[str], weighted: bool) -> dict[str, int] | None:
    """The vertex of each number, if these lines go by numbers and the graph's labels are no numbers of its own."""
    rows = [_GAP.split(line) for line in lines]
    if len(rows) > 1 and len(rows[0]) == 1 and len(rows) != graph.n:
        del rows[0]  # the value
    words = {word for row in rows for word in (row[:2] if weighted and len(row) == 3 and len(rows) > 1 else row)}
    has_own_numbers = any(map(str.isdecimal, graph.labels)) and graph.labels != tuple(map(str, range(graph.n)))
    if has_own_numbers or not words or not all(map(str.isdecimal, words)):
        return None
    from_one = str(graph.n) in words and "0" not in words
    return {str(v + from_one): v for v in range(graph.n)}


def _read_lines(texts: list[tuple[int, str]], names: dict[str, int]) -> list[_Line]:
    width = max((len(_GAP.findall(name)) for name in names), default=0) + 1
    lines = (_read_line(number, text, names, width) for number, text in texts)
    return [line for line in lines if not _is_log(line.text) or _is_mostly_labels(line, names)]


def _read_line(number: int, text: str, names: dict[str, int], width: int) -> _Line:
    """`width` is the most words in a label. Where marks stand between the labels, spaces do not part them."""
    gaps = [(gap.start(), gap.end()) for gap in _GAP.finditer(text)] + [(len(text), len(text))]
    index = {start: i for i, start in enumerate([0, *(end for _, end in gaps[:-1])])}
    after = dict(gaps)
    # For each place in the text: where the last label before it starts, its vertex, and how many readings lead there.
    reached: dict[int, tuple[int, int, int]] = {0: (0, 0, 1)}
    for start, i in index.items():
        if start not in reached or start == len(text):
            continue
        steps = [(text[start:end], following) for end, following in gaps[i : i + width]]
        if (quoted := _QUOTED.match(text, start)) and quoted.end() in after:
            steps.append((quoted[1].replace('""', '"'), after[quoted.end()]))
        for name, following in steps:
            if name in names:
                ways = reached[following][2] if following in reached else 0
                reached[following] = start, names[name], min(2, ways + reached[start][2])
    end = place = max(reached)
    if end == len(text) and reached[end][2] > 1:
        cells = [cell.strip('"') for cell in re.split(_MARK, text)]
        if all(cell in names for cell in cells):
            return _Line(number, text, tuple(names[cell] for cell in cells), "")
        raise InputError("these labels can be read in two ways: put commas between them", line=number)
    row = []
    while place:
        place, v, _ = reached[place]
        row.append(v)
    return _Line(number, text, tuple(row[::-1]), text[end:])


def _starts_with_value(lines: list[_Line], question: Question) -> bool:
    """A number alone is the value, unless it starts a ranking with one vertex a line, or is a loop in a packing."""
    if not lines or not _NUMBER.fullmatch(lines[0].text):
        return False
    if lines[0].rest:
        return True
    if question.problem == "fas":
        return len(lines) != question.graph.n or any(len(line.row) != 1 for line in lines)
    return lines[0].row not in question.graph.short_cycles or lines[0].text == str(len(lines) - 1)


def _is_ranking(lines: list[_Line], question: Question, value: Fraction | None) -> bool:
    """All vertices on one line, or one on each. On two vertices a pair is an arc only where the value says so."""
    if len(lines) != 1:
        return bool(lines) and 2 * sum(len(line.row) <= 1 for line in lines) > len(lines)
    row, n = lines[0].row, question.graph.n
    is_the_arc = len(row) >= 2 and question.worth((row[:2],)) == value
    if len(row) == n and not lines[0].rest:
        claim = ranked(question, None, row)
        return isinstance(claim, Claim) and claim.value == value if is_the_arc else len(set(row)) > 1 or n == 1
    return len(row) > 2 + (question.weighted and n > 3)


def _unknown(line: _Line) -> Finding:
    return Finding("invalid", "vertex", f"{_GAP.split(line.rest)[0][:40]!r} is no vertex of the instance", line.number)


def _ranking(lines: list[_Line], question: Question) -> Given | Finding:
    seen: Counter[int] = Counter()
    for line in lines:
        seen.update(line.row)
        if twice := [v for v in line.row if seen[v] > 1]:
            return Finding("invalid", "ranking", f"{question.name(twice[0])} is ranked twice", line.number)
        if line.rest:
            return _unknown(line)
    if missing := [v for v in range(question.graph.n) if v not in seen]:
        return Finding("invalid", "ranking", f"the ranking leaves out {question.spelled(missing)}", lines[-1].number)
    claim = ranked(question, None, tuple(seen))
    return Given(claim.value, claim.witness, tuple(seen)) if isinstance(claim, Claim) else claim


def _rows(lines: list[_Line], question: Question, scale: int) -> Given | Finding:
    lines = [_without_weight(line, question, scale) for line in lines]
    unread = next((i for i, line in enumerate(lines) if line.rest), None)
    witness, numbers = tuple(line.row for line in lines[:unread]), [line.number for line in lines]
    if unread is not None:
        return rows_fault(question, witness, numbers) or _unknown(lines[unread])
    value = question.worth(witness)
    if fault := witness_fault(question, value, witness, numbers):
        return fault
    return Given(value, witness if question.problem == "fas" else tuple(map(opened, witness)))


def _without_weight(line: _Line, question: Question, scale: int) -> _Line:
    """An arc may be followed by its weight."""
    if not question.weighted or len(line.row) + bool(line.rest) != 3:
        return line
    last = line.rest or _GAP.split(line.text)[-1]
    is_weight = _NUMBER.fullmatch(last) and Fraction(last) * scale == question.worth((line.row[:2],))
    return replace(line, row=line.row[:2], rest="") if is_weight else line
