"""One tournament for each isomorphism class: from nauty's gentourng, or by adding a vertex at a time."""

import shutil
import subprocess
from collections.abc import Iterator, Sequence
from functools import cache

from tourpack_ilp.errors import InputError, SolverError
from tourpack_ilp.formats.graphs.digraph6 import decode
from tourpack_ilp.graph import Graph, members

LARGEST_WITHOUT_NAUTY = 8
LARGEST_WITH_NAUTY = 16

Rows = tuple[int, ...]


def all_tournaments(n: int) -> Iterator[Graph]:
    """Stream the classes, in gentourng's order where it is installed."""
    program = shutil.which("nauty-gentourng") or shutil.which("gentourng")
    if n > LARGEST_WITH_NAUTY:
        raise InputError(f"the family all goes up to n = {LARGEST_WITH_NAUTY}, not {n}")
    if program and n > 1:
        return _from_nauty(program, n)
    if n > LARGEST_WITHOUT_NAUTY:
        raise InputError(
            f"all tournaments on more than {LARGEST_WITHOUT_NAUTY} vertices need gentourng on the PATH.\n"
            "Install nauty, for example with `apt install nauty` or `brew install nauty`."
        )
    return iter(classes(n))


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
            rows = [row | (~beaten >> u & 1) << n - 1 for u, row in enumerate(smaller.out)]
            # Every tournament arises by adding a vertex of the lowest score.
            if all(beaten.bit_count() <= row.bit_count() for row in rows):
                forms.add(canonical_form([*rows, beaten]))
    return tuple(map(Graph, sorted(forms, reverse=True)))


def canonical_form(out: Sequence[int]) -> Rows:
    """The rows of a renumbering that is the same for all tournaments isomorphic to this one."""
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


def _from_nauty(program: str, n: int) -> Iterator[Graph]:
    with subprocess.Popen([program, "-q", "-z", str(n)], stdout=subprocess.PIPE, text=True) as process:
        try:
            yield from (decode(line.strip()) for line in process.stdout or ())
        except BaseException:
            process.kill()
            raise
    if process.returncode:
        raise SolverError(f"{program} stopped with status {process.returncode}, so the list is incomplete")
