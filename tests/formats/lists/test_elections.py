"""ABIF, BLT and sheets of ballots."""

import random

import pytest

from tests.formats.samples import pairs
from tests.formats.tournaments import election, majority, votes_of, weights_of
from tourpack_ilp.errors import InputError


def abif(names, ballots, rng):
    head = '{"title": "Vote"}\n' + "".join(f"=c{v}:[{name}]\n" for v, name in enumerate(names))
    return head + "".join(f"{n}: {'>'.join(f'c{names.index(c)}' for c in order)} # x\n" for n, order in ballots)


def rated(names, ballots, rng):
    return "".join(f"{n}:{', '.join(f'[{c}]/{9 - order.index(c)}' for c in names)}\n" for n, order in ballots)


def blt(names, ballots, rng):
    body = "".join(f"{n} {' '.join(str(names.index(c) + 1) for c in order)} 0\n" for n, order in ballots)
    return f"{len(names)} 1\n{body}0\n" + "".join(f'"{name}"\n' for name in [*names, "Title"])


def sheet(header, rows, ballots, rng):
    """With a column that counts the voters, or a row for each; and perhaps with their ids."""
    count = rng.choice([None, "count", "Voters", "stimmen"])
    if count:
        header, rows = [*header, count], [[*row, n] for row, (n, _) in zip(rows, ballots, strict=True)]
    else:
        rows = [row for row, (n, _) in zip(rows, ballots, strict=True) for _ in range(n)]
    if name := rng.choice([None, "id", "Timestamp", "wer"]):
        header, rows = (
            [name, *header],
            [[rng.choice([at + 1] if name == "id" else [f"v{at}"]), *r] for at, r in enumerate(rows)],
        )
    separator = rng.choice(",;\t")
    return "".join(separator.join(map(str, row)) + "\n" for row in [header, *rows])


def choices(names, ballots, rng):
    pattern = rng.choice(["rank{}", "Choice {}", "Mayor 2021 [{}th choice]", "{}", "valg_{}"])
    columns = list(range(len(names)))[:: -1 if pattern != "valg_{}" and rng.random() < 0.3 else 1]
    return sheet([pattern.format(c + 1) for c in columns], [[o[c] for c in columns] for _, o in ballots], ballots, rng)


def ranks(names, ballots, rng):
    pattern, cell = rng.choice(["{}", "Rank them [{}]"]), rng.choice(["{}", "{}.0", "{}th choice"])
    rows = [[cell.format(order.index(name) + 1) for name in names] for _, order in ballots]
    return sheet([pattern.format(name) for name in names], rows, ballots, rng)


@pytest.mark.parametrize("written", [abif, rated, blt, choices, ranks])
def test_a_random_election_gives_its_votes_or_a_question(reader, written):
    for seed in range(40):
        names, ballots = election(rng := random.Random(seed))
        (item,) = reader.items(text := written(names, ballots, rng))
        if isinstance(item, InputError):
            assert "stimmen" in text or "valg" in text, (text, str(item))
            assert "--" in str(item), (text, str(item))
            item = reader.instance(text, format=written.__name__, weight="stimmen" if "stimmen" in text else None)
        assert weights_of(item.graph) == votes_of(ballots), text
        assert {item.graph.named(arc) for arc in item.graph.arcs()} == majority(votes_of(ballots))


@pytest.mark.parametrize(
    ("text", "arcs"),
    [
        ("1: a=b>c\n", "ac bc"),
        ("1: a/4>b/4\n", "ab"),
        ("1: c,a/2,b/3\n1: b/9,a/5,c/0\n", "ba bc ac"),
        ("3 1\n[withdrawn 2]\n[tie 3 2 1]\n1 3 2 1 0\n0\na\nb (Party)\nc\nWard 1", "ca"),
        ('[a]:A\n2*A/5>"b"/2=c/2\n3:\n', "ab ac"),
        ('4 1\n-4\n(x) 1.5 4 1=2 - 3 0 # x\n0\n"a" "Party"\n"b" "Party"\nc\n"d"\n"Title"\n', "ac bc"),
        ('3 1\n2 3 1 2\n1 1 2 3\n0\n"a" "b" "c" "Title"\n', "ca cb ab"),
        ('3 1\n0 1 2 3 0 1 3 2 3 1 0\n0\n"a"\n"b"\n"c"\n', "cb ca ba"),
        ("A title\n\nBallot ID,Precinct,1st choice,2nd choice,3rd choice,4th choice\n7,3,a,undervote,b=c,a\n", "ab ac"),
        ("choice 1,choice 2,choice 3\n2,3,1\n", "23 21 31"),
        ("first,second,third\nb,c,a\n", "bc ba ca"),
        ("a,b,c\na,c,b\na,b,c\n", "ab ac bc"),
        ("voter,a,b,c\n1,1,2,3\n2,3,1,2\n3,2,3,1\n", "ab bc ca"),
        ("who,a,b,c,count\nx,1.0e+00,2,3,2\ny,3,1,2,1\nTotal,4,3,5,3\n", "ab bc ac"),
        ("a,b,c\n1,1,3\n2,1,3\n", "ba ac bc"),
    ],
)
def test_arcs(reader, text, arcs):
    assert reader.arcs(text) == pairs(arcs)


