"""A run of many instances tests tourpack's own methods once, and a fault in them fails it."""

import math

import pytest

from tests.support import random_graph
from tourpack_ilp import audit
from tourpack_ilp.harness.audit import cross_checks, lemma_checks, self_tests
from tourpack_ilp.paper import colourings


@pytest.fixture(autouse=True)
def new_process(monkeypatch):
    monkeypatch.setattr(cross_checks, "memory", self_tests.Memory())
    monkeypatch.setattr(self_tests, "_FIRST", 2)
    monkeypatch.setattr(self_tests, "_THEN_EVERY", 5)


def audits(*sizes):
    return [audit(random_graph(n, seed), time_limit=math.inf) for seed, n in enumerate(sizes)]


def counting(monkeypatch, name):
    calls, honest = [], getattr(lemma_checks, name)
    monkeypatch.setattr(lemma_checks, name, lambda *arguments: calls.append(honest(*arguments)))
    return calls


def test_fixed_questions_are_asked_once_and_further_ones_thin_out(monkeypatch):
    fixed, further = counting(monkeypatch, "proposition_8"), counting(monkeypatch, "lemma_3")
    assert {result.verdict for result in audits(*[5] * 7, 6)} == {"pass"}
    assert (len(fixed), len(further)) == (1, 2 + 1 + 1)


def test_an_audit_does_not_show_where_it_stood_in_the_run():
    first, _, third = (audit(random_graph(10, 1), time_limit=math.inf) for _ in range(3))
    assert first == third


def test_a_fault_fails_every_audit_even_after_clean_ones(monkeypatch):
    audits(5, 5, 5)
    monkeypatch.setattr(colourings, "chance_of_missing", lambda *_: 0.0)
    for result in audits(5, 5, 5, 5):
        assert [check.name for check in result.checks if check.verdict == "fail"] == ["colour-coding"]


def test_an_audit_without_time_uses_up_no_questions(monkeypatch):
    further = counting(monkeypatch, "routing")
    for seed in range(3):
        audit(random_graph(5, seed), time_limit=0)
    audits(5)
    assert len(further) == 1
