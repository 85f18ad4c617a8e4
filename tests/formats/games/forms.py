"""A random tournament, written as people write one. Each form gives rows of cells.

Those in ORDINARY must be read with no option. Those in DOUBTFUL may be asked about.
"""

from itertools import combinations
from typing import NamedTuple

NAMES = ["Ash", "Birch", "Köln", "Man Utd", "St. Pauli", "Fir", "Saint-Étienne", "Oak", "Yew", "Schalke 04", "Lime"]
ORDINARY, DOUBTFUL = {}, {}


class Game(NamedTuple):
    """`high` and `low` are the scores of the winner and the loser."""

    first: str
    second: str
    first_won: bool
    high: int
    low: int

    def either(self, ours, theirs):
        """What stands for the first and the second side, given what does for the winner and the loser."""
        return (ours, theirs) if self.first_won else (theirs, ours)

    @property
    def sides(self):
        return self.first, self.second

    @property
    def arc(self):
        return self.either(*self.sides)

    @property
    def scores(self):
        return self.either(self.high, self.low)

    @property
    def score(self):
        return "{}-{}".format(*self.scores)


def tournament(rng):
    games = []
    for pair in combinations(rng.sample(NAMES, rng.randint(6, 9)), 2):
        low = rng.randrange(3)
        games.append(Game(*rng.sample(pair, 2), rng.random() < 0.5, low + rng.randint(1, 3), low))
    return rng.sample(games, len(games))


def form(kind):
    return lambda function: kind.setdefault(function.__name__, function)


def invented(rng):
    return "".join(rng.choice("bdgkmnprz") + rng.choice("aeiou") for _ in range(3))


def table(rng, header, rows):
    """The rows under their header, in which each ? is an invented word, among columns that decide nothing."""
    word = invented(rng)
    header = [invented(rng) if name == "?" else name.replace("?", word) for name in header.split(",")]
    rows = [list(row) for row in rows]
    extras = {
        "Date": lambda at: f"2024-03-{at % 28 + 1:02}",
        invented(rng): lambda at: f"{at % 28 + 1:02}.03.2024",
        invented(rng): lambda at: rng.choice(["M Oliver", "A Taylor", "J Moss", "L Mason", "K Friend"]),
        invented(rng): lambda at: at + 1,
        "Attendance": lambda at: rng.randrange(5000, 60000),
        invented(rng): lambda at: "Cup",
    }
    for name in rng.sample(list(extras), rng.randrange(4)):
        place = rng.choice([0, len(header)])
        for at, row in enumerate([header, *rows]):
            row.insert(place, extras[name](at - 1) if at else name)
    return [header, *rows]


def level(games):
    """Each game, and whether its score was level: every fourth was."""
    return ((game, at % 4 == 1) for at, game in enumerate(games))


@form(ORDINARY)
def winners(rng, games):
    return table(rng, "winner,loser", (game.arc for game in games))


@form(ORDINARY)
def football(rng, games):
    """Half-time scores, shots, cards and odds, and a drawn return game here and there."""
    rows = []
    for game in games + [game._replace(high=game.low) for game in games[::3]]:
        half = [rng.randint(0, goals) for goals in game.scores]
        shots = [goals + rng.randrange(12) for goals in game.scores]
        cards, odds = rng.choices([0, 1], [9, 1], k=2), [round(rng.uniform(1, 6), 2) for _ in range(3)]
        rows.append(
            [*game.sides, *game.scores, *half, "DHA"[(half[0] > half[1]) - (half[0] < half[1])], *shots, *cards, *odds]
        )
    return table(rng, "HomeTeam,AwayTeam,FTHG,FTAG,HTHG,HTAG,HTR,HS,AS,HR,AR,B365H,B365D,B365A", rows)


@form(ORDINARY)
def internationals(rng, games):
    games = games + [game._replace(high=game.low) for game in games[::3]]
    hosts = [rng.choices([*game.sides, "Qatar"], [15, 1, 4])[0] for game in games]
    rows = ([*game.sides, *game.scores, host, host != game.first] for game, host in zip(games, hosts, strict=True))
    return table(rng, "home_team,away_team,home_score,away_score,country,neutral", rows)


