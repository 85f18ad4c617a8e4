import pytest

from tests.paper.truth import nu
from tests.support import json_lines, tourpack
from tourpack_ilp.formats.graphs.digraph6 import decode

SIX_UPSETS = "&M^zqv{^~R^o^kB~S^o@{@^_Bo?[GB??O??\n"
TRIANGLE = "&BP_\n"
TRANSITIVE = "&BX?\n"


@pytest.mark.parametrize("kind", ["linear", "quadratic"])
def test_json_gives_an_answer_or_an_equivalent_instance(kind):
    done = tourpack("kernel", "-", "-k", 1, "--kind", kind, "--json", stdin=TRIANGLE + TRANSITIVE)
    assert [record["answer"] for record in json_lines(done.stdout)] == ["yes", "no"]
    done = tourpack("kernel", "-", "-k", 6, "--kind", kind, "--json", stdin=SIX_UPSETS)
    [record] = json_lines(done.stdout)
    small = decode(record["kernel"]["digraph6"])
    assert (done.returncode, record["n"], record["answer"]) == (0, 14, None)
    assert small.n == record["kernel"]["n"] == len(record["kernel"]["labels"])
    assert len(record["set_aside"]) == 6 - record["kernel"]["k"]
    assert (nu(small) >= record["kernel"]["k"]) == (nu(decode(SIX_UPSETS.strip())) >= 6)


def test_people_get_the_rules_applied():
    text = tourpack("kernel", "-", "-k", 6, stdin=SIX_UPSETS).stdout
    assert all(words in text for words in ("Theorem 4", "Rule 2", "Rule 1", "linear kernel: n = 6, k = 4"))


def test_a_graph_that_is_no_tournament_is_reported_and_the_rest_runs():
    done = tourpack("kernel", "-", "-k", 1, "--ties", "drop", "--json", stdin="&BP?\n" + TRIANGLE)
    assert done.returncode == 2
    assert "not a tournament" in done.stderr
    assert [record["answer"] for record in json_lines(done.stdout)] == ["yes"]


def test_a_negative_k_is_refused():
    done = tourpack("kernel", "-", "-k", -1, stdin=TRIANGLE)
    assert (done.returncode, done.stdout) == (2, "")
    assert "-k" in done.stderr
    assert "Traceback" not in done.stderr
