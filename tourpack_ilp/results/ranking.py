"""The result of `fas`."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any, overload

from tourpack_ilp.limits import collector_paused
from tourpack_ilp.results.base import Bounds, Finding, Json, Labelled
from tourpack_ilp.results.standings import Standing, html_table, is_long, text_table
from tourpack_ilp.words import counted

_MOST_IN_REPR = 20  # labels


class ManyArcs(Sequence[Labelled]):
    """Arcs as arrays of vertices, which are named only when they are read. It stands in for a tuple of millions."""

    def __init__(self, labels: Any, tails: Any, heads: Any, weights: Any) -> None:
        """`weights` is None unless they are whole numbers."""
        self._labels, self._tails, self._heads, self.weights = labels, tails, heads, weights

    def __len__(self) -> int:
        return len(self._tails)

    @overload
    def __getitem__(self, index: int) -> Labelled: ...
    @overload
    def __getitem__(self, index: slice) -> tuple[Labelled, ...]: ...
    def __getitem__(self, index: int | slice) -> Labelled | tuple[Labelled, ...]:
        tails, heads = self._labels[self._tails[index]], self._labels[self._heads[index]]
        return tuple(zip(tails, heads, strict=True)) if isinstance(index, slice) else (tails, heads)

    def __iter__(self) -> Iterator[Labelled]:
        for start in range(0, len(self), 10_000):
            yield from self[start : start + 10_000]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, tuple | ManyArcs) and len(self) == len(other) and all(map(tuple.__eq__, self, other))

    def __hash__(self) -> int:
        return hash(tuple(self))

    def totals(self) -> tuple[dict[str, int], dict[str, int]]:
        """The weight that leaves each vertex, and that enters it, without the loops."""
        import numpy as np

        weights = self.weights * (self._tails != self._heads)
        sums = (np.bincount(ends, weights, len(self._labels)).astype(np.int64) for ends in (self._tails, self._heads))
        won, lost = (dict(zip(self._labels, totals.tolist(), strict=True)) for totals in sums)
        return won, lost


@dataclass(frozen=True, repr=False)
class Ranking(Finding):
    """Bounds on τ with an order that costs `tau.upper`, and whose upsets are `arcs`.

    Where `weighted`, the upset `arcs[i]` weighs `weights[i]`, and `tau` is a decimal where the weights are. `records`
    has what each side won and lost in all. `rival` is another order that is as good, where one was met.

    `winners` come first in some best order and `undecided` may, and `unique` says whether no other order is best.
    `places` has each side's best and worst place over all best orders, counted from 1. The true range of a side in
    `open_places` may be narrower. These five are None unless they were asked for, and `unique` also where it stayed
    open.

    >>> from tourpack_ilp import fas
    >>> print(fas([("Bo", "Cy"), ("Ann", "Cy"), ("Ann", "Di")]))
    graph: τ = 0 (certified: the graph has no cycle)
              won  lost  won in upsets  lost in upsets
      1. Ann    2     0              0               0
      2. Bo     1     0              0               0
      3. Di     0     1              0               0
      4. Cy     0     2              0               0
    """

    tau: Bounds
    order: Labelled
    arcs: Sequence[Labelled]
    certified: bool
    detail: str
    certificate: Json | None = field(default=None, compare=False)
    weighted: bool = False
    weights: tuple[float, ...] = ()
    unique: bool | None = None
    winners: Labelled | None = None
    undecided: Labelled | None = None
    rival: Labelled | None = None
    records: Mapping[str, tuple[float, float]] = field(default_factory=dict, hash=False)
    places: Mapping[str, tuple[int, int]] | None = field(default=None, hash=False)
    open_places: Labelled | None = None

    @property
    def has_proved_tau(self) -> bool:
        return self.certified and self.tau.exact

    @property
    def headline(self) -> str:
        symbol = "weighted τ" if self.weighted else "τ"
        standing = "certified" if self.certified else "not certified"
        return f"{self.name}: {symbol} = {self.tau} ({standing}: {self.detail})"

    def standings(self) -> list[Standing]:
        """One row for each side, in the order of the ranking."""
        won, lost = self._in_upsets()
        is_open = set(self.open_places or ())
        rows = []
        for place, side in enumerate(self.order, 1):
            row = Standing(place, side, *self.records.get(side, (0, 0)), _number(won[side]), _number(lost[side]))
            if self.places is not None:
                best, worst = self.places[side]
                row = row._replace(best=best, worst=worst, exact=side not in is_open)
            rows.append(row)
        return rows

    def _in_upsets(self) -> tuple[Mapping[str, Decimal | int], Mapping[str, Decimal | int]]:
        """What each side won in upsets, and what it lost. As in the records, loops do not count."""
        if isinstance(self.arcs, ManyArcs) and self.arcs.weights is not None:
            return self.arcs.totals()
        won, lost = defaultdict[str, Decimal | int](int), defaultdict[str, Decimal | int](int)
        weights = self.weights or [1] * len(self.arcs)
        exact = {weight: weight if isinstance(weight, int) else Decimal(str(weight)) for weight in set(weights)}
        for (winner, loser), weight in zip(self.arcs, weights, strict=True):
            if winner != loser:
                won[winner] += exact[weight]
                lost[loser] += exact[weight]
        return won, lost

    @property
    def columns(self) -> tuple[str, ...]:
        """The fields of a `Standing` that are filled."""
        return Standing._fields if self.places is not None else Standing._fields[: Standing._fields.index("best")]

    def to_pandas(self) -> Any:
        """The rows of `fas --csv` as a data frame. Its labels are as they were given, with no escapes."""
        try:
            import pandas  # type: ignore[import-untyped]
        except ModuleNotFoundError as error:
            if error.name != "pandas":
                raise
            advice = "to_pandas needs pandas, which is not installed: `pip install pandas`, or use standings()"
            raise ModuleNotFoundError(advice, name="pandas") from None
        return pandas.DataFrame([row[: len(self.columns)] for row in self.standings()], columns=list(self.columns))

    @collector_paused()
    def to_json(self) -> Json:
        weighing = {"weights": list(self.weights)} if self.weighted else {}
        asked: Json = {}
        if self.winners is not None:
            asked |= {"winners": [*self.winners], "undecided": [*(self.undecided or ())], "unique": self.unique}
        if self.places is not None:
            asked |= {"places": _as_lists(self.places), "open_places": [*(self.open_places or ())]}
        return super().to_json() | {
            "tau": self.tau.to_json(),
            "certified": self.certified,
            "detail": self.detail,
            "order": list(self.order),
            "arcs": [list(arc) for arc in self.arcs],
            "weighted": self.weighted,
            **weighing,
            "records": _as_lists(self.records),
            "rival": None if self.rival is None else list(self.rival),
            **asked,
            **self._provenance(),
        }

    def place_notes(self) -> list[str]:
        """What the ranges of places mean, and how far they are proved."""
        if self.places is None:
            return []
        if not self.has_proved_tau:
            return ["No place is proved, since τ itself is not."]
        notes = ["Places: each side's best and worst place over all best rankings (certified)."]
        if self.open_places:
            ranges = counted(len(self.open_places), "range")
            notes.append(f"{ranges} marked ? may be narrower. No best ranking puts a side outside its range.")
        return notes

    def __repr__(self) -> str:
        order = repr(self.order) if self.n <= _MOST_IN_REPR else repr(self.order[:_MOST_IN_REPR])[:-1] + ", ...)"
        firsts = "" if self.winners is None else f", winners={self.winners!r}, unique={self.unique}"
        facts = f"tau={self.tau!r}, certified={self.certified}, weighted={self.weighted}"
        return f"Ranking(graph={self.graph!r}, {facts}, order={order}{firsts})"

    def __str__(self) -> str:
        table = text_table(self.standings(), ranges=self.has_proved_tau)
        return "\n".join([self.headline, *(f"  {line}" for line in (*table, *self._notes()))])

    def _repr_html_(self) -> str:
        return html_table(self.standings(), self.headline, self._notes(), ranges=self.has_proved_tau)

    def _notes(self) -> list[str]:
        rest = [f"These are the first of {self.n:,} places: `order` and `to_pandas()` have all."]
        return rest * is_long(self.n) + self.place_notes()

    def _repr_svg_(self) -> str:
        from tourpack_ilp.draw import draw_ranking  # loads numpy

        places = self.places if self.has_proved_tau else None
        return draw_ranking(
            self.graph,
            self.order,
            self._caption(),
            weighted=self.weighted,
            places=places,
            open_places=self.open_places or (),
        )

    def _caption(self) -> str:
        which = "a best ranking" if self.has_proved_tau else "the best ranking found"
        cost = f"whose upsets weigh {self.tau.upper}" if self.weighted else f"with {counted(self.tau.upper, 'upset')}"
        caveats = " (not certified)" * (not self.certified)
        caveats += ". No place is proved" * (self.places is not None and not self.has_proved_tau)
        return f"{'Weighted ' * self.weighted}τ = {self.tau}: {which}, {cost}{caveats}"


def _number(exact: Decimal | int) -> float:
    return int(exact) if exact == int(exact) else float(exact)


def _as_lists(pairs: Mapping[str, tuple[float, float]]) -> Json:
    return {side: list(pair) for side, pair in pairs.items()}
