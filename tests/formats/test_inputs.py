import gzip
import json
import subprocess
import sys

import pytest

from tests.formats.samples import arcs_of, pairs
from tests.support import DATA, expected_rows, needs_data
from tourpack_ilp import fas
from tourpack_ilp.errors import InputError
from tourpack_ilp.formats import EmptyInputError, Instance, ReadOptions, Skipped, read, read_all, read_inputs, sizes
from tourpack_ilp.formats.text import source


@needs_data
@pytest.mark.parametrize("row", expected_rows(), ids=lambda row: row["file"])
def test_real_files(row):
    graph = read(DATA / row["file"], ties="drop")
    matrix = graph.matrix().astype(float)
    triangles = (matrix @ matrix @ matrix).trace() / 3
    assert (graph.n, graph.m, triangles) == (int(row["n"]), int(row["arcs"]), int(row["cyclic_triangles"]))


@needs_data
def test_two_files_of_one_season_give_one_graph():
    import networkx as nx

    graphs = [read(DATA / "results" / name, ties="drop") for name in ("premier-league-1516.csv", "eng.1-2015-16.csv")]
    assert nx.is_isomorphic(*(nx.DiGraph(graph.arcs()) for graph in graphs))


def test_ties(reader):
    text = "home,away,score\nc,a,1-1\nb,a,1-0\n"
    assert "2 of 3 pairs are level (c and a; c and b).\nUse --ties drop" in reader.error(text, ties="error")
    assert reader.arcs(text, ties="drop") == pairs("ba")
    assert reader.arcs(text, ties="order") == pairs("ba ca cb")


def test_a_folder(tmp_path):
    files = {
        "README.md": "a b\n",
        "about.txt": "These results were collected in May.\nThey are complete.\n",
        "expected.csv": "file,n,nu\na.txt,3,1\nb.txt,4,1\n",
        "proof.json": '{"format": "tourpack-certificate", "version": 1}',
        "photo.raw": "\0\1\2\0\0\7",
        ".hidden": "junk",
        "more/good.txt": "101\n",
        "more/broken.csv": "home,away,score\na,b,x\n",
        "more/unclear.csv": "p,q,x,y\na,b,1,2\nb,c,1,2\n",
        "more/empty.txt": "",
    }
    (tmp_path / "more").mkdir()
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    found = {item.source.removeprefix(f"{tmp_path}/"): type(item) for item in read_inputs([tmp_path], ReadOptions())}
    assert found == {
        **dict.fromkeys(["README.md", "about.txt", "expected.csv", "proof.json", "photo.raw"], Skipped),
        **dict.fromkeys(["more/broken.csv", "more/unclear.csv"], InputError),
        "more/empty.txt": EmptyInputError,
        "more/good.txt": Instance,
    }
    assert list(found) == sorted(found)
    with pytest.raises(InputError, match="a certificate"):
        read(tmp_path / "proof.json")


def test_nothing_to_read(tmp_path):
    with pytest.raises(InputError, match="holds no instance"):
        read(tmp_path)
    with pytest.raises(InputError, match="missing: cannot be read: No such file"):
        read(tmp_path / "missing")


def test_an_empty_part_of_gentourng_is_empty(reader):
    assert isinstance(reader.items(">A gentourng 3 7/9\n>Z 0 graphs generated\n")[0], EmptyInputError)


def test_read_takes_one_instance_and_warns_of_faults(tmp_path):
    (path := tmp_path / "input").write_text("101\n111\n")
    assert len(list(read_all(path))) == 2
    with pytest.raises(InputError, match="more than one"):
        read(path)
    path.write_text("winner,loser\na,b\na,a\n")
    with pytest.warns(UserWarning, match="line 3: 'a' plays itself"):
        assert arcs_of(read(path)) == pairs("ab")


@pytest.mark.parametrize(
    "options",
    [
        {"ties": "keep"},
        {"encoding": "rot13"},
        {"format": "xml"},
        {"where": "year"},
        {"loser": "a", "result": "b"},
        {"scores": "a", "result": "b"},
    ],
)
def test_bad_options(options):
    with pytest.raises(InputError, match=f"--{next(iter(options))}"):
        ReadOptions(**options)


