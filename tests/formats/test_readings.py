"""Each folder has a small invented file of each kind that is easy to misread, and expected.csv has its right arcs."""

import csv
import re
from pathlib import Path

import pytest

from tests.formats.samples import arcs_of, offered
from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.records import keywords_of

CASES = [
    pytest.param(folder, row, id=f"{row['file']} {row.get('options', '')}".strip())
    for folder in map(Path(__file__).with_name, ["readings", "readings-more", "readings-field"])
    for row in csv.DictReader((folder / "expected.csv").read_text(encoding="utf-8").splitlines())
]


@pytest.mark.parametrize(("folder", "row"), CASES)
def test_the_right_graph_or_an_offer_that_gives_it_at_once(reader, folder, row):
    content, name, options = (folder / row["file"]).read_bytes(), row["file"], keywords_of(row.get("options", ""))
    (item,) = reader.items(content, name, **options)
    if not row["want"].startswith("read") or name.endswith(".trf"):
        assert isinstance(item, InputError)
        assert not name.endswith(".trf") or "FIDE" in str(item)
        return
    right = {tuple(arc.split(">")) for arc in row["arcs"].split(";")}
    from_one = {(str(int(u) + 1), str(int(v) + 1)) if u.isdigit() else (u, v) for u, v in right}
    if isinstance(item, InputError):
        assert row["want"] != "read", str(item)
        instances = [reader.instance(content, name, **options | offer) for offer in offered(str(item))]
    else:
        instances = [item]
        said = {f"{u} beats {v}" for u, v in arcs_of(item.graph)}
        assert re.sub(r"^line \d+: ", "", item.example) in said or item.graph.weights
    found = [{(x.graph.labels[u], x.graph.labels[v]) for u, v in x.graph.all_arcs()} for x in instances]
    assert right in found or from_one in found or (name == "mark-grid.csv" and "marks, such as 0 or 1" in str(item))
