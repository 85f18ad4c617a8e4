"""One way to run a function over many items: in local worker processes, or on a Dask cluster."""

from __future__ import annotations

import heapq
import signal
import threading
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import closing, suppress
from itertools import islice
from typing import Any, Generic, TypeVar

from tourpack_ilp.errors import InputError
from tourpack_ilp.limits import interrupted
from tourpack_ilp.workers.pools import Pool, Watcher, local_pool
from tourpack_ilp.workers.worker import Lost, Reply, request, tell

__all__ = ["Lost", "run_ordered", "tell", "until_interrupted"]

Item = TypeVar("Item")
Result = TypeVar("Result")

_POLL_SECONDS = 0.05
_BATCH_SECONDS = 0.5
# Finished batches that may wait behind a slow one, for each slot. This is what bounds memory.
_BACKLOG = 32


def run_ordered(
    function: Callable[[Item], Result],
    items: Iterable[Item],
    *,
    jobs: int | None = None,
    scheduler: str | None = None,
    batch: int = 1,
    watcher: Watcher | None = None,
) -> Generator[tuple[Item, Result | Lost], None, None]:
    """Each item with `function(item)`, or with `Lost` where the worker died or raised; lazily and in input order.

    The function must be importable (or a `functools.partial` of such a one), and items and results must pickle.
    `jobs` is the number of local processes, one for each core by default; with `scheduler`, the address of a Dask
    cluster, it caps the batches in flight. Up to `batch` quick items travel together. When a batch dies its items run
    again one by one, so that only the culprit is lost. `watcher` gets each value that the function hands to `tell`,
    except on a cluster.

    After Ctrl-C under `limits.graceful_interrupt`, the items in flight wind up and are yielded, and the others never
    start. Closing the iterator ends the workers.
    """
    if jobs is not None and jobs < 1:
        raise InputError(f"the number of jobs must be at least 1, not {jobs}")
    pool: Pool
    if scheduler is None:
        pool = local_pool(jobs, watcher)
    else:
        from tourpack_ilp.workers.cluster import ClusterPool

        pool = ClusterPool(scheduler, jobs)
    with closing(pool):
        yield from _Run(function, iter(items), pool, batch).results()


class _Abandoned(BaseException):
    """Ctrl-C, on its way out of `until_interrupted`."""


def until_interrupted(reading: Callable[[], None]) -> None:
    """Call `reading`, and abandon it at Ctrl-C. A read from a silent pipe polls no deadline, and would wait on."""
    handler = signal.getsignal(signal.SIGINT)
    if not callable(handler) or threading.current_thread() is not threading.main_thread():
        reading()
        return

    def abandon(number: int, frame: Any) -> None:
        signal.signal(signal.SIGINT, handler)
        handler(number, frame)
        if interrupted():
            raise _Abandoned

    with suppress(_Abandoned):
        try:
            signal.signal(signal.SIGINT, abandon)
            if not interrupted():
                reading()
        finally:
            signal.signal(signal.SIGINT, handler)


class _Run(Generic[Item]):
    """The batches of one call, each under the position of its first item: to run again, in flight, or finished."""

    def __init__(self, function: Callable[[Item], Any], items: Iterator[Item], pool: Pool, largest: int) -> None:
        self._function = function
        self._items = items
        self._pool = pool
        self._largest = largest
        self._size = 1
        self._taken = 0
        self._exhausted = False
        self._failure: Exception | None = None
        self._again: list[tuple[int, list[Item]]] = []
        self._flying: dict[int, list[Item]] = {}
        self._finished: dict[int, tuple[list[Item], list[Any]]] = {}

    def results(self) -> Iterator[tuple[Item, Any]]:
        position = 0
        while not interrupted():
            self._launch()
            if position in self._finished:
                items, results = self._finished.pop(position)
                position += len(items)
                yield from zip(items, results, strict=True)
                self._collect(0)
            elif self._flying:
                self._collect(_POLL_SECONDS)
            else:
                break
        if self._flying:
            self._pool.wind_up()
        while self._flying:
            self._collect(_POLL_SECONDS)
        for position in sorted(self._finished):
            yield from zip(*self._finished[position], strict=True)
        if self._failure and not interrupted():
            raise self._failure

    def _launch(self) -> None:
        while len(self._flying) < self._pool.slots:
            position, items = heapq.heappop(self._again) if self._again else (self._taken, self._take())
            # The same Ctrl-C may have cut the input short in mid-line, so look again after reading.
            if not items or interrupted():
                return
            self._flying[position] = items
            self._pool.submit(position, request(self._function, items))

    def _take(self) -> list[Item]:
        """The next items of the input. If reading raises, that waits until the items before it are yielded."""
        items: list[Item] = []
        if not self._exhausted and len(self._finished) < _BACKLOG * self._pool.slots:
            try:
                until_interrupted(lambda: items.extend(islice(self._items, self._size)))
            except Exception as error:
                self._failure = error
            self._exhausted = len(items) < self._size
            self._taken += len(items)
        return items

    def _collect(self, timeout: float) -> None:
        for position, reply in self._pool.collect(timeout):
            items = self._flying.pop(position)
            if isinstance(reply, Reply):
                results = reply.results
                fitting = int(len(results) * _BATCH_SECONDS / max(reply.seconds, 1e-6))
                self._size = max(1, min(self._largest, 4 * self._size, fitting))
                step = self._size
            else:
                results = [reply] if len(items) == 1 else []
                step = 1
            if results:
                self._finished[position] = (items[: len(results)], results)
            for start in range(len(results), len(items), step):
                heapq.heappush(self._again, (position + start, items[start : start + step]))
