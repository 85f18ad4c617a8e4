"""The pytest plugin: a test that takes `tourpack_case` runs once for each instance of the corpus.

pytest loads this module in every run, so it imports the rest of tourpack only for such a test.
"""

from typing import Any

import pytest


def pytest_configure(config: pytest.Config) -> None:
    config.addinivalue_line("markers", "tourpack(max_n=None, suite='default'): the instances of `tourpack_case`")


def pytest_generate_tests(metafunc: pytest.Metafunc) -> None:
    if "tourpack_case" in metafunc.fixturenames:
        from tourpack_ilp.harness.regress.pytest_case import entries_for

        marker = metafunc.definition.get_closest_marker("tourpack")
        entries = entries_for(*marker.args, **marker.kwargs) if marker else entries_for()
        metafunc.parametrize("tourpack_case", entries, ids=[entry.graph.name for entry in entries], indirect=True)


@pytest.fixture
def tourpack_case(request: pytest.FixtureRequest) -> Any:
    """One instance of tourpack's corpus, with `n`, `arcs`, `nu`, `nu3`, `tau` and `check(solver)`."""
    from tourpack_ilp.harness.regress.pytest_case import CorpusCase

    entry = request.param
    return CorpusCase(entry.graph, entry.nu, entry.tau)
