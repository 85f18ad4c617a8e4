"""Packings for CP-SAT to start from, since it is slow to find a tight one. Nothing here gives a bound."""

import random
from collections.abc import Sequence

import numpy as np

from tourpack_ilp.graph import Cycle, Graph, cycle_arcs, members
from tourpack_ilp.limits import Deadline
from tourpack_ilp.opinions.cycles import Array, Priced, arc_numbers

_GROWTH = 0.2  # of an arc's bonus, as a share of its price, each time that no cycle through it gains
_FADE_EVERY, _FADE = 1000, 0.9
_LIGHT = 0.05  # what a cycle worth trying may weigh above the lightest, as a share of that
_MOST_LONGER = 300_000  # 4-cycles listed to draw a sample from
_PRICED = 0.01  # a cheaper arc may as well stay free


def greedy(graph: Graph, goal: int, deadline: Deadline) -> list[Cycle]:
    """For each upset, the shortest first, a shortest path back over unused arcs that are no upsets."""
    out = [row >> u << u for u, row in enumerate(graph.out)]
    into = [row & (1 << v) - 1 for v, row in enumerate(graph.into)]
    cycles: list[Cycle] = []
    tails, heads = np.nonzero(np.tril(graph.matrix()))
    for upset in np.argsort(tails - heads, kind="stable"):
        u, v = int(tails[upset]), int(heads[upset])
        if len(cycles) == goal or deadline.expired:
            break
        layers, unseen = [1 << v], (1 << u) - 1
        while layers[-1] and not layers[-1] & into[u]:
            ahead = 0
            for w in members(layers[-1]):
                ahead |= out[w]
            layers.append(ahead & unseen)
            unseen &= ~ahead
        if layers[-1]:
            path = [u]
            for layer in reversed(layers):
                path.append(next(members(layer & into[path[-1]])))
            cycles.append(cycle := tuple(reversed(path)))
            for tail, head in cycle_arcs(cycle)[:-1]:
                out[tail] ^= 1 << head
                into[head] ^= 1 << tail
    return cycles


def promising(
    priced: Priced, known: list[Cycle], in_play: list[Cycle] | None, rng: random.Random, deadline: Deadline
) -> list[list[Cycle]]:
    """Lists of cycles to search among: the light ones that are known, and those with a sample of longer ones."""
    light = [cycle for cycle in known if priced.weight(cycle) <= priced.lightest * (1 + _LIGHT)]
    if in_play is not None:
        return [light, in_play]
    limit = int(priced.lightest * (1 + _LIGHT / 10))
    longer = priced.all_up_to(limit, 4, _MOST_LONGER, deadline) or priced.lighter_than(limit, len(light))
    longer = [cycle for cycle in longer if len(cycle) > 3]
    return [light, light + rng.sample(longer, min(len(longer), len(light)))]


class Swaps:
    """A local search among listed cycles. A large packing leaves few arcs free that have a price.

    So take such an arc, and pack a cycle through it in place of those in its way, unless that loses. Then the arc's
    bonus grows, which a cycle earns by covering it. `prices` are scaled so that the lightest cycle weighs 1.
    """

    def __init__(self, cycles: Sequence[Cycle], prices: Array, rng: random.Random) -> None:
        self.best: list[Cycle] = []
        self._cycles, self._rng = cycles, rng
        number: dict[int, int] = {}
        self._arcs = [[number.setdefault(arc, len(number)) for arc in arc_numbers(c, len(prices))] for c in cycles]
        self._prices: list[float] = prices.ravel()[list(number)].tolist()
        self._through: list[list[int]] = [[] for _ in number]
        for cycle, arcs in enumerate(self._arcs):
            for arc in arcs:
                self._through[arc].append(cycle)
        self._owner = [-1] * len(number)
        self._bonus = [0.0] * len(number)
        self._worth: dict[int, float] = {}  # of each packed cycle: 1 and the bonuses of its arcs
        self._barred = [0] * len(cycles)  # until this step
        self._free = [arc for arc, price in enumerate(self._prices) if price > _PRICED]  # and some that were
        self._listed = set(self._free)
        self._step = 0

    def run(self, goal: int, work: int, deadline: Deadline) -> list[Cycle]:
        """Go on until there are `goal` cycles, or `work` have been looked at. Returns the best packing so far."""
        free, rng = self._free, self._rng
        while work > 0 and len(self.best) < goal and self._owner and not deadline.expired:
            place = int(rng.random() * len(free))
            if free and self._owner[free[place]] >= 0:
                free[place], free[-1] = free[-1], free[place]
                self._listed.remove(free.pop())
                continue
            arc = free[place] if free else rng.randrange(len(self._owner))
            work -= 5 + len(self._through[arc])
            self._step += 1
            if self._step % _FADE_EVERY == 0:
                self._bonus = [_FADE * bonus for bonus in self._bonus]
                self._worth = {cycle: 1 + _FADE * (worth - 1) for cycle, worth in self._worth.items()}
            if choices := self._best_through(arc):
                self._pack(rng.choice(choices))
            elif self._owner[arc] < 0:
                self._bonus[arc] += _GROWTH * self._prices[arc]
        return self.best

    def _best_through(self, free_arc: int) -> list[int]:
        owner, bonus, worth, barred, arcs = self._owner, self._bonus, self._worth, self._barred, self._arcs
        choices, most, step = [], 0.0, self._step
        for cycle in self._through[free_arc]:
            if barred[cycle] > step:
                continue
            gain, hit = 1.0, [-1]
            for arc in arcs[cycle]:
                gain += bonus[arc]
                if (other := owner[arc]) not in hit:
                    hit.append(other)
                    gain -= worth[other]
            if gain > most + 1e-9:
                choices, most = [cycle], gain
            elif gain > most - 1e-9:
                choices.append(cycle)
        return choices

    def _pack(self, cycle: int) -> None:
        owner = self._owner
        for arc in self._arcs[cycle]:
            if (other := owner[arc]) >= 0:
                del self._worth[other]
                self._barred[other] = self._step + 3
                for freed in self._arcs[other]:
                    owner[freed] = -1
                    if self._prices[freed] > _PRICED and freed not in self._listed:
                        self._listed.add(freed)
                        self._free.append(freed)
            owner[arc] = cycle
        self._worth[cycle] = 1 + sum(self._bonus[arc] for arc in self._arcs[cycle])
        if len(self._worth) > len(self.best):
            self.best = [self._cycles[packed] for packed in self._worth]
