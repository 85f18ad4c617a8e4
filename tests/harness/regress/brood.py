"""A solver that hangs with three children: one in its group, one in a group of its own and one in a new session."""

import os
import shlex
import signal
import sys
import time
from contextlib import contextmanager, suppress

SIZE = 4


def command(folder):
    """Each of the four signs in with a file in the folder, named by its process id."""
    return shlex.join([sys.executable, "-S", __file__, str(folder)])


@contextmanager
def watched(folder):
    """A test that fails leaves none of them behind."""
    try:
        yield
    except BaseException:
        for name in filter(str.isdigit, os.listdir(folder)):
            with suppress(ProcessLookupError):
                os.kill(int(name), signal.SIGKILL)
        raise


if __name__ == "__main__":
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    for leave in (os.getpid, os.setpgrp, os.setsid):
        if not os.fork():
            if os.path.exists("/proc/self/stat"):  # elsewhere tourpack cannot see those that left
                leave()
            break
    open(os.path.join(sys.argv[1], str(os.getpid())), "w").close()
    time.sleep(600)
