"""Whatever the form, and however it is saved: the right graph, or a question whose options work and lead to it."""

import csv
import io
import random

import pytest

from tests.formats.games.forms import DOUBTFUL, ORDINARY, tournament
from tests.formats.samples import arcs_of
from tourpack_ilp.formats import Instance


def saved(rng, rows):
    rows = [[str(cell) for cell in row] for row in rows]
    if rng.random() < 0.3:
        rows.insert(rng.randrange(1, len(rows)), [""] * len(rows[0]))
    if rng.random() < 0.3:
        rows[:0] = [["The season of 2024", *[""] * rng.choice([0, len(rows[0]) - 1])], []]
    csv.writer(
        text := io.StringIO(), delimiter=rng.choice(",;\t|"), lineterminator=rng.choice(["\n", "\r\n"])
    ).writerows(rows)
    return text.getvalue().encode(rng.choice(["utf-8", "utf-8-sig", "utf-16"]))


def check(reader, name, seeds):
    for seed in seeds:
        games = tournament(rng := random.Random(f"{name} {seed}"))
        content, right = saved(rng, (ORDINARY | DOUBTFUL)[name](rng, games)), {game.arc for game in games}
        (item,) = reader.items(content, "games.csv")
        if isinstance(item, Instance):
            assert arcs_of(item.graph) == right, (seed, item.how)
        else:
            assert name in DOUBTFUL, (seed, str(item))
            assert right in reader.answers(content, "games.csv"), (seed, str(item))


@pytest.mark.parametrize("name", ORDINARY | DOUBTFUL)
def test_the_right_graph_or_a_question(reader, name):
    check(reader, name, range(30 if name == "shoot_outs" else 6))


@pytest.mark.sweep
@pytest.mark.parametrize("name", ORDINARY | DOUBTFUL)
def test_many_more_tournaments(reader, name):
    check(reader, name, range(100, 300))
