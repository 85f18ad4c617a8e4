"""numba's compiler, and a random generator for compiled loops."""

import functools
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numpy.typing import NDArray

from tourpack_ilp.engine.shared.jit_cache import keep_on_disk
from tourpack_ilp.limits import clock

_OPTIONS = {"nogil": True, "error_model": "numpy"}
_IS_OFF = bool(numba.config.DISABLE_JIT)  # by NUMBA_DISABLE_JIT=1. The loops then run as plain Python
SLOWDOWN = 300 if _IS_OFF else 1

Array = NDArray[Any]
_Function = TypeVar("_Function", bound=Callable[..., Any])


def compiled(function: _Function) -> _Function:
    """Compile on first use, off the clock, and keep the code on disk. It runs without the interpreter's lock."""
    if _IS_OFF:
        return cast(_Function, _interpreted(function))
    dispatcher = numba.njit(**_OPTIONS)(function)
    keep_on_disk(dispatcher, function, repr(_OPTIONS))
    dispatcher.compile = clock.stopped()(dispatcher.compile)
    return cast(_Function, dispatcher)


def _interpreted(function: Callable[..., Any]) -> Callable[..., Any]:
    """As in compiled code, a hash wraps round without a warning, and the numbers that come back are Python's own."""

    def plain(value: Any) -> Any:
        if isinstance(value, tuple):
            return tuple.__new__(type(value), map(plain, value))
        return value.item() if isinstance(value, np.generic) else value

    @functools.wraps(function)
    @np.errstate(all="ignore")
    def run(*arguments: Any) -> Any:
        return plain(function(*arguments))

    return run


def generator(seed: int, stream: int = 0) -> Array:
    """The state of one random stream, for `below`."""
    return np.array([(seed * 0x9E3779B97F4A7C15 + stream * 0xD1B54A32D192ED03) % 2**64], dtype=np.uint64)


@compiled
def below(rng: Array, bound: int) -> int:
    """A random integer in [0, bound), for a bound up to 2³² (one round of splitmix64)."""
    rng[0] += np.uint64(0x9E3779B97F4A7C15)
    mixed = (rng[0] ^ (rng[0] >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    return np.int64((mixed >> np.uint64(32)) * np.uint64(bound) >> np.uint64(32))  # type: ignore[return-value]
