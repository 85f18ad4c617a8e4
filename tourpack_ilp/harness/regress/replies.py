"""What a solver may say, and the reading of it from a command's output or a function's result.

Vertices keep the solver's own numbers, which start at `Question.first`.
"""

from __future__ import annotations

import numbers
import re
import reprlib
from collections.abc import Callable, Sequence, Set
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal

from tourpack_ilp.corpus.weighing import weights_of
from tourpack_ilp.graph import Arc, Graph
from tourpack_ilp.harness.regress.process import LOG_LINE
from tourpack_ilp.words import counted

Problem = Literal["cycles", "triangles", "fas", "decide", "kernel"]
Verdict = Literal["pass", "wrong", "invalid", "crash", "timeout", "inconclusive"]
Row = tuple[int, ...]
Witness = tuple[Row, ...]

WITH_K = ("decide", "kernel")
_INTEGER = re.compile(r"(-?[0-9]{1,18})(\.0*)?")
_WORDS = {"yes": True, "no": False}
_OPENINGS = {
    "cycles": "the value alone",
    "triangles": "the value alone",
    "fas": "the value alone",
    "decide": "yes or no",
    "kernel": "yes, no or n m k",
}
_RESULTS = {
    "cycles": "a value, a witness or the pair of both",
    "triangles": "a value, a witness or the pair of both",
    "fas": "a value, a witness or the pair of both",
    "decide": "True, False, k cycles or the pair of True and those",
    "kernel": "True, False or (n, arcs, k)",
}


@dataclass(frozen=True)
class Question:
    """What one run of the solver is asked. It is about weights where the graph has any.

    `first` is the number of the first vertex, and messages give labels instead if `by_label`. With `triangles`, a k
    counts only those. `format` is that of the solver's input.
    """

    graph: Graph
    problem: Problem = "cycles"
    k: int | None = None
    first: int = 0
    triangles: bool = False
    format: str = ""
    by_label: bool = False

    @property
    def weighted(self) -> bool:
        return self.graph.weights is not None

    @property
    def noun(self) -> str:
        """What a row of the witness is."""
        return (
            "arc" if self.problem == "fas" else "triangle" if self.triangles or self.problem == "triangles" else "cycle"
        )

    @cached_property
    def weights(self) -> dict[Arc, int]:
        """Each arc in the solver's numbers, with its weight or 1."""
        return {(u + self.first, v + self.first): weight for (u, v), weight in weights_of(self.graph).items()}

    def worth(self, witness: Witness) -> int:
        """How many rows it has, or what its arcs weigh."""
        if not self.weighted:
            return len(witness)
        return sum(self.weights.get((row[0], row[1]), 0) for row in witness if len(row) == 2)

    def name(self, v: int) -> str:
        return self.graph.labels[v - self.first] if self.by_label else str(v)

    def spelled(self, row: Sequence[int]) -> str:
        names = list(map(self.name, row[:12]))
        gap = ", " if any(" " in name for name in names) else " "
        return "(" + gap.join(names) + (" …)" if len(row) > 12 else ")")


@dataclass(frozen=True)
class Finding:
    """A verdict with its reason. Failures of the same verdict and `kind` count as one fault.

    `line` is the first wrong line of a file, where one line is at fault.
    """

    verdict: Verdict
    kind: str
    detail: str
    line: int | None = None

    @property
    def failed(self) -> bool:
        return self.verdict not in ("pass", "inconclusive")


@dataclass(frozen=True)
class Claim:
    """A solver's value, with its cycles or arcs where it gave any. A ranking has become its upsets."""

    value: int
    witness: Witness | None


@dataclass(frozen=True)
class Decision:
    """Yes or no, with the cycles where it gave any."""

    yes: bool
    witness: Witness | None = None


@dataclass(frozen=True)
class Reduced:
    """The instance that a kernel hands back, unchecked."""

    n: int
    arcs: Witness
    k: int


Reply = Claim | Decision | Reduced | Finding


