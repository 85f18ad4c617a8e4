"""The values of an audit as every output shows them. One that is not certified is always marked."""

from collections.abc import Iterable
from typing import NamedTuple

from tourpack_ilp.api.results_table import ABSENT, NU, NU3, TAU, UNCERTIFIED, WEIGHTED_TAU
from tourpack_ilp.results import Audit, Bounds, Json

MEANING_OF_THE_MARK = f"A value marked {UNCERTIFIED} is not certified: the checker has not confirmed all of it."


class Column(NamedTuple):
    """`key` is the field of an Audit, and of its JSON."""

    key: str
    heading: str

    def bounds(self, audit: Audit) -> Bounds | None:
        bounds: Bounds | None = getattr(audit, self.key)
        return bounds

    def is_certified(self, audit: Audit) -> bool:
        by_key = {"tau": audit.tau_certified, "weighted_tau": True}
        return self.bounds(audit) is not None and by_key.get(self.key, audit.certified)

    def text(self, audit: Audit) -> str:
        bounds = self.bounds(audit)
        return ABSENT if bounds is None else f"{bounds}{UNCERTIFIED * (not self.is_certified(audit))}"


_ALL = Column("nu", NU), Column("nu3", NU3), Column("tau", TAU), Column("weighted_tau", WEIGHTED_TAU)


def columns(*, triangles: bool, weighted: bool) -> list[Column]:
    return [column for column in _ALL if {"nu3": triangles, "weighted_tau": weighted}.get(column.key, True)]


def columns_of(audits: Iterable[Audit]) -> list[Column]:
    """Those in which any of these audits has a value."""
    filled = {column for audit in audits for column in _ALL if column.bounds(audit)}
    return [column for column in _ALL if column in filled]


def is_open(audit: Audit) -> bool:
    """Whether any value is an interval."""
    return any(bounds and not bounds.exact for bounds in (column.bounds(audit) for column in _ALL))


def in_a_line(audit: Audit) -> str:
    """Such as "ν = 57, τ = 64*"."""
    return ", ".join(f"{column.heading} = {column.text(audit)}" for column in columns_of([audit]))


def certificates(audit: Audit) -> list[Json]:
    return [certificate for certificate in (audit.certificate, audit.weighted_certificate) if certificate]
