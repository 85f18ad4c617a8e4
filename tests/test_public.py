"""The names that programs import."""

import importlib
import pkgutil
import typing

import tourpack_ilp

VERBS = ["audit", "check", "fas", "generate", "kernel", "read", "regress", "solve", "verify"]


def test_no_submodule_hides_a_verb():
    for module in pkgutil.iter_modules(tourpack_ilp.__path__):
        if module.name != "__main__":
            importlib.import_module(f"tourpack_ilp.{module.name}")
    assert all(callable(getattr(tourpack_ilp, name)) for name in VERBS)


def test_what_a_verb_returns_is_exported():
    for name in VERBS:
        record = typing.get_type_hints(getattr(tourpack_ilp, name))["return"]
        assert getattr(tourpack_ilp, record.__name__) is record
