"""What a census learns of one instance, and its running totals."""

from collections import Counter
from dataclasses import dataclass, field
from typing import Literal, NamedTuple, get_args

from tourpack_ilp import api
from tourpack_ilp.errors import InputError, SolverError
from tourpack_ilp.formats import Instance, Line
from tourpack_ilp.results import Json

Entry = Line | Instance
Row = tuple[int, ...]  # of the table: (ν, τ), or in a census of triangles (ν₃, ν, τ)
# The row, whether the checker proved τ too, and the digraph6 where the row's numbers differ. A plain tuple is the
# cheapest to send.
Settled = tuple[Row, bool, str]
Kind = Literal["unproved", "lost", "failed", "unreadable"]
_KINDS: tuple[Kind, ...] = get_args(Kind)


class Apart(NamedTuple):
    """An entry that stays out of the table."""

    kind: Kind
    reason: str


def read(entry: Entry) -> Instance | InputError:
    return entry.read() if isinstance(entry, Line) else entry


def measure(entry: Entry, *, time_limit: float, seed: int, triangles: bool = False) -> Settled | Apart:
    """The work on one entry, done in a worker."""
    graph = entry.graph() if isinstance(entry, Line) else entry.graph
    if isinstance(graph, InputError):
        return Apart("unreadable", str(graph))
    try:
        nu, tau, tau_certified = api.values(graph, time_limit=time_limit, seed=seed)
        nu3 = api.triangle_value(graph, time_limit=time_limit, seed=seed) if triangles else nu
    except SolverError as error:
        return Apart("failed", str(error))
    if not (nu3.exact and nu.exact and tau.exact):
        return Apart("unproved", f"ν₃ = {nu3}, " * triangles + f"ν = {nu}, τ = {tau}")
    row = (nu3.lower, nu.lower, tau.lower) if triangles else (nu.lower, tau.lower)
    return row, tau_certified, graph.digraph6() if row[0] < row[-1] else ""


@dataclass
class Tally:
    counts: Counter[Row] = field(default_factory=Counter)
    tau_certified: int = 0
    apart: Counter[Kind] = field(default_factory=Counter)
    triangles: bool = False

    @property
    def columns(self) -> tuple[str, ...]:
        return ("nu3", "nu", "tau") if self.triangles else ("nu", "tau")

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

    def to_json(self) -> Json:
        return {
            "instances": self.instances,
            "certified": self.certified,
            "tau_certified": self.tau_certified,
            **{kind: self.apart[kind] for kind in _KINDS},
            "counts": [dict(zip(self.columns, row, strict=True), count=n) for row, n in sorted(self.counts.items())],
        }

    @classmethod
    def from_json(cls, record: Json, triangles: bool = False) -> "Tally":
        tally = cls(Counter(), record["tau_certified"], Counter({kind: record[kind] for kind in _KINDS}), triangles)
        tally.counts.update({tuple(row[key] for key in tally.columns): row["count"] for row in record["counts"]})
        return tally
