import random

import numpy as np
import pandas as pd
import pytest

from tests.formats.samples import arcs_of, pairs
from tests.formats.tournaments import tournament, weights_of
from tourpack_ilp import InputError, read
from tourpack_ilp.formats.coerce import as_graph, nodes_by_label

GAMES = pd.DataFrame({"winner": list("aabbc"), "loser": list("bbadd")})
WINS = {("a", "b"): 2, ("b", "a"): 1, ("b", "d"): 1, ("c", "d"): 1}
SQUARE = pd.crosstab(GAMES.winner, GAMES.loser).reindex(index=list("abcd"), columns=list("abcd"), fill_value=0)


@pytest.mark.parametrize(
    "frame",
    [
        GAMES,
        GAMES.astype("category"),
        GAMES.set_index("winner"),
        GAMES.value_counts().to_frame(),
        GAMES.set_axis(list("vwxyz")),
        SQUARE,
        SQUARE.T,
        SQUARE.astype("Int64"),
        SQUARE[list("dcba")],
        SQUARE.reset_index(drop=True),
        SQUARE.replace(0, np.nan),
        pd.crosstab(GAMES.winner, GAMES.loser),
        pd.crosstab(GAMES.winner, GAMES.loser, margins=True),
        pd.crosstab(GAMES.loser, GAMES.winner),
    ],
)
@pytest.mark.filterwarnings("ignore:data frame")
def test_games_and_labelled_matrices(frame):
    graph = as_graph(frame, weighted=True)
    assert (arcs_of(graph), weights_of(graph)) == (pairs("ab bd cd"), WINS)
    assert as_graph(frame) == graph


def test_random_scores():
    for seed in range(10):
        _, arcs = tournament(rng := random.Random(seed))
        rows = [rng.choice([(u, v, 2, 1), (v, u, 0, 3)]) for u, v in arcs] + [(*arcs[0], None, None)]
        frame = pd.DataFrame(rows, columns=["home", "away", "home_score", "away_score"])
        with pytest.warns(UserWarning, match="unplayed"):
            assert arcs_of(as_graph(frame.assign(date=pd.Timestamp("2020-02-01")))) == set(arcs)


def test_read_takes_a_frame_with_options():
    frame = pd.DataFrame([("a", "b", 1, 2, 5, 0), ("b", "c", 3, 0, 1, 2)], columns=list("pqwxyz"))
    with pytest.raises(InputError, match=r"read\(frame"):
        as_graph(frame)
    assert arcs_of(read(frame, sides=["p", "q"], scores=["y", "z"], ties="drop")) == pairs("ab cb")


def test_two_games_that_are_also_a_matrix():
    frame = pd.DataFrame({"winner": [1, 2], "loser": [3, 3]})
    with pytest.warns(UserWarning, match="read as a matrix"):
        assert as_graph(frame).labels == ("winner", "loser")
    assert arcs_of(read(frame, format="results", ties="drop")) == pairs("13 23")


def test_pairs_of_numbers_without_a_header():
    assert arcs_of(as_graph(pd.DataFrame([(3, 2), (0, 1), (1, 2)]))) == pairs("32 01 12")


def test_the_way_back_to_the_values():
    own = nodes_by_label(pd.DataFrame({"winner": [10, 20, 30], "loser": [20, 30, 10]}))
    assert own == {"10": 10, "20": 20, "30": 30}
