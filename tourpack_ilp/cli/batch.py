"""What the searching commands share: running over the inputs."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing
from functools import partial
from itertools import chain, islice
from typing import Any, TypeVar

from tourpack_ilp.cli.output import Exit, Status, warn
from tourpack_ilp.cli.progress import progress_bar
from tourpack_ilp.cli.reading import instances, introduce
from tourpack_ilp.errors import InputError, SolverError
from tourpack_ilp.formats import Instance, ReadOptions
from tourpack_ilp.graph import Graph
from tourpack_ilp.limits import graceful_interrupt, interrupted

Result = TypeVar("Result")

_START_SECONDS = 2.0  # to load numba and the compiled code, which the search's clock does not see
_MOST_START_SHARE = 0.2  # of the time limit, so that a short one is still mostly search
_SLOW_READING_SECONDS, _SLOW_READING_SHARE = 1.0, 0.2  # past both, a line says how much of the limit reading took


class Reader:
    """The graphs of the inputs. Workers read ahead, so how a file was read is kept until its result is shown."""

    def __init__(self, inputs: list[str], options: ReadOptions, status: Status) -> None:
        self._instances = instances(inputs, options, status, quiet=True)
        self._untold: dict[str, Instance] = {}
        self.source = ""  # of the graph that was last handed out

    def __iter__(self) -> Iterator[Graph]:
        for instance in self._instances:
            if instance.source != self.source:
                self._untold[instance.graph.name] = instance
            self.source = instance.source
            yield instance.graph

    def first_of_file(self, graph: Graph) -> Instance | None:
        return self._untold.pop(graph.name, None)

    def introduce(self, graph: Graph) -> None:
        if instance := self.first_of_file(graph):
            introduce(instance)


def read_within(reader: Iterable[Graph], time_limit: float) -> tuple[Iterator[Graph], float]:
    """The graphs, and the time to search each. For a lone one, starting and reading take up to half of the limit."""
    graphs, start = iter(reader), time.process_time()  # waiting for a slow pipe does not count
    first = list(islice(graphs, 2))
    if len(first) != 1:
        return chain(first, graphs), time_limit
    reading, starting = time.process_time() - start, min(_START_SECONDS, _MOST_START_SHARE * time_limit)
    left = max(time_limit - starting - reading, time_limit / 2)
    if reading > max(_SLOW_READING_SECONDS, _SLOW_READING_SHARE * time_limit):
        warn(f"Reading took {reading:.1f} s of the {time_limit:g} s allowed. The search has {left:.1f} s.")
    return iter(first), left


def results(
    search: Callable[..., Result], graphs: Iterable[Graph], symbol: str, jobs: int | None, status: Status
) -> Iterator[Result]:
    """The result for each graph, in order. A lone graph runs in this process, where its bounds can be watched."""
    graphs = iter(graphs)
    first = list(islice(graphs, 2))
    with graceful_interrupt():
        for outcome in (
            _alone(search, first[0], symbol) if len(first) == 1 else _many(search, chain(first, graphs), jobs)
        ):
            if isinstance(outcome, Exception):
                status.error(outcome, Exit.BAD_INPUT if isinstance(outcome, InputError) else Exit.FAILED)
            else:
                yield outcome
        if interrupted():
            warn("Interrupted.")
            status.note(Exit.UNPROVED)


def attempt(search: Callable[..., Result], graph: Graph, **options: Any) -> Result | InputError | SolverError:
    """The result, or the error that says why this one graph has none."""
    try:
        return search(graph, **options)
    except (InputError, SolverError) as error:
        return error


def _alone(search: Callable[..., Result], graph: Graph, symbol: str) -> Iterator[Result | Exception]:
    with progress_bar("starting (a first run compiles for some seconds)", counting=False) as bar:
        outcome = attempt(search, graph, progress=lambda bounds: bar.describe(f"{symbol} = {bounds}"))
    yield outcome


def _many(search: Callable[..., Result], graphs: Iterable[Graph], jobs: int | None) -> Iterator[Result | Exception]:
    from tourpack_ilp.workers.executor import Lost, run_ordered

    with (
        progress_bar("solved") as bar,
        closing(run_ordered(partial(attempt, search), graphs, jobs=jobs, batch=256)) as run,
    ):
        for graph, outcome in run:
            bar.advance()
            yield SolverError(f"{graph.name}: lost: {outcome.reason}") if isinstance(outcome, Lost) else outcome