@form(ORDINARY)
def flags_and_points_beside_scores(rng, games):
    rows = [[*game.sides, *game.scores, *game.either(1, 0), *game.either(3, 0)] for game in games]
    rows += [[*game.sides, 1, 1, 0, 0, 1, 1] for game in games[::3]]
    return table(rng, "home,away,home_goals,away_goals,?,?,home_?,away_?", rows)


@form(ORDINARY)
def tennis(rng, games):
    rows = []
    for at, game in enumerate(games + [game._replace(first_won=not game.first_won) for game in games[:4]] + games[:4]):
        rows.append(
            [
                32,
                at + 1,
                *game.arc,
                *rng.sample(range(1, 99), 2),
                "6-4 3-6 7-6(5)",
                3,
                rng.randint(60, 200),
                *rng.choices(range(20), k=2),
            ]
        )
    return table(
        rng, "draw_size,match_num,winner_name,loser_name,winner_rank,loser_rank,score,best_of,minutes,w_ace,l_ace", rows
    )


@form(ORDINARY)
def chess(rng, games):
    rows = ([*game.sides, game.either("1-0", "0-1")[0], *rng.sample(range(2600, 2850), 2)] for game in games)
    return table(rng, "White,Black,Result,WhiteElo,BlackElo", rows)


@form(ORDINARY)
def cricket(rng, games):
    rows = ([*game.sides, rng.choice(game.sides), game.arc[0], rng.choice([0, 0, 14, 35]), "normal"] for game in games)
    return table(rng, "team1,team2,toss_winner,winner,win_by_runs,result", rows)


@form(ORDINARY)
def arena(rng, games):
    rows = [[*game.sides, game.either("model_a", "model_b")[0]] for game in games * 2]
    rows += [[*game.sides, rng.choice(["tie", "tie (bothbad)", "model_a", "model_b"])] for game in games]
    return table(rng, "model_a,model_b,winner,turn,anony", ([*row, rng.choice([1, 1, 2, 9]), True] for row in rows))


@form(ORDINARY)
def from_both_sides(rng, games):
    rows = [[*game.sides[::way], *(1, 0)[::way], *game.scores[::way]] for game in games for way in (1, -1)]
    return table(rng, "team_name,opponent_name,home_team,away_team,goals_for,goals_against", rows)


@form(ORDINARY)
def own_record(rng, games):
    rows = ([*game.sides, rng.choice("HA"), f"{game.either('W', 'L')[0]} {game.high}-{game.low}"] for game in games)
    return table(rng, "Team,Opponent,?,Result", rows)


@form(ORDINARY)
def unfamiliar_score_cell(rng, games):
    return table(rng, "?,?,?", ([*game.sides, game.score] for game in games))


@form(ORDINARY)
def one_cell(rng, games):
    between = rng.choice([" vs ", " v ", " - ", " – ", " vs. ", " x ", " : ", f" {invented(rng)} "])
    if rng.random() < 0.3:
        return table(rng, "?,winner", ([between.join(game.sides), game.arc[0]] for game in games))
    return table(rng, rng.choice(["?,score", "?,?"]), ([between.join(game.sides), game.score] for game in games))


@form(ORDINARY)
def one_cell_with_its_score(rng, games):
    pattern = rng.choice(["{0} {2} {1}", "{0} - {1} {2}"])
    return table(rng, "?", ([pattern.format(*game.sides, game.score)] for game in games))


def matrix(games, entry, diagonal):
    """The names, and for each a row of `entry(game, whether the row won it)`."""
    names = list(dict.fromkeys(name for game in games for name in game.sides))
    cells = {game.arc[::way]: entry(game, way == 1) for game in games for way in (1, -1)}
    return names, [[cells.get((u, v), diagonal) for v in names] for u in names]


def counts(games):
    return matrix(games, lambda game, won: game.high if won else game.low, 0)