def parse_output(output: bytes, question: Question | None = None, sample: Callable[[], bytes] = bytes) -> Reply:
    """An opening line, then one line of vertex numbers for each cycle or arc, or one for a ranking.

    On one or two vertices a ranking can look like a value or an arc. Only then is `sample` called, for the solver's
    output on three vertices, where the forms differ.
    """
    question = question or Question(Graph(()))
    problem, lines = question.problem, _lines(output)
    if not lines:
        return Finding("invalid", "silent", "printed nothing")
    word = _WORDS.get(lines[0][1].lower()) if problem in WITH_K else None
    rows = [_row(text) for _, text in lines]
    if question.format == "preflib" and problem == "fas":
        return _of_an_election(lines, question)
    if problem == "fas" and all(rows) and _is_ranking(rows, question, sample):
        claim = ranked(question, rows[0][0] if len(rows) == 2 else None, rows[-1])
        # On three vertices, an arc with its weight looks like a ranking.
        if isinstance(claim, Claim) or len(rows) == 1 or without_weight(question, rows[1]) == rows[1]:
            return claim
    if word is None and (problem == "decide" or len(rows[0]) != (3 if problem == "kernel" else 1)):
        ranking = f", or a ranking of all {question.graph.n} vertices" if problem == "fas" else ""
        return _unexpected(lines[0], _OPENINGS[problem] + ranking)
    if not all(rows[1:]):
        return _unexpected(lines[rows.index((), 1)], "vertex numbers")
    rest = tuple(rows[1:])
    if word is not None:
        return Decision(word, rest or None)
    if problem != "kernel":
        return Claim(as_cost(question, rows[0][0]), tuple(without_weight(question, row) for row in rest) or None)
    n, m, k = rows[0]
    if m != len(rest):
        return Finding("invalid", "size", f"announced {counted(m, 'arc')}, but listed {len(rest)}")
    return Reduced(n, rest, k)


def parse_result(result: Any, question: Question) -> Reply:
    try:
        return (_decision if question.problem in WITH_K else _claim)(result, question)
    except (TypeError, ValueError, OverflowError):
        return _unreadable(f"returned {reprlib.repr(result)}, which is not {_RESULTS[question.problem]}")


def arc_count(graph: Graph) -> int:
    """The m of the protocol, which counts the arcs of loops and 2-cycles too."""
    return graph.m + sum(map(len, graph.short_cycles))


def without_weight(question: Question, row: Row) -> Row:
    """An arc may be given back as it came, with its weight."""
    is_triple = question.weighted and len(row) == 3 and question.weights.get((row[0], row[1])) == row[2]
    return row[:2] if is_triple else row


def as_cost(question: Question, value: int) -> int:
    """A linear ordering solver counts the weight that goes with its ranking, which is the larger half."""
    if question.format != "lolib" or question.problem != "fas":
        return value
    total = sum(question.weights.values())
    return total - value if total < 2 * value <= 2 * total else value


def _of_an_election(lines: list[tuple[int, str]], question: Question) -> Claim | Finding:
    """Kemeny scores are counted in several ways, so only the ranking is judged."""
    ranking = _row(re.sub("[,>]", " ", lines[-1][1]))
    if len(lines) > 2 or len(ranking) != question.graph.n:
        return _unexpected(lines[-1], f"a ranking of all {question.graph.n} alternatives, after a score or alone")
    return ranked(question, None, ranking)


def _lines(output: bytes) -> list[tuple[int, str]]:
    """The lines that are neither blank nor logs, with their numbers."""
    kept = LOG_LINE.sub(b"\n", output.removeprefix(b"\xef\xbb\xbf") + b"\n").decode(errors="replace")
    return [(number, line.strip()) for number, line in enumerate(kept.split("\n"), start=1) if line.strip()]


def _row(line: str) -> Row:
    """Empty unless the line is all whole numbers."""
    matches = [_INTEGER.fullmatch(word) for word in line.split()]
    return tuple(int(match[1]) for match in matches if match) if all(matches) else ()


