"""The numbers of a matrix: totals that are no side, the half that is only implied, and who beats whom."""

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

_FEW_GAMES = 20  # a pair seldom meets more often, and a percentage is seldom less in every pair
_OPPOSITE_IS_0 = Offer("If the opposite is 0", "--out-of none")


class Entries:
    """A matrix as `codes` into its distinct `cells`."""

    def __init__(self, codes: NDArray[Any], cells: list[str], value: dict[str, Decimal], lines: list[int]) -> None:
        self.codes, self.cells, self.lines = codes, cells, lines
        self.amounts = [value.get(cell, Decimal(0)) for cell in cells]
        self._is_number = [cell in value for cell in cells]

    def __len__(self) -> int:
        return len(self.codes)

    def _where(self, flags: Iterable[bool]) -> NDArray[Any]:
        """The places off the diagonal whose cell has its flag set."""
        import numpy as np

        marked: NDArray[Any] = np.array(list(flags), bool)[self.codes]
        np.fill_diagonal(marked, False)
        return marked

    def _refuse(self, marked: NDArray[Any], cause: str, *offers: Offer) -> None:
        if marked.any():
            u, v = divmod(int(marked.argmax()), len(self))
            cell = self.cells[self.codes[u, v]]
            cause = f": {why_unsure(cell)}" if why_unsure(cell) else cause.format(cell=cell, shown=shown(cell))
            raise question(f"entry {v + 1} of this row{cause}", *offers, line=self.lines[u])

    def check_numbers(self) -> None:
        odd = (
            not is_number and cell.lower() not in BLANK
            for cell, is_number in zip(self.cells, self._is_number, strict=True)
        )
        self._refuse(self._where(odd), ", {shown}, is not a number")

    def ends_in_totals(self, *, is_named: bool) -> bool:
        """Whether the last row and column are the sums or the means of the others, and not by chance."""
        import numpy as np

        if (n := len(self) - 1) < 2:
            return False
        value, is_number = (
            np.array([float(amount) for amount in self.amounts]).clip(-1e99, 1e99),
            np.array(self._is_number),
        )
        totals = value[self.codes[:n, n]]
        slack = 0.0 if (value % 1 == 0).all() else 0.011  # what rounding to two places may cost
        are_sums = is_named or (totals.max() > 1 and (n > 2 or value[self.codes[n, n]] == totals.sum()))
        are_means = is_named or (n > 2 and slack > 0 and np.ptp(totals) > 4 * slack)
        for codes in (self.codes, self.codes.T):
            for u, row in enumerate(codes[:n]):
                whole, count, total = value[row[:n]].sum(), is_number[row[:n]].sum(), value[row[n]]
                parts = [(whole, count), (whole - value[row[u]], count - is_number[row[u]])]  # with the diagonal or not
                are_sums = are_sums and any(abs(x - total) <= slack * n / 2 for x, _ in parts)
                are_means = are_means and any(abs(x / max(k, 1) - total) <= slack for x, k in parts)
                if not are_sums and not are_means:
                    return False
        return True

    def drop_last(self) -> None:
        self.codes = self.codes[:-1, :-1]

    def complete(self, out_of: str | None, *, is_whole: bool) -> str:
        """Fill in the opposites that are only implied, and say how. `is_whole` if the format has every entry."""
        import numpy as np

        if out_of == "none" or (is_whole and not out_of):
            return ""
        given, not_zero = self._where(self._is_number), self._where(amount != 0 for amount in self.amounts)
        lone = given & ~given.T
        upper, lower = bool(np.triu(not_zero).any()), bool(np.tril(not_zero).any())
        if is_half := upper != lower:
            lone = np.triu(given) if upper else np.tril(given)
        used = np.unique(self.codes[lone]).tolist()
        if not used:
            return ""
        amounts, has_zeros = [self.amounts[code] for code in used], bool((given & lone.T).any())
        diagonal = {self.amounts[code] for code in self.codes.diagonal().tolist()}
        total = Decimal(out_of) if out_of else None
        if total is None and not has_zeros:
            total = _evident_total([self.cells[code] for code in used], amounts, diagonal, is_half=is_half)
        if total is None:
            if is_half:
                self._doubt_half(lone, amounts, has_zeros=has_zeros)
            cause = " is {cell} and its opposite is blank, so it may be a loss or no game"
            self._refuse(
                lone & ~given.T & self._where(0 <= amount < 1 for amount in self.amounts),
                cause,
                _adding_up_to("1"),
                _OPPOSITE_IS_0,
            )
            return ""
        if total:
            self._refuse(
                lone & self._where(not 0 <= a <= total for a in self.amounts),
                f" is {{cell}}, which is not out of {total}",
            )
        codes = self.codes.astype(np.min_scalar_type(2 * len(self.cells)))
        codes[lone.T] = codes.T[lone.T] + len(self.cells)
        self.codes, self.cells, self._is_number = codes, self.cells * 2, self._is_number * 2
        self.amounts += [total - amount for amount in self.amounts]
        return f"each missing opposite is {total} less the entry" if total else "each missing opposite is the negative"

    def _doubt_half(self, half: NDArray[Any], amounts: list[Decimal], *, has_zeros: bool) -> None:
        """Half a matrix is a ranking without an upset, unless its entries are shares."""
        n, top = len(self), max(amounts)
        is_full = int((half & self._where(amount != 0 for amount in self.amounts)).sum()) == n * (n - 1) // 2
        if top <= 1:
            total, is_open = (
                "1",
                min(amounts) >= 0 and any(0 < amount < 1 for amount in amounts) and (is_full or not has_zeros),
            )
        elif _FEW_GAMES < top <= 100:
            is_spread = n > 3 and is_full and top > 50 and sorted(amounts)[len(amounts) // 2] > _FEW_GAMES
            total, is_open = "100", is_spread or not has_zeros
        else:
            total, is_open = "", is_full and not has_zeros and len(amounts) > 2 and n > 3
        if is_open and n > 2:
            low = self._where(amount == min(amounts) for amount in self.amounts)
            self._refuse(
                half & low,
                " is {cell}, and the other half of the matrix is empty, so this may be a win or a defeat",
                _adding_up_to(total),
                _OPPOSITE_IS_0,
            )

    def beats(self) -> NDArray[Any]:
        import numpy as np

        order = sorted({Decimal(0), *self.amounts, *(amount.copy_negate() for amount in self.amounts)})
        rank = {amount: at for at, amount in enumerate(order)}
        ranks = np.array([rank[amount] for amount in self.amounts], np.min_scalar_type(len(rank)))[self.codes]
        negative = self._where(amount < 0 for amount in self.amounts)
        self._refuse(negative & (ranks != len(rank) - 1 - ranks.T), " is {cell}, but its opposite is no such margin")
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


def _adding_up_to(total: str) -> Offer:
    if not total:
        return Offer("If each entry and its opposite add up to one number, give it as --out-of N.")
    return Offer(f"If the entry and its opposite add up to {total}", f"--out-of {total}")


def _evident_total(
    cells: list[str], amounts: list[Decimal], diagonal: set[Decimal], *, is_half: bool
) -> Decimal | None:
    """What an entry and its blank opposite add up to, where the file leaves no doubt."""
    if all(cell.endswith("%") for cell in cells) or (is_half and diagonal == {50}):
        return Decimal(100)
    if is_half and max(amounts) <= 1 and (diagonal == {Decimal("0.5")} or {"½", "1/2", "="} & set(cells)):
        return Decimal(1)
    return Decimal(0) if is_half and min(amounts) < 0 else None
