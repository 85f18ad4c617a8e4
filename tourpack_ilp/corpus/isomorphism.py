"""One graph for each isomorphism class: from nauty's programs, or without them by adding a vertex at a time."""

import itertools
import shutil
import subprocess
from collections.abc import Iterator, Sequence
from functools import cache

from tourpack_ilp.errors import InputError, SolverError
from tourpack_ilp.formats.graphs.digraph6 import decode
from tourpack_ilp.graph import Graph, members

LARGEST_WITHOUT_NAUTY = 8
LARGEST_WITH_NAUTY = 16
_SEMICOMPLETE_WITHOUT_NAUTY = 5

Rows = tuple[int, ...]


def all_tournaments(n: int) -> Iterator[Graph]:
    """Stream the classes, in gentourng's order where it is installed."""
    if program := _nauty("gentourng", "tournaments", n, LARGEST_WITHOUT_NAUTY):
        return _from_nauty([program, "-q", "-z", str(n)])
    return iter(classes(n))


def all_semicomplete(n: int) -> Iterator[Graph]:
    """Each pair has an arc in one direction or in both."""
    if program := _nauty("directg", "semicomplete digraphs", n, _SEMICOMPLETE_WITHOUT_NAUTY):
        return _from_nauty([program, "-q"], _graph6(range(n)))
    forms: set[Rows] = {()}
    for size in range(n):
        sets = range(1 << size)
        joins = [(heads, tails) for heads in sets for tails in sets if heads | tails == sets[-1]]
        forms = {canonical_form(_with_vertex(rows, *join)) for rows in forms for join in joins}
    return _graphs(forms)


def all_bipartite(n: int) -> Iterator[Graph]:
    """The vertices lie on two sides, of any sizes but 0. Each pair across has one arc, and no other pair has any."""
    program = _nauty("directg", "bipartite tournaments", n, LARGEST_WITHOUT_NAUTY)
    for side in range(1, n // 2 + 1):
        if program:
            yield from _from_nauty([program, "-q", "-o"], _graph6([v < side for v in range(n)]))
            continue
        forms, everyone = set(), (1 << side) - 1
        for others in itertools.combinations_with_replacement(range(1 << side), n - side):
            rows: Rows = (0,) * side
            for heads in others:
                rows = _with_vertex(rows, heads, everyone ^ heads)
            forms.add(canonical_form(rows))
        yield from _graphs(forms)


@cache
def classes(n: int) -> tuple[Graph, ...]:
    """The classes in canonical form, and in the same order on every machine.

    >>> [len(classes(n)) for n in range(6)]
    [1, 1, 1, 2, 4, 12]
    """
    if n == 0:
        return (Graph(()),)
    forms = set()
    for smaller in classes(n - 1):
        for beaten in range(1 << n - 1):
            rows = _with_vertex(smaller.out, beaten, ~beaten)
            # Every tournament arises by adding a vertex of the lowest score.
            if all(beaten.bit_count() <= row.bit_count() for row in rows):
                forms.add(canonical_form(rows))
    return tuple(_graphs(forms))


def _with_vertex(rows: Rows, heads: int, tails: int) -> Rows:
    """With one more vertex, which has arcs to `heads` and from `tails`."""
    return (*(row | (tails >> u & 1) << len(rows) for u, row in enumerate(rows)), heads)


def _graphs(forms: set[Rows]) -> Iterator[Graph]:
    for rows in sorted(forms, reverse=True):
        yield Graph.from_arcs(len(rows), ((u, v) for u, row in enumerate(rows) for v in members(row)), digraph=True)


def canonical_form(out: Sequence[int]) -> Rows:
    """The rows of a renumbering that is the same for all digraphs isomorphic to this one."""
    return min(_renumberings(out, [(1 << len(out)) - 1] if out else []))


def _renumberings(out: Sequence[int], cells: list[int]) -> Iterator[Rows]:
    """Refine the ordered partition, then single out each vertex of its first large cell in turn."""
    while len(finer := [part for cell in cells for part in _split(out, cell, cells)]) > len(cells):
        cells = finer
    large = next((i for i, cell in enumerate(cells) if cell.bit_count() > 1), None)
    if large is None:
        order = [cell.bit_length() - 1 for cell in cells]
        yield tuple(sum(1 << i for i, v in enumerate(order) if out[u] >> v & 1) for u in order)
        return
    for v in members(cells[large]):
        yield from _renumberings(out, [*cells[:large], 1 << v, cells[large] ^ 1 << v, *cells[large + 1 :]])


def _split(out: Sequence[int], cell: int, cells: list[int]) -> list[int]:
    """The cell's vertices grouped by their wins against each cell, most wins first."""
    parts: dict[Rows, int] = {}
    for v in members(cell):
        wins = tuple((out[v] & other).bit_count() for other in cells)
        parts[wins] = parts.get(wins, 0) | 1 << v
    return [parts[wins] for wins in sorted(parts, reverse=True)]


def _nauty(name: str, what: str, n: int, largest_without: int) -> str | None:
    """The path of nauty's program, or None where we list the classes ourselves."""
    if n > LARGEST_WITH_NAUTY:
        raise InputError(f"the list of all {what} goes up to n = {LARGEST_WITH_NAUTY}, not {n}")
    program = shutil.which(f"nauty-{name}") or shutil.which(name)
    if not program and n > largest_without:
        raise InputError(
            f"all {what} on more than {largest_without} vertices need {name} on the PATH.\n"
            "Install nauty, for example with `apt install nauty` or `brew install nauty`."
        )
    return program if n > 1 else None


def _graph6(sides: Sequence[int]) -> str:
    """nauty's text for the undirected graph that joins each two vertices of different sides."""
    n = len(sides)
    bits = "".join("01"[sides[u] != sides[v]] for v in range(n) for u in range(v))
    return chr(63 + n) + "".join(chr(63 + int(bits[at : at + 6].ljust(6, "0"), 2)) for at in range(0, len(bits), 6))


def _from_nauty(command: list[str], given: str = "") -> Iterator[Graph]:
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as process:
        try:
            assert process.stdin is not None
            with process.stdin:
                process.stdin.write(given and f"{given}\n")
            yield from (decode(line.strip(), digraph=True) for line in process.stdout or ())
        except BaseException:
            process.kill()
            raise
    if process.returncode:
        raise SolverError(f"{command[0]} stopped with status {process.returncode}, so the list is incomplete")
