"""The executor's pool on a Dask cluster.

Each Dask thread hands its batches to a `Worker` process of its own. So threads do not share a GIL, and a native abort
costs no Dask worker its life. When a Dask worker does die, the scheduler runs its batches elsewhere.
"""

from __future__ import annotations

import logging
import queue
import threading
import time
import uuid
from collections.abc import Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from typing import Any

from tourpack_ilp.errors import InputError
from tourpack_ilp.workers.worker import Lost, Reply, Worker, answer_here, has_processes

_CONNECT_SECONDS = 3
_RECOUNT_SECONDS = 2
_GONE = "lost this Dask scheduler"

# State on a Dask worker: each thread's process, and the runs that were told to wind up.
_thread = threading.local()
_winding_up: set[str] = set()


def _run_batch(run: str, message: bytes) -> Reply | Lost:
    if run in _winding_up:
        return Reply([], 0.0)
    if not has_processes():
        return answer_here(message)
    worker: Worker | None = getattr(_thread, "worker", None)
    if worker is None or not worker.alive:
        worker = _thread.worker = Worker()
    worker.send(message)
    while not worker.connection.poll(0.1):
        if run in _winding_up:
            worker.wind_up()
            reply = worker.receive()
            worker.close()
            return reply
        if _is_unwanted():
            worker.close()
            return Lost("the command that asked for it has gone")
    return worker.receive()


def _is_unwanted() -> bool:
    """Dask cannot stop the thread of a task whose client was killed. It only marks the task."""
    from distributed import get_worker

    dask: Any = get_worker()
    task = dask.state.tasks.get(dask.get_current_task())
    return task is not None and task.state == "cancelled"


def _wind_up(run: str) -> None:
    _winding_up.add(run)


def _brief(error: Exception) -> str:
    return str(error).strip().partition("\n")[0] or type(error).__name__


def _below_error(record: logging.LogRecord) -> bool:
    """Dask logs tracebacks when its scheduler goes, which one InputError replaces."""
    return record.levelno < logging.ERROR


class ClusterPool:
    """A connection to the cluster, for one run."""

    def __init__(self, address: str, jobs: int | None) -> None:
        try:
            import distributed
        except ImportError:
            raise InputError(
                "a scheduler needs Dask: install tourpack with its dask extra (in a clone, pip install '.[dask]')"
            ) from None
        self._dask: Any = distributed
        self._address = address
        self._jobs = jobs
        self._run = uuid.uuid4().hex
        self._futures: dict[int, Any] = {}
        self._done: queue.SimpleQueue[int] = queue.SimpleQueue()
        with self._failing_as("not the address of a Dask scheduler, such as tcp://head:8786"):
            self._dask.comm.get_address_host_port(address)
        with self._failing_as("cannot reach this Dask scheduler"):
            # A client that fails on its address cannot close, and says so with a traceback.
            self._dask.comm.resolve_address(address)
            self._client = self._dask.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
        logging.getLogger("distributed.client").addFilter(_below_error)
        self._count_threads()
        if not self._threads:
            logging.getLogger(__name__).warning("%s: the cluster has no workers yet; waiting for one", address)

    @contextmanager
    def _failing_as(self, cause: str) -> Iterator[None]:
        try:
            yield
        except InputError:
            raise
        except Exception as error:
            raise InputError(f"{cause} ({_brief(error)})", self._address) from error

    def _count_threads(self) -> None:
        with self._failing_as(_GONE):
            self._threads: int = sum(self._client.nthreads().values())
        self._counted = time.monotonic()

    @property
    def slots(self) -> int:
        """Two batches for each thread, to hide the round trip. Workers may join and leave."""
        return self._jobs or max(1, 2 * self._threads)

    def submit(self, position: int, message: bytes) -> None:
        with self._failing_as(_GONE):
            future = self._client.submit(_run_batch, self._run, message, key=f"tourpack-{uuid.uuid4().hex}")
            self._futures[position] = future
            future.add_done_callback(lambda _: self._done.put(position))

    def collect(self, timeout: float) -> list[tuple[int, Reply | Lost]]:
        if time.monotonic() - self._counted > _RECOUNT_SECONDS:
            self._count_threads()
        try:
            position = self._done.get(timeout=timeout)
        except queue.Empty:
            return []
        with self._failing_as("the cluster could not run the work; its scheduler and workers all need this tourpack"):
            try:
                return [(position, self._futures.pop(position).result())]
            except self._dask.KilledWorker:
                return [(position, Lost("every Dask worker that took it died"))]
            except CancelledError as error:
                raise InputError(f"{_GONE} ({_brief(error)})", self._address) from error

    def wind_up(self) -> None:
        with self._failing_as(_GONE):
            self._client.run(_wind_up, self._run, on_error="ignore")

    def close(self) -> None:
        if self._futures:
            with suppress(InputError):
                self.wind_up()
        self._client.close()
        logging.getLogger("distributed.client").removeFilter(_below_error)
