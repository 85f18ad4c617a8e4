"""What a census learns of one instance, and its running totals."""

from collections import Counter
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal, NamedTuple, get_args

from tourpack_ilp import api
from tourpack_ilp.errors import InputError, SolverError
from tourpack_ilp.formats import Instance, Line
from tourpack_ilp.results import Json

Entry = Line | Instance
# ν, τ, whether the checker proved τ too, and the digraph6 where ν < τ. A plain tuple is the cheapest to send.
Settled = tuple[int, int, bool, str]
Kind = Literal["unproved", "lost", "failed", "unreadable"]
_KINDS: tuple[Kind, ...] = get_args(Kind)


class Apart(NamedTuple):
    """An entry that stays out of the table."""

    kind: Kind
    reason: str


def read(entry: Entry) -> Instance | InputError:
    return entry.read() if isinstance(entry, Line) else entry


def measure(entry: Entry, *, time_limit: float, seed: int) -> Settled | Apart:
    """The work on one entry, done in a worker."""
    graph = entry.graph() if isinstance(entry, Line) else entry.graph
    if isinstance(graph, InputError):
        return Apart("unreadable", str(graph))
    try:
        nu, tau, tau_certified = api.values(graph, time_limit=time_limit, seed=seed)
    except SolverError as error:
        return Apart("failed", str(error))
    if not (nu.exact and tau.exact):
        return Apart("unproved", f"ν = {nu}, τ = {tau}")
    return nu.lower, tau.lower, tau_certified, graph.digraph6() if nu.lower < tau.lower else ""


@dataclass
class Tally:
    counts: Counter[tuple[int, int]] = field(default_factory=Counter)
    tau_certified: int = 0
    apart: Counter[Kind] = field(default_factory=Counter)

    @property
    def entries(self) -> int:
        """How much of the input this accounts for."""
        return self.counts.total() + self.apart.total()

    @property
    def instances(self) -> int:
        return self.entries - self.apart["unreadable"]

    @property
    def certified(self) -> int:
        return self.counts.total()

    @property
    def largest_ratio(self) -> Fraction:
        """The largest τ/ν."""
        return max((Fraction(tau, nu) for nu, tau in self.counts if nu), default=Fraction(1))

    def to_json(self) -> Json:
        return {
            "instances": self.instances,
            "certified": self.certified,
            "tau_certified": self.tau_certified,
            **{kind: self.apart[kind] for kind in _KINDS},
            "counts": [{"nu": nu, "tau": tau, "count": count} for (nu, tau), count in sorted(self.counts.items())],
        }

    @classmethod
    def from_json(cls, record: Json) -> "Tally":
        return cls(
            Counter({(row["nu"], row["tau"]): row["count"] for row in record["counts"]}),
            record["tau_certified"],
            Counter({kind: record[kind] for kind in _KINDS}),
        )