def _is_ranking(rows: list[Row], question: Question, sample: Callable[[], bytes]) -> bool:
    n, shape = question.graph.n, [len(row) for row in rows]
    if shape not in ([n], [1, n]):
        return False
    if shape == [1] and rows[0][0] != question.first and (question.format, rows[0][0]) != ("lolib", 1):
        return False  # no other number is a ranking
    if rows == [(0,)] and not question.graph.short_cycles:
        return False  # it means the same either way
    if shape == [1] or n == 2:
        return [len(_row(text)) for _, text in _lines(sample())] == [*shape[:-1], 3]
    return True


def ranked(question: Question, value: int | None, ranking: Row) -> Claim | Finding:
    """The claim that a ranking makes, if it is one and costs `value`."""
    graph, first = question.graph, question.first
    from_one = question.format == "lolib" and 0 not in ranking  # that format has no numbers to go by
    order = [v - (1 if from_one else first) for v in ranking]
    if sorted(order) != list(range(graph.n)):
        each = f"each of {first} to {graph.n - 1 + first}"
        detail = f"{question.spelled(ranking)} is not a ranking, which names {each} once"
        return Finding("invalid", "ranking", detail + numbering_hint(question, ranking))
    upsets, backwards = (tuple((u + first, v + first) for u, v in graph.back_arcs(way)) for way in (order, order[::-1]))
    cost = question.worth(upsets)
    if value is not None and as_cost(question, value) != cost and value != cost:
        hint = " (a ranking starts with the winner)" if value == question.worth(backwards) else ""
        has = f"upsets that weigh {cost}" if question.weighted else counted(cost, "upset")
        return Finding("invalid", "size", f"answered {value}, but its ranking has {has}{hint}")
    return Claim(cost, upsets)


def numbering_hint(question: Question, row: Row) -> str:
    from_one = question.first == 0 and question.graph.n in row and 0 not in row
    return " (--one-based numbers them from 1)" if from_one else ""


def _claim(result: Any, question: Question) -> Claim | Finding:
    if _is_number(result):
        return Claim(_integer(result), None)
    value = None
    if isinstance(result, tuple) and len(result) == 2 and _is_number(result[0]) and not _is_number(result[1]):
        value, result = _integer(result[0]), result[1]
        if result is None:
            return Claim(value, None)
    items = _items(result)
    if question.problem == "fas" and items and all(map(_is_number, items)) and not isinstance(result, Set):
        return ranked(question, value, tuple(map(_integer, items)))
    witness = tuple(without_weight(question, row) for row in _witness(items))
    return Claim(question.worth(witness) if value is None else value, witness)


def _decision(result: Any, question: Question) -> Decision | Reduced:
    if (yes := _truth(result)) is not None:
        return Decision(yes)
    if isinstance(result, tuple) and len(result) == 2 and (yes := _truth(result[0])) is not None:
        witness = None if result[1] is None else _witness(result[1])
        return Decision(yes, witness if yes else witness or None)
    if question.problem == "decide":
        return Decision(True, _witness(result))
    n, arcs, k = _items(result)
    return Reduced(_integer(n), _witness(arcs), _integer(k))


def _truth(result: Any) -> bool | None:
    if isinstance(result, str):
        return _WORDS.get(result.lower())
    is_numpy_bool = getattr(result, "shape", None) == () and result.dtype == bool
    return bool(result) if isinstance(result, bool) or is_numpy_bool else None


def _items(result: Any) -> list[Any]:
    if isinstance(result, str | bytes | dict):
        raise TypeError
    return list(result)


def _witness(rows: Any) -> Witness:
    return tuple(tuple(map(_integer, row)) for row in _items(rows))


def _is_number(result: Any) -> bool:
    return isinstance(result, numbers.Real)


def _integer(number: Any) -> int:
    if isinstance(number, bool) or int(number) != number:
        raise ValueError
    return int(number)


def _unexpected(line: tuple[int, str], wanted: str) -> Finding:
    return _unreadable(f"line {line[0]} of the output should be {wanted}, but is {line[1][:40]!a}")


def _unreadable(detail: str) -> Finding:
    return Finding("invalid", "unreadable", detail)
