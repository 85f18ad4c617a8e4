"""Files with more than one reading, and files that hold no games."""

import re

import pytest

from tests.formats.samples import pairs

# Of the level games, one has a winner. Only the second flag shows that the other is a draw.
FLAGGED = "p1,p2,score,won,lost\n" + "a,b,1-0,1,0\nb,a,0-1,0,1\n" * 3 + "b,c,0-0,1,0\nc,a,0-0,0,0\n"


@pytest.mark.parametrize(
    ("text", "readings"),
    [
        ("home,away,hg,ag,awarded to\na,b,1,0,\nb,c,2,0,c\nc,a,1,0,\n", ["ab bc ca", "ab cb ca"]),
        ("home,away,hg,ag,status\na,b,1,0,FT\nb,c,2,0,Abandoned\nc,a,1,0,FT\n", ["ab bc ca", "ab ca"]),
        ("home,away,result,p $1,p $2\na,b,H,,\nb,c,D,3,4\n", ["ab", "ab cb"]),
        ("home,away,hg,ag,notes\na,b,1,0,\nb,c,0,0,away side on penalties\n", ["ab"]),
        ("a,b,score_a,score_b,sets_a,sets_b\nx,y,70,72,2,1\n", ["yx", "xy"]),
        (re.sub(r",\w+\n", "\n", FLAGGED), ["ab", "ab bc", "ab bc ac"]),
        (FLAGGED, ["ab", "ab bc"]),
        ("home,away,home_goals,away_goals,home_points,away_points\na,b,9,8,60,62\nb,c,9,7,59,50\n", ["ab bc", "ba bc"]),
        ("home,away,away_win\na,b,0\nb,c,1\nc,a,0\n", ["ab cb ca"]),
        ("winner,loser,how\na,b,mate\nb,c,remis\nc,a,resign\n", ["ab bc ca"]),
        ("winner,loser,score\na,b,1-0\nb,c,1-1\nc,a,2-0\na,d,2-0\n", ["ab bc ca ad", "ab ca ad"]),
        ("winner,loser,wins,losses\na,b,1,3\nb,c,2,0\n", ["ab bc", "ba bc"]),
        ("source,target,share\na,b,0.3\nb,c,0.8\n", ["ab bc"]),
        ("left,right,winner,count\na,b,left,1\na,b,right,3\n", ["", "ba"]),
        ("home,away,hg,ag,x,x\na,b,1,0,,\nb,c,0,0,3,4\n", ["ab", "ab cb"]),
        ("a,b,1\nb,c,0\nc,a,0.5\n", ["ab cb"]),
        ("a b 1\nb c -1\nc a 0\n", ["ab cb"]),
        ("a -> b\nb -> a\na -> b\n", ["ab"]),
        ("a b {'weight': 1}\nb a {'weight': 2}\n", ["ba"]),
        ("winner,loser\n(3) a,b\na,c\n", None),
        ("Spiel,Ergebnis\na unterliegt b,2:1\nb unterliegt c,3:1\nc unterliegt a,2:0\n", ["ab bc ca", "ba cb ac"]),
        (",a,b,c\na,,40,90\nb,,,70\nc,,,\n", ["ba ac bc", "ab ac bc"]),
        (",a,b,c\na,,1,0\nb,,,1\nc,,,\n", ["ab ca bc", "ab bc"]),
        ("away \\ home,a,b,c\na,x,1-0,\nb,,x,1-0\nc,1-0,,x\n", ["ab bc ca"]),
    ],
)
def test_each_option_that_is_offered_gives_its_reading(reader, text, readings):
    reader.error(text)
    assert reader.answers(text) == (
        list(map(pairs, readings)) if readings else [pairs("ab ac"), {("(3) a", "b"), ("a", "c")}]
    )


def test_a_question_shows_a_line_on_which_the_readings_differ(reader):
    message = reader.error("home,away,hg,ag,pens\na,b,1,0,\nb,c,0,0,3-4\n")
    assert message.partition(", ")[2].splitlines() == [
        "line 3: games may be decided by pens too, and the readings give different graphs. Choose by this line:",
        "  'b' and 'c' draw: --sides home,away --scores hg,ag",
        """  'c' beats 'b': --sides home,away --scores "hg,ag then pens\"""",
    ]


def test_readings_that_give_one_graph_are_one_but_for_the_weights(reader):
    text = "winner,loser,bouts\na,b,7\nb,c,2\n"
    weights = reader.instance(text).graph.weights
    assert "--weight bouts" in weights.refusal
    assert reader.instance(text, weight="none").graph.weights is None
    assert reader.arcs("a,b,sets_a,sets_b,points_a,points_b\nx,y,2,1,70,60\n") == pairs("xy")


@pytest.mark.parametrize("late", ["3,4,", ",,c"])
def test_a_shoot_out_far_down_a_long_table(reader, late):
    text = "home,away,hg,ag,p,q,r\n" + "a,b,1,0,,,\n" * 1500 + f"b,c,0,0,{late}\n"
    assert reader.answers(text) == [pairs("ab"), pairs("ab cb")]


def test_names_that_meet_are_two_sides_whatever_their_tags(reader):
    assert reader.instance("winner,loser\nrun (1),run (2)\nrun (2),run (3)\n").graph.n == 3
    assert reader.instance('"run #1" "run (2)"\n"run (2)" run\nrun "run #1"\n').graph.n == 3


