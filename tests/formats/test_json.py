import json

import pandas as pd
import pytest

from tests.formats.samples import pairs
from tourpack_ilp.formats.records import NotAnInstanceError

GAMES = [("a", "b", 2, 1), ("c", "b", 0, 3), ("c", "a", 1, 0)]
FLAT = [{"home": u, "away": v, "home_score": x, "away_score": y} for u, v, x, y in GAMES]
FOOTBALL = [{"team1": u, "team2": v, "score": {"ht": [0, 0], "ft": [x, y]}} for u, v, x, y in GAMES]


@pytest.mark.parametrize(
    "text",
    [
        json.dumps(FLAT),
        f"// a remark\n{json.dumps(FLAT)}",
        json.dumps(FLAT, indent=2, sort_keys=True),
        "\n\n".join(map(json.dumps, FLAT)),
        json.dumps({"name": "Cup", "teams": [{"name": "a"}], "matches": FOOTBALL}),
        json.dumps({"rounds": [{"name": "1", "matches": FOOTBALL[:1]}, {"matches": FOOTBALL[1:]}, {"matches": []}]}),
        json.dumps([{"home": {"name": u, "score": x}, "away": {"name": v, "score": y}} for u, v, x, y in GAMES]),
        json.dumps([{"players": [u, v], "winner": u if x > y else v, "log": ["{", 2, 3]} for u, v, x, y in GAMES]),
        json.dumps(
            [
                {"team1": {"key": u * 2, "name": u}, "team2": {"key": v * 2, "name": v}, "score1": x, "score2": y}
                | {"goals1": [{"name": "p", "score1": 0, "score2": 1}] * x}
                for u, v, x, y in GAMES
            ]
        ),
        json.dumps({"winner": list("abc"), "loser": list("bca")}),
        json.dumps([list("ab"), list("bc"), list("ca")]),
        *(pd.DataFrame(FLAT).to_json(orient=orient) for orient in ("columns", "split", "table")),
    ],
)
def test_shapes(reader, text):
    assert reader.arcs(text) == pairs("ab bc ca")


def test_numbers_and_a_single_record(reader):
    assert reader.arcs("[[3, 2], [0, 1], [1, 2]]") == pairs("32 01 12")
    assert reader.arcs("[[0, 3, 0], [1, 0, 1], [2, 0, 0]]") == pairs("01 12 20")
    assert reader.arcs('{"winner": "a", "loser": "b"}\n') == pairs("ab")


def test_the_options_of_a_table(reader):
    text = json.dumps([{"p": u, "q": v, "x": x, "y": y, "cup": x > 0} for u, v, x, y in GAMES])
    assert reader.arcs(text, sides="p,q", scores="x,y", where="cup=True") == pairs("ab ca")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ('{"left": "x", "right": "y", "winner": "x"}\n{"left": "y", "right": "z", "winner": "q"}', "line 2"),
        ('{"winner": "a", "loser": "b"}\n{"winner": "a", "los', "line 2: not valid JSON"),
        ('[{"winner": "a", "loser": "b", "winner": "c"}]', "two values for 'winner'"),
        (json.dumps({"matches": FLAT, "games": FLAT}), "several lists"),
        (json.dumps({"directed": False, "edges": [{"source": "a", "target": "b"}]}), "undirected"),
        ('{"nodes": [], "edges": []}\n' * 2, "a second graph"),
        ("[" * 100_000, "not valid JSON"),
    ],
    ids=lambda text: text[:20],
)
def test_faults(reader, text, expected):
    assert expected in reader.error(text)


@pytest.mark.parametrize(
    "data",
    [
        {"a": ["b"], "b": ["c"], "c": ["a"]},
        {"a": {"a": 0, "b": 2}, "b": {"a": 1, "b": 0}},
        {"name": "x", "version": "y"},
        [{"name": "a", "size": 3}, {"name": "b", "size": 4}],
        [{"format": "tourpack-answers", "graph": "&BP_", "nu": 1}],
        [],
    ],
)
def test_other_json_is_passed_over_in_a_folder(reader, data):
    assert isinstance(reader.items(json.dumps(data), "x.json")[0], NotAnInstanceError)


def test_records_that_may_be_no_instance_get_offers_that_work(reader):
    records = [{"name": "Ann", "p": 1, "q": 5}, {"name": "Bob", "p": 2, "q": 7}, {"name": "Cy", "p": 3, "q": 6}]
    [refusal] = reader.items(json.dumps(records), "x.json")
    assert isinstance(refusal, NotAnInstanceError)
    assert "--lists columns --better high" in str(refusal)
    assert reader.arcs(json.dumps(records), "x.json", lists="columns", better="high") == {("Bob", "Ann"), ("Cy", "Ann")}


def test_keys_are_never_an_arc(reader):
    text = '[{"a": "b", "b": "c"}, {"a": "c", "b": "a"}, {"a": "c", "b": "d"}]'
    assert reader.answers(text) == [pairs("bc ca cd"), pairs("cb ac dc")]
    assert reader.arcs(text, format="edges") == pairs("bc ca cd")


def test_keys_are_never_a_ballot(reader):
    text = '{"x": "y", "y": "z", "z": "x"}\n'
    assert reader.arcs(text, format="choices") == pairs("yz yx zx")
