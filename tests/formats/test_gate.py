"""What the gate asks, and that every offer works as it stands."""

import pytest

from tests.formats.samples import offered, pairs
from tourpack_ilp.errors import InputError
from tourpack_ilp.formats import ReadOptions
from tourpack_ilp.formats.gate import admit_object
from tourpack_ilp.formats.parsed import Parsed
from tourpack_ilp.formats.questions import Offer, question


@pytest.mark.parametrize(
    ("text", "options", "readings"),
    [
        ("p1,p2,p3,score1,score2,score3\na,b,c,3,2,1\n", {}, ["ab", "ab ac bc", "ba ca cb"]),
        ("winner,loser,third\na,b,c\nb,c,a\na,b,c\n", {}, ["ab bc", "ab bc ac"]),
        ("X Y\na b\nb a\na b\n", {"format": "results"}, ["ab", "ab XY"]),
        ("x,a,b,c\nx,b,a,c\nx,a,c,b\nx,a,b,c\nx,a,b,c\n", {"format": "choices"}, ["xa xb xc ab ac bc", "ab ac bc"]),
        ("p1,p2,rank1,rank2\na,b,1,2\nb,c,1,2\n", {}, ["ab bc", "ba cb"]),
        ("p1,p2,rank1,rank2\na,b,1,2\nb,c,1,2\n", {"scores": "rank1,rank2"}, ["ba cb", "ab bc"]),
        ("left,right,winner,weight\na,b,left,0.5\na,b,left,0.5\na,b,right,2.5\n", {}, ["ab", "ba"]),
    ],
)
def test_each_offer_gives_its_reading_at_once(reader, text, options, readings):
    offers = offered(reader.error(text, **options))
    assert [reader.arcs(text, **options | offer) for offer in offers] == list(map(pairs, readings))


def test_an_offer_drops_level_pairs_only_where_it_must(reader):
    assert "majority: --format results --ties drop\n" in reader.error("a b\nb a\nb c\n", ties="error")
    assert "majority: --format results\n" in reader.error("a b\nb a\na b\n", ties="error")


def test_the_words_of_result_match_exactly_and_may_name_a_draw(reader):
    text = "p1,p2,verdict\na,b,A>B\nc,b,B>A\nb,a,A~B\nb,a,A~B\n"
    assert reader.arcs(text, result="verdict=A>B,B>A,A~B") == pairs("ab bc")
    assert "'A~B' is not exactly one of the words" in reader.error(text, result="verdict=A>B,B>A")


def test_the_sizes_of_groups_count(reader):
    assert reader.arcs("winner,loser,size\na,b,1\nb,a,3\n") == pairs("ba")


@pytest.mark.parametrize(
    ("text", "example"),
    [
        ("home,away,hg,ag\na,b,0,0\nb,c,0,2\n", "line 3: c beats b"),
        (",a,b\na,0,0\nb,1,0\n", "line 3: b beats a"),
        ("digraph {\nb -> a\n}", "line 2: b beats a"),
        ("rank1,rank2,rank3\nc,a,b\n", "line 2: c beats a"),
    ],
)
def test_one_row_is_shown_as_it_was_understood(reader, text, example):
    assert reader.instance(text).graph.reading.to_json()["example"] == example


@pytest.mark.parametrize(
    "text", ["who,whom,2020,x\na,b,5,1\nb,c,6,2\n", "who,x,y\na,1,2\nb,3,4\n", "who,1,2,3\na,5,6,7\n"]
)
def test_a_table_with_a_header_is_not_said_to_lack_one(reader, text):
    assert "the columns are 'who'" in reader.error(text, result="when", sides="1,2")


@pytest.mark.parametrize(
    ("content", "name"),
    [
        (b"SQLite format 3\0", "SQLite"),
        (b"PAR1\x15\0", "Parquet"),
        ("DL n=3\ndata:\n", "UCINET"),
        ("<gexf></gexf>", "GEXF"),
    ],
)
def test_what_is_not_read_is_refused_by_name(reader, content, name):
    assert name in reader.error(content)


def test_win_rates_with_many_digits(reader):
    text = ",a,b\na,0,{}\nb,{},0\n"
    thirds = reader.instance(text.format(2 / 3, 1 / 3), weighted=True)
    assert (thirds.graph.weights.whole("ab"), thirds.notes) == ((3, [(0, 1, 2), (1, 0, 1)]), ())
    roots = reader.instance(text.format(0.5**0.5, 1 - 0.5**0.5), weighted=True)
    assert roots.graph.weights.whole("ab") == (10**6, [(0, 1, 707107), (1, 0, 292893)])
    assert "rounded to 6 decimal places" in roots.notes[0]


def test_no_offer_loses_rows_or_makes_vertices_of_flags():
    good = Parsed([2, 0], ["a", "b"], "a table", format="results")
    readings = {"good": good, "short": good._replace(lost=1), "flags": good._replace(labels=["0", "1"])}

    def read(_, options):
        if not options.sheet:
            raise question("which?", *(Offer(f"To read {name}", f"--sheet {name}") for name in readings))
        return readings[options.sheet]

    with pytest.raises(InputError) as asked:
        admit_object("table", read, ReadOptions(), "results")
    assert offered(str(asked.value)) == [{"sheet": "good"}]
