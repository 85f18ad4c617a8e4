"""Checking an audit again: its certificates, its report, and the instances that they are about."""

import hashlib
import html
import json
import os
import re
import shutil
from dataclasses import replace

import pytest

from tests.support import ROOT, hard, json_lines, tourpack
from tourpack_ilp import Graph, InputError, __version__, api, audit, fas, verify
from tourpack_ilp.formats.files import write_atomically
from tourpack_ilp.harness.audit import unaudited
from tourpack_ilp.report import page
from tourpack_ilp.report.origin import Run
from tourpack_ilp.results import Check

NAMES = ("needs-a-4-cycle", "nu-below-tau-1")
PROVED = ["proves nu = 3, tau = 3", "proves nu = 4, tau = 5"]
COMMAND = "audit", "in", "--report", "r.html", "--certificate", "c.jsonl", "--seed", "7", "-j", "1"


@pytest.fixture(scope="module")
def audited(tmp_path_factory):
    folder = tmp_path_factory.mktemp("audited")
    (folder / "in").mkdir()
    for name in NAMES:
        shutil.copy(ROOT / "instances" / "hard" / f"{name}.txt", folder / "in")
    assert tourpack(*COMMAND, cwd=folder).returncode == 0
    return folder


@pytest.fixture
def folder(audited, tmp_path):
    return shutil.copytree(audited, tmp_path / "copy")


@pytest.fixture(scope="module")
def result():
    return audit(hard("nu-below-tau-1"))


def reasons(run):
    return [line["reason"] for line in json_lines(run.stdout)]


@pytest.mark.parametrize("file", ["c.jsonl", "r.html"])
def test_the_file_and_the_report_prove_nu_and_tau(audited, file):
    run = tourpack("verify", file, "--instance", "in", "--json", cwd=audited)
    assert (run.returncode, reasons(run)) == (0, PROVED)
    assert ("does not check the page's text" in run.stderr) == (file == "r.html")


def test_a_report_can_come_from_standard_input(audited):
    assert reasons(tourpack("verify", "-", "--json", stdin=(audited / "r.html").read_text())) == PROVED


def test_the_report_says_what_produced_it(audited):
    text = html.unescape((audited / "r.html").read_text())
    digests = [hashlib.sha256(path.read_bytes()).hexdigest() for path in (audited / "in").iterdir()]
    told = f"tourpack {__version__}", "tourpack " + " ".join(COMMAND), "Seed<td>7", "60 s", "tourpack verify r.html"
    assert all(fact in text for fact in (*digests, *told, "https://arxiv.org/abs/1802.07090"))
    assert re.search(r"\d{4}-\d\d-\d\d \d\d:\d\d:\d\d UTC", text)


@pytest.mark.parametrize(
    ("damage", "reason"),
    [
        (lambda text: text.replace('"nu":{"lower":4,"upper":4}', '"nu":{"lower":5,"upper":5}'), "nu >= 5"),
        (lambda text: text[: text.rindex('"cycles"')], "should have 2 certificates, not 1"),
        (lambda text: text.replace('"cycles":', '"cycles"'), "is not JSON"),
        (lambda text: text.replace('"cycles":', '"order":[],"cycles":'), "repeats a key"),
    ],
)
def test_a_damaged_report_is_invalid(folder, damage, reason):
    (folder / "r.html").write_text(damage((folder / "r.html").read_text()))
    verdict = verify(folder / "r.html")
    assert not verdict and reason in verdict.reason


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_report_that_was_saved_again_still_verifies(folder, encoding):
    (folder / "copy.htm").write_text((folder / "r.html").read_text(), encoding=encoding, newline="\r\n")
    assert verify(folder / "copy.htm").reason == "all 2 certificates hold"


@pytest.mark.parametrize("text", ["<!DOCTYPE html><title>tourpack audit</title>", page.render_report([])])
def test_a_page_without_certificates_is_never_called_valid(tmp_path, text):
    (tmp_path / "r.html").write_text(text)
    with pytest.raises(InputError, match="holds no certificates"):
        verify(tmp_path / "r.html")


def test_no_label_can_break_out_of_its_certificate(tmp_path):
    labels = "</script><script>alert(1)</script>", "<!--<script>", "&lt; \\u003c ν"
    graph = Graph.from_arcs(3, [(0, 1), (1, 2), (2, 0)], labels, "</script>")
    text = page.render_report([audit(graph)])
    (tmp_path / "r.html").write_text(text)
    assert (text.count("</script>"), verify(tmp_path / "r.html", graph).valid) == (2, True)


