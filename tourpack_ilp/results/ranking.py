"""The result of `fas`."""

from __future__ import annotations

from dataclasses import dataclass, field

from tourpack_ilp.results.base import Bounds, Finding, Json, Labelled, picture


@dataclass(frozen=True)
class Ranking(Finding):
    """Bounds on τ with an order that costs `tau.upper`, and whose upsets are `arcs`.

    Where `weighted`, the upset `arcs[i]` weighs `weights[i]`, and `tau` is a decimal where the weights are. `rival` is
    another order that is as good, where one was met. `winners` come first in some best order and `undecided` may, and
    `unique` says whether no other order is best. These three are None unless they were asked for, and `unique` also
    where it stayed open.
    """

    tau: Bounds
    order: Labelled = field(repr=False)
    arcs: tuple[Labelled, ...] = field(repr=False)
    certified: bool
    detail: str
    certificate: Json | None = field(default=None, repr=False, compare=False)
    weighted: bool = False
    weights: tuple[float, ...] = field(default=(), repr=False)
    unique: bool | None = None
    winners: Labelled | None = None
    undecided: Labelled | None = None
    rival: Labelled | None = field(default=None, repr=False)

    def _repr_svg_(self) -> str:
        return picture(self.graph, self.order, ())

    def to_json(self) -> Json:
        weighing = {"weights": list(self.weights)} if self.weighted else {}
        firsts: Json = {}
        if self.winners is not None:
            firsts = {"winners": [*self.winners], "undecided": [*(self.undecided or ())], "unique": self.unique}
        return super().to_json() | {
            "tau": self.tau.to_json(),
            "certified": self.certified,
            "detail": self.detail,
            "order": list(self.order),
            "arcs": [list(arc) for arc in self.arcs],
            "weighted": self.weighted,
            **weighing,
            "rival": None if self.rival is None else list(self.rival),
            **firsts,
            **self._provenance(),
        }