@pytest.mark.parametrize(
    "text",
    [
        "team,won,lost\nAsh,3,1\nBirch,2,2\nCedar,3,1\nElm,1,3\n",
        "Team,W,L\nAsh,3,1\nBirch,2,2\nCedar,0,4\n",
        "Ash,3,1\nBirch,2,2\nCedar,3,1\nElm,1,3\n",
        "1,Ash,9\n2,Birch,6\n3,Cedar,3\n4,Elm,1\n",
        "team,points\nAsh,9\nBirch,6\nCedar,3\n",
        "Team,W,D,L\nAsh,2,0,0\nBirch,1,0,1\nCedar,0,0,2\n",
        "Team,Home,Away,Score\nAsh,2-0,1-1,3-1\nBirch,1-1,1-1,2-2\nCedar,1-1,2-0,3-1\n",
        ",a,b,c\na,x,2-1,1-0\nb,2-1,x,3-0\nc,1-0,3-0,x\n",
        ",a,b,c\na,x,2-1,1-0\nb,0-1,x,04-Jan\nc,1-0,3-0,x\n",
        "team,opponent,venue,home_score,away_score\na,b,home,2,1\nb,c,away,2,1\n",
        "team,opponent,venue,result\na,b,home,H\nb,c,away,H\nc,a,away,A\n",
        "winner,loser\na,b\nb,c\nloser,winner\na,c\n",
        "winner,loser\na,c\n,e\nb,a\n",
        "home,away,score\na,b,1-0\n,,2-0\nb,c,1-0\n",
        "match,score\na vs b,1-0\nb vs c,1-0\nc and a,1-0\n",
        "match,score\nc and a,1-0\na vs b,1-0\nb vs c,1-0\n",
        ",a,b,c,d\ne,1-0,,,x\na,x,1-0,1-0,1-0\nb,,x,1-0,1-0\nc,,,x,1-0\n",
        "team1,team2,batted_first\na,b,a\nb,c,c\nc,a,a\n",
        "a,b,2020,1\nb,c,2020,2\nc,a,2021,1\n",
    ],
)
def test_what_has_no_sound_reading_is_refused_and_no_option_is_offered(reader, text):
    assert reader.answers(text, "games.csv") == []


@pytest.mark.parametrize(
    "text",
    [
        "game,away_score,home_score\na @ b,3,1\nb @ c,3,1\na @ c,1,3\n",
        "a 2-1 b\nc 0-1 b\nc 3-2 a\n",
        "a vs b,2-1\nc vs b,0-1\nc vs a,2-1\n",
        "Partie;Ergebnis\na-b;2:1\nc-b;0:1\nc-a;2:1\n",
        "match,score\na def. b,6-4 6-3\nb def. c,6-4 6-3\nc def. a,6-4 6-3\n",
        "winner,loser,unentschieden\na,b,0\nb,c,0\nc,a,0\nb,a,1\n",
        "winner,loser,overtimes\na,b,0\na,b,0\nb,a,2\nb,c,0\nc,a,1\n",
        ",a,b,c,Mittel\na,,0.6,0.3,0.45\nb,0.4,,0.8,0.6\nc,0.7,0.2,,0.45\nMittel,0.55,0.4,0.55,\n",
        ",a,b,c,Siege,DS\na,0,2,1,3,2.5\nb,1,0,4,5,1.1\nc,2,1,0,3,-1\n",
        "winner,a,b,c,All\na,0,1,0,1\nb,0,0,1,1\nc,1,0,0,1\nAll,1,1,1,3\n",
        "Nr,Verein,1,2,3,Tore,Punkte\n1,a,X,2:1,0:1,2:2,3\n2,b,1:2,X,3:0,4:2,3\n3,c,1:0,0:3,X,1:3,3\n",
        ',a,b,c\na,,"2-1, 1-1","0-1, 0-2"\nb,,,"1-0, 0-0"\nc,,,\n',
        "a,x,2-1,\nb,,x,1-0\nc,3-0,,x\n",
        ",a,b,c\na,,60%,10%\nb,,,70%\nc,,,\n",
        ",a,b,c\na,,2,-1\nb,,,3\nc,,,\n",
    ],
)
def test_further_forms_of_one_cycle(reader, text):
    assert reader.arcs(text, "games.csv") == pairs("ab bc ca")


@pytest.mark.parametrize("header", ["home_total_shots,away_total_shots", "home_booking_points,away_booking_points"])
def test_other_totals_beside_the_goals_raise_no_question(reader, header):
    text = f"home,away,home_goals,away_goals,{header}\na,b,1,0,10,15\nb,c,2,1,20,10\nc,a,3,1,10,20\n"
    assert reader.arcs(text) == pairs("ab bc ca")


@pytest.mark.parametrize("header", ["won_by_forfeit", "won_by_resignation", "best_yield", "top_submitter"])
def test_a_word_for_losing_inside_a_header_does_not_turn_the_winner_round(reader, header):
    assert reader.arcs(f"p1,p2,{header}\na,b,a\nc,b,b\nc,a,c\n") == pairs("ab bc ca")
