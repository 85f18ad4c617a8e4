"""The numbers of a matrix: the half that is only implied, and who beats whom."""

from __future__ import annotations

from collections.abc import Iterable
from decimal import Decimal
from typing import TYPE_CHECKING, Any

from tourpack_ilp.formats.questions import Offer, question
from tourpack_ilp.formats.records import shown
from tourpack_ilp.formats.text.cells import BLANK, why_unsure
from tourpack_ilp.formats.text.numbers import exact

if TYPE_CHECKING:
    from numpy.typing import NDArray


class Entries:
    """A matrix as `codes` into its distinct `cells`."""

    def __init__(self, codes: NDArray[Any], cells: list[str], value: dict[str, Decimal], lines: list[int]) -> None:
        self.codes, self.cells, self.lines = codes, cells, lines
        self.amounts = [value.get(cell, Decimal(0)) for cell in cells]
        self.is_number = [cell in value for cell in cells]

    def __len__(self) -> int:
        return len(self.codes)

    def where(self, flags: Iterable[bool]) -> NDArray[Any]:
        """The places off the diagonal whose cell has its flag set."""
        import numpy as np

        marked: NDArray[Any] = np.array(list(flags), bool)[self.codes]
        np.fill_diagonal(marked, False)
        return marked

    def refuse(self, marked: NDArray[Any], cause: str, *offers: Offer) -> None:
        if marked.any():
            u, v = divmod(int(marked.argmax()), len(self))
            cell = self.cells[self.codes[u, v]]
            cause = f": {why_unsure(cell)}" if why_unsure(cell) else cause.format(cell=cell, shown=shown(cell))
            raise question(f"entry {v + 1} of this row{cause}", *offers, line=self.lines[u])

    def check_numbers(self) -> None:
        odd = (
            not is_number and cell.lower() not in BLANK
            for cell, is_number in zip(self.cells, self.is_number, strict=True)
        )
        self.refuse(self.where(odd), ", {shown}, is not a number")

    def lone(self) -> tuple[NDArray[Any], bool]:
        """The entries whose opposites are only implied, and whether those are one half of the matrix."""
        import numpy as np

        given, not_zero = self.where(self.is_number), self.where(amount != 0 for amount in self.amounts)
        upper, lower = bool(np.triu(not_zero).any()), bool(np.tril(not_zero).any())
        return (given & ~given.T if upper == lower else np.triu(given) if upper else np.tril(given)), upper != lower

    def complete(self, total: Decimal) -> str:
        """Fill in each opposite that is only implied, so that the two add up to `total`, and say so."""
        import numpy as np

        if not (lone := self.lone()[0]).any():
            return ""
        if total:
            are_beyond = self.where(not 0 <= amount <= total for amount in self.amounts)
            self.refuse(lone & are_beyond, f" is {{cell}}, which is not out of {total}")
        codes = self.codes.astype(np.min_scalar_type(2 * len(self.cells)))
        codes[lone.T] = codes.T[lone.T] + len(self.cells)
        self.codes, self.cells, self.is_number = codes, self.cells * 2, self.is_number * 2
        self.amounts += [total - amount for amount in self.amounts]
        return f"each missing opposite is {total} less the entry" if total else "each missing opposite is the negative"

    def beats(self) -> NDArray[Any]:
        import numpy as np

        order = sorted({Decimal(0), *self.amounts, *(amount.copy_negate() for amount in self.amounts)})
        rank = {amount: at for at, amount in enumerate(order)}
        ranks = np.array([rank[amount] for amount in self.amounts], np.min_scalar_type(len(rank)))[self.codes]
        negative = self.where(amount < 0 for amount in self.amounts)
        self.refuse(negative & (ranks != len(rank) - 1 - ranks.T), " is {cell}, but its opposite is no such margin")
        return ranks > ranks.T  # type: ignore[no-any-return]

    def table(self) -> NDArray[Any]:
        """The positive entries, in the narrowest type that holds each exactly."""
        import numpy as np

        values = [exact(max(amount, Decimal(0))) for amount in self.amounts]
        if all(isinstance(value, int) for value in values):
            kind = np.min_scalar_type(int(max(values, default=0)))
        else:
            kind = np.dtype(float if all(Decimal(repr(float(a))) == a for a in self.amounts) else object)
        return np.array(values, kind)[self.codes]  # type: ignore[no-any-return]

    def games(self) -> int | None:
        """The sum of the entries, if they are counts."""
        import numpy as np

        uses = -np.bincount(self.codes.diagonal(), minlength=len(self.cells))
        for start in range(0, len(self), 500):
            uses += np.bincount(self.codes[start : start + 500].ravel(), minlength=len(self.cells))
        used = [(amount, count) for amount, count in zip(self.amounts, uses.tolist(), strict=True) if count]
        are_counts = all(amount >= 0 and amount == int(amount) for amount, _ in used)
        return sum(int(amount) * count for amount, count in used) if are_counts else None
