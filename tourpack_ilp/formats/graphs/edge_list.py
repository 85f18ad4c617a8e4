"""Edge lists: one arc a line, from the winner to the loser, perhaps after a line `n m`."""

import re
from array import array
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import islice

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.arcs import Arcs, as_games, check_count
from tourpack_ilp.formats.grid.headers import key
from tourpack_ilp.formats.grid.rows import Grid, Row, filled, words
from tourpack_ilp.formats.grid.scores import looks_like_score
from tourpack_ilp.formats.grid.table import plain_table
from tourpack_ilp.formats.majority import Count
from tourpack_ilp.formats.parsed import Parsed
from tourpack_ilp.formats.questions import Offer, question, quoted
from tourpack_ilp.formats.records import ReadOptions, shown
from tourpack_ilp.formats.sizes import check_vertices, is_whole
from tourpack_ilp.formats.text.cells import why_unsure
from tourpack_ilp.formats.text.escapes import unescape
from tourpack_ilp.formats.text.names import Names, declared
from tourpack_ilp.formats.text.numbers import amount, is_infinite, is_number
from tourpack_ilp.formats.text.source import Source

ARROWS = ("->", "→", ">", "beats", "beat")
_PUNCTUATED = re.compile(r"[(\[][^)\]]*|.+:")  # a piece of `(0, 1)`, `[1,] 0 1` or `0: 1`
_HEADINGS = {"winner", "loser", "home", "away", "name", "team", "player", "id", "score", "result", "count"}
Entry = tuple[int, str, str, int | Fraction]  # line, tail, head, weight


def arc_cells(cells: list[str]) -> list[str] | None:
    """Tail, head and perhaps a weight, if that is what the row holds."""
    cells = filled(cells)
    if len(cells) == 3 and cells[1] in ARROWS:
        return cells[::2]
    if len(cells) == 3 and cells[2].startswith("{"):  # networkx writes the attributes
        return cells[:2] + re.findall(r"'weight': ([^,}]+)", cells[2])
    return cells if len(cells) == 2 or (len(cells) == 3 and (is_number(cells[2]) or is_infinite(cells[2]))) else None


def _entries(grid: Grid, skip: int) -> Iterator[Entry]:
    for line, cells in islice(grid.rows(), skip, None):
        arc = cells if len(cells) == 2 and all(cells) else arc_cells(cells)
        if not arc or (grid.separator in ",;" and not cells[cells.index(arc[0]) + 1]):  # `a,,3` lacks its head
            raise _not_an_arc(cells, line)
        yield line, arc[0], arc[1], amount(arc[2].replace(",", "."), line) if len(arc) == 3 else 1


def read(source: Source, grid: Grid, options: ReadOptions) -> Parsed:
    has_keys = not grid.head[0][0] and grid.where == " in JSON" and not options.header
    if has_keys and not options.format:
        offers = (
            Offer(f"If {grid.head[0][1][side]} has the winners", f"--winner {side + 1} --loser {2 - side} --header yes")
            for side in (0, 1)
        )
        raise question("the keys do not say who won", *offers)
    if (has_keys or options.header == "yes") and grid.head[1:]:
        start, rows = plain_table(grid).line, grid.rows
        grid = replace(grid, rows=lambda: (row for row in rows() if row[0] > start))
    if not grid.head:
        raise InputError("the file has a header but no arcs")
    titles = _title_rows(grid)
    line, first = grid.head[titles][0], filled(grid.head[titles][1])
    has_numbers = len(first) <= 2 and all(map(is_whole, first))
    if options.format == "nm" and not has_numbers:
        raise InputError(f"expected the line `n m` and found {shown(' '.join(first))}", line=line)
    if not options.format and _lists_sides(grid.head[titles + 1 :]):
        raise InputError("each line has one name and numbers, as in a league table, which holds no games", line=line)
    seen, count = _survey(grid, titles + 1)
    for at, cells in grid.head[:titles]:
        if sum(1 if is_whole(cell) else 2 for cell in cells if cell in seen) > 1:
            raise _not_an_arc(cells, at)
        source.note(at, f"left out as a title: {shown(' '.join(filled(cells)))}")
    if options.format != "pairs" and has_numbers:
        if options.format == "nm" or len(first) == 1 or _is_count_line(grid, titles, seen, count):
            check_count(source, line, int(first[1]) if first[1:] else count, count)
            return _counted(source, grid, titles, seen, check_vertices(int(first[0]), line), options)
    elif options.format != "pairs" and not options.header and _may_be_header(first, seen, count):
        raise question(
            f"{shown(' '.join(first))} may be a header or an arc",
            Offer("If it is a header, and the first column has the winners", "--winner 1 --loser 2 --header yes"),
            Offer("If it is a header, and the second has", "--winner 2 --loser 1 --header yes"),
            Offer("If it is an arc", "--format pairs --header no"),
            line=line,
        )
    return _named(source, grid, titles, options, f"an edge list{grid.where} (winner, then loser)", "edges")


