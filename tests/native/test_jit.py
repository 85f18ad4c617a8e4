"""A damaged, stale or unwritable cache costs a compilation and nothing else. Each `start` stands for a new process."""

import errno
import importlib
import random
import re
import sys
import tempfile
from pathlib import Path

import numba
import pytest

from tourpack_ilp.native import jit_cache

HEAD = "from tourpack_ilp.native.jit import compiled\n"
SOURCES = {
    "tiny_alone": HEAD + "@compiled\ndef f(x):\n    return x + 1234567\n",
    "tiny_numbers": "STEP = 100\n",
    "tiny_callee": HEAD + "import tiny_numbers\n@compiled\ndef g(x):\n    return x * 2 + tiny_numbers.STEP\n",
    "tiny_caller": HEAD + "from tiny_callee import g\n@compiled\ndef f(x):\n    return g(x) + 1\n",
}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    for name, source in SOURCES.items():
        (tmp_path / f"{name}.py").write_text(source)
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    monkeypatch.setattr(numba.config, "CACHE_DIR", "")
    jit_cache._say_that_nothing_is_kept.cache_clear()
    return tmp_path


def start(module="tiny_alone"):
    for name in SOURCES:
        sys.modules.pop(name, None)
    return importlib.import_module(module).f


def compiles(function, argument=1, expected=1234568):
    assert function(argument) == expected
    return not function.dispatcher("entry").stats.cache_hits


def edit(path, old, new):
    path.write_text(path.read_text().replace(old, new))


DAMAGE = {
    "empty": lambda data: b"",
    "truncated": lambda data: data[: len(data) // 2],
    "zeroed": lambda data: bytes(len(data)),
    "noise": lambda data: data[:20] + random.Random(0).randbytes(len(data)),
}


@pytest.mark.parametrize("damage", DAMAGE)
def test_a_damaged_file_is_replaced(folder, damage, caplog):
    assert compiles(start())
    [path] = folder.glob("__pycache__/*.sealed")
    path.write_bytes(DAMAGE[damage](path.read_bytes()))
    assert compiles(start())
    assert not compiles(start())
    assert not caplog.messages


def test_damaged_machine_code_is_never_run(folder):
    assert compiles(start())
    [path] = folder.glob("__pycache__/*.sealed")
    constant = (1234567).to_bytes(4, "little")
    assert constant in path.read_bytes()
    path.write_bytes(path.read_bytes().replace(constant, (7654321).to_bytes(4, "little")))
    assert compiles(start())


def test_the_code_of_another_signature_is_never_run(folder):
    assert compiles(start(), 0.5, 1234567.5)
    assert compiles(start())
    one, other = folder.glob("__pycache__/*.sealed")
    contents = one.read_bytes(), other.read_bytes()
    one.write_bytes(contents[1])
    other.write_bytes(contents[0])
    assert compiles(start(), 0.5, 1234567.5)
    assert compiles(start())


def test_a_disk_that_fills_up_leaves_no_old_code_in_use(folder, monkeypatch, caplog):
    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    assert compiles(start())
    edit(folder / "tiny_alone.py", "1234567", "7")
    monkeypatch.setattr(Path, "replace", full)
    assert compiles(start(), 1, 8)
    assert compiles(start(), 1, 8)
    assert ["NUMBA_CACHE_DIR" in message for message in caplog.messages] == [True]


@pytest.mark.parametrize("blocked", ["from the start", "after the import", "one file"])
def test_a_cache_that_cannot_be_written(folder, monkeypatch, caplog, blocked):
    """Permissions do not stop root, but a file in a folder's place does, and a folder in a file's."""
    monkeypatch.setenv("XDG_CACHE_HOME", str(folder / "tiny_alone.py"))
    monkeypatch.setenv("HOME", str(folder / "tiny_alone.py"))
    cache = Path(folder, "__pycache__")
    if blocked == "one file":
        start()(1)
        [index] = cache.glob("*.sealed")
        index.unlink()
        index.mkdir()
    elif blocked == "from the start":
        cache.touch()
    function = start()
    if blocked == "after the import":
        cache.touch()
    assert compiles(function)
    assert "cannot be saved" in caplog.text


def test_a_change_in_another_file_is_noticed(folder):
    assert compiles(start("tiny_caller"), 1, 103)
    assert not compiles(start("tiny_caller"), 1, 103)
    edit(folder / "tiny_callee.py", "x * 2", "x * 30")
    assert compiles(start("tiny_caller"), 1, 131)
    edit(folder / "tiny_numbers.py", "100", "5000")
    assert compiles(start("tiny_caller"), 1, 5031)
    edit(folder / "tiny_numbers.py", "\n", "\nUNUSED = 1\n")
    assert not compiles(start("tiny_caller"), 1, 5031)


def test_without_a_scratch_folder_it_compiles(folder, monkeypatch, caplog):
    monkeypatch.setattr(tempfile, "tempdir", str(folder / "missing"))
    assert compiles(start())
    assert "cannot be saved" in caplog.text


def test_what_python_calls_is_not_also_named_in_a_callers_file(folder):
    """numba shares state between functions of one name, whichever process compiled them."""
    assert start("tiny_caller")(1) == sys.modules["tiny_callee"].g(1) + 1
    names = {
        path: set(re.findall(rb"NumbaEnv11tiny_callee\d+(\w+?)B\d", path.read_bytes()))
        for path in folder.rglob("*.sealed")
    }
    [in_caller] = (found for path, found in names.items() if path.name.startswith("tiny_caller"))
    assert in_caller and set().union(*names.values()) > in_caller