@form(ORDINARY)
def matrix_with_totals(rng, games):
    names, rows = counts(games)
    across, down = rng.choice([(1, 0), (0, 1), (1, 1)])
    words = rng.choice([["Total"] * 2, [invented(rng)] * 2, [invented(rng), invented(rng)], ["Wins", "Losses"]])
    rows = [[*row, *[sum(row)] * across] for row in rows]
    foot = [[words[1], *map(sum, zip(*rows, strict=True))]] * down
    return [["", *names, *words[:1] * across], *([name, *row] for name, row in zip(names, rows, strict=True)), *foot]


@form(ORDINARY)
def bare_matrix_with_totals(rng, games):
    names, rows = counts(games)
    rows = [[*row, sum(row)] for row in rows]
    return [[*names, invented(rng)], *rows, list(map(sum, zip(*rows, strict=True)))]


@form(ORDINARY)
def labels_beside_only(rng, games):
    names, rows = matrix(games, lambda game, won: game.high if won else game.low, rng.choice(["NA", "-", 0]))
    return [[name, *row] for name, row in zip(names, rows, strict=True)]


@form(ORDINARY)
def labels_last(rng, games):
    names, rows = counts(games)
    return [[*names, rng.choice(["", invented(rng)])], *([*row, name] for name, row in zip(names, rows, strict=True))]


@form(ORDINARY)
def cross_table(rng, games):
    entry = rng.choice(
        [
            lambda game, won: "{}:{}".format(*(game.high, game.low)[:: 1 if won else -1]),
            lambda game, won: game.score if won == game.first_won else rng.choice(["1–1", ""]),
            lambda game, won: "W" if won else "L",
        ]
    )
    names, rows = matrix(games, entry, rng.choice(["x", "—", "", "***"]))
    header = rng.choice([names, [name[:3].upper() for name in names], range(1, len(names) + 1)])
    return [["Home \\ Away", *header], *([name, *row] for name, row in zip(names, rows, strict=True))]


@form(ORDINARY)
def chess_cross_table(rng, games):
    win, loss, points = rng.choice(
        [("1", "0", 0), ("1 ½", "0 ½", 0.5), ("1½", "0½", 0.5), ("11", "00", 0), ("+", "-", 0)]
    )
    names, rows = matrix(games, lambda game, won: win if won else loss, rng.choice("*X"))
    body = (
        [at, name, rng.randrange(2600, 2850), *row, row.count(win) + points * (len(row) - 1), rng.randrange(40) / 4]
        for at, (name, row) in enumerate(zip(names, rows, strict=True), 1)
    )
    return [
        [invented(rng), invented(rng), invented(rng), *range(1, len(names) + 1), invented(rng), invented(rng)],
        *body,
    ]


@form(DOUBTFUL)
def half_a_matrix(rng, games):
    whole = rng.choice([1, 100])
    shares = {game: rng.randint(51, 99) for game in games}
    names, rows = matrix(games, lambda game, won: (shares[game] if won else 100 - shares[game]) * whole / 100, "")
    way, empty = rng.choice([1, -1]), rng.choice(["", "NA", 0])
    rows = [[cell if way * (v - u) > 0 else empty for v, cell in enumerate(row)] for u, row in enumerate(rows)]
    return [["", *names], *([name, *row] for name, row in zip(names, rows, strict=True))]


@form(DOUBTFUL)
def shoot_outs(rng, games):
    none, flagged = rng.choice(["", "NA", 0]), games[1].first_won  # a flag that no level game has would say nothing
    header, cells = rng.choice(
        [
            ("home_?,away_?", lambda game, is_level: game.either(5, 4) if is_level else (none, none)),
            ("?,?", lambda game, is_level: game.either(4, 2) if is_level else (none, none)),
            ("?", lambda game, is_level: ["{}-{}".format(*game.either(4, 3)) * is_level]),
            ("?", lambda game, is_level: [game.arc[0] * is_level]),
            ("?", lambda game, is_level: [game.arc[0]]),
            ("?", lambda game, is_level: [f"{game.arc[0]} win on penalties (4 - 3)" * is_level]),
            ("?", lambda game, is_level: game.either("Heimsieg", "Auswärtssieg")[:1]),
            ("?", lambda game, is_level: game.either("H", "A")[:1]),
            ("?", lambda game, is_level: game.either(1, 2)[:1]),
            ("?,?", lambda game, is_level: game.either(1, 0)),
            ("?", lambda game, is_level: [game.first_won == flagged]),
            ("home_?,away_?", lambda game, is_level: game.either(2, 1) if is_level else game.scores),
            ("home_?,away_?", lambda game, is_level: game.either(2, 1) if is_level else game.either(3, 0)),
            ("winner", lambda game, is_level: [game.arc[0] * is_level]),
        ]
    )
    rows = (
        [*game.sides, *((1, 1) if is_level else game.scores), *cells(game, is_level)] for game, is_level in level(games)
    )
    return table(rng, f"home,away,home_score,away_score,{header}", rows)