def _lists_sides(rows: list[Row]) -> bool:
    """Whether one end of every arc is a number or a score, and the other a name that comes only once."""
    ends = list(zip(*(arc[:2] for _, cells in rows if (arc := arc_cells(cells))), strict=True))
    kinds = [{is_number(cell) or looks_like_score(cell) for cell in end} for end in ends]
    names = ends[kinds.index({False})] if {False} in kinds and {True} in kinds else ()
    return len(set(names)) == len(names) > 1 and len(rows) > 1 + (len(rows[0][1]) < 3)


def _may_be_header(cells: list[str], seen: dict[str, int], count: int) -> bool:
    """Whether a usual heading stands here alone, or both names do in a list too dense for that to be chance."""
    lone = set((arc_cells(cells) or cells)[:2]) - seen.keys()
    return bool(_HEADINGS & set(map(key, lone))) or (len(lone) == 2 and count >= len(seen) - 1 >= 0)


def _survey(grid: Grid, skip: int) -> tuple[dict[str, int], int]:
    """The names, each with its first line, and the number of arcs."""
    seen: dict[str, int] = {}
    count = 0
    for line, tail, head, _ in _entries(grid, skip):
        seen.setdefault(tail, line)
        seen.setdefault(head, line)
        check_vertices(len(seen), line)
        count += 1
    return seen, count


def _not_an_arc(cells: list[str], line: int) -> InputError:
    if cause := "".join(filled(list(map(why_unsure, cells)))[:1]):
        return InputError(cause, line=line)
    return InputError(f"expected two names and perhaps a weight, and found {shown(' '.join(cells))}", line=line)


def _title_rows(grid: Grid) -> int:
    for count, (_, cells) in enumerate(grid.head[:5]):
        if arc_cells(cells) or all(map(is_whole, filled(cells))):
            return count
    raise _not_an_arc(grid.head[0][1], grid.head[0][0])


def _is_count_line(grid: Grid, titles: int, seen: dict[str, int], count: int) -> bool:
    """Whether a first line of two numbers is `n m` and not an arc. Where both are plausible, stop."""
    line, cells = grid.head[titles]
    a, b = filled(cells)
    n, m = int(a), int(b)
    if not all(map(is_whole, seen)):
        return not (a in seen or b in seen)
    top = max(map(int, seen), default=-1)
    if (n == m and (m == count or top <= n)) or (m == count and top < n):
        return True
    is_arc, too_many = a in seen and b in seen, m > n * (n - 1) // 2
    if m == count and len(seen) <= n and (top == n or (len(seen) == n and not is_arc)):
        if not is_arc or any({a, b} == {tail, head} for _, tail, head, _ in _entries(grid, titles + 1)):
            return True
        doubt = "may give the numbers of vertices and arcs, or be an arc"
    elif is_arc or (top > n and (m != count or b in seen or too_many)) or (not seen and too_many):
        return False
    elif m == count:
        return True
    else:
        doubt = f"looks like a header that gives {m} arcs, but the file has {count}"
    offers = Offer("If it is a header", "--format nm"), Offer("If it is an arc", "--format pairs")
    raise question(f"'{a} {b}' {doubt}", *offers, line=line)


