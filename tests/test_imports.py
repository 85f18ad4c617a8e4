"""The two sides must stay independent for their agreement to mean anything. `make lint` holds the rows."""

import ast
import subprocess
import sys

import pytest

from tests.support import ROOT


def imported(pattern):
    """Every dotted name that the matching files import, at any depth."""
    names = set()
    for path in ROOT.glob(pattern):
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.Import):
                names |= {alias.name for alias in node.names}
            elif isinstance(node, ast.ImportFrom):
                assert node.level == 0, f"{path} has a relative import"
                names |= {f"{node.module}.{alias.name}" for alias in node.names}
    assert names
    return names


BASE = [
    "tourpack_ilp.errors",
    "tourpack_ilp.graph",
    "tourpack_ilp.limits",
    "tourpack_ilp.orders",
    "tourpack_ilp.results",
    "tourpack_ilp.words",
    "numpy",
]
SOLVERS = ["highspy", "numba", "ortools", "pulp"]


@pytest.mark.parametrize(
    ("pattern", "allowed"),
    [
        ("tourpack_ilp/checker.py", []),
        ("reference/*.py", []),
        (
            "tourpack_ilp/opinions/**/*.py",
            [*BASE, "highspy", "ortools", "pulp", "tourpack_ilp.native", "tourpack_ilp.opinions"],
        ),
        ("tourpack_ilp/paper/*.py", [*BASE, "tourpack_ilp.paper"]),
        (
            "tourpack_ilp/engine/**/*.py",
            [
                *BASE,
                "tourpack_ilp.native.jit",
                *(f"tourpack_ilp.{name}" for name in ("engine", "certificate", "checker", "weights", "wins")),
            ],
        ),
    ],
)
def test_import_rules(pattern, allowed):
    outside = {name for name in imported(pattern) if name.split(".")[0] not in sys.stdlib_module_names}
    assert not {name for name in outside if not any(f"{name}.".startswith(f"{prefix}.") for prefix in allowed)}


@pytest.mark.parametrize(
    ("code", "unwanted"),
    [
        ("import tourpack_ilp.cli.main", [*SOLVERS, "numpy", "networkx", "rich"]),
        (
            "import tourpack_ilp as t; t.solve(t.Graph((2, 4, 1)), method='dag-paths')",
            [*SOLVERS, "tourpack_ilp.engine"],
        ),
    ],
)
def test_what_is_not_needed_is_not_loaded(code, unwanted):
    command = [sys.executable, "-c", f"{code}; import sys; print(*sys.modules)"]
    loaded = subprocess.run(command, capture_output=True, text=True, check=True).stdout.split()
    assert not set(unwanted) & set(loaded)
