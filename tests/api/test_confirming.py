"""`verify --checker`: a certificate is valid only if both checkers accept it."""

import json
import shlex
import sys

import pytest

from tests.random_proofs import between, certificate_for
from tests.second_checker import VERIFIED, needs_verified, written
from tests.support import ROOT, json_lines, tourpack
from tourpack_ilp import InputError, api, checker, verify

TRUE = certificate_for([[0, 1, 0], [0, 0, 1], [1, 0, 0]], [0, 1, 2], cycles=[[0, 1, 2]], nu=between(1, 1))
FALSE = TRUE | {"nu": between(2, 2)}
ACCEPT_EACH = 'sed "s/.*/valid: yes/" "$1"'


@pytest.fixture
def program(tmp_path):
    def write(script):
        path = tmp_path / "second checker"
        path.write_text(f"#!/bin/sh\n{script}\n")
        path.chmod(0o755)
        return path

    return write


@pytest.mark.parametrize(
    ("script", "objection"),
    [
        ("echo invalid: no; exit 1", "does not: no"),
        ("echo valid: yes; echo invalid: no", "does not: no"),
        ("echo valid: yes; echo broken >&2; exit 2", "exited with 2: broken"),
        ("echo valid: yes; kill -9 $$", "got signal 9"),
        ("exit 0", 'did not answer with one line that starts "valid:"'),
    ],
)
def test_only_a_clear_yes_counts(program, script, objection):
    path = program(script)
    verdict = verify(TRUE, checker=path)
    assert (verdict.valid, verdict.reason) == (False, f"tourpack's checker accepts it, but {path} {objection}")


def test_a_second_checker_cannot_make_a_false_claim_valid(program):
    assert verify(TRUE, checker=program(ACCEPT_EACH))
    assert verify(FALSE, checker=program(ACCEPT_EACH)) == verify(FALSE)


def test_each_certificate_of_a_file_has_its_own_verdict(program, tmp_path):
    disliked = TRUE | {"instance": TRUE["instance"] | {"name": "disliked"}}
    file = written(tmp_path / "all.jsonl", TRUE, disliked, FALSE, TRUE)
    program(f'if grep -q disliked "$1"; then echo invalid: no; exit 1; fi; {ACCEPT_EACH}')
    done = tourpack("verify", file, "--checker", "second checker", "--json", cwd=tmp_path)
    assert (done.returncode, [line["valid"] for line in json_lines(done.stdout)]) == (1, [True, False, False, True])


def test_many_certificates_share_one_run_even_where_the_file_breaks_off(program, tmp_path):
    file, runs = tmp_path / "all.jsonl", tmp_path / "runs"
    file.write_text(json.dumps(TRUE) * 50 + "{")
    verdicts = api.verify_file(file, checker=program(f"echo >> {shlex.quote(str(runs))}; {ACCEPT_EACH}"))
    assert all(next(verdicts) for _ in range(50))
    with pytest.raises(InputError, match="not JSON"):
        next(verdicts)
    assert runs.read_text() == "\n"


def test_a_raised_limit_on_work_is_passed_on(program):
    path = program(f'test "$2" = 5000000000 && exec {shlex.join([sys.executable, checker.__file__])} "$@"')
    assert verify(TRUE, checker=path, max_work=5 * 10**9)
    assert not verify(TRUE, checker=path)


@pytest.mark.parametrize(
    ("name", "cause"), [("missing", "no such program"), ("proof.json", "not a program"), ("text", "cannot be run")]
)
def test_a_path_that_is_no_program_is_bad_input(name, cause, tmp_path):
    written(tmp_path / "proof.json", TRUE)
    written(tmp_path / "text", TRUE).chmod(0o755)
    done = tourpack("verify", "proof.json", "--checker", name, cwd=tmp_path)
    assert (done.returncode, done.stdout) == (2, "")
    assert cause in done.stderr and "make verified" in done.stderr


@needs_verified
def test_the_verified_checker_confirms_certificates_from_a_pipe():
    stored = (ROOT / "tests" / "stored" / "certificates-2.jsonl").read_text()
    done = tourpack("verify", "-", "--checker", VERIFIED, stdin=stored)
    assert done.returncode == 0
    verdicts = [line for line in done.stdout.splitlines() if not line.startswith(" ")]
    assert [line.endswith(f"; {VERIFIED} agrees") for line in verdicts] == [True] * 3
