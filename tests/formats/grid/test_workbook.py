import datetime
import io
import re
import zipfile

import openpyxl
import pytest
import xlwt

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
    assert "'First': --sheet First\n  To read 'Second': --sheet Second" in reader.error(content)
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


ERROR, FORMULA = "#N/A", "=1+1"


def as_xlsx(rows, merges=()):
    def merge(sheet):
        for top, left, bottom, right in merges:
            sheet.merge_cells(start_row=top + 1, start_column=left + 1, end_row=bottom + 1, end_column=right + 1)

    return workbook(merge, Games=rows)


def as_xls(rows, merges=()):
    sheet = (book := xlwt.Workbook()).add_sheet("Games", cell_overwrite_ok=True)
    for r, row in enumerate(rows):
        for c, value in enumerate(row):
            if value == ERROR:
                sheet.row(r).set_cell_error(c, "#N/A!")
            else:
                sheet.write(r, c, xlwt.Formula(value[1:]) if value == FORMULA else value)
    for top, left, bottom, right in merges:
        sheet.merge(top, bottom, left, right)
    book.save(saved := io.BytesIO())
    return saved.getvalue()


def as_ods(rows, merges=(), repeats=1):
    spans = {
        (
            top,
            left,
        ): f' table:number-rows-spanned="{bottom - top + 1}" table:number-columns-spanned="{right - left + 1}"'
        for top, left, bottom, right in merges
    }

    def cell(place, value):
        kind = f'office:value-type="float" office:value="{value}"'
        if value is None or value == FORMULA:
            return "<table:table-cell" + ' table:formula="of:=1+1"' * bool(value) + "/>"
        if isinstance(value, str):
            kind = 'office:value-type="string"' + ' table:formula="of:=NA()" office:string-value=""' * (value == ERROR)
        return f"<table:table-cell {kind}{spans.get(place, '')}><text:p>{value}</text:p></table:table-cell>"

    start = f'<table:table-row table:number-rows-repeated="{repeats}">'
    body = "".join(
        start + "".join(cell((r, c), value) for c, value in enumerate(row)) + "</table:table-row>"
        for r, row in enumerate(rows)
    )
    body += '<table:table-row table:number-rows-repeated="1048000">'
    body += '<table:table-cell table:number-columns-repeated="1024"/></table:table-row>'
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text", "manifest")
    )
    with zipfile.ZipFile(saved := io.BytesIO(), "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", f"<manifest:manifest {spaces}></manifest:manifest>")
        sheet = f'<office:spreadsheet><table:table table:name="Games">{body}</table:table></office:spreadsheet>'
        archive.writestr(
            "content.xml",
            f"<office:document-content {spaces}><office:body>{sheet}</office:body></office:document-content>",
        )
    return saved.getvalue()


each_kind = pytest.mark.parametrize("saved", [as_xlsx, as_xls, as_ods])
HEADER = ["home", "away", "hg", "ag"]


@each_kind
def test_each_kind_of_workbook(reader, saved):
    assert reader.arcs(saved(RESULTS, [(0, 0, 0, 4)])) == ARCS
    assert "damaged" in reader.error(saved(RESULTS)[:700], "cut.xls")


@each_kind
@pytest.mark.parametrize(("value", "cause"), [(ERROR, "spreadsheet error #N/A"), (FORMULA, "no stored value")])
def test_a_cell_without_a_value_stops_only_a_reading_that_needs_it(reader, saved, value, cause):
    for rows in (
        [HEADER, ["a", "b", 1, 0], ["b", "c", value, value]],
        [["winner", "loser"], ["a", "b"], ["b", value]],
        [[None, "a", "b"], ["a", 0, 1], ["b", value, 0]],
    ):
        first = reader.error(saved(rows)).splitlines()[0]
        assert "line 3" in first
        assert cause in first
    assert reader.arcs(saved([[*HEADER, "crowd"], ["a", "b", 1, 0, value]])) == pairs("ab")


@each_kind
def test_merged_cells(reader, saved):
    assert reader.arcs(saved([["winner", "loser"], ["a", "b"], [None, "c"]], [(1, 0, 2, 0)])) == pairs("ab ac")
    tall = [[*HEADER, "scorer"], ["a", "b", 2, 0, "x"], [None] * 4 + ["y"], ["b", "a", 1, 0, "z"]]
    assert reader.arcs(saved(tall, [(1, column, 2, column) for column in range(4)])) == set()
    assert "line 2: '1' is merged" in reader.error(saved([HEADER, ["a", "b", 1]], [(1, 2, 1, 3)]))
    called_off = [HEADER, ["a", "b", "postponed"], ["b", "c", 1, 0]]
    assert reader.arcs(saved(called_off, [(1, 2, 1, 3)])) == pairs("bc")


def test_a_few_bytes_of_ods_cannot_stand_for_any_number_of_cells(reader):
    assert "more than" in reader.error(as_ods(RESULTS, repeats=10**9))


def test_formulas_that_were_computed_are_read(reader):
    with zipfile.ZipFile(io.BytesIO(as_xlsx([HEADER, ["a", "b", "=2", "=0"], ["b", "c", "=0", "=1"]]))) as written:
        parts = {name: written.read(name) for name in written.namelist()}
    with zipfile.ZipFile(saved := io.BytesIO(), "w") as archive:
        for name, content in parts.items():
            archive.writestr(name, re.sub(rb"<f>(\d)</f><v ?(/>|></v>)", rb"<f>\1</f><v>\1</v>", content))
    assert reader.arcs(saved.getvalue()) == pairs("ab cb")


def edited(workbook, *changes):
    with zipfile.ZipFile(io.BytesIO(workbook)) as written, zipfile.ZipFile(saved := io.BytesIO(), "w") as archive:
        for name in written.namelist():
            content = written.read(name).decode()
            for pattern, new in changes:
                content = re.sub(pattern, new, content)
            archive.writestr(name, content)
    return saved.getvalue()


def test_an_ods_cell_is_its_value_and_not_its_looks_or_its_comment(reader):
    comment = "<office:annotation><text:p>injured</text:p></office:annotation>"
    saved = as_ods([HEADER, ["a", "b", 1.4, 1.2], ["c", "a", 1000, 999]])
    changes = ("<text:p>c<", f"{comment}<text:p>c<"), (r">1\.\d<", ">1<"), (">1000<", ">1.000 €<")
    assert reader.arcs(edited(saved, *changes)) == pairs("ab ca")


def test_strict_open_xml(reader):
    usual = r"http://schemas.openxmlformats.org/(spreadsheetml|officeDocument|drawingml)/2006/"
    assert reader.arcs(edited(as_xlsx(RESULTS), (usual, r"http://purl.oclc.org/ooxml/\1/"))) == ARCS


def test_a_sheet_of_scores_does_not_hide_the_games(reader):
    assert reader.arcs(workbook(Games=RESULTS, Form=[["team", "round 1", "round 2"], ["a", 1, 5], ["b", 2, 3]])) == ARCS
