"""What the progress bar of an audit shows: the total, the instance whose row comes next, and its bounds so far."""

from __future__ import annotations

import os
from collections import deque
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

from tourpack_ilp.cli.progress import Bar
from tourpack_ilp.graph import Graph

if TYPE_CHECKING:
    from tourpack_ilp.results import Bounds

# To know the total, files are read ahead up to here: about a second for a stream, and 50 MB of graphs.
_MOST_AHEAD, _MOST_CELLS = 20_000, 200_000_000
_NAME_WIDTH = 30


class Watch:
    def __init__(self, bar: Bar) -> None:
        self._bar = bar
        self._started: deque[str] = deque()
        self._bounds: dict[str, Bounds] = {}

    def handing_out(self, graphs: Iterable[Graph], inputs: list[str]) -> Iterator[Graph]:
        """The same graphs. A pipe is never read ahead, so its total is known only at its end."""
        are_files = all(given != "-" and (os.path.isfile(given) or os.path.isdir(given)) for given in inputs)
        counted = self._counted(graphs)
        ahead = _read_ahead(counted) if are_files and self._bar.is_shown else deque()
        while (graph := ahead.popleft() if ahead else next(counted, None)) is not None:
            self._started.append(graph.name)
            self._show()
            yield graph

    def heard(self, news: tuple[str, Bounds]) -> None:
        name, nu = news
        self._bounds[name] = nu
        self._show()

    def finished(self) -> None:
        self._bounds.pop(self._started.popleft(), None)
        self._bar.advance()
        self._show()

    def _counted(self, graphs: Iterable[Graph]) -> Iterator[Graph]:
        total = 0
        for graph in graphs:
            total += 1
            yield graph
        self._bar.expect(total)

    def _show(self) -> None:
        if self._started:
            name = self._started[0]
            short = name if len(name) <= _NAME_WIDTH else "…" + name[1 - _NAME_WIDTH :]
            self._bar.describe(f"{short}: ν = {self._bounds[name]}" if name in self._bounds else short)


def _read_ahead(graphs: Iterator[Graph]) -> deque[Graph]:
    ahead: deque[Graph] = deque()
    cells = 0
    while len(ahead) < _MOST_AHEAD and cells < _MOST_CELLS and (graph := next(graphs, None)) is not None:
        ahead.append(graph)
        cells += graph.n**2
    return ahead
