import gzip
import subprocess
import sys

from tests.support import json_lines, tourpack

GAMES = "winner,loser,year\na,b,1\nb,c,1\nc,a,1\nc,c,1\nb,a,2\n"


def test_standard_output_has_only_the_instance():
    run = tourpack("convert", "-", "--where", "year=1", stdin=GAMES)
    assert (run.returncode, run.stdout) == (0, "&BP_\n")
    assert run.stderr.splitlines() == [
        "stdin: read as a results table (columns winner and loser, the winner first; where year=1): "
        "3 games, 3 vertices, 0 level pairs",
        "stdin: for example, line 2: a beats b",
        "stdin, line 5: 'c' plays itself: left out",
    ]


def test_the_name_of_the_output_gives_its_format(tmp_path):
    assert tourpack("convert", "-", "-o", "out.csv", stdin="101\n", cwd=tmp_path).returncode == 0
    assert (tmp_path / "out.csv").read_text() == "tourpack-matrix-1,0,1,2\n0,0,1,0\n1,0,0,1\n2,1,0,0\n"


def test_bad_input_goes_on_in_a_stream_but_writes_no_file(tmp_path):
    run = tourpack("convert", "-", "--to", "gentourng", stdin="&BP_\n&B\n&BX?\n")
    assert (run.returncode, run.stdout) == (2, "101\n111\n")
    assert "stdin, line 2" in run.stderr
    assert tourpack("convert", "-", "-o", "out", stdin="&BP_\n&B\n", cwd=tmp_path).returncode == 2
    assert list(tmp_path.iterdir()) == []


def test_a_format_for_one_instance_refuses_many():
    run = tourpack("convert", "-", "--to", "dot", stdin="101\n111\n")
    assert (run.returncode, run.stdout) == (2, "")


def test_the_input_is_never_overwritten_even_as_standard_input(tmp_path):
    (path := tmp_path / "in.gz").write_bytes(content := gzip.compress(b"101\n"))
    assert tourpack("convert", path, "-o", path).returncode == 2
    with path.open("rb") as stdin:
        command = [sys.executable, "-m", "tourpack_ilp", "convert", "-", "-o", path]
        assert subprocess.run(command, stdin=stdin, capture_output=True, check=False).returncode == 2
    assert path.read_bytes() == content


def test_a_label_cannot_drive_the_terminal():
    run = tourpack("convert", "-", "--to", "matrix", stdin="winner,loser\n\x1b[2J,b\nb,c\n")
    assert "\x1b" not in run.stdout + run.stderr
    assert "\\x1b[2J and c" in run.stderr


def test_the_audit_reports_faults_in_the_data_also_under_json():
    run = tourpack("audit", "-", "--json", "--where", "year=1", stdin=GAMES)
    assert [record["n"] for record in json_lines(run.stdout)] == [3]
    assert "stdin, line 5: 'c' plays itself" in run.stderr


def test_weights_are_kept_when_asked_and_in_the_formats_made_for_them():
    arcs = "a b 2.5\nb c 1\nc a 7\n"
    assert tourpack("convert", "-", "--to", "dimacs", "--weighted", stdin=arcs).stdout.endswith(
        "a 1 2 2.5\na 2 3 1\na 3 1 7\n"
    )
    assert tourpack("convert", "-", "--to", "lolib", stdin=arcs).stdout == "3\n0 5 0\n0 0 2\n14 0 0\n"
    plain = tourpack("convert", "-", "--to", "nm", stdin=arcs)
    assert (plain.stdout, "--weighted keeps them" in plain.stderr) == ("3 3\n0 1\n1 2\n2 0\n", True)
    games = tourpack("convert", "-", "--to", "nm", "--weighted", stdin="winner,loser\na,b\na,b\nb,a\n")
    assert games.stdout == "2 2\n0 1 2\n1 0 1\n"
