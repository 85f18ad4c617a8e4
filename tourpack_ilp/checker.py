"""The certificate checker: the only code that a proved answer asks you to trust.

    python checker.py CERTIFICATE [--max-work STEPS]

One file, standard library only, integers only, no search. It exits with 0 if every certificate in the file holds,
1 if one does not, and 2 if there is no JSON to check. docs/certificates.md specifies the format.

ν is the most arc-disjoint cycles of a digraph, and ν₃ the most arc-disjoint triangles. A ranking is an order of the
vertices, and costs the arcs (or the weights) that point backwards in it. τ is the least cost.
A part is the vertices of a stretch of the certificate's own ranking, `order`. Most proofs are about one part.

The file has three chapters, and `check` at the end of the second is the place to start.

    1. Parsing       Is the certificate well formed? No mathematics.
    2. The rules     What does a well-formed certificate prove? Each section opens with why its rule is sound.
    3. Files         JSON and the command line.
"""

import argparse
import heapq
import json
import re
import sys
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import chain, pairwise, product
from operator import itemgetter
from typing import Any, NamedTuple

FORMAT = "tourpack-certificate"
VERSION = 4

MAX_BYTES = 256 * 2**20
MAX_VERTICES = 10_000
MAX_DEPTH = 100  # of a proof tree
MAX_INTEGER = 2**63
MAX_WEIGHTED_VERTICES = 3_000  # a part with weights has no more arcs than a tournament of this size
MAX_WORK = 10**9  # in steps along an arc; to list an arc or a pair takes about 20

Json = Any
Arc = tuple[int, int]
Rows = list[int]  # a set of vertices for each vertex. A set is a number that has bit v for each member v


class Invalid(Exception):
    """The certificate does not prove its claim."""


def require(condition: object, reason: str) -> None:
    if not condition:
        raise Invalid(reason)


@dataclass
class Work:
    """The steps left, for all that can take longer than reading the certificate. It can only refuse a proof."""

    left: int
    nodes: int = 0  # still to come in the present split tree

    def spend(self, steps: int, ahead: int = 0) -> None:
        """`ahead` is what is yet to come, so that a hopeless check ends at once."""
        self.left -= steps
        require(self.left >= ahead, "it takes more work to check than the limit allows, which --max-work raises")


# ======================================================================================================================
# 1. Parsing
#
# The instance becomes an `Instance`. The rest stays JSON, and the `parse_` functions only refuse what is malformed.
# After them each field has its type, each number is whole and not negative, and each vertex is one of its part.
# ======================================================================================================================

OPTIONAL_FIELDS = {
    1: ("nu", "tau", "parts", "fractional"),
    2: ("nu", "tau", "parts", "fractional", "ranking", "optima"),
    3: ("nu", "tau", "parts", "fractional", "ranking", "optima", "nu3", "triangles", "places"),
    4: ("nu", "tau", "parts", "fractional", "ranking", "optima", "nu3", "triangles", "places", "triangle_cycles"),
}
SIX_BITS = {63 + value: f"{value:06b}" for value in range(64)}


class Instance(NamedTuple):
    """A digraph has arcs and no `weights`. A weighted instance has `weights[u][v]` for u over v, and no arcs."""

    n: int
    out: Rows
    into: Rows
    weights: list[dict[int, int]] | None = None


def parse(certificate: Json, work: Work) -> Instance:
    if type(certificate) is not dict or certificate.get("format") != FORMAT:
        raise Invalid(f"the format is not {FORMAT}")
    version = integer(certificate.get("version"), "version")
    if version not in OPTIONAL_FIELDS:
        raise Invalid(f"this checker reads versions 1 to {VERSION} only")
    fields(certificate, "a certificate", {"format", "version", "instance", "cycles", "order"}, OPTIONAL_FIELDS[version])
    needs_arcs = "nu" in certificate or "nu3" in certificate
    instance = read_instance(certificate["instance"], version, needs_arcs)
    n, order = instance.n, certificate["order"]
    parse_order(order, n)
    parse_cycles(certificate["cycles"], n)
    if "triangle_cycles" in certificate:
        parse_cycles(certificate["triangle_cycles"], n)
    for name in ("nu", "nu3", "tau"):
        if name in certificate:
            fields(certificate[name], name, {"lower", "upper"})
            integer(certificate[name]["lower"], "lower")
            integer(certificate[name]["upper"], "upper")
    if "fractional" in certificate:
        parse_fractional(certificate["fractional"], n)
    for name in ("parts", "triangles"):
        if name in certificate:
            parse_parts(certificate[name], n)
    if "ranking" in certificate:
        parse_ranking(certificate["ranking"], order, version)
    if "optima" in certificate:
        parse_optima(certificate["optima"], n)
    if "places" in certificate:
        parse_places(certificate["places"], order, work)
    return instance


# ---- Plain values ----------------------------------------------------------------------------------------------------


def fields(value: Json, what: str, required: set[str], optional: tuple[str, ...] = ()) -> None:
    """An unknown field is refused, since a reader might take it for something checked."""
    if type(value) is not dict or not required <= value.keys() <= required.union(optional):
        raise Invalid(f"{what} must be an object with {sorted(required)} and no others than {sorted(optional)}")


def integer(value: Json, what: str, least: int = 0) -> int:
    if type(value) is not int or not least <= value < MAX_INTEGER:
        raise Invalid(f"{what} must be an integer from {least} to 2^63-1")
    return value


def listed(value: Json, what: str, length: int = 0) -> list[Any]:
    if type(value) is not list or (length and len(value) != length):
        raise Invalid(f"{what} must be a list" + (f" of {length}" if length else ""))
    return value


def are_all(values: Iterable[Json], kind: type) -> bool:
    """The type itself, so that `true` is no integer."""
    return set(map(type, values)) <= {kind}


def are_below(values: list[Json], limit: int) -> bool:
    """Whether all are integers from 0 to `limit` − 1."""
    return not values or (are_all(values, int) and min(values) >= 0 and max(values) < limit)


def vertices(value: Json, what: str, n: int) -> list[int]:
    """A list of distinct vertices."""
    found = listed(value, what)
    if not are_below(found, n):
        raise Invalid(f"{what} holds something that is not a vertex")
    if len(set(found)) != len(found):
        raise Invalid(f"{what} repeats a vertex")
    return found


