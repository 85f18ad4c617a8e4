"""The lines of a solution as rows of vertices, whether it names them by label or by number.

Labels may hold spaces. Between two of them stand spaces, or a comma, a semicolon, a tab or an arrow.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import takewhile

from tourpack_ilp.errors import InputError
from tourpack_ilp.graph import Graph
from tourpack_ilp.harness.regress.process import LOG_LINE

_MARK = r"\s*(?:[,;\t>→]|->)\s*"
GAP = re.compile(rf"{_MARK}|\s+")
_QUOTED = re.compile(r'"((?:[^"]|"")*)"')
_COUNTED_FROM_ONE = ("preflib", "blt", "pajek", "dl")  # formats that give each vertex both a name and a number


@dataclass(frozen=True)
class Line:
    """`row` has the vertices up to `rest`, which is what could not be read as any."""

    number: int
    text: str
    row: tuple[int, ...]
    rest: str


def text_lines(text: str, graph: Graph, weighted: bool, one_based: bool) -> tuple[list[Line], tuple[str, ...]]:
    """The lines that are no comments, and the name that they have for each vertex."""
    texts = [(number, line.strip()) for number, line in enumerate(text.removeprefix("\ufeff").split("\n"), 1)]
    lines = _read_lines([(number, line) for number, line in texts if line], graph.labels)
    rows = [GAP.split(line.text) for line in lines]
    if rows and len(rows[0]) == 1 and len(rows) != graph.n:
        del rows[0]  # the value
    names = _names(graph, rows, weighted and len(rows) > 1, one_based)
    return lines if names == graph.labels else _read_lines([(line.number, line.text) for line in lines], names), names


def listed_lines(
    rows: Sequence[Sequence[str]], graph: Graph, has_weights: bool, one_based: bool
) -> tuple[list[Line], tuple[str, ...]]:
    """The same for rows that are already cut into words. Each counts as a line."""
    names = _names(graph, rows, has_weights, one_based)
    vertex, lines = {name: v for v, name in enumerate(names)}, []
    for number, words in enumerate(rows, 1):
        row = tuple(vertex[word] for word in takewhile(vertex.__contains__, words))
        lines.append(Line(number, " ".join(words), row, " ".join(word or '""' for word in words[len(row) :])))
    return lines, names


def _names(graph: Graph, rows: Sequence[Sequence[str]], has_weights: bool, one_based: bool) -> tuple[str, ...]:
    """The labels, unless the rows have only numbers and the labels are names, or count from 0 where the rows do not."""
    words = {word for row in rows for word in (row[:2] if has_weights and len(row) == 3 else row)}
    counts_from_zero = set(graph.labels) == set(map(str, range(graph.n)))
    if not words or not all(map(str.isdecimal, words)):
        return graph.labels
    if any(map(str.isdecimal, graph.labels)) and not counts_from_zero:
        return graph.labels
    has_numbers = not counts_from_zero and graph.reading is not None and graph.reading.format in _COUNTED_FROM_ONE
    first = one_based or ("0" not in words and (has_numbers or str(graph.n) in words))
    numbers = map(int, graph.labels) if counts_from_zero else range(graph.n)
    return tuple(str(number + first) for number in numbers)


def _read_lines(texts: list[tuple[int, str]], names: Sequence[str]) -> list[Line]:
    width = max((len(GAP.findall(name)) for name in names), default=0) + 1
    vertex = {name: v for v, name in enumerate(names)}
    lines = (_read_line(number, text, vertex, width) for number, text in texts)
    return [line for line in lines if not _is_comment(line, vertex)]


def _is_comment(line: Line, names: dict[str, int]) -> bool:
    """A line that starts as a log does may start with a vertex `c` or `#1`. It is a row if short, or mostly labels."""
    if not LOG_LINE.fullmatch(line.text.encode(errors="replace") + b"\n"):
        return False
    words = GAP.split(line.rest)
    return not line.row or (len(words) > 2 and len(line.row) + sum(word in names for word in words) < len(words))


def _read_line(number: int, text: str, names: dict[str, int], width: int) -> Line:
    """`width` is the most words in a label. Where marks stand between the labels, spaces do not part them."""
    gaps = [(gap.start(), gap.end()) for gap in GAP.finditer(text)] + [(len(text), len(text))]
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
            return Line(number, text, tuple(names[cell] for cell in cells), "")
        raise InputError("these labels can be read in two ways: put commas between them", line=number)
    row = []
    while place:
        place, v, _ = reached[place]
        row.append(v)
    return Line(number, text, tuple(row[::-1]), text[end:])
