"""The kinds of file that are easy to misread, in other words and layouts. In each, a beats b and c, and b beats c."""

import pytest

from tests.formats.samples import pairs

CHAIN = pairs("ab ac bc")
RATINGS = "3,2,1\n3,1,2\n2,3,1\n3,2,1\n"


@pytest.mark.parametrize(
    "text",
    [
        "model,x_acc,x_acc_stderr,y_acc,y_acc_stderr\na,0.9,0.1,0.8,0.1\nb,0.8,0.2,0.7,0.2\nc,0.7,0.3,0.6,0.3\n",
        "qid,doc,pos\n" + "".join(f"{q},{doc},{at}\n" for q in (701, 702) for at, doc in enumerate("abc", 1)),
        "winner,loser,size,\na,b,2,\nb,a,1,\na,c,1,\nb,c,1,\n",
        "winner,b,c,\na,1,1,\nb,0,1,\n",
        "5 voters,2 voters,1 voter\na,c,c\nb,b,a\nc,a,b\n",
        ",".join(f"Rank your 3 favourites by importance [{name}]" for name in "abc") + "\n1,2,3\n1,3,2\n2,1,3\n",
        "# 2024 top three: 3 votes\na,b,c\n1,2,3\n1,3,2\n2,1,3\n",
        "a > b ~ c\na > b > c\n",
        "task,method,accuracy\n" + "".join(f"{t},a,9\n{t},b,8\n{t},c,4\n{t},Average,7\n" for t in "xy"),
        "winner,b,c\na,1,1\nb,0,1\n",
        "loser,a,b\nb,2,0\nc,1,3\n",
        "id,order\n1,a / b / c\n2,a / c / b\n3,b / a / c\n",
    ],
)
def test_read_at_once(reader, text):
    assert reader.arcs(text) == CHAIN


@pytest.mark.parametrize(
    "text",
    [
        "winner,loser,group size\na,b,3\na,c,1\nb,a,1\nb,c,4\nc,b,2\n",
        "p0,p1,p2,s0,s1,s2\na,b,c,31,22,13\nc,a,b,2,27,9\nb,c,a,14,4,19\n",
        "winner,runner_up,third\na,b,c\nc,a,b\na,b,c\n",
        f"Liking [a],Liking [b],Liking [c]\n{RATINGS}",
        f"a,b,c\n{RATINGS}# 3 = best\n",
        '{"a": {"x": 3, "y": 0.5}, "b": {"x": 2, "y": 0.4}, "c": {"x": 1, "y": 0.1}}',
        "5,2,1\na,c,c\nb,b,a\nc,a,b\n",
        "3 voters: a > b > c\n1 voter: c > b > a\n1 voter: c > a > b\n",
        "3: a, b, c\n1: c, b, a\n1: c, a, b\n",
        "worst,middle,best\nc,b,a\nb,c,a\nc,a,b\n",
        "voter,item,rank,count\nx,a,1,3\nx,b,2,3\nx,c,3,3\ny,c,1,1\ny,b,2,1\ny,a,3,1\n",
        "judge,item,rank (3 = best)\n" + "".join(f"{j},a,3\n{j},b,2\n{j},c,1\n" for j in "xy"),
        ",".join(f"Rank them (3 is the best) [{name}]" for name in "abc") + f"\n{RATINGS}",
        "a,b,c\n" + RATINGS.replace("3", "3 (excellent)"),
        "model,rank@1,rank@5\na,91,95\nb,83,90\nc,70,88\n",
        "# the lower score wins\nplayer1,player2,score1,score2\na,b,70,72\nc,b,79,75\na,c,66,71\n",
        "3 x a > b > c\n1 x c > b > a\n1 x c > a > b\n",
        "a > b > c * 3\nc > b > a\nc > a > b\n",
        *(
            f"left,right,verdict\na,b,{won}\nc,b,{lost}\na,c,{won}\nb,a,{drawn}\nc,a,{lost}\n"
            for won, lost, drawn in ("+-=", "VDN", "GPE", "123", ("++", "--", "+-"))
        ),
    ],
)
def test_asked_about_and_the_right_reading_is_offered(reader, text):
    assert reader.error(text)
    assert CHAIN in reader.answers(text)


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        ("0 1 2 3 4\n1 0 2 3 4\n0 1 3 2 4\n0 2 1 3 4\n4 1 2 3 0\n", {}, "may not be a matrix"),
        ("id,Order from worst to best\n1,c;b;a\n2,b;c;a\n", {}, "may start with the worst"),
        ("D,E,home\nA,B,away\nB,C,away\n", {"sides": "1,2", "result": "3"}, "may be a header or a game"),
    ],
)
def test_never_read_in_silence(reader, text, options, cause):
    assert cause in reader.error(text, **options)


def test_a_crosstab_with_numbered_sides_keeps_them_all(reader):
    assert reader.arcs("winner,1,2,3,4\n0,1,1,0,0\n1,0,1,0,0\n2,0,0,1,0\n3,1,0,0,1\n") == pairs("01 02 12 23 31 34")


def test_a_note_says_which_of_three_numbers_is_the_draw(reader):
    text = "left,right,result\na,b,0\nc,b,1\nc,a,2\n"
    assert "If 2 is the draw, use --sides left,right --result result=0,1,2" in reader.notes(text)


def test_short_lists_among_many_items_need_no_matrix(reader):
    text = "# NUMBER ALTERNATIVES: 500\n3: 1,{2,4},3\n2: 3,1\n3: 3,4\n"
    graph = reader.instance(text).graph
    assert graph.weights.table == {0: {1: 3, 2: 3, 3: 3}, 1: {2: 3}, 2: {0: 2, 3: 3}, 3: {2: 3}}
    assert set(graph.arcs()) == {(0, 1), (0, 2), (0, 3), (1, 2)}
