import gzip
import unicodedata

import pytest

from tests.formats.samples import ARCS, arcs_of, pairs, table

PLAIN = table("Date,Home,Away,Home Score,Away Score", "{i} May,{w},{l},10,9", "{i} May,{l},{w},0,2")


@pytest.mark.parametrize(
    ("header", "row", "flipped"),
    [
        ("winner,loser", "{w},{l}", None),
        ("LOSER,Winner", "{l},{w}", None),
        ("# loser,winner", "{l},{w}", None),
        ("Sieger;Verlierer", "{w};{l}", None),
        ("winner_id,winner_name,loser_id,loser_name,score", "{w}!,{w},{l}!,{l},6-4 3-6 6-2", None),
        ('"winner","loser"', '"{i}","{w}","{l}"', None),
        ("#,winner,loser", "{i},{w},{l}", None),
        ("| winner | loser |\n|:--|---|", "| {w} | {l} |", None),
        ("source,target", "{w},{l}", None),
        ("to\tfrom", "{l}\t{w}", None),
        ("home_team,away_team,home_score,away_score", "{w},{l},10,9", "{l},{w},9,10"),
        ("away_team,home_team,home_goals,away_goals", "{l},{w},1,0", "{w},{l},0,1"),
        ("team1,score1,score2,team2", "{w},2.0,1,{l}", "{l},-1,0,{w}"),
        ("Player A;Player B;Points A;Points B", "{w};{l};1,5;0,5", "{l};{w};9,5;10"),
        ("a,b,votes_a,votes_b", '{w},{l},"1,234",987', None),
        ("Visitor,PTS,Home,PTS", "{w},101,{l},99", "{l},99,{w},101"),
        ("team,opponent,gf,ga", "{w},{l},1,0", "{l},{w},0,1"),
        ("HomeTeam,AwayTeam,HTHG,HTAG,FTHG,FTAG,FTR", "{w},{l},0,1,2,1,H", "{l},{w},1,0,1,2,A"),
        ("home,away,home_score,away_score,result", "{w},{l},2,1,1", "{l},{w},1,3,-2"),
        ("Team 1,HT,FT,Team 2", "{w},0-1,10-9,{l}", "{l},1-0,1 – 2,{w}"),
        ("Heim;Gast;Ergebnis", "{w};{l};2:1 (0:1)", "{l};{w};1:2 n.V."),
        ("White,Black,Result", "{w},{l},1-0", "{l},{w},0-1"),
        ("White,Black,Result", "{w},{l},2½-1½", "{l},{w},½-1½"),
        ("home,away,result", "{w},{l},H", "{l},{w},a"),
        ("away,home,result", "{l},{w},H", "{w},{l},A"),
        ("home,away,result", "{w},{l},1", "{l},{w},2"),
        ("home,away,result", "{w},{l},Home win", "{l},{w},Away win"),
        ("team,opponent,result", "{w},{l},W", "{l},{w},L"),
        ("p1,p2,outcome", "{w},{l},1.0", "{l},{w},0.0"),
        ("player1,player2,score", "{w},{l},1", "{l},{w},0"),
        ("player1,player2,winner", "{w},{l},{w}", "{l},{w},{w}"),
        ("model_a,model_b,winner", "{w},{l},model_a", "{l},{w},model_b"),
        ("model_a,model_b,winner", "{w},{l},A", "{l},{w},B"),
        ("model_a,model_b,winner_model_a,winner_model_b,winner_tie", "{w},{l},1,0,0", "{l},{w},0,1,0"),
        ("right,left,winner", "{l},{w},left", "{w},{l},right"),
        ("left,right,why,winner", '{w},{l},"a\n# b, ""c""\n",left', "{l},{w},,right"),
        ("AG,HG,Away,Home", "0,1,{l},{w}", "1,0,{w},{l}"),
        ("player1,player2,loser", "{w},{l},{l}", "{l},{w},{l}"),
        ("p1,p2,Losing Player", "{w},{l},{l}", "{l},{w},{l}"),
        ("home,away,loser", "{w},{l},away", "{l},{w},home"),
        ("left,right,result", "{w},{l},>", "{l},{w},<"),
        ("player,opponent,wins,losses", "{w},{l},3,1", "{l},{w},0,2"),
        ("team,opponent,result,wins,losses", "{w},{l},W,1,5", "{l},{w},L,5,1"),
        ("Koti,Vieras,Tulos", "{w},{l},3-1", "{l},{w},1-3"),
        ("Yksi,Kaksi,Voittaja", "{w},{l},{w}", "{l},{w},{w}"),
        ("", "{w},{l},3,1", "{l},{w},1,3"),
        ("", "{w},3,{l},1", "{l},1,{w},3"),
        ("", "{w};3-1;{l}", "{l};1-3;{w}"),
    ],
)
def test_layouts(reader, header, row, flipped):
    graph = reader.instance(table(header, row, flipped), "games.csv").graph
    assert (graph.n, arcs_of(graph)) == (4, ARCS)


