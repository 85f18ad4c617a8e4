import pytest

from tests.formats.samples import pairs
from tests.formats.tournaments import weights_of


def game(white, black, result, moves="1. e4 e5", ending=None, **tags):
    tags = {"Event": "Club", "White": white, "Black": black, "Result": result, **tags}
    head = "".join(f'[{tag} "{value}"]\n' for tag, value in tags.items() if value is not None)
    return f"{head}\n{moves} {result if ending is None else ending}\n\n"


@pytest.mark.parametrize(
    ("text", "arcs"),
    [
        (game("a", "b", "1-0") + game("b", "c", "1/2-1/2") + game("a", "c", "0-1") + game("b", "c", "*"), "ab ca"),
        (game("a", "b", "1-0", '{ see\n[White "c"]\n0-1 } 1. e4 ; [Result "0-1"] {\n%[Black "d"] 0-1\ne5'), "ab"),
        (game("a", "b", "1-0", "1. e4 (1. d4 0-1\n) e5 { [%clk 0:03:00] } 2. 0-0"), "ab"),
        (game("a", "b", None, ending="0-1"), "ba"),
        (game("a", "b", "+/-", ending="*", WhiteElo="1", BlackElo="2", Termination="b"), "ab"),
        ('[White "a"] [Black "b"] [Result "1-0"]\n[White "c"] [Black "b"] [Result "0-1"]', "ab bc"),
    ],
)
def test_only_the_tags_count(reader, text, arcs):
    assert reader.arcs(text) == pairs(arcs)


def test_names_and_games_won(reader):
    text = game('A, \\"B\\"', "c", "1-0") * 2 + game("c", 'A, \\"B\\"', "1-0")
    assert weights_of(reader.instance(text).graph) == {('A, "B"', "c"): 2, ("c", 'A, "B"'): 1}


def test_any_tag_is_a_column(reader):
    text = game("a", "b", "1-0", WhiteTeam="x", BlackTeam="y") + game("c", "d", "1-0", Event="Open")
    assert reader.arcs(text, where="Event=Open") == pairs("cd")
    assert reader.arcs(text, where="Event=Club", sides="WhiteTeam,BlackTeam") == pairs("xy")


@pytest.mark.parametrize(
    ("second", "expected"),
    [
        (game("a", "c", "1-0", ending="0-1"), "line 8: the tag gives the result '1-0', but the moves end with 0-1"),
        (game("?", "c", "1-0"), "line 8: this game has a result, but does not say who played White"),
        (game("a", "c", "2-1"), "line 8: the result '2-1'"),
        (game("a", "c", None, ending=""), "line 8: this game has no result"),
        (game("A", "c", "1-0"), "--case merge"),
        (game("a", "c", "1-0", "1. e4 { open") + game("b", "c", "1-0", "{}"), "line 13: a comment is not closed"),
        ('[Event "x"]\n[White "a', "line 9: expected a tag"),
        ("1. d4 d5 0-1\n", "line 8: these moves have no tags"),
    ],
)
def test_faults(reader, second, expected):
    assert expected in reader.error(game("a", "b", "1-0") + second)


def test_a_table_with_a_column_of_pgn_is_a_table(reader):
    text = 'winner,loser,pgn\na,b,"' + game("x", "y", "1-0").replace('"', '""') + '"\n'
    assert reader.arcs(text) == pairs("ab")


def test_a_tag_with_escaped_quotes_and_a_bracket(reader):
    text = '[White "A \\"x\\"] y"]\n[Black "B"]\n[Result "1-0"]\n\n1. e4 1-0\n'
    assert reader.arcs(text) == {('A "x"] y', "B")}
