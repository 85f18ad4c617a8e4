"""A ranking as a table: in text, in a notebook and as a data frame."""

import pickle
from html.parser import HTMLParser

import pytest

from tourpack_ilp import fas
from tourpack_ilp.results.standings import Standing

GAMES = [("Ann", "Bob", 0.1), ("Bob", "Cy", 2.5), ("Cy", "Ann", 3), ("Cy", "Bob", 0.2), ("Ann", "Di", 1)]


class Cells(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.rows = set(), []
        self.feed(html)

    def handle_starttag(self, tag, _):
        self.tags.add(tag)
        self.rows += [[]] * (tag == "tr")

    def handle_data(self, data):
        if self.lasttag == "td" and data.strip():
            self.rows[-1].append(data)


def test_each_row_has_the_record_and_its_upsets_in_exact_decimals():
    assert fas(GAMES, weighted=True, places=True).standings() == [
        Standing(1, "Bob", 2.5, 0.3, 0, 0.3, 1, 1, True),
        Standing(2, "Cy", 3.2, 2.5, 0.2, 0, 2, 2, True),
        Standing(3, "Ann", 1.1, 3, 0.1, 0, 3, 3, True),
        Standing(4, "Di", 0, 1, 0, 0, 4, 4, True),
    ]


def test_a_data_frame_has_ranges_only_where_they_were_asked_for():
    pytest.importorskip("pandas")
    plain, placed = (fas(GAMES, weighted=True, places=places) for places in (False, True))
    assert list(plain.to_pandas().columns) == ["place", "label", "won", "lost", "won_in_upsets", "lost_in_upsets"]
    assert list(map(tuple, placed.to_pandas().values)) == placed.standings()


def test_it_prints_its_order():
    ranking = fas(GAMES, weighted=True)
    assert "order=('Bob', 'Cy', 'Ann', 'Di')" in repr(ranking)
    assert [line.split()[:2] for line in str(ranking).splitlines()[2:]] == [
        ["1.", "Bob"],
        ["2.", "Cy"],
        ["3.", "Ann"],
        ["4.", "Di"],
    ]


def test_in_a_notebook_labels_stay_text():
    hostile = "<img src=x onerror=alert(1)>"
    table = Cells(fas([(hostile, "b"), (hostile, "\x1b[2J")], places=True)._repr_html_())
    assert table.tags == {"div", "p", "table", "thead", "tbody", "tr", "th", "td"}
    assert [row[:4] for row in table.rows[1:]] == [
        ["1.", hostile, "1", "2"],
        ["2.", "b", "2..3", "0"],
        ["3.", r"\x1b[2J", "2..3", "0"],
    ]


def test_a_long_ranking_prints_its_top_and_says_where_the_rest_is():
    ranking = fas([(v, v + 1) for v in range(1_500)])
    for text in (str(ranking), ranking._repr_html_()):
        assert text.count("\n") < 30
        assert "the first of 1,501 places" in text
    assert len(repr(ranking)) < 400
    assert len(ranking.standings()) == 1_501


def test_it_can_still_be_hashed_and_sent_to_another_process():
    ranking = fas(GAMES, weighted=True, places=True)
    assert len({ranking, pickle.loads(pickle.dumps(ranking))}) == 1