@pytest.mark.parametrize(
    "saved",
    [
        *(PLAIN.encode(encoding) for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")),
        *(PLAIN.replace(",", separator) for separator in (";", "\t", "|", " , ")),
        *(PLAIN.replace("\n", end) for end in ("\r\n", "\r", "\n\n", "\n,,,,\n", ",,\n")),
        PLAIN.encode().replace("ö".encode(), b"\xf6", 1),
        PLAIN.replace("Köln", unicodedata.normalize("NFD", "Köln"), 1),
        PLAIN.replace("Ajax", "\xa0Ajax\u200b", 1),
        PLAIN.replace("Ajax", ' "Ajax" '),
        PLAIN.strip(),
        "sep=;\n" + PLAIN.replace(",", ";"),
        "Season 2015, all games\n\n" + PLAIN,
        PLAIN + ",Total,,30,33\n",
        "Season 2015,,,,\n" + PLAIN + "Source: the league,,,,\n",
        '# a "comment, of sorts\n' + PLAIN,
        PLAIN + "\ufeff" + PLAIN,
        gzip.compress(PLAIN.encode("utf-16")),
    ],
)
def test_the_way_of_saving_does_not_matter(reader, saved):
    assert reader.arcs(saved, "games.csv") == ARCS


def test_repeated_games_go_by_majority_and_not_by_goals(reader):
    instance = reader.instance("home,away,score\na,b,1-0\nb,a,0-1\nb,a,9-0\na,c,1-0\nc,a,1-0\nb,c,2-2\nc,d,\n")
    assert list(instance.graph.arcs()) == [(0, 1)]
    assert instance.how == (
        "read as a results table (sides home, away; score score): "
        "6 games (1 drawn, 1 more unplayed), 4 vertices, 5 level pairs dropped"
    )
    assert instance.notes[0].endswith("line 8: 1 unplayed fixture left out, the first on this line")


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("home,away,Voittaja\na,b,b\nb,c,c\nc,a,a\n", "line 1: the column 'Voittaja' is taken to name the winner"),
        ("ind1,ind2,retreated\na,b,b\nb,c,c\nc,a,a\n", "the column 'retreated' is taken to name the loser"),
        ("home,away,Tulos\na,b,0-1\nb,c,0-1\nc,a,0-1\n", "line 1: the column 'Tulos' is taken to hold the final score"),
        ("winner,loser\na,b\na,BYE\n", "line 3: 'BYE' is read as a side"),
    ],
)
def test_a_guess_is_noted(reader, text, note):
    assert note in reader.notes(text)


def test_labels_stay_as_written(reader):
    graph = reader.instance("winner,loser\n007,7\nNA,7.0\n10,nan\n").graph
    assert graph.labels == ("007", "7", "NA", "7.0", "10", "nan")


