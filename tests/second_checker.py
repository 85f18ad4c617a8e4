"""Holding checker.py and the verified checker against each other."""

import contextlib
import copy
import io
import json
import subprocess

import pytest

from tests.random_proofs import JUNK
from tests.support import ROOT
from tests.test_checker import places
from tourpack_ilp import checker

VERIFIED = ROOT / "build" / "verified-checker"
needs_verified = pytest.mark.skipif(not VERIFIED.exists(), reason="`make verified` has not been run")

LARGEST = 2**63 - 1
ANYTHING = {"lower": 0, "upper": LARGEST}


def by_verified(path, *options):
    done = subprocess.run([VERIFIED, *options, path], capture_output=True, text=True, check=False, timeout=600)
    return done.returncode, done.stdout.splitlines()


def by_python(path):
    with contextlib.redirect_stdout(io.StringIO()) as output, contextlib.redirect_stderr(io.StringIO()):
        return checker.main(str(path)), output.getvalue().splitlines()


def agreed_status(path):
    """Both must exit alike and print the same lines, but each may give its own reason for "invalid"."""
    ours, theirs = (
        (status, ["invalid" if line.startswith("invalid: ") else line for line in lines])
        for status, lines in (by_python(path), by_verified(path))
    )
    assert ours == theirs, (by_python(path), by_verified(path), path.read_bytes()[:3000])
    return ours[0]


def written(path, *certificates):
    path.write_text("\n".join(map(json.dumps, certificates)))
    return path


def with_weakest_claims(certificate):
    """Most changes to a proof change its bound. Under these claims such a proof is still valid."""
    return certificate | {name: ANYTHING for name in ("nu", "nu3", "tau") if name in certificate}


def assert_same_bound(certificate, path, rng):
    """The refusal of a claim that is too strong names the bound that was proved. `certificate` must be valid."""
    name = rng.choice([name for name in ("nu", "nu3", "tau") if name in certificate])
    claim = (
        {"lower": LARGEST, "upper": LARGEST} if (name == "tau") == (rng.random() < 0.8) else {"lower": 0, "upper": 0}
    )
    written(path, certificate | {name: claim})
    assert by_python(path) == by_verified(path), path.read_bytes()[:3000]


def mutant(certificate, donor, rng):
    """A copy with one or two changes: to a value, to a list's order, or to the fields. `donor` lends some fields."""
    changed = json.loads(json.dumps(certificate))
    for _ in range(rng.choice([1, 1, 2])):
        field = rng.choice(list(changed))  # first a field, so that the long ones do not get all the changes
        holder, key = rng.choice([(changed, field), *places(changed[field])])
        old, roll = holder[key], rng.random()
        if roll < 0.1:
            del holder[key]
        elif roll < 0.2:
            holder[key] = copy.deepcopy(rng.choice([*JUNK, LARGEST, LARGEST + 1, 2**62, 0]))
        elif isinstance(old, dict) or field == "format":
            lender, name = rng.choice([spot for spot in places(donor) if isinstance(spot[0], dict)])
            (old if isinstance(old, dict) else changed)[name] = copy.deepcopy(lender[name])
        else:
            holder[key] = copy.deepcopy(_near(old, rng))
    return changed


def _near(value, rng):
    match value:
        case bool() | None:
            return rng.choice([True, False, None])
        case int():
            return rng.choice([value + 1, value - 1, 2 * value, rng.randrange(7)])
        case str():
            i = rng.randrange(len(value) + 1)
            return value[:i] + chr(rng.randrange(62, 128)) + value[i + 1 :]
        case list():
            shuffled = rng.sample(value, len(value))
            return rng.choice([value[1:], value[::-1], value + shuffled[:1], shuffled, [], [*value, rng.randrange(4)]])
    return 0
