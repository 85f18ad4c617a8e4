"""The result of `audit`."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Literal

from tourpack_ilp.results.base import Bounds, Finding, Json, Labelled, picture

Scope = Literal["whole", "completion", "part"]


@dataclass(frozen=True)
class Check:
    """One check of an audit. `searches` counts its comparisons that a search decided, and no shortcut.

    `scope` is what it ran on: the whole graph, the tournament that completes it, or only parts of one of these.
    A `reused` check passed in an earlier run, and comes from the store. A skipped check is `inconclusive` where it
    should have run and could not, as when its library is missing. The audit is then inconclusive too.
    """

    name: str
    verdict: Literal["pass", "fail", "skipped"]
    detail: str
    searches: int = 0
    scope: Scope = "whole"
    reused: bool = False
    inconclusive: bool = False

    def to_json(self) -> Json:
        return {
            "name": self.name,
            "verdict": self.verdict,
            "scope": self.scope,
            "detail": self.detail,
            "searches": self.searches,
            "reused": self.reused,
            "inconclusive": self.inconclusive,
        }


@dataclass(frozen=True)
class FasWitness:
    """Theorem 4 at its tightest k: the size of the feedback arc set built, to set against 6(k−1) + Λ.

    Λ is `missing_pairs`, and 0 in a tournament. `upsets` are those of the order built, to set against 5(k−1) + Λ.
    """

    k: int
    size: int
    missing_pairs: int = 0
    upsets: int | None = None

    @property
    def bound(self) -> int:
        return 6 * (self.k - 1) + self.missing_pairs

    @property
    def upsets_bound(self) -> int:
        return 5 * (self.k - 1) + self.missing_pairs

    def is_trivial(self, arcs: int) -> bool:
        """Whether the missing pairs take the bound past the graph's number of arcs, so that any set would meet it."""
        return self.missing_pairs > 0 and self.bound > arcs

    def to_json(self) -> Json:
        return {
            "k": self.k,
            "size": self.size,
            "bound": self.bound,
            "missing_pairs": self.missing_pairs,
            "upsets": self.upsets,
            "upsets_bound": self.upsets_bound,
        }


@dataclass(frozen=True)
class CoinFlips:
    """An estimate of τ had a coin decided each pair that has an arc: the mean and the least of some trials."""

    mean: float
    least: int
    trials: int

    def to_json(self) -> Json:
        return {"estimate": round(self.mean, 1), "least": self.least, "trials": self.trials}


@dataclass(frozen=True)
class Audit(Finding):
    """Both sides' answers on one graph, and every check between them.

    `cycles` has `nu.lower` cycles and `order` has `tau.upper` upsets. `proof` says how ν's upper bound was proved.

    `nu3` and its `triangles` are there where they were asked for, and `certificate` then proves them too. So is
    `weighted_tau`, in the units of the weights, with the ranking `weighted_order` and a certificate of its own.
    `same_as` names an earlier instance of the run with the same graph.
    """

    nu: Bounds
    tau: Bounds
    checks: tuple[Check, ...] = field(repr=False)
    certified: bool
    tau_certified: bool
    cycles: tuple[Labelled, ...] = field(repr=False)
    order: Labelled = field(repr=False)
    proof: str
    theorem_4: FasWitness | None
    seconds: float = field(compare=False)
    certificate: Json | None = field(default=None, repr=False, compare=False)
    coin_flips: CoinFlips | None = field(default=None, repr=False, compare=False)
    nu3: Bounds | None = None
    triangles: tuple[Labelled, ...] = field(default=(), repr=False)
    weighted_tau: Bounds | None = None
    weighted_order: Labelled = field(default=(), repr=False)
    weighted_certificate: Json | None = field(default=None, repr=False, compare=False)
    same_as: str | None = None

    def passed_on(self, scope: Scope) -> list[str]:
        """The names of the checks that passed at this scope."""
        return [check.name for check in self.checks if (check.verdict, check.scope) == ("pass", scope)]

    @property
    def verdict(self) -> Literal["pass", "fail", "inconclusive"]:
        if any(check.verdict == "fail" for check in self.checks):
            return "fail"
        return "inconclusive" if self.why_inconclusive else "pass"

    @property
    def why_inconclusive(self) -> tuple[str, ...]:
        """What keeps an audit in which no check failed from passing, a clause for each cause."""
        if any(check.verdict == "fail" for check in self.checks):
            return ()
        values = ("ν", self.nu), ("ν₃", self.nu3), ("weighted τ", self.weighted_tau)
        causes = [f"{symbol} = {bounds} is open" for symbol, bounds in values if bounds and not bounds.exact]
        causes += [f"{check.name}: {check.detail}" for check in self.checks if check.inconclusive]
        return tuple(causes or ["ν is not certified"] * (not self.certified))

    @property
    def bound_is_trivial(self) -> bool:
        return self.theorem_4 is not None and self.theorem_4.is_trivial(self.graph.m)

    def _repr_svg_(self) -> str:
        return picture(self.graph, self.order, self.cycles)

    def to_json(self) -> Json:
        return super().to_json() | {
            "verdict": self.verdict,
            "why_inconclusive": list(self.why_inconclusive),
            "nu": self.nu.to_json(),
            **({"nu3": self.nu3.to_json()} if self.nu3 else {}),
            "tau": self.tau.to_json(),
            **({"weighted_tau": self.weighted_tau.to_json()} if self.weighted_tau else {}),
            "certified": self.certified,
            "tau_certified": self.tau_certified,
            "theorem_4": self.theorem_4 and self.theorem_4.to_json(),
            "coin_flips": self.coin_flips and self.coin_flips.to_json(),
            "checks": [check.to_json() for check in self.checks],
            "same_as": self.same_as,
            **self._provenance(),
        }
