"""The `tourpack` command."""

import atexit
import functools
import gc
import io
import os
import signal
import sys
import threading
from collections.abc import Callable
from typing import Annotated

import typer

from tourpack_ilp import __version__
from tourpack_ilp.cli.audit import audit
from tourpack_ilp.cli.census import census
from tourpack_ilp.cli.check import check
from tourpack_ilp.cli.convert import convert
from tourpack_ilp.cli.fas import fas
from tourpack_ilp.cli.generate import generate
from tourpack_ilp.cli.kernel import kernel
from tourpack_ilp.cli.output import Exit, discard, say, warn
from tourpack_ilp.cli.reading import Command
from tourpack_ilp.cli.regress import regress
from tourpack_ilp.cli.signals import treat_endings_as_ctrl_c
from tourpack_ilp.cli.solve import solve
from tourpack_ilp.cli.verify import verify
from tourpack_ilp.errors import OUT_OF_MEMORY, InputError, SolverError, is_out_of_memory

_CLOSED_PIPE = 141  # 128 + SIGPIPE, which not every system has

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
    epilog="Exit status: 0 done, 1 a check failed, 2 bad input or usage or a failed write, 3 something is unproved.",
)


def _quiet_at_closed_pipe(command: Callable[..., None]) -> Callable[..., None]:
    """Exit as a filter does on SIGPIPE. typer would exit with 1, which here says that a check failed."""

    @functools.wraps(command)
    def guarded(**arguments: object) -> None:
        try:
            command(**arguments)
        except BrokenPipeError:
            discard(sys.stdout)
            sys.exit(_CLOSED_PIPE)

    return guarded


for _command in (audit, solve, fas, check, verify, kernel, regress, census, generate, convert):
    app.command(cls=Command, short_help=(_command.__doc__ or "").partition("\n")[0])(_quiet_at_closed_pipe(_command))


def _version(asked: bool) -> None:
    if asked:
        say(f"tourpack {__version__}")
        raise typer.Exit


@app.callback()
def _tourpack(
    _: Annotated[bool, typer.Option("--version", callback=_version, is_eager=True, help="Print the version.")] = False,
) -> None:
    """Pack arc-disjoint cycles in tournaments, with a proof for every optimum."""


def main() -> None:
    gc.set_threshold(50_000)  # loading the solvers makes many objects and little garbage
    atexit.register(gc.freeze)
    sys.stderr = sys.stderr or open(os.devnull, "w")  # noqa: SIM115  # it is None where it was closed
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    treat_endings_as_ctrl_c()
    status = _run()
    for stream in filter(None, (sys.stdout, sys.stderr)):
        try:
            stream.flush()
        except OSError:
            discard(stream)
    if _a_solver_runs_on():
        os._exit(status)
    sys.exit(status)


def _a_solver_runs_on() -> bool:
    """Ours that overran, or a thread of the solver under test. There is no use in tidying up around either."""
    from tourpack_ilp.native.threads import any_running

    return any_running() or any(not thread.daemon for thread in threading.enumerate()[1:])


def _run() -> int:
    try:
        app(prog_name="tourpack")
    except SystemExit as stop:
        return int(stop.code or 0)
    except (InputError, SolverError) as error:
        warn(str(error))
        return Exit.BAD_INPUT if isinstance(error, InputError) else Exit.FAILED
    except KeyboardInterrupt:
        return 128 + signal.SIGINT
    except Exception as error:
        if not is_out_of_memory(error):
            if not isinstance(error, OSError):
                raise
            warn(f"{error.filename or 'tourpack'}: {error.strerror or error}")  # such as a full disk under `--help`
            return Exit.BAD_INPUT
    else:
        return Exit.DONE
    warn(OUT_OF_MEMORY)  # here, where the traceback no longer holds on to the memory
    return Exit.UNPROVED
