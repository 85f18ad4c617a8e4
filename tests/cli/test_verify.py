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
from tourpack_ilp import Graph, InputError, __version__, api, audit, verify
from tourpack_ilp.formats.files import write_atomically
from tourpack_ilp.report import page
from tourpack_ilp.report.origin import Run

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