def number_table(value: Json, what: str, width: int) -> list[int]:
    """The numbers, row by row, of a list of lists that each hold so many integers."""
    rows = listed(value, what)
    if not (are_all(rows, list) and set(map(len, rows)) <= {width}):
        raise Invalid(f"each entry of {what} must be a list of {width}")
    numbers = list(chain.from_iterable(rows))
    if not are_below(numbers, MAX_INTEGER):
        raise Invalid(f"each number in {what} must be an integer from 0 to 2^63-1")
    return numbers


def parse_order(order: Json, n: int) -> None:
    require(len(vertices(order, "the order", n)) == n, "the order leaves out a vertex")


def parse_cycles(cycles: Json, n: int) -> None:
    require(are_all(listed(cycles, "cycles"), list), "a cycle must be a list")
    require(all(cycles), "a cycle is empty")
    visits = list(chain.from_iterable(cycles))
    require(are_below(visits, n), "a cycle holds something that is not a vertex")
    require(sum(map(len, map(set, cycles))) == len(visits), "a cycle repeats a vertex")


# ---- The instance ----------------------------------------------------------------------------------------------------


def read_instance(instance: Json, version: int, needs_arcs: bool) -> Instance:
    given = instance if type(instance) is dict else {}
    if version >= 2 and "weights" in given and not needs_arcs:
        form = {"weights", "scale"}
    elif version >= 3 and "arcs" in given:
        form = {"arcs"}
    else:
        form = {"digraph6"}
    fields(instance, "the instance", {"name", "labels"} | form)
    labels = listed(instance["labels"], "labels")
    n = len(labels)
    if n > MAX_VERTICES:
        raise Invalid(f"the instance is too large: more than {MAX_VERTICES} vertices")
    texts = [instance["name"], instance.get("digraph6", ""), *labels]
    require(are_all(texts, str), "name, labels and digraph6 must be strings")
    require(len(set(labels)) == n, "two vertices have the same label")
    if "weights" in form:
        integer(instance["scale"], "the scale", 1)
        return read_weights(instance["weights"], n, allows_loops=version >= 3)
    if "arcs" in form:
        return read_arcs(instance["arcs"], n)
    return read_digraph6(instance["digraph6"], n)


