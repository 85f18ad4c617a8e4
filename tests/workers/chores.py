"""Work for the executor's tests, in a module that workers import quickly, and ways to watch processes."""

import ctypes
import os
import resource
import signal
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from pathlib import Path

from tourpack_ilp.limits import Deadline

ROOT = Path(__file__).parents[2]


def square(item):
    """The square of a number; a word names a mishap."""
    match item:
        case "abort":
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            os.abort()
        case "kill":
            os.kill(os.getpid(), signal.SIGKILL)
        case "raise":
            raise ValueError("no square today")
        case "unpicklable":
            return lambda: None
    return item * item


def nap(seconds):
    time.sleep(seconds)
    return os.getpid()


def sign_in(folder):
    Path(folder, str(os.getpid())).touch()


def search(folder):
    """Run until the deadline is ended from outside."""
    sign_in(folder)
    deadline = Deadline()
    while not deadline.expired:
        time.sleep(0.01)
    return "wound up"


def sleep_in_a_callback(folder):
    ctypes.CFUNCTYPE(None)(lambda: sign_in(folder) or time.sleep(600))()


def hold_the_gil(folder):
    sign_in(folder)
    ctypes.PyDLL(None).sleep(600)


def wait_until(condition):
    end = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < end, "waited in vain"
        time.sleep(0.02)


def signed_in(folder, count):
    wait_until(lambda: len(os.listdir(folder)) >= count)
    return [int(name) for name in os.listdir(folder)]


def is_running(pid):
    """False for a zombie too: an orphan stays one where nothing reaps it."""
    import psutil

    try:
        return psutil.Process(pid).status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


@contextmanager
def python(*arguments, **options):
    """Run Python in a process group of its own, which ends with the block."""
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True} | options
    environment = os.environ | {"PYTHONPATH": str(ROOT)}
    command = [sys.executable, *map(str, arguments)]
    with subprocess.Popen(command, env=environment, start_new_session=True, **options) as process:
        try:
            yield process
        finally:
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(process.pid, signal.SIGKILL)


# No __main__ guard, as in a user's script. Arguments: a function of this module, a folder, and perhaps a scheduler.
SCRIPT = """
import sys
from tests.workers import chores
from tourpack_ilp.workers.executor import run_ordered
from tourpack_ilp.limits import graceful_interrupt, interrupted

_, name, folder, *scheduler = sys.argv
with graceful_interrupt():
    for _, result in run_ordered(getattr(chores, name), [folder] * 9, jobs=2, scheduler=(*scheduler, None)[0]):
        print(result)
    print("interrupted:", interrupted())
"""
