"""Decoding small graphs by table, for streams of millions.

A graph on up to 16 vertices is packed into one integer: 16 bits for each row of `out`, and above all those the same
for `into`. A table gives the packed arcs for each value of each group of bits, so a line decodes to a short sum.
"""

import struct
from collections.abc import Iterable, Sequence
from operator import getitem

from tourpack_ilp.graph import Arc, Graph

MAX_SMALL = 16
_ROW = 16


class Decoder:
    """`meanings[i]` is the pair of arcs, or None, for which bit i stands when clear and when set."""

    def __init__(self, n: int, meanings: Sequence[tuple[Arc | None, Arc | None]], group: int) -> None:
        self._n, self._labels, self._rows = n, tuple(map(str, range(n))), struct.Struct(f"<{2 * n}H")
        self._tables = []
        padded = [*meanings, *[(None, None)] * (-len(meanings) % group)]
        for start in range(0, len(padded), group):
            table = [0]
            for arcs in padded[start : start + group]:
                table = [so_far + self._packed(arc) for so_far in table for arc in arcs]
            self._tables.append(table)

    def _packed(self, arc: Arc | None) -> int:
        return 1 << _ROW * arc[0] + arc[1] | 1 << _ROW * (self._n + arc[1]) + arc[0] if arc else 0

    def graph(self, groups: Iterable[int], name: str) -> Graph | None:
        """None if it has a loop or a 2-cycle."""
        n = self._n
        packed = sum(map(getitem, self._tables, groups))
        rows = self._rows.unpack(packed.to_bytes(self._rows.size, "little"))
        if packed & packed >> _ROW * n:
            return None
        # Graph's constructor would only repeat that check and derive `into`, at several times the cost of all this.
        graph = object.__new__(Graph)
        vars(graph).update(
            out=rows[:n], labels=self._labels, name=name, into=rows[n:], weights=None, reading=None, short_cycles=()
        )
        return graph