def _counted(source: Source, grid: Grid, titles: int, seen: dict[str, int], n: int, options: ReadOptions) -> Parsed:
    numbers = {name: int(name) for name in seen if is_whole(name)}
    base = 1 if n in numbers.values() and 0 not in numbers.values() else 0
    strays = [name for name in seen if not base <= numbers.get(name, -1) < n + base]
    if strays and len(seen) == n and (len(strays) > 1 or not numbers):
        return _named(source, grid, titles + 1, options, f"an edge list{grid.where} with an `n m` line", "nm")
    if strays and not numbers:
        raise InputError(f"the header gives {n} vertices, but the file has {len(seen)}", line=grid.head[titles][0])
    if strays:
        cause = f"the header gives {n} vertices, {base} to {n + base - 1}, and {shown(strays[0])} is not one of them"
        raise InputError(cause, line=seen[strays[0]])
    written = {number: name for name, number in numbers.items()}
    labels = [written.get(v, str(v)) for v in range(base, n + base)]
    arcs = Arcs(source, labels, *[as_games()] * (base == 0), weighted=options.weighted)
    for line, tail, head, weight in _entries(grid, titles + 1):
        arcs.add(numbers[tail] - base, numbers[head] - base, line, weight)
    return arcs.parsed(f"an edge list{grid.where} with an `n m` line, numbered from {base}", "nm")


def _named(source: Source, grid: Grid, skip: int, options: ReadOptions, how: str, format: str) -> Parsed:
    mentions: dict[str, int] = {}
    shared: dict[str, str] = {}  # one copy of each name
    lines, firsts, seconds, amounts = array("q"), [], [], []
    for line, tail, head, weight in _entries(grid, skip):
        if tail not in shared or head not in shared:
            for name in (tail, head):
                mentions.setdefault(shared.setdefault(name, name), line)
        lines.append(line)
        firsts.append(shared[tail])
        seconds.append(shared[head])
        amounts.append(weight)
    names = Names(source, options.case, mentions, zip(firsts, seconds, strict=True))
    vertex = {name: names.vertex(name, line) for name, line in mentions.items()}
    tails, heads = ({vertex[name] for name in set(ends)} for ends in (firsts, seconds))
    labels, weights = names.labels, set(amounts)
    if not tails & heads and all(_PUNCTUATED.fullmatch(labels[v]) for v in tails) and tails:
        cause = f"{shown(labels[0])} is no name: write one arc a line, or a matrix, without brackets and colons"
        raise InputError(cause, line=grid.head[skip][0])
    if len(tails) > 2 and not tails & heads:
        source.note(None, "no name is in both columns, so there is no cycle: are they really winners and losers?")
    if any(set(labels) == set(map(str, range(base, len(labels) + base))) for base in (0, 1)):
        labels = sorted(labels, key=int)
    place = {label: v for v, label in enumerate(labels)}
    moved = {name: place[names.labels[v]] for name, v in vertex.items()}
    offers = [as_games()] if weights <= {1} else offers_for(weights, "1", "2", "3")
    arcs = Arcs(source, labels, *offers * (format != "nm"), weighted=options.weighted)
    for line, tail, head, weight in zip(lines, firsts, seconds, amounts, strict=True):
        arcs.add(moved[tail], moved[head], line, weight)
    return arcs.parsed(how, format)


def read_own(source: Source, options: ReadOptions) -> Parsed:
    """The list that we write, whose comments declare the vertices and count the arcs."""
    sizes = re.search(r"(\d{1,18}) vertices, (\d{1,18}) arcs", source.head[:200])
    if not sizes:
        raise InputError("the first line does not give the numbers of vertices and arcs", line=1)
    check_vertices(int(sizes[1]), 1)
    vertices = (
        (line, text.strip()) for line, text in enumerate(source.lines(), 1) if text.lstrip().startswith("# vertex ")
    )
    labels = declared(source, ((line, unescape("".join(words(text[9:])))) for line, text in vertices))
    index = {label: v for v, label in enumerate(labels)}
    arcs, count = Arcs(source, labels, as_games(), weighted=options.weighted), 0
    for line, text in enumerate(source.lines(), 1):
        if text.strip() and not text.lstrip().startswith("#"):
            ends = [index.get(unescape(word), -1) for word in words(text)]
            if len(ends) != 2 or -1 in ends:
                raise InputError(f"expected two of the declared vertices, and found {shown(text.strip())}", line=line)
            arcs.add(ends[0], ends[1], line)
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