def test_large_proofs_go_beside_the_page(tmp_path, monkeypatch, result):
    monkeypatch.setattr(page, "MOST_EMBEDDED_BYTES", 100)
    report, beside = tmp_path / "a & b.html", tmp_path / "a & b.certificates.jsonl"
    run = Run("tourpack audit", 0, 60)
    report.write_text(page.report_for(report, [result], [], False, run, write_atomically))
    assert ">a &amp; b.certificates.jsonl</a>" in report.read_text() and '"cycles"' not in report.read_text()
    assert verify(report).reason == verify(beside).reason == PROVED[1]
    beside.write_text(json.dumps(audit(hard("needs-a-4-cycle")).certificate))
    assert "is not the file that was written with this page" in verify(report).reason
    beside.unlink()
    with pytest.raises(InputError, match="in the same folder"):
        verify(report)


def test_the_stored_report_of_version_1():
    assert reasons(tourpack("verify", ROOT / "tests" / "stored" / "report-1.html", "--json")) == PROVED


def test_the_stored_report_of_version_2():
    run = tourpack("verify", ROOT / "tests" / "stored" / "report-2.html", "--json")
    proved = [
        "nu = 3, nu3 = 2 (triangles only), tau = 3",
        "tau = 3 by weight",
        "nu = 1, nu3 = 1 (triangles only), tau = 1",
    ]
    assert reasons(run) == [f"proves {claim}" for claim in (*proved, "tau = 1 by weight, times 1/4")]
    assert "the page's table shows those bounds" in run.stderr


ROW = '>7</span><span class="number">4</span><span class="number">5</span>'  # n, ν and τ of the second instance


@pytest.mark.parametrize(
    ("old", "new", "reason"),
    [
        (ROW, ROW.replace("4", "5"), "shows ν = 5 for .*, where 4 is proved"),
        (ROW, ROW.replace("4", "<span hidden>4</span>5"), "shows ν = 45"),
        (ROW, ROW.replace("4", "5*"), "none is about"),
        (ROW, ROW.replace("5", "4..5"), "shows τ = 4..5"),
        (ROW, ROW.replace("5", "6*"), r"shows τ = 6\*"),
        (ROW, ROW.replace("7", "70"), "shows n = 70"),
        ('>ν</span><span class="number">τ<', '>τ</span><span class="number">ν<', "shows ν = 5"),
        ("tau-1.txt</span>", "tau-2.txt</span>", "has none that goes with it"),
        ('id="instance-2" open><summary class="row"', 'id="instance-2" open><summary', "no result for"),
        ('class="row head"', 'class="head"', "lost a column"),
    ],
)
@pytest.mark.parametrize("version", "12")
def test_a_report_whose_table_was_edited_is_invalid(audited, tmp_path, old, new, reason, version):
    text = (audited / "r.html").read_text().replace('data-version="2"', f'data-version="{version}"')
    (tmp_path / "r.html").write_text(text.replace(old, new))
    verdict = verify(tmp_path / "r.html")
    assert not verdict and re.search(reason, verdict.reason)


def test_rows_that_prove_less_are_told_as_such(tmp_path, result):
    weaker = result.certificate | {"tau": {"lower": 4, "upper": 5}}
    lost = unaudited(replace(result.graph, name="lost"), Check("worker", "skipped", "", inconclusive=True))
    text = page.render_report([lost, replace(result, tau_certified=False, certificate=weaker)])
    (tmp_path / "r.html").write_text(text)
    verdict = verify(tmp_path / "r.html")
    assert verdict and verdict.notes[0] == "lost: note: the report has a row for this instance, but no certificate"
    (tmp_path / "r.html").write_text(text.replace(">5*<", ">5<"))
    assert "shows τ = 5 for" in verify(tmp_path / "r.html").reason


@pytest.mark.parametrize(("second", "encoding"), [("r.html", "utf-8"), ("r.html", "utf-16"), ("c.jsonl", "utf-8")])
def test_a_report_with_more_joined_to_it_is_refused(audited, tmp_path, second, encoding):
    (tmp_path / "both").write_bytes((audited / "r.html").read_bytes() + (audited / second).read_text().encode(encoding))
    with pytest.raises(InputError, match="by itself"):
        verify(tmp_path / "both")


def test_python_gets_the_notes_that_the_command_prints(folder, result):
    (folder / "in" / "a.d6").write_text(hard("nu-below-tau-2").digraph6())
    uncovered, of_the_page = verify(folder / "r.html", folder / "in").notes
    assert uncovered == f"{folder / 'in' / 'a.d6'}: note: no valid certificate is about this instance"
    assert "does not check the page's text" in of_the_page
    assert len(verify(result.certificate, folder / "in").notes) == 2


def test_claims_have_the_labels_of_the_instance(tmp_path):
    (tmp_path / "g.dimacs").write_text("p digraph 3 3\na 1 2\na 1 3\na 2 3\n")
    certificate = fas(Graph.from_arcs(3, [(0, 1), (0, 2), (1, 2)]), winners=True, places=True).certificate
    text = tourpack("verify", "-", "--instance", "g.dimacs", stdin=json.dumps(certificate), cwd=tmp_path).stdout
    for told in ("1 has place 1 ", "3 has place 3 ", "matched by position", "its '1' is the certificate's '0'"):
        assert told in text
    assert "1 side can come first" in text and "First in some best ranking: 1." in text
    assert verify(certificate, tmp_path / "g.dimacs").to_json()["matched_by"] == "position"


