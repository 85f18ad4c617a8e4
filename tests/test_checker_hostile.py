"""Certificates written to confuse the checker, or to keep it busy."""

import json

import pytest

from tests.random_proofs import accepts, between, certificate_for
from tests.support import ROOT
from tourpack_ilp import checker, verify

EMPTY_LEAF = {"scale": 1, "sequences": []}


def kinds_of_number(value, path=()):
    """Each integer within a JSON value, after the fields that lead to it and its position in a short list."""
    for key, item in value.items() if isinstance(value, dict) else enumerate(value) if isinstance(value, list) else ():
        if type(item) is int:
            yield (*path[-3:], min(key, 2) if isinstance(key, int) else key), value, key
        else:
            yield from kinds_of_number(item, (*path, key if isinstance(key, str) else None))


@pytest.mark.parametrize("version", [1, 2, 3, 4])
def test_nothing_that_looks_like_an_integer_passes_for_one(version):
    seen = set()
    for certificate in checker.load(str(ROOT / "tests" / "stored" / f"certificates-{version}.jsonl")):
        n = len(certificate["instance"]["labels"])
        for kind, holder, key in list(kinds_of_number(certificate)):
            if kind not in seen:
                seen.add(kind)
                number = holder[key]
                for odd in (float(number), bool(number), str(number), [number], None, -1, number % n - n, 2**63):
                    holder[key] = odd
                    assert not accepts(certificate), (kind, odd)
                holder[key] = number
        assert accepts(certificate)
    assert len(seen) > 20


def test_a_number_of_thousands_of_digits_is_invalid_and_not_unreadable(tmp_path):
    certificate = certificate_for([[0]], [0], tau=between(0, 7))
    (tmp_path / "long.json").write_text(json.dumps(certificate).replace("7", "7" * 5000))
    assert "2^63-1" in verify(tmp_path / "long.json").reason


def no_arcs(n, **fields):
    return certificate_for([[0] * n] * n, list(range(n)), tau=between(0, 0), **fields)


def test_proofs_of_places_that_name_nobody_count_as_work():
    n = 200
    idle = {"start": 0, "stop": n, "best": [], "worst": [], "proof": EMPTY_LEAF}
    places = {"ranges": [[1, n]] * n, "open": list(range(n)), "orders": [], "proofs": [idle] * 100}
    assert "--max-work" in verify(no_arcs(n, places=places), max_work=100 * n).reason
    assert verify(no_arcs(n, places=places))


def test_the_pairs_of_a_long_cut_count_as_work_in_each_leaf_that_names_it():
    n = 40
    pairs = [[u, v] for u in range(n) for v in range(u)]
    leaf = EMPTY_LEAF | {"cuts": [[1, 0]]}
    tree = {"pair": [0, 1], "before": leaf, "after": leaf}
    ranking = [{"start": 0, "stop": n, "cuts": [{"sequences": [], "steps": pairs * 2}], "proof": tree}]
    assert "--max-work" in verify(no_arcs(n, ranking=ranking), max_work=2 * 20 * len(pairs)).reason
    assert verify(no_arcs(n, ranking=ranking))
