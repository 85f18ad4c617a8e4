"""How the Python API is to read an object, and its warnings."""

import inspect
import os
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple


def warn(message: str) -> None:
    """Warn at the line that called into this package."""
    package = f"{Path(__file__).parents[2]}{os.sep}"
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_back and frame.f_code.co_filename.startswith(package):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, stacklevel=level)


class Wanted(NamedTuple):
    weighted: bool = False
    digraph: bool = False
    warn: Callable[[str], None] = warn
