"""The store gives back what was kept, and nothing that the checker does not accept of that graph."""

import json
import shutil

import pytest

import tourpack_ilp
from tests.support import hard, tourpack
from tourpack_ilp import Graph, InputError, fas, solve
from tourpack_ilp.store import MARKER, Store, key
from tourpack_ilp.weights import Weights

GRAPH, OTHER = hard("nu-below-tau-1"), hard("nu-below-tau-2")


@pytest.fixture
def store(tmp_path):
    return Store(tmp_path / "store")


@pytest.fixture(scope="module")
def proof():
    return solve(GRAPH).certificate


def names(store):
    return sorted(path.name for path in store.folder.glob("*/*"))


def claiming(certificate, lower, upper):
    return certificate | {"nu": {"lower": lower, "upper": upper}}


def weighed(*weights):
    table = {u: {(u + 1) % 3: w} for u, w in enumerate(weights)}
    return Graph((2, 4, 1)).described(Weights("weights", table))


def test_it_is_filed_by_graph_and_comes_back_in_the_askers_labels(store, proof):
    store.keep(GRAPH, proof)
    renamed = Graph(GRAPH.out, tuple("gfedcba"), "another name")
    [found] = Store(store.folder).recall(renamed)
    assert found == proof | {"instance": proof["instance"] | {"name": "another name", "labels": list("gfedcba")}}
    assert store.recall(OTHER) == store.recall(GRAPH, weighted=True) == []


def test_keys_tell_graphs_apart():
    graphs = [
        Graph.from_arcs(n, arcs, digraph=True)
        for n in (2, 3)
        for arcs in ([], [(0, 0)], [(0, 1)], [(1, 0)], [(0, 1), (1, 0)])
    ]
    keys = [key(graph, weighted) for graph in graphs for weighted in (False, True)]
    keys += [key(weighed(*weights), True) for weights in ((1, 2, 3), (1, 2, 4), (0.1, 0.2, 0.3))]
    assert len(set(keys)) == len(keys)


def test_an_entry_is_a_file_that_verify_takes(store, proof):
    store.keep(GRAPH, proof)
    [entry] = store.folder.glob("*/nu=4.json")
    assert tourpack("verify", entry).returncode == 0


def test_only_what_adds_something_is_kept(store, proof):
    for lower, upper, kept in [(2, 6, ["nu=2..6"]), (3, 7, ["nu=2..6", "nu=3..7"]), (4, 4, ["nu=4"]), (3, 4, ["nu=4"])]:
        store.keep(GRAPH, claiming(proof, lower, upper))
        assert names(store) == [f"{name}.json" for name in kept]
    store.keep(GRAPH, fas(GRAPH).certificate)
    store.keep(GRAPH, fas(GRAPH, winners=True).certificate)
    assert sorted(("nu" in found, "optima" in found) for found in store.recall(GRAPH)) == [(False, True), (True, False)]


def test_two_stores_merge_by_copying(store, proof, tmp_path):
    store.keep(GRAPH, proof)
    Store(tmp_path / "other").keep(GRAPH, fas(GRAPH).certificate)
    shutil.copytree(tmp_path / "other", store.folder, dirs_exist_ok=True)
    assert len(store.recall(GRAPH)) == 2


@pytest.mark.parametrize(
    ("text", "why"),
    [
        (lambda proof: "", "not JSON"),
        (lambda proof: json.dumps(proof)[:-9], "not JSON"),
        (lambda proof: "[" * 100_000, "nested too deeply"),
        (lambda proof: "[]", "the format is not"),
        (lambda proof: json.dumps(proof) * 2, "more than one"),
        (lambda proof: json.dumps(claiming(proof, 5, 5)), "the proof gives only"),
        (lambda proof: json.dumps(claiming(proof, 3, 5)), "what its name says"),
        (lambda proof: json.dumps(solve(OTHER).certificate), "another graph"),
        (lambda proof: json.dumps(solve(Graph((2, 4, 1))).certificate), "another graph"),
        (lambda proof: json.dumps(solve(GRAPH.induced([1, 0, 2, 3, 4, 5, 6])).certificate), "another graph"),
        (lambda proof: json.dumps(fas(GRAPH, weighted=True).certificate), "another graph"),
    ],
)
def test_a_bad_entry_costs_a_note_and_is_replaced(store, proof, caplog, text, why):
    store.keep(GRAPH, proof)
    [entry] = store.folder.glob("*/*")
    entry.write_text(text(proof))
    assert store.recall(GRAPH) == []
    store.keep(GRAPH, proof)
    assert store.recall(GRAPH) == [proof]
    [note] = caplog.messages
    assert why in note and str(entry) in note
    assert names(store) == ["nu=4.json", "nu=4.json.rejected"]


def test_weights_in_other_units_are_not_taken(store):
    graph = weighed(1, 2, 3)
    doubled = fas(weighed(2, 4, 6), weighted=True).certificate
    doubled["instance"]["scale"] = 2
    store.keep(graph, doubled)
    assert store.recall(graph, weighted=True) == []


def test_what_a_later_release_wrote_is_left_alone(store, proof, caplog):
    store.keep(GRAPH, proof | {"version": 99})
    assert (store.recall(GRAPH), names(store)) == ([], ["nu=4.json"])
    assert "a later tourpack" in caplog.text
    (store.folder / MARKER).write_text('{"format": "tourpack-store", "version": 2}')
    with pytest.raises(InputError, match="upgrade tourpack"):
        Store(store.folder)


def test_a_store_that_cannot_be_written_costs_a_note(store, proof, caplog):
    (store.folder / key(GRAPH)).write_text("in the way")
    store.keep(GRAPH, proof)
    assert (store.recall(GRAPH), "Not stored" in caplog.text) == ([], True)


def test_a_file_is_no_store(tmp_path):
    (tmp_path / "data.csv").write_text("a,b\n")
    with pytest.raises(InputError, match="a store is a folder"):
        Store(tmp_path / "data.csv")


def test_cross_checks_come_back_to_the_same_version_and_settings_alone(store, monkeypatch, caplog):
    store.keep_checks(GRAPH, {"seed": 1}, [{"verdict": "pass"}])
    assert store.recall_checks(GRAPH, {"seed": 1}) == [{"verdict": "pass"}]
    assert store.recall_checks(GRAPH, {"seed": 2}) is store.recall_checks(OTHER, {"seed": 1}) is None
    monkeypatch.setattr(tourpack_ilp, "__version__", "99")
    assert (store.recall_checks(GRAPH, {"seed": 1}), caplog.messages) == (None, [])


def test_cross_checks_that_were_edited_or_moved_are_not_used(store, caplog):
    store.keep_checks(GRAPH, {}, "fail")
    shutil.copytree(store.folder / key(GRAPH), store.folder / key(OTHER))
    [entry] = (store.folder / key(GRAPH)).iterdir()
    entry.write_text(entry.read_text().replace("fail", "pass"))
    assert store.recall_checks(GRAPH, {}) is store.recall_checks(OTHER, {}) is None
    assert len(caplog.messages) == 2
