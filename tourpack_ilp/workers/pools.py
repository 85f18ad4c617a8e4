"""Where batches run on this machine: in worker processes or, on a system that cannot have them, in this process."""

import logging
import os
from collections.abc import Callable
from multiprocessing.connection import wait
from typing import Any, Protocol

from tourpack_ilp.limits import interrupted
from tourpack_ilp.workers.worker import Lost, Note, Reply, Worker, answer_here, has_processes

Watcher = Callable[[Any], object]


class Pool(Protocol):
    """Where batches run. A batch is known by the position of its first item."""

    @property
    def slots(self) -> int:
        """How many batches to keep in flight."""

    def submit(self, position: int, message: bytes) -> None: ...

    def collect(self, timeout: float) -> list[tuple[int, Reply | Lost]]: ...

    def wind_up(self) -> None: ...

    def close(self) -> None: ...


def local_pool(jobs: int | None, watcher: Watcher | None = None) -> Pool:
    if has_processes():
        return _Processes(jobs or _cores(), watcher)
    if jobs is not None and jobs > 1:
        logging.getLogger(__name__).warning("Worker processes need a POSIX system, so the instances run one at a time.")
    return _ThisProcess(watcher)


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class _Processes:
    """Worker processes, each started when there is first a batch for it."""

    def __init__(self, jobs: int, watcher: Watcher | None) -> None:
        self.slots = jobs
        self._watcher = watcher
        self._idle: list[Worker] = []
        self._busy: dict[int, Worker] = {}

    def submit(self, position: int, message: bytes) -> None:
        while self._idle and not self._idle[-1].alive:
            self._idle.pop().close()
        worker = self._busy[position] = self._idle.pop() if self._idle else Worker()
        worker.send(message)

    def collect(self, timeout: float) -> list[tuple[int, Reply | Lost]]:
        ready = wait([worker.connection for worker in self._busy.values()], timeout)
        replies = []
        for position, worker in self._busy.items():
            if worker.connection not in ready:
                continue
            if not isinstance(message := worker.hear(), Note):
                replies.append((position, message))
            elif self._watcher:
                self._watcher(message.value)
        self._idle += [self._busy.pop(position) for position, _ in replies]
        return replies

    def wind_up(self) -> None:
        for worker in self._busy.values():
            worker.wind_up()

    def close(self) -> None:
        for worker in (*self._busy.values(), *self._idle):
            worker.close()


class _ThisProcess:
    """A batch runs when it is collected, so that the results before it are out by then."""

    slots = 1

    def __init__(self, watcher: Watcher | None) -> None:
        self._watcher = watcher
        self._waiting: dict[int, bytes] = {}

    def submit(self, position: int, message: bytes) -> None:
        self._waiting[position] = message

    def collect(self, timeout: float) -> list[tuple[int, Reply | Lost]]:
        if not self._waiting:
            return []
        position, message = self._waiting.popitem()
        return [(position, Reply([], 0.0) if interrupted() else answer_here(message, self._watcher))]

    def wind_up(self) -> None:
        """Ctrl-C has ended this process's deadlines already."""

    def close(self) -> None:
        pass
