import random
from fractions import Fraction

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


@pytest.mark.parametrize("games", [[(0, 1), (1, 2), (2, 3), (3, 1), (0, 4), (3, 4)], [(0, 1), (1, 2)], [(0, 1)]])
@pytest.mark.parametrize("header", [["winner", "loser"], ["p", "q"]])
def test_a_crosstab_lacks_a_row_for_who_never_wins(games, header):
    frame = pd.DataFrame(games, columns=header)
    table = pd.crosstab(frame[header[0]], frame[header[1]])
    if header[0] == "winner" or len(games) > 1:
        assert arcs_of(as_graph(table)) == {(str(u), str(v)) for u, v in games}


@pytest.mark.parametrize("as_index", [False, True])
def test_the_sizes_of_groups(as_index):
    sizes = GAMES.groupby(["winner", "loser"], as_index=as_index).size()
    assert weights_of(as_graph(sizes, weighted=True)) == WINS


def test_win_rates_are_the_fractions_that_they_stand_for():
    rates = (SQUARE / (SQUARE + SQUARE.T)).fillna(0)
    assert weights_of(as_graph(rates, weighted=True))["a", "b"] == Fraction(2, 3)


@pytest.mark.filterwarnings("ignore:the diagonal")
def test_what_is_given_is_never_written_to():
    array = np.array([[5.0, 2.0], [1.0, 7.0]])
    array.flags.writeable = False
    for given in (array, pd.DataFrame(array, copy=False)):
        assert arcs_of(as_graph(given, weighted=True)) == pairs("01")
    assert array.diagonal().tolist() == [5, 7]


SCORES = pd.DataFrame({"x": [0.9, 0.8, 0.1], "y": [0.7, 0.6, None], "z": [0.1, 0.3, 0.2]}, index=list("abc"))


@pytest.mark.parametrize(
    "frame",
    [
        SCORES,
        SCORES.set_axis([10, 50, 20], axis=1),
        SCORES.rename_axis("method").reset_index(),
        SCORES.T.rename_axis("task"),
        SCORES.rename_axis(index="method", columns="task").stack().rename("score").reset_index(),
        SCORES.rename_axis(columns="task").T.reset_index(drop=True),
    ],
)
@pytest.mark.filterwarnings("ignore:data frame")
def test_a_frame_of_scores(frame):
    votes = {("a", "b"): 2, ("b", "a"): 1, ("a", "c"): 1, ("c", "a"): 1, ("b", "c"): 2}
    assert weights_of(read(frame, better="high", ties="drop")) == votes
    with pytest.raises(InputError, match=r"read\(frame, .*better='high'"):
        as_graph(frame)
