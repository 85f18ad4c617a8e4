"""Whether a grid is a list of arcs, and whether its first lines are titles, a header or counts."""

from dataclasses import replace

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.apply.edges import arc_cells, counts_in_head, entries_in, not_an_arc, survey
from tourpack_ilp.formats.grid.rows import Grid, Row, filled
from tourpack_ilp.formats.grid.scores import looks_like_score
from tourpack_ilp.formats.guess.tables import Guess, plain_table
from tourpack_ilp.formats.guess.words import HEADINGS
from tourpack_ilp.formats.layouts import Layout, Ranges
from tourpack_ilp.formats.questions import Offer, QuestionError, question
from tourpack_ilp.formats.records import ReadOptions, shown
from tourpack_ilp.formats.sizes import is_whole
from tourpack_ilp.formats.text.cells import is_entry, is_zero
from tourpack_ilp.formats.text.findings import Findings
from tourpack_ilp.formats.text.names import key
from tourpack_ilp.formats.text.numbers import is_number

_AS_ARCS = Offer("If each line after the first is an arc with its weight", "--format nm")


def guess(source: Findings, grid: Grid, options: ReadOptions) -> Guess:
    has_keys = grid.header == "yes" and not options.header
    if has_keys and not options.format:
        keys, ways = grid.head[0][1], ("--winner 1 --loser 2", "--winner 2 --loser 1")
        offers = (Offer(f"If {name} has the winners", way) for name, way in zip(keys, ways, strict=False))
        raise question("the keys do not say who won", *offers)
    header = plain_table(grid).line if grid.header == "yes" and grid.head[1:] else None
    grid = grid if header is None else grid.without(range(header + 1))
    if not grid.head:
        raise InputError("the file has a header but no arcs")
    titles = _title_rows(grid)
    layout = Layout(format="pairs", header=header, skip=Ranges.of(line for line, _ in grid.head[:titles]))
    line, first = grid.head[titles][0], filled(grid.head[titles][1])
    has_numbers = len(first) <= 2 and all(map(is_whole, first)) and options.format != "pairs"
    if options.format == "nm" and not has_numbers:
        raise InputError(f"expected the line `n m` and found {shown(' '.join(first))}", line=line)
    if not options.format and _lists_sides(grid.head[titles + 1 :]):
        raise InputError("each line has one name and numbers, as in a league table, which holds no games", line=line)
    start = grid.head[titles + len(counts_in_head(grid.head[titles:])[0]) - 1][0] if has_numbers else line
    seen, count = survey(grid, start)
    for at, cells in grid.head[:titles]:
        if sum(1 if is_whole(cell) else 2 for cell in cells if cell in seen) > 1:
            raise not_an_arc(cells, at)
        source.note(at, f"left out as a title: {shown(' '.join(filled(cells)))}")
    if has_numbers:
        if options.format == "nm" or len(first) == 1 or _is_count_line(grid, titles, seen, count):
            return Guess(replace(layout, format="nm"))
    elif options.format != "pairs" and header is None and not options.header and _may_be_header(first, seen, count):
        raise question(
            f"{shown(' '.join(first))} may be a header or an arc",
            Offer("If it is a header, and the first column has the winners", "--winner 1 --loser 2 --header yes"),
            Offer("If it is a header, and the second has", "--winner 2 --loser 1 --header yes"),
            Offer("If it is an arc", "--format pairs --header no"),
            line=line,
        )
    return Guess(layout)


def are_counted_arcs(grid: Grid) -> bool:
    """Whether n, and perhaps m, stand on lines of their own above arcs that fit them."""
    if len(first := filled(grid.head[0][1])) != 1 or not is_whole(first[0]):
        return False
    lines, counts = counts_in_head(grid.head)
    arcs = [arc_cells(cells) or [] for _, cells in grid.head[len(lines) :]]
    if not arcs or not all(arcs) or (len(lines) < 2 and 2 * sum(arc[0] == arc[1] for arc in arcs) >= len(arcs)):
        return False
    ends = {end for arc in arcs for end in arc[:2]}
    if not all(map(is_whole, ends)):
        return not any(map(is_entry, ends))
    return len(lines) > 1 or max(map(int, ends)) < counts[0] + ("0" not in ends)


def sized_doubts(grid: Grid) -> list[QuestionError]:
    """The n² numbers after n may as well be arcs with their weights. Those of a matrix have loops or weights of 0."""
    rows = [filled(cells) for _, cells in grid.head[1:]]
    if not are_counted_arcs(grid) or any(cells[0] == cells[1] or is_zero(cells[-1]) for cells in rows if cells[1:]):
        return []
    as_matrix = Offer("If they are the entries of a matrix, row by row", "--format lolib")
    return [question("the numbers after the size have two readings", as_matrix, _AS_ARCS, line=grid.head[0][0])]


def _lists_sides(rows: list[Row]) -> bool:
    """Whether one end of every arc is a number or a score, and the other a name that comes only once."""
    ends = list(zip(*(arc[:2] for _, cells in rows if (arc := arc_cells(cells))), strict=True))
    kinds = [{is_number(cell) or looks_like_score(cell) for cell in end} for end in ends]
    names = ends[kinds.index({False})] if {False} in kinds and {True} in kinds else ()
    return len(set(names)) == len(names) > 1 and len(rows) > 1 + (len(rows[0][1]) < 3)


def _may_be_header(cells: list[str], seen: dict[str, int], count: int) -> bool:
    """Whether a usual heading stands here alone, or both names do in a list too dense for that to be chance."""
    lone = set((arc_cells(cells) or cells)[:2]) - seen.keys()
    return bool(HEADINGS & set(map(key, lone))) or (len(lone) == 2 and count >= len(seen) - 1 >= 0)


def _title_rows(grid: Grid) -> int:
    for count, (_, cells) in enumerate(grid.head[:5]):
        if arc_cells(cells) or all(map(is_whole, filled(cells))):
            return count
    raise not_an_arc(grid.head[0][1], grid.head[0][0])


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
        if not is_arc or any({a, b} == {tail, head} for _, tail, head, _ in entries_in(grid, line)):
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
