import os
import subprocess
import sys

import pytest

from reference import brute_force
from tests.support import hard, random_graph
from tourpack_ilp.engine.packing.tiny import tiny_cheap_proof


@pytest.mark.parametrize("density", [0.7, 1.0])
def test_agrees_with_brute_force(density):
    for seed in range(70):
        graph = random_graph(3 + seed % 4, seed, density)
        order, cycles = tiny_cheap_proof(graph)
        assert graph.induced(order).is_packing(cycles)
        assert len(cycles) == graph.count_back_arcs(order) == brute_force.nu(graph.n, graph.arcs())


def test_gives_up_where_nu_is_below_tau():
    assert tiny_cheap_proof(hard("nu-below-tau-1")) is None


def test_a_first_audit_of_five_vertices_compiles_nothing(tmp_path):
    (tmp_path / "five.txt").write_text("1100110111\n")
    subprocess.run(
        [sys.executable, "-m", "tourpack_ilp", "audit", tmp_path / "five.txt"],
        env={**os.environ, "NUMBA_CACHE_DIR": str(tmp_path / "cache")},
        capture_output=True,
        check=True,
    )
    assert not list(tmp_path.rglob("*.sealed"))
