"""Clean installs outside the checkout. TOURPACK_PYTHONS lists further interpreters, separated as in PATH."""

import os
import subprocess
import sys
import tomllib
from importlib.metadata import distributions

import pytest
from packaging.requirements import Requirement

from tests.support import ROOT, json_lines
from tourpack_ilp import __version__

PYTHONS = [sys.executable, *filter(None, os.environ.get("TOURPACK_PYTHONS", "").split(os.pathsep))]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
EXTRAS = dict(PROJECT["optional-dependencies"])
TEST_TOOLS = [
    text
    for text in EXTRAS.pop("dev")
    if Requirement(text).name not in (PROJECT["name"], "build", "import-linter", "mypy", "ruff")
]
DEPENDENCIES = [Requirement(text) for group in (PROJECT["dependencies"], *EXTRAS.values()) for text in group]
# The tests that lean on a library. Together they must load every dependency.
LEANING = [
    "tests/cli/test_commands.py",
    "tests/cli/test_progress.py",
    "tests/engine",
    "tests/formats",
    "tests/native",
    "tests/opinions",
    "tests/test_strategies.py",
    "tests/workers/test_cluster.py",
]


@pytest.mark.sweep
@pytest.mark.parametrize("python", PYTHONS)
@pytest.mark.parametrize("source", ["wheel", "git"])
def test_a_clean_install_audits_and_regresses(python, source, tmp_path):
    def run(*words):
        return subprocess.run(words, cwd=tmp_path, stdout=subprocess.PIPE, text=True, check=True).stdout

    requirement = f"git+{ROOT.as_uri()}"
    if source == "wheel":
        run("git", "clone", "--quiet", ROOT, "clone")
        run(sys.executable, "-m", "build", "--outdir", "dist", "clone")
        [requirement] = (tmp_path / "dist").glob("*.whl")
    run(python, "-m", "venv", "venv")
    run("venv/bin/python", "-m", "pip", "install", "--quiet", requirement)
    assert list(tmp_path.glob("venv/lib/*/site-packages/tourpack_ilp/py.typed"))
    assert run("venv/bin/tourpack", "--version") == f"tourpack {__version__}\n"
    [audit] = json_lines(run("venv/bin/tourpack", "audit", ROOT / "instances/hard/lp-gap-10a.txt", "--json"))
    assert {check["verdict"] for check in audit["checks"]} == {"pass"}
    solver = f"venv/bin/python {ROOT / 'reference/brute_force.py'}"
    assert "8 instances: 8 pass" in run("venv/bin/tourpack", "regress", "--solver", solver, "--max-n", "4")


def lowest(dependency):
    [floor] = [bound.version for bound in dependency.specifier if bound.operator == ">="]
    return f"{dependency.name}=={floor}"


def test_every_dependency_has_a_lowest_version():
    assert all(map(lowest, DEPENDENCIES))


@pytest.mark.sweep
@pytest.mark.parametrize("versions", ["lowest", "newest"])
def test_the_ends_of_the_allowed_versions(versions, tmp_path):
    """pip takes the newest of whatever is not pinned, as it does for a user who has only some old libraries."""
    environment = {name: value for name, value in os.environ.items() if not name.startswith(("PYTHON", "PYTEST"))}
    clone, python = tmp_path / "clone", tmp_path / "venv/bin/python"
    install, test = ["pip", "install", "--quiet", "--no-compile"], ["pytest", "-q", "--tb=short"]
    subprocess.run(["git", "clone", "--quiet", ROOT, clone], check=True)
    subprocess.run([sys.executable, "-m", "venv", tmp_path / "venv"], check=True)
    pins = {dependency.name: lowest(dependency) for dependency in DEPENDENCIES if versions == "lowest"}
    pytest_pin = pins.pop("pytest", "pytest")  # users need it for the plugin alone, and our own tests need a newer one
    for words in (
        [*install, "--editable", f".[{','.join(EXTRAS)}]", *TEST_TOOLS, *pins.values()],
        [*test, *LEANING],
        [*install, pytest_pin],
        [*test, "tests/harness/regress/test_pytest_plugin.py"],
    ):
        subprocess.run([python, "-m", *words], cwd=clone, env=environment, check=True)
    [site] = tmp_path.glob("venv/lib/*/site-packages")
    unloaded = [dependency.name for dependency in DEPENDENCIES if not was_loaded(dependency.name, site)]
    assert not unloaded, "add a test that loads these to LEANING"


def was_loaded(name, site):
    """pip compiled nothing, so there is bytecode of just those libraries that some process has loaded."""
    [installed] = distributions(name=name, path=[str(site)])
    sources = (file.locate() for file in installed.files if file.suffix == ".py")
    return any(any(source.parent.glob(f"__pycache__/{source.stem}.*")) for source in sources)
