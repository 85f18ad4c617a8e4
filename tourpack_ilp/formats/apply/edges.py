"""Edge lists: one arc a line, from the winner to the loser, perhaps after the counts n and m."""

import re
from array import array
from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import dropwhile

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.arcs import Arcs, as_games, check_count
from tourpack_ilp.formats.grid.rows import Grid, Row, filled, words
from tourpack_ilp.formats.grid.table import Table
from tourpack_ilp.formats.layouts import Layout
from tourpack_ilp.formats.majority import Count
from tourpack_ilp.formats.parsed import Parsed
from tourpack_ilp.formats.questions import Offer, quoted
from tourpack_ilp.formats.records import ReadOptions, shown
from tourpack_ilp.formats.sizes import check_vertices, is_whole, whole
from tourpack_ilp.formats.text.cells import why_unsure
from tourpack_ilp.formats.text.escapes import mark, unescape
from tourpack_ilp.formats.text.names import Names, declared
from tourpack_ilp.formats.text.numbers import MISSING, amount, is_infinite, is_number
from tourpack_ilp.formats.text.source import Source

ARROWS = ("->", "→", ">", "beats", "beat")
WITHOUT_MARKS = "write one arc a line, or a matrix, without brackets and colons"
_PUNCTUATED = re.compile(r"[(\[][^)\]]*|.+:")  # a piece of `(0, 1)`, `[1,] 0 1` or `0: 1`
Entry = tuple[int, str, str, Count | None]  # line, tail, head and weight. A head of "" only names the tail.


def arc_cells(cells: list[str]) -> list[str] | None:
    """Tail, head and perhaps a weight, if that is what the row holds."""
    cells = filled(cells)
    if len(cells) == 3 and cells[1] in ARROWS:
        return cells[::2]
    if len(cells) == 3 and cells[2].startswith("{"):  # networkx writes the attributes
        return cells[:2] + re.findall(r"'weight': ([^,}]+)", cells[2])
    return cells if len(cells) == 2 or (len(cells) == 3 and (is_number(cells[2]) or is_infinite(cells[2]))) else None


def entries_in(grid: Grid, start: int) -> Iterator[Entry]:
    """The arcs after the line `start`."""
    for line, cells in dropwhile(lambda row: row[0] <= start, grid.rows()):
        if len(cells) == 3 and all(cells) and cells[2].lower() in MISSING and not is_infinite(cells[2]):
            yield line, cells[0], cells[1], None
            continue
        arc = cells if len(cells) == 2 and all(cells) else arc_cells(cells)
        if not arc or (grid.separator in ",;" and not cells[cells.index(arc[0]) + 1]):  # `a,,3` lacks its head
            raise not_an_arc(cells, line)
        yield line, arc[0], arc[1], amount(arc[2].replace(",", "."), line) if len(arc) == 3 else 1


def read(source: Source, grid: Grid, table: Table, layout: Layout, options: ReadOptions) -> Parsed:
    if layout.format == "pairs":
        how = f"an edge list{grid.where} (winner, then loser)"
        return of_entries(source, entries_in(grid, table.line), options, how)
    lines, (n, *stated) = counts_in_head([row for row in grid.head if row[0] > table.line])
    seen, count = survey(grid, lines[-1])
    if lines[1:] and n == count != stated[0] == len(seen):  # m comes first
        n, stated = len(seen), [count]
    check_count(source, lines[-1], stated[0] if stated else count, count)
    numbers = {name: int(name) for name in seen if is_whole(name)}
    base = 1 if check_vertices(n, lines[0]) in numbers.values() and 0 not in numbers.values() else 0
    strays = [name for name in seen if not base <= numbers.get(name, -1) < n + base]
    how = f"an edge list{grid.where} with an `n m` line"
    if strays and len(seen) == n and (len(strays) > 1 or not numbers):
        return of_entries(source, entries_in(grid, lines[-1]), options, how, "nm")
    if strays and not numbers:
        raise InputError(f"the header gives {n} vertices, but the file has {len(seen)}", line=lines[0])
    if strays:
        cause = f"the header gives {n} vertices, {base} to {n + base - 1}, and {shown(strays[0])} is not one of them"
        raise InputError(cause, line=seen[strays[0]])
    written = {number: name for name, number in numbers.items()}
    labels = [written.get(v, str(v)) for v in range(base, n + base)]
    offer = as_games("--format nm --count games") if base or lines[1:] or not stated else as_games()
    arcs = Arcs(source, labels, offer, weighted=options.weighted)
    for line, tail, head, weight in entries_in(grid, lines[-1]):
        arcs.add(numbers[tail] - base, numbers[head] - base, line, weight)
    return arcs.parsed(f"{how}, numbered from {base}", "nm")


def counts_in_head(rows: list[Row]) -> tuple[list[int], list[int]]:
    """The lines of `n m`, of n alone, or of n and then m, and those counts."""
    are_two = len(rows) > 1 and all(len(filled(cells)) == 1 and is_whole(filled(cells)[0]) for _, cells in rows[:2])
    rows = rows[: 1 + are_two] or [(1, [" "])]
    counts = [whole(cell, "a count", line) for line, cells in rows for cell in filled(cells)]
    if len(counts) > 2:
        raise InputError(f"expected the line `n m` and found {shown(' '.join(rows[0][1]))}", line=rows[0][0])
    return [line for line, _ in rows], counts