@pytest.mark.parametrize(
    "text",
    [
        "2:a\n1:b>a>c\n",
        '3 1\n2 1 0\n1 2 1 3 0\n0\n"a"\n"b"\n"c"\n"Title"\n',
        "rank1,rank2,rank3\na,,\na\nb,a,c\n",
        "a,b,c\n1,,\n1,,\n2,1,3\n",
    ],
)
def test_candidates_left_out(reader, text):
    assert "--unranked last" in reader.error(text)
    assert reader.arcs(text, unranked="ignore") == pairs("ba bc ac")
    last = reader.instance(text, unranked="last").graph
    assert weights_of(last) == {("a", "b"): 2, ("b", "a"): 1, ("a", "c"): 3, ("b", "c"): 1}


def test_candidates_left_out_that_change_only_the_votes(reader):
    text = "1:a\n1:a>b>c\n"
    assert "--unranked" in reader.instance(text).graph.weights.refusal
    assert "--unranked" in reader.error(text, weighted=True)


@pytest.mark.parametrize(
    ("text", "name", "expected"),
    [
        ("1:a>b\n1:a,b\n", "x.abif", "line 2: a comma gives no order"),
        ("1:a/1>b/2\n", "x.abif", "line 1: the ratings of 'a' and 'b' go against >"),
        ("1:a>b\n1:a>\n", "x.abif", "line 2: expected a ballot"),
        ('{"ballotcount": 3}\n1:a>b\n', "x.abif", "the header gives 3 ballots, but the file has 1"),
        ("1:a>b\n1:A>b\n", "x.abif", "--case merge"),
        ("2 1\n1 1 2 0\n", "x.blt", "cut short"),
        ('2 1\n1 1 3 0\n0\n"a"\n"b"\n', "x.blt", "line 2: the header gives 2 vertices"),
        ('3 1\n1 1 2\n3 0\n0\n"a"\n"b"\n"c"\n', "x.blt", "line 2: this ballot does not end with 0"),
        ('3 1\n1 1 2 0\n0\n"a"\n', "x.blt", "the header gives 3 candidates"),
        ("20000 1\n0\n", "x.blt", "the limit is 10,000"),
        ("rank1,rank2,rank3\n2,3,1\n", "x.csv", "the numbers have two readings"),
        ("choice1,choice2,choice3,picked\na,b,c,b\n", "x.csv", "picks one of the choices"),
        ("x rank 1,x rank 2,x rank 3,y rank 1,y rank 2\na,b,c,d,e\n", "x.csv", "several contests"),
        ("rank1,rank2,rank3,count\na,b,c,many\n", "x.csv", "line 2: expected a number of voters"),
        ("a,b,c\n" + "1,2,3\n" * 5 + "5,10,15\n", "x.csv", "line 7: the rank 5 is beyond"),
        ("a,b,c\n0,1,2\n2,0,1\n", "x.csv", "0 may be the best rank"),
        ("worst,middle,best\na,b,c\nb,c,a\n", "x.csv", "c beats b): --format choices --sides best,middle,worst"),
    ],
)
def test_faults_and_questions(reader, text, name, expected):
    assert expected in reader.error(text, name)


def test_a_blt_file_whose_names_come_late(reader):
    assert reader.arcs("2 1\n" + "1 2 1 0\n" * 10_000 + '0\n"a"\n"b"\n"Title"\n') == pairs("ba")


def test_naming_the_format_does_not_drop_a_count(reader):
    text = "9,a,b,c\n2,b,c,a\n4,c,b,a\n"
    assert "--format choices" in reader.error(text)
    assert ": --weight 1\n  If each list counts once: --weight none" in reader.error(text, format="choices")
    assert reader.arcs(text, format="choices", weight="1") == pairs("ab ac bc")
    assert reader.arcs(text, format="choices", weight="none") == pairs("ba ca bc")


def test_rows_of_a_sheet_can_be_picked(reader):
    text = "ward,rank1,rank2,rank3\nN,a,b,c\nS,c,b,a\n"
    assert reader.arcs(text, where="ward=S") == pairs("cb ca ba")


@pytest.mark.parametrize(
    "text",
    [
        "choice1,choice2,winner\na,b,a\nb,c,c\n",
        "team1,team2,rank1,rank2,winner\na,b,1,2,a\nb,c,2,3,c\n",
        ",a,b,c\na,0,1,2\nb,2,0,1\nc,1,2,0\n",
        "a,b,c\n,1,2\n2,,1\n1,2,\n",
        "name,1,2,3\na,x,W,L\nb,L,x,W\nc,W,L,x\n",
        "winner,loser,count\n1,2,3\n2,3,1\n3,1,2\n",
        "name,judge 1,judge 2,judge 3\na,1,2,3\nb,2,3,1\nc,3,1,2\n",
    ],
)
def test_other_tables_are_not_ballots(reader, text):
    (item,) = reader.items(text)
    assert "ballot" not in (item.cause if isinstance(item, InputError) else item.how)
