"""An owner's table: its forms, its names, and the verdict on each claim."""

import math
from dataclasses import replace

import openpyxl
import pytest

from tests.support import hard
from tourpack_ilp import Bounds, InputError, audit
from tourpack_ilp.formats.expected import read_expected
from tourpack_ilp.harness.audit.expectations import Expectations
from tourpack_ilp.harness.audit.naming import Names


@pytest.fixture
def table(tmp_path):
    def read(text, encoding="utf-8", **options):
        (tmp_path / "t.csv").write_text(text, encoding)
        return read_expected(str(tmp_path / "t.csv"), **options)

    return read


def claims(expected):
    return [(entry.name, *claim[:3]) for entry in expected.entries for claim in entry.claims]


@pytest.mark.parametrize(
    "text",
    [
        "name,nu,tau\na,4,5..7\nb,,1200\n",
        "\ufeffOur optima\r\n\r\nInstance;τ;ν;source\r\na;5–7;4,0;ours\r\nb;1 200;n/a;\r\n",
        'file,nu,tau_lower,tau_upper\na,4*,5,7\nb,-,"1,200",1200.0\n',
        "# name nu tau\na 4 5...7\nb ? 1200\n",
        "| Name | ν | LB tau | UB tau |\n|---|--:|--:|--:|\n| a | 4 | 5 | 7 |\n| b | | 1200 | 1200 |\n",
        "name\tnu\ttau\na\t4\t[5, 7]\nb\t\t1200\n",
        '"name" "nu" "tau"\n"1" "a" 4 "5..7"\n"2" "b" NA 1200\n',
    ],
)
def test_forms_of_one_table(table, text):
    assert sorted(claims(table(text))) == [("a", "nu", 4, 4), ("a", "tau", 5, 7), ("b", "tau", 1200, 1200)]


def test_a_workbook_with_a_sheet_of_notes(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["See the next sheet"])
    sheet = book.create_sheet("optima")
    for row in (["name", "nu3"], [17, 4.0]):
        sheet.append(row)
    book.save(tmp_path / "t.xlsx")
    assert claims(read_expected(str(tmp_path / "t.xlsx"))) == [("17", "nu3", 4, 4)]


def test_one_end_and_weights(table):
    assert claims(table("name,tau_lower,nu\na,2.5,≤3\n", weighted=True)) == [
        ("a", "weighted_tau", 2.5, math.inf),
        ("a", "nu", 0, 3),
    ]
    both = table("name;tau;weighted_tau\na;1;1,250\n", weighted=True, decimal="comma")
    assert claims(both) == [("a", "tau", 1, 1), ("a", "weighted_tau", 1.25, 1.25)]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("name,optimum\na,4\n", "no table of expected values"),
        ("name,nu\na,\n", "expects nothing"),
        ("name,nu\na,4\nb,four\n", "line 3: 'four' in the column 'nu'"),
        ("name,nu\na,-4\n", "neither a number from 0"),
        ("name,tau\na,4.5\n", "add --weighted"),
        ("name,weighted_tau\na,4\n", "add --weighted"),
        ("name,nu\na,5..4\n", "at least 5 and at most 4"),
        ("name,nu\na,3\nb,1,200\n", "more cells than the header"),
        ("name,nu\na,3\n,4\n", "no name"),
        ("name,nu,ν\na,4,5\n", "two columns"),
        ("name;nu\na;1.000\n", "--decimal"),
    ],
)
def test_a_bad_table_names_its_fault(table, text, cause):
    with pytest.raises(InputError, match=cause):
        table(text)


FILES = ["set/a.txt", "set/big/b.txt.gz", "set/big/c.txt", "set/small/c.txt", "set/d", "set/d.csv", "set/=É.v2.txt"]
SOURCES = {name: name for name in FILES} | {f"set/many.d6:{line}": "set/many.d6" for line in (1, 2)}


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        *((text, "set/a.txt") for text in ("set/a.txt", "./set/a.txt", "set\\a.txt", "a.txt", "a", "A.TXT", "a.txt:1")),
        *((text, "set/big/b.txt.gz") for text in ("b", "b.txt", "big/b", "../set/big/b.txt.gz")),
        *((text, "set/many.d6:2") for text in ("many.d6:2", "many:2")),
        *((text, "set/=É.v2.txt") for text in ("=E\u0301.v2", "'=É.v2.txt")),
        ("small/c", "set/small/c.txt"),
        ("d", "set/d"),
    ],
)
def test_names_as_owners_write_them(written, meant):
    assert Names(SOURCES).meant_by(written, "set") == meant


@pytest.mark.parametrize(
    ("written", "cause"),
    [
        ("c.txt", "fits 2 instances"),
        ("many.d6", "fits 2 instances"),
        ("many.d6:3", "no instance"),
        ("old/a.txt", "the nearest is set/a.txt"),
        ("a.csv", "no instance"),
        ("et/a.txt", "no instance"),
    ],
)
def test_a_name_is_never_guessed(written, cause):
    with pytest.raises(InputError, match=cause):
        Names(SOURCES).meant_by(written, "set")


@pytest.fixture(scope="module")
def result():
    return audit(replace(hard("nu-below-tau-1"), name="a"))  # ν = 4 and τ = 5


def judged(result, expected):
    result = Expectations(expected, {"a": "a"}, pytest.fail).judged(result)
    return result.verdict, result.checks[-1].detail


@pytest.mark.parametrize(
    ("row", "verdict", "told"),
    [
        ("4,5", "pass", "ν = 4 and τ = 5"),
        ("2..4,5..9", "pass", "τ = 5..9"),
        ("3,5", "fail", "here are 4 cycles with no arc in common: "),
        ("5,5", "fail", "at most 4 cycles"),
        ("4,0..4", "fail", "no ranking costs less than 5"),
        ("4,5\na,,6", "fail", "line 3 says τ = 6, but τ = 5: this ranking costs only 5: "),
    ],
)
def test_a_claim_against_a_settled_instance(table, result, row, verdict, told):
    found, detail = judged(result, table(f"name,nu,tau\na,{row}\n"))
    assert found == verdict and told in detail


@pytest.mark.parametrize(("tau", "verdict"), [(5, "inconclusive"), (4, "inconclusive"), ("4..5", "pass"), (3, "fail")])
def test_an_uncertified_tau_settles_nothing(table, result, tau, verdict):
    weaker = replace(result, tau_certified=False, certificate=result.certificate | {"tau": Bounds(4, 5).to_json()})
    assert judged(weaker, table(f"name,tau\na,{tau}\n"))[0] == verdict
