"""Running the command in a fork of a server that has the solvers loaded, which spares each run a second of imports."""

import multiprocessing
import os
import subprocess
import sys
import tempfile
from pathlib import Path

_CONTEXT = multiprocessing.get_context("forkserver")
_CONTEXT.set_forkserver_preload(["tests.preloaded"])
_PIPE_BYTES = 4096  # what any pipe holds before it is read


def _start_up_settings():
    return {name: value for name, value in os.environ.items() if name.startswith(("PYTHON", "NUMBA", "LC_", "LANG"))}


_SETTINGS = _start_up_settings()


def can_serve(stdin):
    """A fork cannot take up variables that are read as Python starts, and nobody feeds its pipe."""
    return _start_up_settings() == _SETTINGS and len(stdin.encode()) <= _PIPE_BYTES


def run(arguments, stdin, cwd):
    with tempfile.TemporaryDirectory() as folder:
        outputs = [Path(folder, name) for name in ("stdout", "stderr")]
        place = os.path.abspath(cwd or ".")
        child = _CONTEXT.Process(target=_command, args=(arguments, stdin, place, dict(os.environ), outputs))
        child.start()
        child.join()
        return subprocess.CompletedProcess(arguments, child.exitcode, *(path.read_text() for path in outputs))


def _command(arguments, stdin, cwd, environment, outputs):
    from tourpack_ilp.cli.main import main

    os.chdir(cwd)
    os.environ.clear()
    os.environ.update(environment)
    reading, writing = os.pipe()
    os.write(writing, stdin.encode())
    os.close(writing)
    for number, descriptor in enumerate([reading, *(os.open(path, os.O_WRONLY | os.O_CREAT) for path in outputs)]):
        os.dup2(descriptor, number)
    sys.stdin, sys.stdout, sys.stderr = (open(n, mode, closefd=False) for n, mode in enumerate("rww"))  # noqa: SIM115
    sys.argv = ["tourpack", *arguments]
    main()