@pytest.mark.parametrize(
    ("text", "options", "arcs"),
    [
        ("winner,loser,count\na,b,1\nb,a,3\na,b,1\n", {}, "ba"),
        ("winner,loser,winner_score,loser_score\na,b,68,72\nb,c,,\nc,a,1,1\n", {}, "ab bc ca"),
        ("p1,p2,out\na,b,a\nb,c,c\n", {"loser": "out"}, "ba bc"),
        ("p,q,loser\na,b,a\nb,c,c\n", {"sides": "p,q", "result": "loser"}, "ba bc"),
        ("p1,p2,win1,win2\na,b,7,3\nb,a,1,0\nb,a,1,0\nb,c,,\n", {}, "ab"),
        ("home.team,away.team,home.wins,away.wins\na,b,4,3\nb,a,5,1\n", {}, "ba"),
        ("p,q,x,y,cup\na,b,1,2,1\nb,c,2,1,2\n", {"sides": ("p", "q"), "scores": [3, 4], "where": {"cup": 2}}, "bc"),
        ("a,b\nb,c\n", {"winner": 2, "loser": 1, "format": "CSV"}, "ba cb"),
        ("winner,loser,draw\na,b,yes\nb,c,no\n", {}, "bc"),
        ("Winner/tie,Loser/tie,PtsW,PtsL\na,b,20,20\nb,c,21,3\n", {}, "bc"),
        ("white,black,result\na,b,1/2-1/2\nb,c,1-0\nc,a,*\n", {}, "bc"),
        ("home,away,result\na,b,0\nb,c,1\nc,a,2\n", {}, "bc ac"),
        ("home,away,result\na,b,X\nb,c,1\n", {}, "bc"),
        ("left,right,winner\nD,b,D\nb,c,tie\n", {}, "Db"),
        ("p,q,x,y\na,b,1,2\n", {"sides": "p,q", "scores": "x,y"}, "ba"),
        ("p,q,x,y\na,b,1,2\nb,c,1,2\n", {"sides": "1,2", "scores": "4,3"}, "ab bc"),
        ("home,away,home_score,away_score\na,b,1,2\n", {"sides": "away,home"}, "ba"),
        ("away,home,score\na,b,2-1\n", {"sides": "away,home"}, "ab"),
        ("A title\np,q\na,b\n", {"winner": "Q", "loser": "P"}, "ba"),
        ("a,b\nb,c\n", {"winner": "2", "loser": "1"}, "ba cb"),
        ("A,B,Winner\nA,B,A\nB,C,C\nC,A,C\n", {}, "AB CB CA"),
        ("left,right,winner\na,b,left\nb,c,right\n", {"sides": "1,2", "result": "3"}, "ab cb"),
        ("winner,loser,2020\na,b,x\n", {"winner": "1", "loser": "2"}, "ab"),
        ("a,b\nb,a\nb,a\n", {"format": "results"}, "ba"),
        ("a b 2\nb a 3\n", {"format": "results", "weight": "3"}, "ba"),
        ("source,target,weight\na,b,2\nb,a,3\n", {"weight": "weight"}, "ba"),
        ("left,right,winner\na,b,0\nb,c,1\n", {"result": "winner=0,1"}, "ab cb"),
        ("p1,p2,winner\n1,2,2\n2,1,2\n2,1,2\n", {"winner": "winner"}, "21"),
        ("winner,loser,year,cup\na,b,1,x\nb,c,2,x\nc,a,2,y\n", {"where": ["Year=2", "cup=x"]}, "bc"),
        ("winner,loser\nab,c\nc,AB\nc,AB\n", {"case": "merge"}, [("c", "ab")]),
        ("winner,loser\na,A\n", {"case": "keep"}, "aA"),
        ("a;b;score_a;score_b\nx;y;1.234;987\n", {"decimal": "comma"}, "xy"),
        ("a;b;score_a;score_b\nx;y;1.234;987\n", {"decimal": "point"}, "yx"),
    ],
)
def test_outcomes_and_options(reader, text, options, arcs):
    assert reader.arcs(text, **options) == (pairs(arcs) if isinstance(arcs, str) else set(arcs))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("left,right,winner\na,b,a\nb,c,c\nc,a,d e\n", ["line 4", "'d e' is neither 'c' nor 'a'"]),
        ("home,away,winner\nx,y,x\ny,z,z\nz,x,y\n", ["line 4", "'y' is neither"]),
        ("home,away,hg,ag,winner\nx,y,1,0,x\ny,z,1,0,q\n", ["line 3", "'q' is neither"]),
        ("winner,loser\nAjax,b\nb,ajax\n", ["line 3", "'ajax' and 'Ajax' (line 2)", "--case merge"]),
        ("home,away,score\na,b,1-0\nb,c,04-Jan\nc,a,2024-03-01\n", ["line 3", "line 4", "a date"]),
        ("home,away,result\na,b,02/01/2024\nb,c,04-Jan\n", ["line 2", "a date"]),
        ("home,away,score\na,b,6-4 3-6 2-6\n", ["line 2", "not a score"]),
        ("home,away,score\na,b,1-1 (4-3)\n", ["line 2", "not a score"]),
        ("home,away,hg,ag\na,b,1,\n", ["line 2", "only one of the two scores"]),
        ("home,away,hg,ag\na,b,1,two\n", ["line 2", "'two' is not a number"]),
        ("home,away,hg,ag,result\na,b,1,0,H\nb,c,1,0,A\n", ["line 3", "does not agree", "--scores", "--result"]),
        ("winner,loser\na,b\nb\n", ["line 3", "'b' has no opponent"]),
        ("winner,loser\na,b\nSmith, J,a\n", ["line 3", "3 cells"]),
        ('winner,loser,note\na,b,"open\nb,c,\n', ["line 2", "not closed"]),
        ("home,away,toss\na,b,b\nb,c,c\nc,a,a\n", ["no columns that say who beat whom"]),
        ("home,away,HT\na,b,0-1\nb,c,0-1\nc,a,0-1\n", ["no columns that say who beat whom"]),
        ("match,score\n", ["may be a header"]),
        ("home,away,hg,ag\na,b,#N/A,#N/A\n", ["line 2", "spreadsheet error"]),
        ("winner,loser\n", ["no games"]),
        ("winner,loser,count\na,b,1\nb,c,2\nc,a,\n", ["line 4", "weight"]),
        ("winner,loser,count\na,b,1e999\n", ["line 2", "weight"]),
        ("left,right,winner\na,b,0\nb,c,1\n", ["two readings", "--result winner=0,1", "--result winner=1,0"]),
        ("p1,p2,winner\n1,2,2\n2,1,2\n", ["two readings"]),
        ("away,home,score\na,b,2-1\n", ["whose score comes first", "--sides"]),
        ("white,black,home,away,result\na,b,x,y,1-0\nc,d,x,y,0-1\n", ["may be", "--sides"]),
        (
            "a,b,sets_a,sets_b,points_a,points_b\nx,y,2,1,50,60\n",
            ["may be", "--scores points_a,points_b", "--scores sets_a,sets_b"],
        ),
        ("a;b;score_a;score_b\nx;y;1.234;987\n", ["--decimal"]),
        ("actor,recipient\na,b\nb,c\n", ["line 1", "--winner", "--format pairs"]),
        ("right,winner\na,left\nb,right\nc,left\n", ["line 1", "may be a header"]),
        ("p,q,rank_p,rank_q\na,b,1,2\nb,c,2,3\n", ["'rank_p'", "--sides"]),
        ("p,q,judge\na,b,1\nb,c,2\nc,a,2\nd,a,2\n", ["'judge'", "--winner"]),
        ("source,target\na,b\nb,a\n", ["line 3", "both directions", "--format results"]),
    ],
)
def test_doubt_stops_the_reading(reader, text, expected):
    message = reader.error(text, "games.csv")
    assert [part for part in expected if part not in message] == []


