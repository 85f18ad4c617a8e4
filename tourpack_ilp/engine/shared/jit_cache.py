"""numba's disk cache, made safe to lose: whatever is wrong with it, the function is compiled again.

On its own, numba raises at a file that it cannot read or write, and runs whatever machine code its index points to.
That code may be damaged. It may be another signature's, where two processes wrote at once, or an older version's,
where the disk filled up between the index and the data. It may hold a stale callee or constant from another file.
So each entry here carries a seal: a digest of its bytes and of all that they were compiled from.
"""

import functools
import hashlib
import logging
import pickle
from collections.abc import Callable, Iterator
from contextlib import suppress
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numba
import numpy as np
from numba.core import caching, serialize

_LAYOUT = "sealed-1"  # in the index's stamp, so that plain entries and sealed ones are never taken for each other


def keep_on_disk(dispatcher: Any, function: Callable[..., Any], options: str) -> None:
    """In place of `cache=True`."""
    try:
        dispatcher._cache = _Cache(function, options)
    except (RuntimeError, OSError):  # none of numba's folders can be written
        dispatcher._cache = _NoCache()


class _NoCache(caching.NullCache):  # type: ignore[misc]
    def save_overload(self, sig: Any, data: Any) -> None:
        _say_that_nothing_is_kept()


class _Cache(caching.FunctionCache):  # type: ignore[misc]
    def __init__(self, function: Callable[..., Any], options: str) -> None:
        super().__init__(function)
        stamp = _LAYOUT, options, self._impl.locator.get_source_stamp()
        self._cache_file = _SealedFiles(function, self.cache_path, self._impl.filename_base, stamp)

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        try:
            return super().load_overload(sig, target_context)
        except Exception:  # a damaged pickle can raise anything
            with suppress(OSError):
                self.flush()
            return None

    def save_overload(self, sig: Any, data: Any) -> None:
        try:
            super().save_overload(sig, data)
        except Exception:
            _say_that_nothing_is_kept()


class _SealedFiles(caching.IndexDataCacheFile):  # type: ignore[misc]
    def __init__(self, function: Callable[..., Any], folder: str, name: str, stamp: object) -> None:
        super().__init__(folder, name, stamp)
        self._function, self._stamp = function, stamp

    def save(self, key: Any, data: Any) -> None:
        content = serialize.dumps(data)
        super().save(key, (self._seal(key, content), content))

    def load(self, key: Any) -> Any:
        seal, content = super().load(key) or (None, b"")
        return pickle.loads(content) if seal and seal == self._seal(key, content) else None

    def _seal(self, key: Any, content: bytes) -> bytes:
        origin = numba.__version__, self._stamp, key, list(_ingredients(self._function, set()))
        return hashlib.sha256(repr(origin).encode() + content).digest()


def _ingredients(value: object, seen: set[object]) -> Iterator[object]:
    """What the compiler reads of a value. For a function, that is its code and all that the code names, in turn."""
    value = getattr(value, "py_func", value)
    if isinstance(value, FunctionType) and value not in seen:
        seen.add(value)
        cells = [cell.cell_contents for cell in value.__closure__ or ()]
        yield from _ingredients((value.__code__, value.__defaults__, *cells), seen)
        for named in _looked_up(sorted(_names(value.__code__)), value.__globals__, set()):
            yield from _ingredients(named, seen)
    elif isinstance(value, CodeType):
        yield from _ingredients((value.co_code, value.co_names, value.co_consts), seen)
    elif isinstance(value, tuple):
        yield len(value)
        for item in value:
            yield from _ingredients(item, seen)
    elif isinstance(value, np.ndarray | np.generic):
        yield value.dtype.str, value.shape, value.tobytes()
    elif isinstance(value, int | float | complex | str | bytes | None):
        yield value
    elif isinstance(value, type):
        yield value.__name__, getattr(value, "_fields", None), getattr(value, "_field_defaults", None)


def _names(code: CodeType) -> set[str]:
    return set(code.co_names).union(*(_names(inner) for inner in code.co_consts if isinstance(inner, CodeType)))


def _looked_up(names: list[str], namespace: dict[str, Any], entered: set[ModuleType]) -> Iterator[object]:
    """The values of these names, here and in the modules that they name. numba brings its own version of numpy."""
    for value in (namespace[name] for name in names if name in namespace):
        if not isinstance(value, ModuleType):
            yield value
        elif value not in entered and value not in (np, numba):
            entered.add(value)
            yield from _looked_up(names, vars(value), entered)


@functools.cache
def _say_that_nothing_is_kept() -> None:
    logging.getLogger(__name__).warning(
        "Compiled code cannot be saved, so each run compiles again. Set NUMBA_CACHE_DIR to a writable folder."
    )
