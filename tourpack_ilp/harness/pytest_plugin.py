"""The pytest plugin: a test that takes `tourpack_case` runs once for each instance of the corpus.

pytest loads this module in every run, so it imports the rest of tourpack only for such a test.
"""

from typing import Any

import pytest


def pytest_configure(config: pytest.Config) -> None:
    marker = "tourpack(max_n=None, suite='default', digraph=False, weighted=False, inputs=None)"
    config.addinivalue_line("markers", f"{marker}: the instances of `tourpack_case`")


def pytest_generate_tests(metafunc: pytest.Metafunc) -> None:
    if "tourpack_case" in metafunc.fixturenames:
        from tourpack_ilp.harness.regress.pytest_case import cases_for

        marker = metafunc.definition.get_closest_marker("tourpack")
        cases = cases_for(*marker.args, **marker.kwargs) if marker else cases_for()
        metafunc.parametrize("tourpack_case", cases, ids=[case.graph.name for case in cases], indirect=True)


@pytest.fixture
def tourpack_case(request: pytest.FixtureRequest) -> Any:
    """One instance of tourpack's corpus, with `n`, `arcs`, `nu`, `nu3`, `tau` and `check(solver)`."""
    return request.param