def test_options_that_fit_nothing(reader):
    assert "no column 'x': the columns are 'Date', 'Home'" in reader.error(PLAIN, where="x=1")
    assert "no row has Home=x: Home has values such as 'Ajax'" in reader.error(PLAIN, where="Home=x")
    assert "no column 'x'" in reader.error(PLAIN, winner="x", loser="Away")
    assert "no column 'x'" in reader.error(PLAIN, result="x")
    assert "no table" in reader.error("101\n", where="x=1")


def test_a_side_that_plays_itself_is_noted_even_when_ties_stop_the_reading(reader):
    text = "winner,loser\na,b\nc,c\n"
    assert reader.arcs(text) == pairs("ab")
    assert "line 3: 'c' plays itself" in reader.notes(text)
    assert "line 3: 'c' plays itself" in reader.error(text, ties="error")


def test_names_that_are_much_alike_are_noted(reader):
    notes = reader.notes("winner,loser\nAjax,Köln\nAjax.,Koln\nGPT-4.1,GPT-41\n").splitlines()
    assert [note.partition(", ")[2] for note in notes] == [
        "line 3: 'Ajax.' is much like 'Ajax' (line 2): kept apart",
        "line 3: 'Koln' is much like 'Köln' (line 2): kept apart",
    ]


def test_a_code_page_is_never_guessed_in_silence(reader):
    saved = "winner,loser\nЗенит,b\n".encode("cp1251")
    assert "line 2: not UTF-8, so read as Windows-1252: use --encoding" in reader.notes(saved)
    assert reader.arcs(saved, encoding="cp1251") == {("Зенит", "b")}
    assert "another encoding" in reader.error(saved, encoding="utf-8")


def test_a_long_list_of_faults_is_cut(reader):
    message = reader.error("home,away,score\n" + "a,b,x\n" * 50)
    assert len(message.splitlines()) == 11
    assert message.endswith("and 40 more like these")
