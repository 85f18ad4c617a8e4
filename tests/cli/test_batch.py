from types import SimpleNamespace

import pytest

from tests.support import hard
from tourpack_ilp.cli import batch


@pytest.mark.parametrize(
    ("count", "reading", "left", "is_told"), [(1, 0.5, 7.5, False), (1, 4, 5, True), (2, 4, 10, False)]
)
def test_reading_counts_against_a_lone_instance_and_is_told_when_slow(
    monkeypatch, capsys, count, reading, left, is_told
):
    monkeypatch.setattr(batch, "time", SimpleNamespace(process_time=iter([0, reading]).__next__))
    graphs, time_limit = batch.read_within([hard("needs-a-4-cycle")] * count, 10)
    assert (len(list(graphs)), time_limit) == (count, left)
    assert capsys.readouterr().err == "Reading took 4.0 s of the 10 s allowed. The search has 5.0 s.\n" * is_told
