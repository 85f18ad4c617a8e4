"""numba's disk cache, made safe to lose: whatever is wrong with it, the function is compiled again.

On its own, numba raises at a file that it cannot read or write, and runs whatever machine code its index points to.
That code may be damaged. It may be another signature's, where two processes wrote at once. It may hold a stale callee
or constant from another file. So numba only ever sees a scratch folder. Its files for one signature are kept together
in one file of ours, under a seal: a digest of their bytes and of all that they were compiled from.
"""

import functools
import hashlib
import logging
import pickle
import tempfile
import uuid
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numba
import numpy as np

_Files = dict[str, bytes]


def keeping_on_disk(dispatcher: Any, name: str, function: Callable[..., Any], options: str) -> Callable[[Any], Any]:
    """To stand in the place of `dispatcher.compile`. One thread at a time may call it."""
    compile_plainly = dispatcher.compile

    def compile_or_load(signature: Any) -> Any:
        if signature not in dispatcher.signatures:
            try:
                through_scratch(signature)
            except (OSError, RuntimeError):  # numba raises the latter where none of its folders can be written
                _say_that_nothing_is_kept()
        return compile_plainly(signature)

    def through_scratch(signature: Any) -> None:
        kept_as = f"{function.__module__}.{name}-{_digest(signature).hex()[:16]}.sealed"
        path = Path(numba.njit(cache=True)(function).stats.cache_path, kept_as)
        origin = _digest((numba.__version__, options, signature, list(_ingredients(function, set()))))
        with tempfile.TemporaryDirectory() as scratch:
            for file, content in (old := _unsealed(path, origin)).items():
                Path(scratch, file).parent.mkdir(exist_ok=True)
                Path(scratch, file).write_bytes(content)
            usual, numba.config.CACHE_DIR = numba.config.CACHE_DIR, scratch
            try:
                dispatcher.enable_caching()
            finally:
                numba.config.CACHE_DIR = usual
            compile_plainly(signature)
            new = {str(file.relative_to(scratch)): file.read_bytes() for file in Path(scratch).glob("*/*")}
        if new != old:
            _seal(path, origin, new)

    return compile_or_load


def _digest(value: object) -> bytes:
    return hashlib.sha256(repr(value).encode()).digest()


def _unsealed(path: Path, origin: bytes) -> _Files:
    with suppress(OSError):
        sealed = path.read_bytes()
        seal, content = sealed[: len(origin)], sealed[len(origin) :]
        if seal == hashlib.sha256(origin + content).digest():
            return dict(pickle.loads(content))
    return {}


def _seal(path: Path, origin: bytes, files: _Files) -> None:
    content, draft = pickle.dumps(files), path.with_name(f"{uuid.uuid4().hex}.tmp")
    try:
        draft.write_bytes(hashlib.sha256(origin + content).digest() + content)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def _ingredients(value: object, seen: set[object]) -> Iterator[object]:
    """What the compiler reads of a value. For a function, that is its code and all that the code names, in turn."""
    value = getattr(value, "__wrapped__", value)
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
        elif value not in entered and value is not np:
            entered.add(value)
            yield from _looked_up(names, vars(value), entered)


@functools.cache
def _say_that_nothing_is_kept() -> None:
    logging.getLogger(__name__).warning(
        "Compiled code cannot be saved, so each run compiles again. Set NUMBA_CACHE_DIR to a writable folder."
    )
