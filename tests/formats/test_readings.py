"""readings/ has a small invented file of each kind that is easy to misread, and expected.csv has its right arcs."""

import csv
from pathlib import Path

import pytest

from tourpack_ilp.errors import InputError

FOLDER = Path(__file__).with_name("readings")
ROWS = list(csv.DictReader((FOLDER / "expected.csv").read_text(encoding="utf-8").splitlines()))


@pytest.mark.parametrize("row", ROWS, ids=lambda row: row["file"])
def test_the_right_graph_or_a_question_that_leads_to_it(reader, row):
    content, name = (FOLDER / row["file"]).read_bytes(), row["file"]
    if not row["want"].startswith("read"):
        assert isinstance(reader.items(content, name)[0], InputError)
        return
    right = {tuple(arc.split(">")) for arc in row["arcs"].split(";")}
    from_one = {(str(int(u) + 1), str(int(v) + 1)) if u.isdigit() else (u, v) for u, v in right}
    found = [reader.arcs(content, name)] if row["want"] == "read" else reader.answers(content, name)
    assert right in found or from_one in found
