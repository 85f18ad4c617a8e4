"""What the numbers of a matrix show: totals that are no side, and what a missing opposite stands for."""

from __future__ import annotations

from decimal import Decimal
from typing import TYPE_CHECKING, Any

from tourpack_ilp.formats.apply.entries import Entries
from tourpack_ilp.formats.layouts import NONE
from tourpack_ilp.formats.questions import Offer

if TYPE_CHECKING:
    from numpy.typing import NDArray

_FEW_GAMES = 20  # a pair seldom meets more often, and a percentage is seldom less in every pair
_OPPOSITE_IS_0 = Offer("If the opposite is 0", "--out-of none")


def ends_in_totals(entries: Entries, *, is_named: bool) -> bool:
    """Whether the last row and column are the sums or the means of the others, and not by chance."""
    import numpy as np

    if (n := len(entries) - 1) < 2:
        return False
    value = np.array([float(amount) for amount in entries.amounts]).clip(-1e99, 1e99)
    is_number = np.array(entries.is_number)
    totals = value[entries.codes[:n, n]]
    slack = 0.0 if (value % 1 == 0).all() else 0.011  # what rounding to two places may cost
    are_sums = is_named or (totals.max() > 1 and (n > 2 or value[entries.codes[n, n]] == totals.sum()))
    are_means = is_named or (n > 2 and slack > 0 and np.ptp(totals) > 4 * slack)
    for codes in (entries.codes, entries.codes.T):
        for u, row in enumerate(codes[:n]):
            whole, count, total = value[row[:n]].sum(), is_number[row[:n]].sum(), value[row[n]]
            parts = [(whole, count), (whole - value[row[u]], count - is_number[row[u]])]  # with the diagonal or not
            are_sums = are_sums and any(abs(x - total) <= slack * n / 2 for x, _ in parts)
            are_means = are_means and any(abs(x / max(k, 1) - total) <= slack for x, k in parts)
            if not are_sums and not are_means:
                return False
    return True


def out_of(entries: Entries) -> str:
    """The value of --out-of."""
    import numpy as np

    (lone, is_half), given = entries.lone(), entries.where(entries.is_number)
    if not (used := np.unique(entries.codes[lone]).tolist()):
        return NONE
    amounts, has_zeros = [entries.amounts[code] for code in used], bool((given & lone.T).any())
    diagonal = {entries.amounts[code] for code in entries.codes.diagonal().tolist()}
    if not has_zeros and (
        total := _evident_total([entries.cells[code] for code in used], amounts, diagonal, is_half=is_half)
    ):
        return total
    if is_half:
        _doubt_half(entries, lone, amounts, has_zeros=has_zeros)
    is_small = lone & ~given.T & entries.where(0 <= amount < 1 for amount in entries.amounts)
    cause = " is {cell} and its opposite is blank, so it may be a loss or no game"
    entries.refuse(is_small, cause, _adding_up_to("1"), _OPPOSITE_IS_0)
    return NONE


def _doubt_half(entries: Entries, half: NDArray[Any], amounts: list[Decimal], *, has_zeros: bool) -> None:
    """Half a matrix is a ranking without an upset, unless its entries are shares."""
    n, top = len(entries), max(amounts)
    is_full = int((half & entries.where(amount != 0 for amount in entries.amounts)).sum()) == n * (n - 1) // 2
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
        low = entries.where(amount == min(amounts) for amount in entries.amounts)
        entries.refuse(
            half & low,
            " is {cell}, and the other half of the matrix is empty, so this may be a win or a defeat",
            _adding_up_to(total),
            _OPPOSITE_IS_0,
        )


def _adding_up_to(total: str) -> Offer:
    if not total:
        return Offer("If each entry and its opposite add up to one number, give it as --out-of N.")
    return Offer(f"If the entry and its opposite add up to {total}", f"--out-of {total}")


def _evident_total(cells: list[str], amounts: list[Decimal], diagonal: set[Decimal], *, is_half: bool) -> str:
    """What an entry and its blank opposite add up to, where the file leaves no doubt."""
    if all(cell.endswith("%") for cell in cells) or (is_half and diagonal == {50}):
        return "100"
    if is_half and max(amounts) <= 1 and (diagonal == {Decimal("0.5")} or {"½", "1/2", "="} & set(cells)):
        return "1"
    return "0" if is_half and min(amounts) < 0 else ""