def read_digraph6(text: str, n: int) -> Instance:
    """The size, and then the adjacency matrix row by row, at six bits to a character."""
    size = f"&{63 + n:c}" if n <= 62 else f"&~{63 + (n >> 12):c}{63 + (n >> 6 & 63):c}{63 + (n & 63):c}"
    require(text.startswith(size) and len(text) == len(size) + (n * n + 5) // 6, "digraph6 does not fit the labels")
    require(re.fullmatch("&[?-~]+", text), "digraph6 has a character outside its alphabet")
    cells = text[len(size) :].translate(SIX_BITS)[: n * n][::-1]  # reversed, so that vertex 0 is the lowest bit
    out = [int(cells[u * n : u * n + n], 2) for u in reversed(range(n))]
    into = [int(cells[v::n], 2) for v in reversed(range(n))]
    require(not any(map(int.__and__, out, into)), "the instance has a loop, or arcs in both directions")
    return Instance(n, out, into)


def read_arcs(arcs: Json, n: int) -> Instance:
    require(max(number_table(arcs, "arcs", 2), default=-1) < n, "an arc is not between vertices")
    out, into = [0] * n, [0] * n
    for u, v in arcs:
        out[u] |= 1 << v
        into[v] |= 1 << u
    require(sum(map(int.bit_count, out)) == len(arcs), "an arc is repeated")
    return Instance(n, out, into)


def read_weights(entries: Json, n: int, allows_loops: bool) -> Instance:
    numbers = number_table(entries, "weights", 3)
    misplaced = "a weight is not between vertices" if allows_loops else "a weight is on a loop, or not between vertices"
    require(max(chain(numbers[0::3], numbers[1::3]), default=-1) < n, misplaced)
    weights: list[dict[int, int]] = [{} for _ in range(n)]
    for u, v, weight in entries:
        weights[u][v] = weight
    require(sum(map(len, weights)) == len(entries), "a weight is repeated")
    require(allows_loops or not any(v in weights[v] for v in range(n)), misplaced)
    return Instance(n, [0] * n, [0] * n, weights)


# ---- Proofs about packings -------------------------------------------------------------------------------------------


def parse_fractional(packings: Json, n: int) -> None:
    for packing in listed(packings, "fractional"):
        fields(packing, "a fractional packing", {"capacity", "cycles"})
        integer(packing["capacity"], "capacity", 1)
        entries = listed(packing["cycles"], "cycles")
        require(are_all(entries, list) and set(map(len, entries)) <= {2}, "a fractional cycle must be a list of 2")
        multiplicities = [times for times, _ in entries]
        require(are_below(multiplicities, MAX_INTEGER), "a cycle's multiplicity must be an integer from 0 to 2^63-1")
        parse_cycles([cycle for _, cycle in entries], n)


def parse_stretch(entry: Json, n: int, earliest: int) -> None:
    start = integer(entry["start"], "a part's start", earliest)
    stop = integer(entry["stop"], "a part's stop", start + 1)
    require(stop <= n, "a part runs past the end of the order")


def parse_stretches(entries: Json, n: int, optional: tuple[str, ...] = ()) -> None:
    """They run from left to right, so no two share a vertex."""
    earliest = 0
    for entry in listed(entries, "parts"):
        fields(entry, "a part", {"start", "stop", "proof"}, optional)
        parse_stretch(entry, n, earliest)
        earliest = entry["stop"]


def parse_parts(entries: Json, n: int) -> None:
    parse_stretches(entries, n)
    for entry in entries:
        if entry["proof"] != {"rule": "degrees"}:
            parse_split_tree(entry["proof"], n, 0)


def parse_split_tree(proof: Json, n: int, depth: int) -> None:
    """Cycles and triangles have trees of the same form."""
    if depth > MAX_DEPTH:
        raise Invalid(f"the proof is nested too deeply: more than {MAX_DEPTH} splits")
    require(type(proof) is dict and proof.get("rule") in ("weights", "split"), "a proof has no rule that fits there")
    is_split = proof["rule"] == "split"
    fields(proof, "a proof", {"rule", "lightest", "weights"} | ({"arc", "without", "then"} if is_split else set()))
    integer(proof["lightest"], "lightest", 1)
    numbers = number_table(proof["weights"], "weights", 3)
    tails, heads = numbers[0::3], numbers[1::3]
    require(max(tails + heads, default=-1) < n, "a weight is not between vertices")
    require(len(set(zip(tails, heads, strict=True))) == len(tails), "a weight is repeated")
    if not is_split:
        return
    require(are_below(listed(proof["arc"], "the arc of a split", 2), n), "the arc of a split is not between vertices")
    if proof["without"] is not None:
        parse_split_tree(proof["without"], n, depth + 1)
    children = [listed(entry, "a child of a split", 2) for entry in listed(proof["then"], "then")]
    names = [name for name, _ in children]
    require(are_below(names, n) and len(set(names)) == len(names), "a split has a stray child")
    for _, child in children:
        parse_split_tree(child, n, depth + 1)


# ---- Proofs about rankings -------------------------------------------------------------------------------------------


def parse_ranking(entries: Json, order: list[int], version: int) -> None:
    cuts = ("cuts",) if version >= 3 else ()
    parse_stretches(entries, len(order), ("refuted", *cuts))
    for entry in entries:
        part = set(stretch(entry, order))
        parse_branch_tree(entry, part, version)
        for refutation in listed(entry.get("refuted", []), "refuted"):
            fields(refutation, "a refutation", {"cases", "proof"}, cuts)
            for case in listed(refutation["cases"], "cases"):
                is_short = len(vertices(case, "a case", len(order))) in (1, 2)
                require(is_short and part.issuperset(case), "a case must be one vertex or two of its part")
            parse_branch_tree(refutation, part, version)


def parse_branch_tree(holder: Json, part: set[int], version: int) -> None:
    """The `proof` of the holder, and the `cuts` that its leaves may name."""
    cuts = listed(holder.get("cuts", []), "cuts")
    for cut in cuts:
        parse_cut(cut, part)
    waiting = [(holder["proof"], 0)]
    while waiting:
        node, depth = waiting.pop()
        if depth > MAX_DEPTH:
            raise Invalid(f"the proof is nested too deeply: more than {MAX_DEPTH} branches")
        if type(node) is dict and "pair" in node:
            fields(node, "a branch", {"pair", "before", "after"})
            pair = vertices(listed(node["pair"], "a pair", 2), "a pair", MAX_VERTICES)
            require(part.issuperset(pair), "a branch is not on a free pair of its part")
            waiting += [(node["before"], depth + 1), (node["after"], depth + 1)]
        else:
            parse_leaf(node, part, len(cuts), version)


def parse_leaf(leaf: Json, part: set[int], cut_count: int, version: int) -> None:
    fields(leaf, "a leaf", {"scale", "sequences"}, ("cuts",) if version >= 3 else ())
    integer(leaf["scale"], "scale", 1)
    entries = listed(leaf["sequences"], "sequences")
    parse_sequences(entries, part, 1)
    multipliers = list(map(itemgetter(0), entries))
    require(are_below(multipliers, MAX_INTEGER), "a multiplier must be an integer from 0 to 2^63-1")
    if "cuts" in leaf:
        named = number_table(leaf["cuts"], "a leaf's cuts", 2)[1::2]
        require(max(named, default=-1) < cut_count, "a leaf names a cut that its tree does not list")


def parse_cut(cut: Json, part: set[int]) -> None:
    fields(cut, "a cut", {"sequences", "steps"})
    parse_sequences(listed(cut["sequences"], "sequences"), part, 0)
    require(part.issuperset(number_table(cut["steps"], "steps", 2)), "a step of a cut leaves its part")


def parse_sequences(entries: list[Json], part: set[int], skipped: int) -> None:
    """Each is so many numbers that are `skipped` here, and then two vertices or more."""
    are_long = are_all(entries, list) and min(map(len, entries), default=MAX_INTEGER) >= skipped + 2
    require(are_long and are_all(chain.from_iterable(entries), int), "a sequence is malformed")
    visits = chain.from_iterable(map(itemgetter(slice(skipped, None)), entries))
    require(part.issuperset(visits), "a sequence stands still, or leaves its part")


def parse_optima(optima: Json, n: int) -> None:
    fields(optima, "optima", {"orders", "winners", "losers", "unique"})
    for order in listed(optima["orders"], "orders"):
        parse_order(order, n)
    vertices(optima["winners"], "winners", n)
    vertices(optima["losers"], "losers", n)
    require(optima["unique"] is None or type(optima["unique"]) is bool, "unique must be true, false or null")


def parse_places(places: Json, order: list[int], work: Work) -> None:
    n = len(order)
    fields(places, "places", {"ranges", "open", "orders", "proofs"})
    number_table(places["ranges"], "ranges", 2)
    require(len(places["ranges"]) == n, "there must be one range for each vertex")
    require(all(1 <= best <= worst <= n for best, worst in places["ranges"]), "a range is not within the places 1 to n")
    vertices(places["open"], "open", n)
    for witness in listed(places["orders"], "orders"):
        parse_order(witness, n)
    for entry in listed(places["proofs"], "proofs"):
        fields(entry, "a proof of places", {"start", "stop", "best", "worst", "proof"}, ("cuts",))
        parse_stretch(entry, n, 0)
        work.spend(10 * (entry["stop"] - entry["start"]))  # these parts may overlap, so each can be the whole graph
        part = set(stretch(entry, order))
        for end in ("best", "worst"):
            require(part.issuperset(vertices(entry[end], end, n)), "a proof of places names a vertex outside its part")
        parse_branch_tree(entry, part, 3)


# ======================================================================================================================
# 2. The rules
# ======================================================================================================================


def bit_set(part: Iterable[int]) -> int:
    return sum(1 << v for v in part)


def members(bits: int) -> Iterator[int]:
    while bits:
        v = bits.bit_length() - 1
        yield v
        bits ^= 1 << v


def stretch(entry: Json, order: list[int]) -> list[int]:
    return order[entry["start"] : entry["stop"]]


# ---- Witnesses: cycles and a ranking ---------------------------------------------------------------------------------
#
# Arc-disjoint cycles show that ν is at least their number. A ranking shows that τ is at most its cost. Each cycle has
# an arc that points backwards in the ranking, so ν ≤ τ, and both witnesses bound both numbers. A loop points backwards.


def packing_size(cycles: list[list[int]], out: Rows) -> int:
    unused = list(out)
    for cycle in cycles:
        u = cycle[-1]
        for v in cycle:
            if not unused[u] >> v & 1:
                is_arc = out[u] >> v & 1
                raise Invalid(f"two cycles share the arc {u} -> {v}" if is_arc else f"{u} -> {v} is not an arc")
            unused[u] ^= 1 << v
            u = v
    return len(cycles)


def back_arcs(order: list[int], out: Rows) -> int:
    """The arcs among these vertices that point backwards."""
    count = so_far = 0
    for v in order:
        so_far |= 1 << v
        count += (out[v] & so_far).bit_count()
    return count


def cost(order: list[int], instance: Instance, work: Work) -> int:
    if instance.weights is None:
        return back_arcs(order, instance.out)
    work.spend(2 * sum(map(len, instance.weights)))
    place = {v: i for i, v in enumerate(order)}
    return sum(weight for i, u in enumerate(order) for v, weight in instance.weights[u].items() if place[v] <= i)


# ---- Fractional packings: τ from below -------------------------------------------------------------------------------
#
# Take c cycles, with repeats, so that no arc is on more than q of them. Each has a backward arc, and such an arc serves
# at most q, so every ranking has ⌈c / q⌉ backward arcs among theirs. Packings that share no arc add up.


def fractional_bound(packings: Json, out: Rows) -> int:
    bound = 0
    taken: set[Arc] = set()
    for packing in packings:
        load = step_counts(packing["cycles"])
        require(all(out[u] >> v & 1 for u, v in load), "a fractional cycle uses what is not an arc")
        require(max(load.values(), default=0) <= packing["capacity"], "a fractional packing overloads an arc")
        require(taken.isdisjoint(load), "two fractional packings share an arc")
        taken.update(load)
        bound += ceiling(sum(times for times, _ in packing["cycles"]), packing["capacity"])
    return bound


def step_counts(sequences: Iterable[tuple[int, list[int]]]) -> defaultdict[Arc, int]:
    """How often closed sequences step from u to v, when each is taken so many times."""
    counts: defaultdict[Arc, int] = defaultdict(int)
    for times, sequence in sequences:
        u = sequence[-1]
        for v in sequence:
            counts[u, v] += times
            u = v
    return counts


def ceiling(numerator: int, denominator: int) -> int:
    return -(-numerator // denominator)


# ---- Parts: ν from above ---------------------------------------------------------------------------------------------
#
# A part is a stretch of the ranking. A cycle stays within one part, or else it has a backward arc that is within none.
# So in the count of backward arcs, those within a part may be replaced by any bound on the part's own cycles.
#
# Loops and 2-cycles are set aside first, and each counts once, as it does among the backward arcs. Some largest packing
# has them all: if two cycles use u → v and v → u, their other arcs form a closed trail, which holds a cycle.


def cycle_bound(parts: Json, order: list[int], instance: Instance, work: Work) -> int:
    bound = back_arcs(order, instance.out)
    out = [heads & ~tails for heads, tails in zip(instance.out, instance.into, strict=True)]
    into = [tails & ~heads for heads, tails in zip(instance.out, instance.into, strict=True)]
    for entry in parts:
        part = stretch(entry, order)
        bound += part_bound(entry["proof"], part, out, into, work) - back_arcs(part, out)
    return bound


def part_bound(proof: Json, part: list[int], out: Rows, into: Rows, work: Work) -> int:
    if proof["rule"] == "degrees":
        return degree_bound(part, out, into)
    arcs = {(u, v): v for u, v in arcs_within(part, out, work)}
    work.nodes = count_nodes(proof)
    return tree_bound(proof, arcs, {v: i for i, v in enumerate(part)}, work)


def arcs_within(part: list[int], out: Rows, work: Work) -> list[Arc]:
    inside = bit_set(part)
    count = sum((out[u] & inside).bit_count() for u in part)
    require(2 * count <= MAX_WEIGHTED_VERTICES * (MAX_WEIGHTED_VERTICES - 1), "a part with weights is too large")
    work.spend(2 * count)
    return [(u, v) for u in part for v in members(out[u] & inside)]


def count_nodes(proof: Json) -> int:
    if proof is None:
        return 0
    return 1 + count_nodes(proof.get("without")) + sum(count_nodes(child) for _, child in proof.get("then", ()))


# ---- Degrees ---------------------------------------------------------------------------------------------------------
#
# A cycle through a vertex takes one arc in and one arc out. The cycles in question have three vertices or more.


def degree_bound(part: list[int], out: Rows, into: Rows) -> int:
    inside = bit_set(part)
    return sum(min((out[v] & inside).bit_count(), (into[v] & inside).bit_count()) for v in part) // 3


# ---- Weights ---------------------------------------------------------------------------------------------------------
#
# If the arcs weigh W in all and no cycle weighs less than D, at most ⌊W / D⌋ cycles are arc-disjoint.

Multigraph = dict[Arc, int]  # each arc keeps its first name (u, v) and maps to its present head; its tail is always u
Steps = defaultdict[int, list[tuple[int, int]]]  # for each vertex, the head and the weight of each arc that leaves it


def weight_table(entries: Json) -> Counter[Arc]:
    return Counter({(u, v): weight for u, v, weight in entries})


def checked_weights(proof: Json, arcs: Multigraph, place: dict[int, int], work: Work) -> Counter[Arc]:
    """The proof's weights, once no cycle has turned out lighter than its `lightest`.

    The vertices are added in turn, each with its arcs to and from earlier ones. A cycle is found from its last vertex.
    """
    weights = weight_table(proof["weights"])
    require(weights.keys() <= arcs.keys(), "a weight is on an arc that is not there")
    work_before = work.left
    work.nodes -= 1
    work.spend(20 * len(arcs), 20 * len(arcs) * work.nodes)
    added_with = defaultdict(list)
    for arc, head in arcs.items():
        tail = arc[0]
        later_end = tail if place[tail] > place[head] else head
        added_with[later_end].append((tail, (head, weights.get(arc, 0))))
    steps: Steps = defaultdict(list)
    for v in place:
        for tail, step in added_with[v]:
            steps[tail].append(step)
        if v in distances(steps, v, proof["lightest"], work):
            raise Invalid(f"a cycle through {v} weighs less than {proof['lightest']}")
    work.spend(0, (work_before - work.left) * work.nodes)  # the other nodes are taken to cost as much
    return weights


def distances(steps: Steps, source: int, limit: int, work: Work) -> dict[int, int]:
    """Dijkstra: the lightest walk of one step or more from `source` to each vertex that it reaches under `limit`."""
    best: dict[int, int] = {}
    queue = [(0, source)]
    while queue:
        so_far, u = heapq.heappop(queue)
        if so_far > best.get(u, 0):
            continue
        waiting = len(queue)
        for v, weight in steps[u]:
            if so_far + weight < best.get(v, limit):
                best[v] = so_far + weight
                heapq.heappush(queue, (so_far + weight, v))
        work.spend(len(steps[u]) + 25 * (1 + len(queue) - waiting))
    return best


# ---- Splits ----------------------------------------------------------------------------------------------------------
#
# In a packing, the arc e is unused, or it is followed by an arc f. In the first case the packing survives the removal
# of e. In the second it survives when one arc replaces e and f. The bound is the largest over all these cases. A case
# has a child proof on the smaller graph, or it is bounded by the split's own weights.


def tree_bound(proof: Json, arcs: Multigraph, place: dict[int, int], work: Work) -> int:
    """The bound on ν that a weights leaf, or a split with all that is below it, proves for `arcs`."""
    weights = checked_weights(proof, arcs, place, work)
    total: int = weights.total()
    lightest: int = proof["lightest"]
    if proof["rule"] == "weights":
        return total // lightest

    e = tuple(proof["arc"])
    require(e in arcs and arcs[e] != e[0], "a split is on a loop, or on an arc that is not there")
    u, v = e[0], arcs[e]
    rest = {arc: head for arc, head in arcs.items() if arc != e}
    if proof["without"] is None:
        cases = [(total - weights[e]) // lightest]
    else:
        cases = [tree_bound(proof["without"], rest, place, work)]

    successors = [arc for arc, head in rest.items() if arc[0] == v and head != v]
    children = {(v, name): child for name, child in proof["then"]}
    require(children.keys() <= set(successors), "a split has a stray child")
    way_home = distances_to(u, rest, weights, work)
    for f in successors:
        if f in children:
            joined = {arc: head for arc, head in rest.items() if arc != f} | {e: rest[f]}
            cases.append(tree_bound(children[f], joined, place, work))
        elif rest[f] in way_home:  # the cycle through e and f takes its weight, and the others share what is left
            its_weight = weights[e] + weights[f] + way_home[rest[f]]
            cases.append(1 + (total - its_weight) // lightest)
    return max(cases)


def distances_to(target: int, arcs: Multigraph, weights: Counter[Arc], work: Work) -> dict[int, int]:
    backwards: Steps = defaultdict(list)
    for arc, head in arcs.items():
        backwards[head].append((arc[0], weights.get(arc, 0)))
    return distances(backwards, target, weights.total() + 1, work) | {target: 0}


# ---- Triangles: ν₃ from above ----------------------------------------------------------------------------------------
#
# Parts, degrees and weights hold as for cycles, with "no triangle weighs less than D". A triangle may use an arc of a
# 2-cycle, so only loops are set aside. In a split the arc is unused, or it is on one of its triangles. That triangle
# counts 1, and no other can share an arc with it.

Triangle = tuple[Arc, Arc, Arc]


def triangle_bound(parts: Json, order: list[int], instance: Instance, work: Work) -> int:
    out = [heads & ~(1 << v) for v, heads in enumerate(instance.out)]
    into = [tails & ~(1 << v) for v, tails in enumerate(instance.into)]
    bound = back_arcs(order, out)
    for entry in parts:
        part = stretch(entry, order)
        bound -= back_arcs(part, out)
        if entry["proof"]["rule"] == "degrees":
            bound += degree_bound(part, out, into)
        else:
            bound += triangle_tree_bound(entry["proof"], triangles_within(part, out, into, work), work)
    return bound


def triangles_within(part: list[int], out: Rows, into: Rows, work: Work) -> list[Triangle]:
    """Each once, from its highest vertex u."""
    inside = bit_set(part)
    found: list[Triangle] = []
    for u, v in arcs_within(part, out, work):
        if v < u:
            thirds = out[v] & into[u] & inside & ((1 << u) - 1)
            work.spend(10 + 100 * thirds.bit_count())
            found += [((u, v), (v, w), (w, u)) for w in members(thirds)]
    return found


def triangle_tree_bound(proof: Json, triangles: list[Triangle], work: Work) -> int:
    work.spend(10 * len(triangles))
    weights = weight_table(proof["weights"])
    total: int = weights.total()
    lightest: int = proof["lightest"]
    for a, b, c in triangles:
        if weights.get(a, 0) + weights.get(b, 0) + weights.get(c, 0) < lightest:
            raise Invalid(f"the triangle {a[0]} -> {b[0]} -> {c[0]} weighs less than {lightest}")
    if proof["rule"] == "weights":
        return total // lightest

    u, v = e = tuple(proof["arc"])
    if proof["without"] is None:
        cases = [(total - weights[e]) // lightest]
    else:
        cases = [triangle_tree_bound(proof["without"], [other for other in triangles if e not in other], work)]

    thirds = {w for triangle in triangles if e in triangle for w, _ in triangle} - {u, v}
    children = dict(proof["then"])
    require(children.keys() <= thirds, "a split has a stray child")
    for w in thirds:
        taken = {e, (v, w), (w, u)}
        if w in children:
            work.spend(5 * len(triangles))
            cases.append(1 + triangle_tree_bound(children[w], list(filter(taken.isdisjoint, triangles)), work))
        else:
            cases.append(1 + (total - sum(weights[arc] for arc in taken)) // lightest)
    return max(cases)


# ---- Excess: τ from below --------------------------------------------------------------------------------------------
#
# Every ranking pays for the loops, and for the lighter direction of each pair. That is the floor. What it pays above
# that is its excess: for each pair with u before v, the margin by which v beats u, if v does. No pair has a negative
# excess, so the floor and the least excess within each of some disjoint parts add up to a bound on τ.


def floor(instance: Instance) -> int:
    if instance.weights is None:
        both_ways = map(int.__and__, instance.out, instance.into)
        return sum((others >> u).bit_count() for u, others in enumerate(both_ways))
    weights = instance.weights
    return sum(min(w, weights[v].get(u, 0)) for u, row in enumerate(weights) for v, w in row.items() if v >= u)


def margin(instance: Instance, u: int, v: int) -> int:
    """By how much u beats v. Negative where v beats u."""
    if instance.weights is None:
        return (instance.out[u] >> v & 1) - (instance.out[v] >> u & 1)
    return instance.weights[u].get(v, 0) - instance.weights[v].get(u, 0)


# ---- Cuts ------------------------------------------------------------------------------------------------------------
#
# In a ranking let x(u,v) be 1 if u is before v, and 0 otherwise. Of the L steps of a closed sequence at most L − 1 go
# forwards, and a single step goes forwards at most once. Add these up to Σ Z(u,v)·x(u,v) ≤ R. As x(u,v) + x(v,u) = 1,
# what both directions of a pair have in common can be taken off both, and off R. Then halve, and round each number
# down. That keeps it true on the left because x ≥ 0, and on the right because the left side is whole.


class Cut(NamedTuple):
    """In every ranking, Σ `steps[u, v]` · x(u,v) ≤ `most`."""

    steps: dict[Arc, int]
    most: int


def derive_cut(cut: Json) -> Cut:
    """`counts` is Z, and `most` is R."""
    counts = step_counts((1, sequence) for sequence in cut["sequences"])
    for u, v in cut["steps"]:
        counts[u, v] += 1
    most = sum(len(sequence) - 1 for sequence in cut["sequences"]) + len(cut["steps"])
    halved = {}
    for (u, v), count in counts.items():
        require(u != v, "a cut has a step that stands still")
        common = min(count, counts.get((v, u), 0))
        if u < v:  # once for each pair
            most -= common
        if count - common >= 2:
            halved[u, v] = (count - common) // 2
    return Cut(halved, most // 2)


# ---- Leaves ----------------------------------------------------------------------------------------------------------
#
# A leaf has sequences and cuts, each with a multiplier y ≥ 0. Charge y for each of their steps that goes forwards, and
# refund y times the most that can. No ranking loses by that deal, so its excess is at least its excess and charges less
# the refunds. That sum has one term for each pair. Let each pair take its cheaper order, whether or not these orders
# make a ranking, except that the pairs fixed by the branches above keep theirs. All is counted in units of 1 / scale.
#
# A case narrows the rankings further. It wants some pairs in a given order, with up to `spare` exceptions. Each wanted
# pair adds what it costs above its cheaper order, and the exceptions go to the dearest.


class Case(NamedTuple):
    wanted: list[Arc]  # (u, v) puts u before v. No pair stands twice, in either direction
    spare: int = 0


EVERY_RANKING = Case([])


def leaf_bound(leaf: Json, cuts: list[Cut], fixed: set[Arc], cases: list[Case], instance: Instance, work: Work) -> int:
    """The least excess of a ranking that keeps the `fixed` pairs and meets one of the `cases`."""
    scale = leaf["scale"]
    charges, refund = charges_and_refund(leaf, cuts, work)

    def surcharge(u: int, v: int) -> int:
        """What u before v costs above the cheaper order of the two."""
        difference: int = charges.get((u, v), 0) - charges.get((v, u), 0) - scale * margin(instance, u, v)
        return max(0, difference)

    total = sum(surcharge(u, v) for u, v in fixed) - refund  # the loop adds what each pair costs in its cheaper order
    for (u, v), forwards in charges.items():
        require(u != v, "a sequence stands still, or leaves its part")
        if u < v or (v, u) not in charges:  # once for each pair. One with no charge costs 0 in its cheaper order
            backwards = charges.get((v, u), 0)
            lead = scale * margin(instance, u, v)
            total += min(forwards, backwards + lead) if lead >= 0 else min(forwards - lead, backwards)

    bound = MAX_INTEGER  # stands for infinity. A bound from below that is too low is still true
    for case in cases:
        work.spend(20 * (1 + len(case.wanted)))
        spare = case.spare - sum((v, u) in fixed for u, v in case.wanted)
        if spare >= 0:  # otherwise the case cannot occur here
            free = [(u, v) for u, v in case.wanted if (u, v) not in fixed and (v, u) not in fixed]
            dearest_first = sorted((surcharge(u, v) for u, v in free), reverse=True)
            bound = min(bound, ceiling(total + sum(dearest_first[spare:]), scale))
    return bound


def charges_and_refund(leaf: Json, cuts: list[Cut], work: Work) -> tuple[dict[Arc, int], int]:
    charges = step_counts((entry[0], entry[1:]) for entry in leaf["sequences"])
    refund = sum(entry[0] * (len(entry) - 2) for entry in leaf["sequences"])  # an entry is y and L vertices
    from_sequences = len(charges)
    for multiplier, index in leaf.get("cuts", ()):
        cut = cuts[index]
        work.spend(3 * len(cut.steps))
        for step, count in cut.steps.items():
            charges[step] += multiplier * count
        refund += multiplier * cut.most
    work.spend(30 * (len(charges) - from_sequences))  # a short leaf can name a long cut, and must then price its pairs
    return charges, refund


# ---- Branches --------------------------------------------------------------------------------------------------------
#
# A ranking has u before v or v before u, so it falls under one of the two children, and in the end under one leaf.
# With u before v it also has all that is before u before all that is after v.


def branch_bound(holder: Json, cases: list[Case], instance: Instance, work: Work) -> int:
    """The least excess, within the part of this tree, of a ranking that meets one of the `cases`."""
    cuts = [derive_cut(cut) for cut in holder.get("cuts", ())]
    bound = MAX_INTEGER
    waiting: list[tuple[Json, set[Arc]]] = [(holder["proof"], set())]
    while waiting:
        node, fixed = waiting.pop()
        if "pair" not in node:
            bound = min(bound, leaf_bound(node, cuts, fixed, cases, instance, work))
            continue
        u, v = node["pair"]
        require((u, v) not in fixed and (v, u) not in fixed, "a branch is not on a free pair of its part")
        waiting.append((node["before"], with_pair(fixed, u, v, work)))
        waiting.append((node["after"], with_pair(fixed, v, u, work)))
    return bound


def with_pair(fixed: set[Arc], u: int, v: int, work: Work) -> set[Arc]:
    earlier = [first for first, second in fixed if second == u]
    later = [second for first, second in fixed if first == v]
    work.spend(10 + 20 * (len(fixed) + len(earlier) * len(later)))
    return fixed.union(product([u, *earlier], [v, *later]))


# ---- What all best rankings have in common ---------------------------------------------------------------------------
#
# Suppose that some ranking costs just the floor and the parts' bounds. Then the best rankings are those that do so.
# They meet each part's bound exactly, and have no excess on a pair that shares no part. A refutation is a tree to show
# that some cases have more excess than their part's bound, so no best ranking meets one of them.


class Optimum(NamedTuple):
    """What holds in each ranking that costs only `tau`."""

    tau: int
    excess: list[tuple[Json, int]]  # each entry of `ranking`, with the excess within its part
    settled: list[Arc]  # (u, v) has u before v, by a refutation
    not_first: set[int]


def ranking_bound(entries: Json, order: list[int], instance: Instance, work: Work) -> Optimum:
    excess = [(entry, branch_bound(entry, [EVERY_RANKING], instance, work)) for entry in entries]
    optimum = Optimum(floor(instance) + sum(least for _, least in excess), excess, [], set())
    for entry, least in excess:
        part = stretch(entry, order)
        for refutation in entry.get("refuted", ()):
            cases = []
            for u, *others in refutation["cases"]:  # [u, v] puts u before v, and [u] puts it before all of its part
                work.spend(len(others or part))
                cases.append(Case([(u, v) for v in others or part if v != u]))
                optimum.settled.extend((v, u) for v in others)
                optimum.not_first.add(u)  # in both kinds of case, some vertex is then before u
            require(branch_bound(refutation, cases, instance, work) > least, "a refutation falls short")
    return optimum


def precedence(optimum: Optimum, order: list[int], instance: Instance) -> tuple[Rows, Rows]:
    """For each vertex, some that are ahead of it in every best ranking, and some that are behind it."""
    ahead, behind = list(instance.into), list(instance.out)
    for v in range(instance.n):
        both_ways = ahead[v] & behind[v]
        ahead[v] ^= both_ways
        behind[v] ^= both_ways
    for u, row in enumerate(instance.weights or ()):
        for v in row:
            if margin(instance, u, v) > 0:
                ahead[v] |= 1 << u
                behind[u] |= 1 << v
    for entry, _ in optimum.excess:  # within a part, a margin settles nothing
        outside = ~bit_set(stretch(entry, order))
        for v in stretch(entry, order):
            ahead[v] &= outside
            behind[v] &= outside
    for u, v in optimum.settled:
        ahead[v] |= 1 << u
        behind[u] |= 1 << v
    return ahead, behind


def require_best(orders: list[list[int]], optimum: Optimum, instance: Instance, work: Work) -> None:
    require(all(cost(order, instance, work) == optimum.tau for order in orders), "a ranking is not proved to be best")


# ---- Winners and uniqueness ------------------------------------------------------------------------------------------
#
# A winner heads a best ranking. A loser has some vertex ahead of it in every best ranking. If each vertex of one best
# ranking is ahead of the next in all of them, there is no other.


def optima_claims(optima: Json, optimum: Optimum, order: list[int], instance: Instance, work: Work) -> str:
    best = [order, *optima["orders"]]
    require_best(best, optimum, instance, work)
    ahead, _ = precedence(optimum, order, instance)
    require(set(optima["winners"]) <= {v for one in best for v in one[:1]}, "a winner heads no best ranking")
    require(all(ahead[v] or v in optimum.not_first for v in optima["losers"]), "a loser is not refuted")
    claims = f"{len(optima['winners'])} can come first and {len(optima['losers'])} cannot"
    if optima["unique"] is True:
        require(all(ahead[v] >> u & 1 for u, v in pairwise(order)), "two neighbours might change places")
        return claims + ", one ranking is best"
    if optima["unique"] is False:
        require(any(other != order for other in best), "no second best ranking is given")
        return claims + ", several rankings are best"
    return claims


# ---- Places ----------------------------------------------------------------------------------------------------------
#
# No best ranking has v above place b if b − 1 vertices are ahead of v in all of them. `precedence` knows some, and what
# is ahead of those is ahead too. Where they are too few, a tree on a stretch around v refutes the case that at most
# b − 2 are ahead: on that stretch, a best ranking has no more excess than in the parts which it overlaps. The worst
# place is the same from the other end. A range is exact where best rankings are shown that reach both of its ends.


def places_claims(places: Json, optimum: Optimum, order: list[int], instance: Instance, work: Work) -> str:
    n, ranges = instance.n, places["ranges"]
    witnesses = [order, *places["orders"]]
    require_best(witnesses, optimum, instance, work)
    reached = {(v, place) for witness in witnesses for place, v in enumerate(witness, 1) if place in ranges[v]}
    exact = set(order) - set(places["open"])
    require(all((v, end) in reached for v in exact for end in ranges[v]), "no best ranking reaches the end of a range")

    ahead, behind = precedence(optimum, order, instance)
    # For each end of each vertex: those known to be on that side of it, and how many its range says there must be.
    sure = {"best": closure(ahead, order, work), "worst": closure(behind, order[::-1], work)}
    needed = {"best": [best - 1 for best, _ in ranges], "worst": [n - worst for _, worst in ranges]}
    unproved = {(end, v) for end in sure for v in order if sure[end][v].bit_count() < needed[end][v]}
    for entry in places["proofs"]:
        part = stretch(entry, order)
        outside = ~bit_set(part)
        cases = []
        for end in sure:
            for v in entry[end]:
                work.spend(20 * len(part))
                wanted = [(v, u) if end == "best" else (u, v) for u in part if u != v]
                known_outside = (sure[end][v] & outside).bit_count()
                cases.append(Case(wanted, spare=needed[end][v] - 1 - known_outside))  # the claim fails by one or more
                unproved.discard((end, v))
        work.spend(len(optimum.excess))
        most = sum(least for other, least in optimum.excess if overlap(entry, other))
        require(branch_bound(entry, cases, instance, work) > most, "a proof of places falls short")
    require(not unproved, "a range of places is not proved")
    return f"a range of places for each vertex, {len(exact)} of {n} exact"


def closure(direct: Rows, order: list[int], work: Work) -> Rows:
    """Each vertex's set, with the sets of its members added. Along `order`, those are already complete."""
    closed = list(direct)
    for v in order:
        work.spend(5 * direct[v].bit_count())
        for u in members(direct[v]):
            closed[v] |= closed[u]
    return closed


def overlap(one: Json, other: Json) -> bool:
    return bool(one["start"] < other["stop"] and other["start"] < one["stop"])


# ---- The claims ------------------------------------------------------------------------------------------------------


def check(certificate: Json, max_work: int = MAX_WORK) -> str:
    """Return what the certificate proves, or raise Invalid."""
    work = Work(max_work)
    instance = parse(certificate, work)
    order, cycles = certificate["order"], certificate["cycles"]

    nu_lower = packing_size(cycles, instance.out)
    tau_upper = cost(order, instance, work)
    nu_upper = cycle_bound(certificate["parts"], order, instance, work) if "parts" in certificate else tau_upper
    tau_lower = max(nu_lower, fractional_bound(certificate.get("fractional", ()), instance.out))
    with_triangles = cycles
    if "triangle_cycles" in certificate:  # no one packing need have both the most cycles and the most triangles
        with_triangles = certificate["triangle_cycles"]
        packing_size(with_triangles, instance.out)  # which refuses what is no packing
    nu3_upper = nu_upper
    of_best_rankings = []
    if certificate["version"] >= 2:
        optimum = ranking_bound(certificate.get("ranking", ()), order, instance, work)
        tau_lower = max(tau_lower, optimum.tau)
        if "optima" in certificate:
            of_best_rankings.append(optima_claims(certificate["optima"], optimum, order, instance, work))
        if "places" in certificate:
            of_best_rankings.append(places_claims(certificate["places"], optimum, order, instance, work))
    if certificate["version"] >= 3:
        nu3_upper = min(nu_upper, triangle_bound(certificate.get("triangles", ()), order, instance, work))

    proved = []
    if "nu" in certificate:
        proved.append(interval_claim("nu", certificate["nu"], nu_lower, nu_upper))
    if "nu3" in certificate:
        nu3_lower = sum(len(cycle) == 3 for cycle in with_triangles)
        proved.append(interval_claim("nu3", certificate["nu3"], nu3_lower, nu3_upper) + " (triangles only)")
    if "tau" in certificate:
        proved.append(interval_claim("tau", certificate["tau"], tau_lower, tau_upper) + unit(certificate["instance"]))
    require(proved, "the certificate claims nothing")
    return ", ".join(proved + of_best_rankings)


def interval_claim(name: str, claim: Json, least: int, most: int) -> str:
    """The claim in words. It may be weaker than what is proved, which is `least` to `most`."""
    lower, upper = claim["lower"], claim["upper"]
    if lower > least:
        raise Invalid(f"the claim is {name} >= {lower}, but the proof gives only {name} >= {least}")
    if upper < most:
        raise Invalid(f"the claim is {name} <= {upper}, but the proof gives only {name} <= {most}")
    return f"{name} = {lower}" if lower == upper else f"{lower} <= {name} <= {upper}"


def unit(instance: Json) -> str:
    if "scale" not in instance:
        return ""
    return " by weight" if instance["scale"] == 1 else f" by weight, times 1/{instance['scale']}"


# ======================================================================================================================
# 3. Files
# ======================================================================================================================


def unique_keys(pairs: list[tuple[str, Json]]) -> dict[str, Json]:
    require(len(dict(pairs)) == len(pairs), "a JSON object repeats a key")
    return dict(pairs)


def load(path: str | int) -> Iterator[Json]:
    """The one or more JSON documents of a file. Raises OSError or ValueError where it has none or is not JSON."""
    with open(path, "rb") as file:
        data = file.read(MAX_BYTES + 1)
    require(len(data) <= MAX_BYTES, f"the file is too large: more than {MAX_BYTES} bytes")
    text = data.decode(json.detect_encoding(data)).rstrip()
    decoder = json.JSONDecoder(object_pairs_hook=unique_keys)
    end = 0
    while end == 0 or end < len(text):
        while text[end : end + 1].isspace():
            end += 1
        try:
            document, end = decoder.raw_decode(text, end)
        except RecursionError:
            raise Invalid("the JSON is nested too deeply") from None
        except json.JSONDecodeError:
            raise
        except ValueError:  # it is JSON, but Python reads no integer of thousands of digits
            raise Invalid("each number must be an integer from 0 to 2^63-1") from None
        yield document


def main(path: str, max_work: int = MAX_WORK) -> int:
    try:
        for certificate in load(path):
            print("valid:", check(certificate, max_work))
    except Invalid as reason:
        print("invalid:", reason)
        return 1
    except (OSError, ValueError, MemoryError) as error:
        print(f"{path}: cannot be read as JSON and checked: {error!r}", file=sys.stderr)
        return 2
    return 0


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description="Check tourpack certificates.")
    parser.add_argument("path", metavar="CERTIFICATE")
    parser.add_argument("--max-work", type=int, default=MAX_WORK, metavar="STEPS", help="for each certificate")
    sys.exit(main(**vars(parser.parse_args())))