@form(DOUBTFUL)
def extra_time_and_then_penalties(rng, games):
    rows = []
    for at, (game, is_level) in enumerate(level(games)):
        later = ["2-2", "{}-{}".format(*game.either(5, 3))] if at % 8 == 1 else ["{}-{}".format(*game.either(2, 1)), ""]
        rows.append([game.first, "1-1" if is_level else game.score, game.second, *(later if is_level else ["", ""])])
    return table(rng, "Team 1,FT,Team 2,?,?", rows)


@form(DOUBTFUL)
def sets_and_points(rng, games):
    rows = ([*game.sides, *game.either(3, game.low), *rng.sample(range(90, 110), 2)] for game in games)
    return table(
        rng, rng.choice(["team1,team2,?1,?2,points1,points2", "Heim,Gast,? Heim,? Gast,Punkte Heim,Punkte Gast"]), rows
    )


@form(DOUBTFUL)
def a_winner_against_the_points(rng, games):
    said = rng.choice([lambda game: game.arc[0], lambda game: game.either("a", "b")[0]])
    return table(rng, "a,b,score_a,score_b,?", ([*game.sides, *rng.sample(range(99), 2), said(game)] for game in games))


@form(DOUBTFUL)
def numbers_of_games(rng, games):
    more = rng.choice([0, 50])
    rows = [[*game.arc, more + game.high + 2] for game in games]
    rows += [[*game.arc[::-1], more + game.low + 1] for game in games[::2]]
    return table(rng, "winner,loser,?", rng.sample(rows, len(rows)))


@form(DOUBTFUL)
def numbers_of_verdicts(rng, games):
    rows = [
        [*game.sides, side, count + 1]
        for game in games
        for side, count in zip(("left", "right"), game.scores, strict=True)
    ]
    return table(rng, "left,right,winner,?", rows)


@form(DOUBTFUL)
def ends_that_are_only_sides(rng, games):
    header, cells = rng.choice(
        [
            ("?", lambda game: game.arc[:1]),
            ("?", lambda game: [game.score]),
            ("?", lambda game: game.either(1, 0)[:1]),
            ("?", lambda game: game.either("won", "lost")[:1]),
            ("?,?", lambda game: game.scores),
            ("weight", lambda game: game.either(1, -1)[:1]),
        ]
    )
    return table(
        rng, f"{rng.choice(['source,target', 'from,to'])},{header}", ([*game.sides, *cells(game)] for game in games)
    )


@form(DOUBTFUL)
def college_season(rng, games):
    tag = rng.choice(["({1}) {0}", "#{1} {0}", "{0} [{1}]", "No. {1} {0}", "{0} ({1})"])
    rows = []
    for game in games:
        winner, loser = (tag.format(name, rng.randint(1, 25)) if rng.random() < 0.4 else name for name in game.arc)
        rows.append([winner, 7 * game.high, rng.choice(["@", "", "N"]), loser, 7 * game.low])
    return table(rng, "Winner,Pts,,Loser,Pts", rows)


@form(DOUBTFUL)
def games_without_a_winner_among_winners(rng, games):
    rows = [[*game.arc, game.high, game.low, ""] for game in games]
    rest = rng.choice([[7, 7, ""], ["", "", ""], ["", "", "Game Cancelled"]])
    return table(rng, "Winner,Loser,?,?,Notes", rows + [[*game.arc[::-1], *rest] for game in games[:3]])