@pytest.mark.parametrize(
    "text",
    [
        "&~~~~~~~~\n",
        "1000000000 0\n",
        "1000000000\n0 1 1\n",
        "p sp 1000000000 0\n",
        "1000000000 0 0\n",
        "# NUMBER ALTERNATIVES: 1000000000\n1: 1,2\n",
        "winner,loser\n" + "".join(f"a,{v}\n" for v in range(10_000)),
        "".join(f"a {v}\n" for v in range(10_000)),
        ("0," * 10_000 + "0\n") * 2,
        '{"nodes": [' + ",".join(map(str, range(10_001))) + '], "edges": []}',
        "<graphml><graph>" + "".join(f'<node id="{v}"/>' for v in range(10_001)),
    ],
    ids=lambda text: text[:20],
)
def test_too_many_vertices(reader, text):
    assert "the limit is 10,000" in reader.error(text)


def test_the_size_limit_counts_after_decompression_and_spares_streams(reader, monkeypatch):
    monkeypatch.setattr(sizes, "MAX_BYTES", 1000)
    text = b"winner,loser\n" + b"a,b\n" * 1000
    assert "larger than the limit" in reader.error(text)
    assert "larger than the limit" in reader.error(gzip.compress(text))
    assert "larger than the limit" in reader.error(gzip.compress(text) + gzip.compress(b"a,b\n"))
    assert len(reader.items(gzip.compress(b"101\n" * 1000))) == 1000
    monkeypatch.setattr(source, "MAX_LINE", 100)
    assert "a line is longer" in reader.error("1" * 105)


def test_damaged_compression(reader):
    assert "cut short" in reader.error(gzip.compress(b"winner,loser\n" + b"a,b\n" * 1000)[:-6])


def test_importing_is_cheap():
    code = "import sys, tourpack_ilp.formats; print({'numpy', 'networkx', 'openpyxl'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"


def test_an_instance_is_found_by_the_name_that_we_print(tmp_path):
    (path := tmp_path / "set.txt").write_text("101\n\n111\n")
    names = [graph.name for graph in read_all(path)]
    assert [read(name) for name in names] == list(read_all(path))
    assert read(names[1]).name == f"{path}:3"
    for line in (2, 4):
        with pytest.raises(InputError, match=f"line {line}: there is no instance"):
            read(f"{path}:{line}")
    (tmp_path / "set.txt:3").write_text("1\n")
    assert read(names[1]).n == 2


def test_saved_failures_are_read_only_when_named(tmp_path):
    (failures := tmp_path / "tourpack-failures").mkdir()
    for folder in (tmp_path, failures):
        (folder / "a.d6").write_text("&BP_\n")
    assert [len(list(read_all(folder))) for folder in (tmp_path, failures)] == [1, 1]


def test_a_store_in_a_folder_is_passed_over(tmp_path):
    (tmp_path / "proofs").mkdir()
    for name, text in {"a.d6": "&BP_\n", "proofs/tourpack-store.json": "{}", "proofs/entry": "101\n"}.items():
        (tmp_path / name).write_text(text)
    assert [type(item) for item in read_inputs([tmp_path], ReadOptions())] == [Instance, Skipped]


@pytest.mark.parametrize(
    "header", ["place,label,won,lost,won_in_upsets", "name,n,arcs,nu_lower,nu_upper", "file,n,m,nu,tau"]
)
def test_our_own_tables_in_a_folder_are_passed_over(tmp_path, header):
    (tmp_path / "a.d6").write_text("&BP_\n")
    (tmp_path / "table.csv").write_text(f"{header}\nx,1,2,3,4\ny,2,5,6,7\n")
    assert [type(item) for item in read_inputs([tmp_path], ReadOptions(better="high"))] == [Instance, Skipped]


def test_saved_json_results_in_a_folder_are_passed_over(tmp_path):
    (tmp_path / "a.csv").write_text("winner,loser\na,b\n")
    line = json.dumps(fas(read(tmp_path / "a.csv")).to_json())
    (tmp_path / "out.jsonl").write_text(f"{line}\n{line}\n")
    first, second = read_inputs([tmp_path], ReadOptions())
    assert (type(first), second.reason) == (Instance, "results about instances, and no instance")
