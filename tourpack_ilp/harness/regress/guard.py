"""Ending a solver with all that it started, also when tourpack is killed and can do nothing itself.

As a script this is the guard: a small process that reads which solvers are running from a pipe. However the writer
ends, the pipe closes, and the guard ends those solvers. It imports nothing of ours, so that it starts at once.
"""

import os
import signal
import sys
from collections.abc import Iterable, Iterator
from contextlib import suppress


def signal_group(leader: int, number: int) -> None:
    with suppress(ProcessLookupError, PermissionError):  # macOS refuses a group that holds only zombies
        os.killpg(leader, number)


def end_session(leader: int) -> None:
    """Kill the leader's process group and, where /proc shows them, the groups that its offspring made."""
    ended: set[int] = set()
    while groups := {leader, *_groups_under(leader).values()} - ended:
        for group in groups:
            signal_group(group, signal.SIGKILL)
        ended |= groups


def memory_under(leader: int) -> int:
    """The bytes that the leader and its offspring hold, or 0 where /proc does not show them."""
    return sum(map(memory_of, _groups_under(leader)))


def memory_of(pid: int) -> int:
    try:
        with open(f"/proc/{pid}/statm", "rb") as file:
            return int(file.read().split()[1]) * os.sysconf("SC_PAGE_SIZE")
    except (OSError, ValueError, IndexError):
        return 0


def _groups_under(leader: int) -> dict[int, int]:
    """The group of each process in the leader's session, or in a session that one of those began."""
    processes = {}
    for pid in _pids():
        try:
            with open(f"/proc/{pid}/stat", "rb") as file:
                parent, group, session = map(int, file.read().rpartition(b")")[2].split()[1:4])
        except (OSError, ValueError):
            continue
        processes[pid] = parent, group, session
    sessions = {leader}
    while True:
        inside = {pid: group for pid, (_, group, session) in processes.items() if session in sessions}
        begun = {session for parent, _, session in processes.values() if parent in inside} - sessions
        if not begun:
            return inside
        sessions |= begun


def _pids() -> list[int]:
    return [int(name) for name in os.listdir("/proc") if name.isdigit()] if os.path.exists("/proc/self/stat") else []


def _writing_errors_to(pipe: str) -> Iterator[int]:
    for pid in _pids():
        with suppress(OSError):
            if os.readlink(f"/proc/{pid}/fd/2") == pipe:
                yield pid


def _stand_guard(lines: Iterable[str]) -> None:
    """A line `THREAD SOLVER` names a thread's solver: by its id, by its standard error while it starts, or 0."""
    running = dict(line.split() for line in lines)
    for solver in set(running.values()) - {"0"}:
        for leader in [int(solver)] if solver.isdigit() else _writing_errors_to(solver):
            end_session(leader)


if __name__ == "__main__":
    _stand_guard(sys.stdin)
