import datetime
import io

import openpyxl

from tests.formats.samples import ARCS, GAMES, pairs

RESULTS = [["Season"], [], [None, "Home", "Away", "HG", "AG"], *([None, won, lost, 10, 9.0] for won, lost in GAMES)]


def workbook(edit=None, **sheets):
    book = openpyxl.Workbook()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
        if edit:
            edit(sheet)
    book.save(saved := io.BytesIO())
    return saved.getvalue()


def test_a_table_below_a_title_and_beside_notes(reader):
    content = workbook(About=[["Collected by the league"]], Games=RESULTS)
    assert reader.arcs(content, "x.xlsx") == ARCS
    assert "sheet 'Games'" in reader.instance(content).how
    assert "'About'" in reader.notes(content)


def test_several_sheets_need_a_choice(reader):
    content = workbook(First=RESULTS, Second=[[None, "a", "b"], ["a", None, 1], ["b", 2]])
    assert "'First', 'Second': choose one with --sheet" in reader.error(content)
    assert reader.arcs(content, sheet="second") == pairs("ba")
    assert "no sheet 'Third'" in reader.error(content, sheet="Third")


def test_numbers_are_labels_as_shown(reader):
    def pad(sheet):
        sheet["A2"].number_format = "000"

    assert reader.arcs(workbook(pad, Games=[["winner", "loser"], [7, 12.0]])) == {("007", "12")}


def test_faults(reader):
    dated = [["home", "away", "score"], ["a", "b", "1-0"], ["b", "c", datetime.datetime(2024, 4, 1)]]
    assert "line 3: '2024-04-01' is a date, not a score" in reader.error(workbook(Games=dated))
    computed = [["home", "away", "score"], ["a", "b", '=1&"-"&0']]
    assert "line 2: a formula has no stored value" in reader.error(workbook(Games=computed))
    assert "damaged" in reader.error(workbook(Games=RESULTS)[:-50])
    assert "empty" in reader.error(workbook())
