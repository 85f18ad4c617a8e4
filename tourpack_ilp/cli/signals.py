"""SIGTERM and SIGHUP, with which a time limit, a job queue or a closed terminal ends a command."""

import signal
import sys
from types import FrameType

from tourpack_ilp.limits import interrupted

_heard: list[int] = []


def treat_endings_as_ctrl_c() -> None:
    """Make each act as a first Ctrl-C, and never as a second: `timeout` and a closing terminal send theirs twice.

    A signal that is ignored, as SIGHUP is under nohup, stays so.
    """

    def on_signal(number: int, frame: FrameType | None) -> None:
        if _heard or interrupted():
            return
        on_ctrl_c = signal.getsignal(signal.SIGINT)
        if not callable(on_ctrl_c) or on_ctrl_c is signal.default_int_handler:  # there is no search to wind up
            sys.exit(128 + number)
        _heard.append(number)
        on_ctrl_c(signal.SIGINT, frame)

    for name in ("SIGTERM", "SIGHUP"):
        if (ending := getattr(signal, name, None)) and signal.getsignal(ending) != signal.SIG_IGN:
            signal.signal(ending, on_signal)


def ending_signal() -> int | None:
    """The SIGTERM or SIGHUP that made the command wind up, if one did."""
    return _heard[0] if _heard else None
