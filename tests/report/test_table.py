"""Names stay text in each form of `--table`."""

import csv
from dataclasses import replace
from pathlib import Path

import pytest
from markdown_it import MarkdownIt

from tests.support import hard
from tourpack_ilp import Bounds, InputError, audit
from tourpack_ilp.draw.markup import escaped
from tourpack_ilp.formats.files import Kind
from tourpack_ilp.report.table import table_writer

NAME = '=a|b_c_ *d* <i>&amp; [e](f) `g` \\input{h} 5% --$~^#"\n'


@pytest.fixture(scope="module")
def written(tmp_path_factory):
    first = audit(replace(hard("nu-below-tau-1"), name=NAME))
    second = replace(first, tau_certified=False, same_as=NAME, weighted_tau=Bounds(1e-7, 2.5))

    def text(ending):
        path = tmp_path_factory.mktemp("table") / f"t{ending}"
        path.write_text(table_writer(path)([first, second]))
        assert Kind.TABLE.is_of(path)
        return path.read_text()

    return text


def test_csv(written):
    first, second = csv.DictReader(written(".CSV").splitlines())
    assert first["name"].startswith("'=a|b") and second["same_as"] == first["name"]
    assert list(first.values())[1:13] == ["7", "21", "4", "4", "true", "5", "5", "true", "", "", "false", "pass"]
    assert list(second.values())[6:13] == ["5", "5", "false", "0.0000001", "2.5", "true", "inconclusive"]


def test_markdown(written):
    page = MarkdownIt().enable(["table", "strikethrough"]).render(written(".md"))
    assert page.count(f"<td>{escaped(NAME)}</td>") == 3
    assert ">5*</td>" in page and "<td>ν, τ by weight</td>" in page


def test_latex(written):
    rows = [line for line in written(".tex").splitlines() if line.endswith(r"\\")]
    assert [row.count(" & ") for row in rows] == [9] * 3
    for piece in (r"=a\textbar{}b\_c\_", r"\textbackslash{}input\{h\} 5\% -{}-\$", r"\&amp; {[}e]", " & 5{*} & "):
        assert piece in rows[2]


def test_another_ending_is_refused():
    with pytest.raises(InputError, match=r"\.csv, \.md"):
        table_writer(Path("t.xlsx"))
