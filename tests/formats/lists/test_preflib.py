import pytest

from tests.formats.samples import pairs

NAMES = "# NUMBER ALTERNATIVES: 3\n" + "".join(f"# ALTERNATIVE NAME {i}: {name}\n" for i, name in enumerate("abc", 1))
OLD = "3\n1,a \n2,b \n3,c \n"


def today(kind, count, body):
    return f"# DATA TYPE: {kind}\n# NUMBER {'EDGES' if kind == 'wmd' else 'VOTERS'}: {count}\n{NAMES}{body}"


@pytest.mark.parametrize(
    ("text", "name", "arcs"),
    [
        (today("soc", 3, "1: 1,2,3\n1: 2,3,1\n1: 3,1,2\n"), "x.soc", "ab bc ca"),
        (today("soc", 511, "255: 1,2,3\n256: 3,2,1\n"), "renamed.txt", "cb ca ba"),
        (today("soi", 6, "5: 1\n1: 2,1\n"), "x.soi", "ba"),
        (today("toc", 1, "1: 2, { 1, 3 }\n"), "x.toc", "ba bc"),
        (today("toi", 3, "2: {1,2}\n1: 2,1\n"), "x.toi", "ba"),
        (today("wmd", 3, "1,2,0.5\n2,1,2\n3,1,1\n"), "x.wmd", "ba ca"),
        (OLD + "3,3,2\n2,1,{2,3}\n1,3,2,1\n", "x.toc", "ab ac cb"),
        (OLD + "3,5,3\n1,1,2\n2,2,1\n2,3,1\n", "renamed.txt", "ba ca"),
        ("3,2\n1,a\n2,b\n3,c\n0,1,1\n1,2,1\n", "x.wmd", "ab bc"),
    ],
)
def test_majority_graphs(reader, text, name, arcs):
    assert reader.arcs(text, name) == pairs(arcs)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (today("soc", 3, "2: 1,2,3\n"), "line 2: the header gives 3 voters, but the file has 2"),
        (today("soc", 1, "1: 1,2\n"), "line 7: each line of a soc file ranks 3 alternatives"),
        (today("soi", 1, "1: 1,4\n"), "line 7: alternative 4 is not among"),
        (today("soi", 1, "1: 1,2,1\n"), "line 7: alternative 1 is ranked twice"),
        (today("toi", 1, "1: 1,{2,3\n"), "line 7: expected an order"),
        (today("soi", 1, "-1: 1,2\n"), "line 7: expected a number of voters"),
        (today("wmd", 2, "1,2,1\n"), "line 2: the header gives 2 edges"),
        (today("soi", 1, "1: 1,2\n").replace("ALTERNATIVES: 3", "ALTERNATIVES: 4"), "line 3: the header gives 4 alt"),
        (OLD + "3,3,2\n2,1,2,3\n", "line 5: the header gives 3 votes, but the file has 2"),
        (OLD, "expected three counts"),
        (NAMES, "no preferences"),
    ],
)
def test_faults(reader, text, expected):
    assert expected in reader.error(text, "x.soi")


def test_alternatives_with_one_name_stay_apart(reader):
    instance = reader.instance(today("soc", 1, "1: 1,2,3\n").replace("3: c", "3: a"))
    assert instance.graph.labels == ("a (1)", "b", "a (3)")
    assert "line 6: several alternatives are named 'a'" in instance.notes[1]


@pytest.mark.parametrize(
    ("text", "entries"),
    [
        (today("toi", 300, "200: 1,{2,3}\n100: 2,1\n"), [(0, 1, 200), (0, 2, 200), (1, 0, 100)]),
        (today("wmd", 3, "1,2,3\n2,1,2\n3,1,1\n"), [(0, 1, 3), (1, 0, 2), (2, 0, 1)]),
    ],
)
def test_the_weights_are_the_votes_in_each_direction(reader, text, entries):
    assert reader.instance(text).graph.weights.whole("abc") == (1, entries)


def test_old_orders_from_zero_that_end_in_a_comma(reader):
    assert reader.arcs("3\n0,a\n1,b\n2,c\n3,3,2\n2,0,1,2,\n1,1,0,\n") == pairs("ab ac bc")
