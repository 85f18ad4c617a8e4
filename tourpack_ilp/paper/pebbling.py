"""Arc-disjoint paths in a DAG, by the pebbling game of Fortune, Hopcroft and Wyllie, adapted to arcs.

Each path is a pebble that walks from its source to its target. Only a pebble on the earliest occupied vertex may
move, so no pebble ever comes back to an arc that leaves an earlier vertex. A position of the game is therefore just
the pebbles and the arcs already taken from that one vertex: n^O(r) positions for r paths.
"""

from bisect import bisect_left, insort
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain

from tourpack_ilp.graph import Arc, members
from tourpack_ilp.paper.budget import TABLE_BYTES, Budget

Pebble = tuple[int, int]  # where it stands, and its target


@dataclass
class _Game:
    pebbles: list[Pebble]  # those not yet home, sorted
    taken: int = 0  # the heads of the arcs taken from the vertex of the first pebble
    moves: list[tuple[Pebble, int]] = field(default_factory=list)


class Router:
    """Finds paths in one DAG, whose arcs all go from lower to higher vertices, and remembers the lost positions."""

    def __init__(self, out: Sequence[int], into: Sequence[int], budget: Budget) -> None:
        self._out = out
        self._into = into
        self._budget = budget
        self._lost: set[tuple[int | Pebble, ...]] = set()
        self._bytes = 0
        self._ancestors: dict[int, int] = {}

    def ancestors(self, target: int) -> int:
        """The vertices with a path to the target, itself included."""
        if target not in self._ancestors:
            self._budget.poll()
            found = 1 << target
            for v in reversed(range(target)):
                if self._out[v] & found:
                    found |= 1 << v
            self._ancestors[target] = found
        return self._ancestors[target]

    def paths(self, pairs: Sequence[Arc]) -> list[list[int]] | None:
        """Arc-disjoint paths, one from s to t for each pair (s, t), or None if there are none. s may be t."""
        game = _Game(sorted((s, t) for s, t in pairs if s != t))
        if not all(self._can_leave(game.pebbles, s) for s in {s for s, _ in game.pebbles}):
            return None
        if not all(self._can_enter(game.pebbles, t) for t in {t for _, t in game.pebbles}):
            return None
        turns: list[Iterator[bool]] = []
        while game.pebbles:
            turns.append(self._turn(game))
            while not next(turns[-1], False):
                turns.pop()
                if not turns:
                    return None
        return _replay(pairs, game.moves)

    def _turn(self, game: _Game) -> Iterator[bool]:
        """Make each move of the first pebble in turn, undoing the last. When they run out, the position is lost."""
        pebbles, taken = game.pebbles, game.taken
        self._budget.spend(4 + len(pebbles) // 4)
        if (taken, *pebbles) in self._lost:
            return
        v, target = pebble = pebbles.pop(0)
        for w in self._heads(pebble, pebbles, taken):
            if w != target:
                insort(pebbles, (w, target))
            game.taken = taken | 1 << w if pebbles and pebbles[0][0] == v else 0
            game.moves.append((pebble, w))
            if w == target or (self._can_leave(pebbles, w) and self._can_enter(pebbles, target)):
                yield True
            game.moves.pop()
            if w != target:
                pebbles.remove((w, target))
        pebbles.insert(0, pebble)
        game.taken = taken
        self._remember((taken, *pebbles))

    def _heads(self, pebble: Pebble, others: list[Pebble], taken: int) -> Iterator[int]:
        """Where the pebble may go: first where an arc leads on to its target that no other pebble there needs."""
        v, target = pebble
        heads = self._out[v] & ~taken & self.ancestors(target)
        if heads >> target:
            return iter([target])  # whoever else wanted this arc can have our other route instead
        near = heads & self._into[target] & ~sum({1 << w for w, t in others if t == target})
        return chain(members(near), members(heads ^ near))

    def _can_leave(self, pebbles: list[Pebble], v: int) -> bool:
        """Whether the pebbles on this vertex can each have an arc out of it that does not overshoot."""
        heads = 0
        for count, (_, target) in enumerate(pebbles[bisect_left(pebbles, (v, 0)) : bisect_left(pebbles, (v + 1, 0))]):
            heads |= self._out[v] & self.ancestors(target)
            if heads.bit_count() <= count:
                return False
        return True

    def _can_enter(self, pebbles: list[Pebble], target: int) -> bool:
        """Whether the pebbles for this target can each have an arc into it that does not start behind them."""
        self._budget.spend(2 + len(pebbles) // 8)
        places = [v for v, t in reversed(pebbles) if t == target]
        return all((self._into[target] >> v).bit_count() >= count for count, v in enumerate(places, 1))

    def _remember(self, position: tuple[int | Pebble, ...]) -> None:
        self._bytes += 200 + 16 * len(position) + len(self._out) // 8
        if self._bytes > TABLE_BYTES:
            self._lost.clear()
            self._bytes = 0
        self._lost.add(position)


def _replay(pairs: Sequence[Arc], moves: list[tuple[Pebble, int]]) -> list[list[int]]:
    """Pebbles on one vertex with one target are alike, so a move extends the path of any of them."""
    paths = [[s] for s, _ in pairs]
    waiting: dict[Pebble, list[list[int]]] = {}
    for pair, path in zip(pairs, paths, strict=True):
        waiting.setdefault(pair, []).append(path)
    for (v, target), w in moves:
        path = waiting[v, target].pop()
        path.append(w)
        waiting.setdefault((w, target), []).append(path)
    return paths
