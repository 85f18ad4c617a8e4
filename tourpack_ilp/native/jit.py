"""numba's compiler, and a random generator for compiled loops."""

import functools
import os
import threading
from collections.abc import Callable
from types import FunctionType
from typing import Any, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

from tourpack_ilp.limits import clock

_OPTIONS = {"nogil": True, "error_model": "numpy"}
_COMPILING = threading.RLock()
SLOWDOWN = 1 if os.environ.get("NUMBA_DISABLE_JIT", "0") == "0" else 300  # the loops then run as plain Python

Array = NDArray[Any]
_Function = TypeVar("_Function", bound=Callable[..., Any])


def compiled(function: _Function) -> _Function:
    """Load numba and compile on first use, off the clock, and keep the code on disk.

    The function runs without the interpreter's lock. It calls other compiled functions by their bare names.
    """
    return cast(_Function, _Compiled(function))


class _Compiled:
    """Python and other compiled functions call separate compilations, under different names.

    A caller's file holds a copy of its callees. numba tells copies apart by a counter, which two processes may repeat.
    Python could then enter a function whose state was taken for that of a copy and never set up, and crash.
    """

    def __init__(self, function: Any) -> None:
        self.__wrapped__ = function
        self._dispatchers: dict[str, Any] = {}

    def __call__(self, *arguments: Any) -> Any:
        return (self._dispatchers.get("entry") or self.dispatcher("entry"))(*arguments)

    def dispatcher(self, role: str) -> Any:
        with _COMPILING, clock.stopped():
            if role not in self._dispatchers:
                self._dispatchers[role] = _dispatcher(self.__wrapped__, role)
        return self._dispatchers[role]


def _dispatcher(function: Any, role: str) -> Any:
    import numba

    from tourpack_ilp.native.jit_cache import keeping_on_disk

    if numba.config.DISABLE_JIT:
        return _interpreted(function)
    scope = dict(function.__globals__)
    for name in function.__code__.co_names:
        if type(scope.get(name)) is _Compiled:
            scope[name] = scope[name].dispatcher("callee")
    linked = FunctionType(function.__code__, scope, None, function.__defaults__, function.__closure__)
    linked.__qualname__ += f"_{role}"
    dispatcher = numba.njit(**_OPTIONS)(linked)
    compile_or_load = keeping_on_disk(dispatcher, linked.__qualname__, function, repr(_OPTIONS))

    def compile_off_the_clock(signature: Any) -> Any:
        with _COMPILING, clock.stopped():
            return compile_or_load(signature)

    dispatcher.compile = compile_off_the_clock
    return dispatcher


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