@pytest.mark.parametrize("version", "12")
def test_early_certificates_get_sentences_too(version):
    run = tourpack("verify", ROOT / "tests" / "stored" / f"certificates-{version}.jsonl", "--json")
    assert all(line["claims"] for line in json_lines(run.stdout))


def test_a_file_of_numbers_is_called_invalid_once():
    run = tourpack("verify", "-", stdin="3 3\n0 1\n1 2\n2 0\n")
    assert (run.returncode, run.stdout.count("INVALID")) == (1, 1)


def test_a_new_file_gets_a_note_and_leaves_the_proofs_valid(folder):
    (folder / "in" / "a.d6").write_text(hard("nu-below-tau-2").digraph6())
    run = tourpack("verify", "c.jsonl", "--instance", "in", cwd=folder)
    assert (run.returncode, run.stdout.count(": valid: ")) == (0, 2)
    assert run.stdout.endswith(f"{os.path.join('in', 'a.d6')}: note: no valid certificate is about this instance\n")


def test_a_new_file_that_cannot_be_read_does_not_hide_the_verdicts(folder):
    (folder / "in" / "a.d6").write_text("&Bad")
    run = tourpack("verify", "c.jsonl", "--instance", "in", "--json", cwd=folder)
    assert (run.returncode, reasons(run)) == (2, PROVED)


def test_a_certificate_without_its_instance_is_an_error(folder):
    (folder / "in" / "nu-below-tau-1.txt").write_text(hard("nu-below-tau-2").digraph6())
    run = tourpack("verify", "c.jsonl", "--instance", "in", "--json", cwd=folder)
    assert (run.returncode, [line["valid"] for line in json_lines(run.stdout)]) == (1, [True, False])
    assert reasons(run)[1].endswith(f"another graph than {os.path.join('in', 'nu-below-tau-1.txt')}")


def test_the_graph_decides_and_the_name_chooses_among_equal_graphs(tmp_path, result):
    ours, other = result.graph, hard("nu-below-tau-2")
    (tmp_path / "c.jsonl").write_text((json.dumps(result.certificate) + "\n") * 2)

    def matched(*graphs):
        notes = []
        named = [replace(graph, name=name) for graph, name in graphs]
        verdicts = list(api.verify_file(tmp_path / "c.jsonl", lambda _: named, note=notes.append))
        return [verdict.instance for verdict in verdicts if verdict], [note.split(":")[0] for note in notes]

    assert matched((ours, "copy"), (ours, ours.name)) == ([ours.name] * 2, ["copy"])
    assert matched((ours, "copy"), (ours, f"moved/{ours.name}")) == ([f"moved/{ours.name}"] * 2, ["copy"])
    assert matched((other, ours.name), (ours, "a"), (ours, "b")) == (["a", "b"], [ours.name])
    assert matched((other, ours.name), (other, "b")) == ([], [ours.name, "b"])


def test_two_outputs_cannot_share_a_file(folder):
    run = tourpack("audit", "in", "--report", "r.html", "--certificate", "./r.html", cwd=folder)
    assert (run.returncode, run.stderr) == (2, "--report and --certificate name the same file\n")


def test_the_report_of_a_digraph_verifies_against_its_file_alone(tmp_path):
    (tmp_path / "g.edges").write_text("a b\nb c\nc a\nc d\nd c\nd d\n")
    (tmp_path / "other.edges").write_text("a b\nb c\nc a\nc d\nd c\n")
    run = tourpack("audit", "g.edges", "--digraph", "--report", "r.html", "-j", "1", cwd=tmp_path)
    assert "ran on what is left without loops and 2-cycles" in " ".join(run.stdout.split())
    assert verify(tmp_path / "r.html", tmp_path / "g.edges", digraph=True).reason == "proves nu = 3, tau = 3"
    assert not verify(tmp_path / "r.html", tmp_path / "other.edges", digraph=True)


def test_a_number_of_triangles_is_never_printed_as_nu(tmp_path):
    square = {"name": "square", "labels": list("abcd"), "arcs": [[0, 1], [1, 2], [2, 3], [3, 0]]}
    proof = {"start": 0, "stop": 4, "proof": {"rule": "weights", "lightest": 1, "weights": []}}
    claims = {"nu3": {"lower": 0, "upper": 0}, "cycles": [], "order": [0, 1, 2, 3], "triangles": [proof]}
    certificate = {"format": "tourpack-certificate", "version": 3, "instance": square, **claims}
    assert tourpack("verify", "-", stdin=json.dumps(certificate)).stdout == (
        "square: valid: proves nu3 = 0 (triangles only)\n  The largest number of triangles that share no arc is 0.\n"
    )