def of_entries(
    source: Source, entries: Iterable[Entry], options: ReadOptions, how: str, format: str = "edges"
) -> Parsed:
    """The graph of a file that only mentions its vertices."""
    mentions: dict[str, int] = {}
    shared: dict[str, str] = {}  # one copy of each name
    lines, firsts, seconds, amounts = array("q"), [], [], []
    for line, tail, head, weight in entries:
        if tail not in shared or head not in shared:
            for name in filled([tail, head]):
                mentions.setdefault(shared.setdefault(name, name), line)
            check_vertices(len(mentions), line)
        if head:
            lines.append(line)
            firsts.append(shared[tail])
            seconds.append(shared[head])
            amounts.append(weight)
    names = Names(source, options.case, mentions, zip(firsts, seconds, strict=True))
    vertex = {name: names.vertex(name, line) for name, line in mentions.items()}
    tails, heads = ({vertex[name] for name in set(ends)} for ends in (firsts, seconds))
    labels, weights = names.labels, {weight for weight in set(amounts) if weight is not None}
    if not tails & heads and all(_PUNCTUATED.fullmatch(labels[v]) for v in tails) and tails:
        raise InputError(f"{shown(labels[0])} is no name: {WITHOUT_MARKS}", line=lines[0])
    if len(tails) > 2 and not tails & heads:
        source.note(None, "no name is in both columns, so there is no cycle: are they really winners and losers?")
    if any(set(labels) == set(map(str, range(base, len(labels) + base))) for base in (0, 1)):
        labels = sorted(labels, key=int)
    place = {label: v for v, label in enumerate(labels)}
    moved = {name: place[names.labels[v]] for name, v in vertex.items()}
    offers = [as_games()] if weights <= {1} else offers_for(weights, "1", "2", "3")
    arcs = Arcs(source, labels, *offers * (format == "edges"), weighted=options.weighted)
    for line, tail, head, weight in zip(lines, firsts, seconds, amounts, strict=True):
        arcs.add(moved[tail], moved[head], line, weight)
    return arcs.parsed(how, format)


def survey(grid: Grid, start: int) -> tuple[dict[str, int], int]:
    """The names, each with its first line, and the number of arcs."""
    seen: dict[str, int] = {}
    count = 0
    for line, tail, head, _ in entries_in(grid, start):
        seen.setdefault(tail, line)
        seen.setdefault(head, line)
        check_vertices(len(seen), line)
        count += 1
    return seen, count


def not_an_arc(cells: list[str], line: int) -> InputError:
    if cause := "".join(filled(list(map(why_unsure, cells)))[:1]):
        return InputError(cause, line=line)
    return InputError(f"expected two names and perhaps a weight, and found {shown(' '.join(cells))}", line=line)


def read_own(source: Source, options: ReadOptions) -> Parsed:
    """The list that we write, whose comments declare the vertices and count the arcs. Version 2 has weights."""
    sizes = re.search(r"(\d{1,18}) vertices, (\d{1,18}) arcs", source.head[:200])
    if not sizes:
        raise InputError("the first line does not give the numbers of vertices and arcs", line=1)
    check_vertices(int(sizes[1]), 1)
    vertices = (
        (line, text.strip()) for line, text in enumerate(source.lines(), 1) if text.lstrip().startswith("# vertex ")
    )
    labels = declared(source, ((line, unescape("".join(words(text[9:])))) for line, text in vertices))
    index, has_weights = {label: v for v, label in enumerate(labels)}, mark("edges", 2) in source.head[:100]
    arcs, count = Arcs(source, labels, as_games(), weighted=options.weighted), 0
    for line, text in enumerate(source.lines(), 1):
        if text.strip() and not text.lstrip().startswith("#"):
            cells = words(text)
            ends = [index.get(unescape(word), -1) for word in cells[:2]]
            if len(cells) != 2 + has_weights or -1 in ends:
                wanted = "two of the declared vertices" + " and a weight" * has_weights
                raise InputError(f"expected {wanted}, and found {shown(text.strip())}", line=line)
            arcs.add(ends[0], ends[1], line, amount(cells[2], line) if has_weights else 1)
            count += 1
    check_count(source, 1, int(sizes[1]), len(labels), "vertices")
    check_count(source, 1, int(sizes[2]), count)
    return arcs.parsed("an edge list with declared vertices", "edges")


def offers_for(weights: set[Count], tail: str, head: str, third: str) -> list[Offer]:
    """The ways to read an edge list with a third column as games. Its 0 or −1 would be a defeat, not no game."""
    sides = f"--sides {quoted(f'{tail},{head}')}"
    if (-1 in weights and weights <= {1, 0, -1}) or (0 in weights and weights <= {0, Fraction(1, 2), 1}):
        meaning = f"If 1 is a win for the first, and {min(weights)} for the second"
        return [Offer(meaning, f"{sides} --result {quoted(f'{third}=1,{min(weights)}')}")]
    return [] if min(weights) < 0 or max(weights) < 1 else [as_games(f"--format results --weight {quoted(third)}")]
