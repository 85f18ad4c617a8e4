"""What a solver may say, and the reading of it from a command's output or a function's result.

Vertices keep the solver's own numbers, which start at `Question.first`.
"""

from __future__ import annotations

import numbers
import re
import reprlib
from collections.abc import Callable, Set
from dataclasses import dataclass
from typing import Any, Literal

from tourpack_ilp.graph import Graph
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
    """What one run of the solver is asked. `first` is the number of the first vertex."""

    graph: Graph
    problem: Problem = "cycles"
    k: int | None = None
    first: int = 0


@dataclass(frozen=True)
class Finding:
    """A verdict with its reason. Failures of the same verdict and `kind` count as one fault."""

    verdict: Verdict
    kind: str
    detail: str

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
    if problem == "fas" and all(rows) and _is_ranking(rows, question, sample):
        return _ranked(question, rows[0][0] if len(rows) == 2 else None, rows[-1])
    if word is None and (problem == "decide" or len(rows[0]) != (3 if problem == "kernel" else 1)):
        ranking = f", or a ranking of all {question.graph.n} vertices" if problem == "fas" else ""
        return _unexpected(lines[0], _OPENINGS[problem] + ranking)
    if not all(rows[1:]):
        return _unexpected(lines[rows.index((), 1)], "vertex numbers")
    rest = tuple(rows[1:])
    if word is not None:
        return Decision(word, rest or None)
    if problem != "kernel":
        return Claim(rows[0][0], rest or None)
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


def spelled(row: Row | list[int]) -> str:
    return "(" + " ".join(map(str, row[:12])) + (" …)" if len(row) > 12 else ")")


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
    if shape == [1] and rows[0][0] != question.first:
        return False  # no other number is a ranking
    if rows == [(0,)] and not question.graph.short_cycles:
        return False  # it means the same either way
    if shape == [1] or n == 2:
        return [len(_row(text)) for _, text in _lines(sample())] == [*shape[:-1], 3]
    return True


def _ranked(question: Question, value: int | None, ranking: Row) -> Claim | Finding:
    graph, first = question.graph, question.first
    order = [v - first for v in ranking]
    if sorted(order) != list(range(graph.n)):
        detail = f"{spelled(ranking)} is not a ranking, which names each of {first} to {graph.n - 1 + first} once"
        return Finding("invalid", "ranking", detail + numbering_hint(question, ranking))
    upsets = tuple((u + first, v + first) for u, v in graph.back_arcs(order))
    if value is not None and value != len(upsets):
        hint = " (a ranking starts with the winner)" if value == graph.count_back_arcs(order[::-1]) else ""
        return Finding(
            "invalid", "size", f"answered {value}, but its ranking has {counted(len(upsets), 'upset')}{hint}"
        )
    return Claim(len(upsets), upsets)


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
        return _ranked(question, value, tuple(map(_integer, items)))
    return Claim(len(items) if value is None else value, _witness(items))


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
