"""The certificate checker: the only code that a proved answer asks you to trust.

    python checker.py CERTIFICATE [--max-work STEPS]

One file, standard library only, integers only, no search. It exits with 0 if every certificate in the file holds,
1 if one does not, and 2 if there is no JSON to check. docs/certificates.md specifies the format.
"""

import argparse
import heapq
import json
import re
import sys
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import chain, pairwise, product
from typing import Any

FORMAT, VERSION = "tourpack-certificate", 2
MAX_BYTES, MAX_VERTICES, MAX_DEPTH, MAX_INTEGER = 256 * 2**20, 10_000, 100, 2**63
MAX_WEIGHTED_VERTICES = 3_000  # in a part with weights, whose arcs are all listed
MAX_WORK = 10**9  # in steps along an arc; to list an arc or a pair takes about 20
SIX_BITS = {63 + value: f"{value:06b}" for value in range(64)}

Arc = tuple[int, int]
Multigraph = dict[Arc, int]  # each arc keeps its first name (u, v) and maps to its present head; its tail is always u
Pairs = set[Arc]  # (u, v) puts u before v
Case = tuple[int, set[int]]  # a vertex, and others that it must come before
Excess = Callable[[int, int], int]  # what u before v costs above the cheaper order of the two


class Invalid(Exception):
    """The certificate does not prove its claim."""


def require(condition: object, reason: str) -> None:
    if not condition:
        raise Invalid(reason)


@dataclass
class Work:
    """The steps left, for all that can take longer than reading the certificate."""

    left: int
    nodes: int = 0  # still to come in the present split tree

    def spend(self, steps: int, ahead: int = 0) -> None:
        self.left -= steps
        require(self.left >= ahead, "it takes more work to check than the limit allows, which --max-work raises")


def fields(value: Any, what: str, required: set[str], optional: tuple[str, ...] = ()) -> None:
    """An unknown field is refused, since a reader might take it for something checked."""
    if type(value) is not dict or not required <= value.keys() <= required.union(optional):
        raise Invalid(f"{what} must be an object with {sorted(required)} and no others than {sorted(optional)}")


def integer(value: Any, what: str, least: int = 0) -> int:
    if type(value) is not int or not least <= value < MAX_INTEGER:
        raise Invalid(f"{what} must be an integer from {least} to 2^63-1")
    return value


def listed(value: Any, what: str, length: int = 0) -> list[Any]:
    if type(value) is not list or (length and len(value) != length):
        raise Invalid(f"{what} must be a list" + (f" of {length}" if length else ""))
    return value


def vertices(value: Any, what: str, n: int) -> list[int]:
    for v in (found := listed(value, what)):
        if type(v) is not int or not 0 <= v < n:
            raise Invalid(f"{what} holds something that is not a vertex")
    if len(set(found)) != len(found):
        raise Invalid(f"{what} repeats a vertex")
    return found


def weight_table(entries: Any) -> Counter[Arc]:
    weights: Counter[Arc] = Counter()
    for entry in listed(entries, "weights"):
        u, v, weight = (integer(number, "each number in weights") for number in listed(entry, "a weight", 3))
        require(max(u, v) < MAX_VERTICES, "a weight is not between vertices")  # huge keys could be made to collide
        require((u, v) not in weights, "a weight is repeated")
        weights[u, v] = weight
    return weights


def read_instance(instance: Any, weighted: bool) -> tuple[list[int], list[int], Counter[Arc]]:
    """The out- and in-neighbours of each vertex, as bit sets, and the weights. It has arcs or weights, never both."""
    fields(instance, "the instance", {"name", "labels"} | ({"weights", "scale"} if weighted else {"digraph6"}))
    labels, text = listed(instance["labels"], "labels"), instance.get("digraph6", "")
    require((n := len(labels)) <= MAX_VERTICES, f"the instance is too large: more than {MAX_VERTICES} vertices")
    require(set(map(type, [instance["name"], text, *labels])) == {str}, "name, labels and digraph6 must be strings")
    require(len(set(labels)) == n, "two vertices have the same label")
    if weighted:
        weights, _ = weight_table(instance["weights"]), integer(instance["scale"], "the scale", 1)
        require(all(u != v and max(u, v) < n for u, v in weights), "a weight is on a loop, or not between vertices")
        return [0] * n, [0] * n, weights
    size = f"&{63 + n:c}" if n <= 62 else f"&~{63 + (n >> 12):c}{63 + (n >> 6 & 63):c}{63 + (n & 63):c}"
    require(text.startswith(size) and len(text) == len(size) + (n * n + 5) // 6, "digraph6 does not fit the labels")
    require(re.fullmatch("&[?-~]+", text), "digraph6 has a character outside its alphabet")
    cells = text[len(size) :].translate(SIX_BITS)[: n * n][::-1]  # so that vertex 0 is the lowest bit
    out = [int(cells[u * n : u * n + n], 2) for u in reversed(range(n))]
    into = [int(cells[v::n], 2) for v in reversed(range(n))]
    require(not any(map(int.__and__, out, into)), "the instance has a loop, or arcs in both directions")
    return out, into, Counter()


def packing_size(cycles: Any, out: list[int]) -> int:
    unused = list(out)
    for cycle in listed(cycles, "cycles"):
        require(vertices(cycle, "a cycle", len(out)), "a cycle is empty")
        u = cycle[-1]
        for v in cycle:
            if not unused[u] >> v & 1:
                is_arc = out[u] >> v & 1
                raise Invalid(f"two cycles share the arc {u} -> {v}" if is_arc else f"{u} -> {v} is not an arc")
            unused[u], u = unused[u] ^ 1 << v, v
    return len(cycles)


def fractional_bound(packings: Any, out: list[int]) -> int:
    """If no arc carries more than q of c cycles, a feedback arc set needs ⌈c / q⌉ of their arcs."""
    bound, taken = 0, set[Arc]()
    for packing in listed(packings, "fractional"):
        fields(packing, "a fractional packing", {"capacity", "cycles"})
        capacity, count, load = integer(packing["capacity"], "capacity", 1), 0, Counter[Arc]()
        for times, cycle in (listed(entry, "a fractional cycle", 2) for entry in listed(packing["cycles"], "cycles")):
            count += integer(times, "a cycle's multiplicity")
            require(vertices(cycle, "a cycle", len(out)), "a cycle is empty")
            for arc in pairwise(cycle + cycle[:1]):
                load[arc] += times
        require(all(out[u] >> v & 1 for u, v in load), "a fractional cycle uses what is not an arc")
        require(max(load.values(), default=0) <= capacity, "a fractional packing overloads an arc")
        require(taken.isdisjoint(load), "two fractional packings share an arc")
        taken.update(load)
        bound += -(-count // capacity)
    return bound


def back_arcs(order: list[int], out: list[int]) -> int:
    count = earlier = 0
    for v in order:
        count, earlier = count + (out[v] & earlier).bit_count(), earlier | 1 << v
    return count


def distances(steps: dict[int, list[tuple[int, int]]], source: int, limit: int, work: Work) -> dict[int, int]:
    """Dijkstra: the lightest walk of one step or more from `source` to each vertex that it reaches under `limit`."""
    best: dict[int, int] = {}
    queue = [(0, source)]
    while queue:
        so_far, u = heapq.heappop(queue)
        if so_far <= best.get(u, 0):
            waiting = len(queue)
            for v, weight in steps[u]:
                if so_far + weight < best.get(v, limit):
                    best[v] = so_far + weight
                    heapq.heappush(queue, (so_far + weight, v))
            work.spend(len(steps[u]) + 25 * (1 + len(queue) - waiting))
    return best


def checked_weights(proof: Any, arcs: Multigraph, place: dict[int, int], work: Work) -> tuple[Counter[Arc], int]:
    """The proof's weights and its `lightest`, once no cycle has turned out lighter than that."""
    lightest, weights, before = integer(proof["lightest"], "lightest", 1), weight_table(proof["weights"]), work.left
    require(weights.keys() <= arcs.keys(), "a weight is on an arc that is not there")
    work.nodes -= 1
    work.spend(20 * len(arcs), 20 * len(arcs) * work.nodes)
    arriving, steps = defaultdict(list), defaultdict(list)
    for arc, head in arcs.items():
        arriving[arc[0] if place[arc[0]] > place[head] else head].append((arc[0], (head, weights.get(arc, 0))))
    for v in place:  # add the vertices in turn: a cycle passes through the last of its vertices to be added
        for tail, step in arriving[v]:
            steps[tail].append(step)
        require(v not in distances(steps, v, lightest, work), f"a cycle through {v} weighs less than {lightest}")
    work.spend(0, (before - work.left) * work.nodes)  # take the other nodes to cost as much, so as to refuse at once
    return weights, lightest


def tree_bound(proof: Any, arcs: Multigraph, place: dict[int, int], work: Work, depth: int = 0) -> int:
    """The bound on ν that a weights leaf, or a split with all that is below it, proves for `arcs`."""
    require(depth <= MAX_DEPTH, f"the proof is nested too deeply: more than {MAX_DEPTH} splits")
    require(type(proof) is dict and proof.get("rule") in ("weights", "split"), "a proof has no rule that fits there")
    is_leaf = proof["rule"] == "weights"
    fields(proof, "a proof", {"rule", "lightest", "weights"} | (set() if is_leaf else {"arc", "without", "then"}))
    weights, lightest = checked_weights(proof, arcs, place, work)
    total = weights.total()
    if is_leaf:
        return total // lightest
    u, name = (integer(number, "each end of an arc") for number in listed(proof["arc"], "the arc of a split", 2))
    require((e := (u, name)) in arcs and arcs[e] != u, "a split is on a loop, or on an arc that is not there")
    v, rest = arcs[e], {arc: head for arc, head in arcs.items() if arc != e}
    without, unused = proof["without"], (total - weights[e]) // lightest
    cases = [unused if without is None else tree_bound(without, rest, place, work, depth + 1)]
    entries = [listed(entry, "a child of a split", 2) for entry in listed(proof["then"], "then")]
    children = {(v, integer(y, "the name of a child")): child for y, child in entries}
    successors = [arc for arc, head in rest.items() if arc[0] == v != head]
    require(len(children) == len(entries) and children.keys() <= set(successors), "a split has a stray child")
    backwards = defaultdict(list)
    for arc, head in rest.items():
        backwards[head].append((arc[0], weights.get(arc, 0)))
    home = distances(backwards, u, total + 1, work) | {u: 0}
    for f in successors:
        if f in children:
            joined = {arc: head for arc, head in rest.items() if arc != f} | {e: rest[f]}
            cases.append(tree_bound(children[f], joined, place, work, depth + 1))
        elif rest[f] in home:  # the cycle through e and f takes its weight, and the others share what is left
            cases.append(1 + (total - weights[e] - weights[f] - home[rest[f]]) // lightest)
    return max(cases)


def count_nodes(proof: Any, depth: int = 0) -> int:
    match proof:
        case {"without": without, "then": list(then)} if depth <= MAX_DEPTH:
            children = [without, *(entry[-1] for entry in then if type(entry) is list and entry)]
            return 1 + sum(count_nodes(child, depth + 1) for child in children)
    return int(proof is not None)


def part_bound(proof: Any, part: list[int], out: list[int], into: list[int], work: Work) -> int:
    """A bound on the cycles that stay within `part`."""
    if proof == {"rule": "degrees"}:  # a cycle enters and leaves three vertices or more
        inside = sum(1 << v for v in part)
        return sum(min((out[v] & inside).bit_count(), (into[v] & inside).bit_count()) for v in part) // 3
    require(len(part) <= MAX_WEIGHTED_VERTICES, "a part with weights is too large")
    work.spend(len(part) ** 2)
    arcs, work.nodes = {(u, v): v for u in part for v in part if out[u] >> v & 1}, count_nodes(proof)
    return tree_bound(proof, arcs, {v: i for i, v in enumerate(part)}, work)


def leaf_bound(proof: Any, part: set[int], fixed: Pairs, cases: list[Case], excess: Excess) -> int:
    """At most L−1 of the L steps of a closed sequence go forwards. So charge y for each that does; refund y·(L−1)."""
    fields(proof, "a leaf", {"scale", "sequences"})
    scale, total, charge = integer(proof["scale"], "scale", 1), 0, defaultdict[Arc, int](int)
    for entry in listed(proof["sequences"], "sequences"):
        require(type(entry) is list and len(entry) > 2 and {*map(type, entry)} == {int}, "a sequence is malformed")
        total -= (y := integer(entry[0], "a multiplier")) * (len(entry) - 2)
        for u, v in pairwise([entry[-1], *entry[1:]]):
            require(u != v and u in part, "a sequence stands still, or leaves its part")
            charge[u, v] += y

    def term(u: int, v: int) -> int:
        return scale * excess(u, v) + charge.get((u, v), 0)

    def least(u: int, v: int) -> int:
        return term(u, v) if (u, v) in fixed else term(v, u) if (v, u) in fixed else min(term(u, v), term(v, u))

    total += sum(least(*pair) for pair in {(u, v) if u < v else (v, u) for u, v in chain(charge, fixed)})
    possible = [(u, others) for u, others in cases if not any((v, u) in fixed for v in others)]
    totals = [total + sum(term(u, v) - least(u, v) for v in others) for u, others in possible]
    return -(-min(totals) // scale) if totals else MAX_INTEGER


def branch_bound(proof: Any, part: set[int], cases: list[Case], excess: Excess, work: Work) -> int:
    """The least excess within `part` that a tree proves for the rankings that meet one of the `cases`."""
    bound, waiting = MAX_INTEGER, [(proof, Pairs(), 0)]
    while waiting:
        node, fixed, depth = waiting.pop()
        require(depth <= MAX_DEPTH, f"the proof is nested too deeply: more than {MAX_DEPTH} branches")
        if type(node) is not dict or "pair" not in node:
            work.spend(20 * sum(len(others) + 1 for _, others in cases))
            bound = min(bound, leaf_bound(node, part, fixed, cases, excess))
            continue
        fields(node, "a branch", {"pair", "before", "after"})
        a, b = vertices(listed(node["pair"], "a pair", 2), "a pair", MAX_VERTICES)
        require({a, b} <= part and not {(a, b), (b, a)} & fixed, "a branch is not on a free pair of its part")
        for u, v, child in ((a, b, node["before"]), (b, a, node["after"])):
            earlier, later = [x for x in part if (x, u) in fixed], [x for x in part if (v, x) in fixed]
            work.spend(5 * len(part) + 20 * (len(fixed) + len(earlier) * len(later)))
            waiting.append((child, fixed.union(product([*earlier, u], [v, *later])), depth + 1))
    return bound


def stretches(entries: Any, order: list[int], *optional: str) -> Iterator[tuple[Any, list[int]]]:
    """Each entry with its vertices. No two share one."""
    stop = 0
    for entry in listed(entries, "parts"):
        fields(entry, "a part", {"start", "stop", "proof"}, optional)
        start = integer(entry["start"], "a part's start", stop)
        stop = integer(entry["stop"], "a part's stop", start + 1)
        require(stop <= len(order), "a part runs past the end of the order")
        yield entry, order[start:stop]


def ranking_bound(certificate: Any, into: list[int], weights: Counter[Arc], work: Work) -> tuple[int, list[int]]:
    """A bound on τ, and for each vertex some that are ahead of it wherever a ranking costs no more. Bit n is anyone."""
    excess = lru_cache(2**16)(lambda u, v: (into[u] >> v & 1) + max(0, weights[v, u] - weights[u, v]))
    bound, ahead, n = sum(min(w, weights[v, u]) for (u, v), w in weights.items() if u < v), list(into), len(into)
    for u, v in weights:
        ahead[v] |= (weights[u, v] > weights[v, u]) << u
    for entry, stretch in stretches(certificate.get("ranking", []), certificate["order"], "refuted"):
        part, inside = set(stretch), sum(1 << v for v in stretch)
        bound += (least := branch_bound(entry["proof"], part, [(stretch[0], set())], excess, work))
        for v in part:
            ahead[v] &= ~inside  # only a pair within no part is sure to take its cheaper order
        for refuted in listed(entry.get("refuted", []), "refuted"):
            fields(refuted, "a refutation", {"cases", "proof"})
            cases = []
            for u, *others in (vertices(case, "a case", n) or [n] for case in listed(refuted["cases"], "cases")):
                require(len(others) < 2 and {u, *others} <= part, "a case must be one vertex or two of its part")
                cases.append((u, set(others) or part))
                ahead[u] |= 1 << (others or [n])[0]
            require(branch_bound(refuted["proof"], part, cases, excess, work) > least, "a refutation falls short")
    return bound, ahead


def cost(order: Any, out: list[int], weights: Counter[Arc], work: Work) -> int:
    require(len(vertices(order, "the order", len(out))) == len(out), "the order leaves out a vertex")
    if not weights:
        return back_arcs(order, out)
    place = {v: i for i, v in enumerate(order)}
    work.spend(2 * len(weights))
    return sum(weight for (u, v), weight in weights.items() if place[u] > place[v])


def optima_claims(optima: Any, best: list[list[int]], ahead: list[int]) -> str:
    """The claims on who comes first, and on whether one ranking alone is best. Each of `best` is."""
    winners, losers = (vertices(optima[name], name, len(ahead)) for name in ("winners", "losers"))
    require(set(winners) <= {v for order in best for v in order[:1]}, "a winner heads no best ranking")
    require(all(ahead[v] for v in losers), "a loser is not refuted")
    require((unique := optima["unique"]) is None or type(unique) is bool, "unique must be true, false or null")
    require(not unique or all(ahead[v] >> u & 1 for u, v in pairwise(best[0])), "two neighbours might change places")
    require(unique is not False or any(order != best[0] for order in best), "no second best ranking is given")
    how_many = {True: ", one ranking is best", False: ", several rankings are best", None: ""}[unique]
    return f"{len(winners)} can come first and {len(losers)} cannot{how_many}"


def check(certificate: Any, max_work: int = MAX_WORK) -> str:
    """Return what the certificate proves, or raise Invalid."""
    require(type(certificate) is dict and certificate.get("format") == FORMAT, f"the format is not {FORMAT}")
    version, work = integer(certificate.get("version"), "version"), Work(max_work)
    require(1 <= version <= VERSION, f"this checker reads versions 1 to {VERSION} only")
    optional = ("nu", "tau", "parts", "fractional", *(("ranking", "optima") if version > 1 else ()))
    fields(certificate, "a certificate", {"format", "version", "instance", "cycles", "order"}, optional)
    instance, order = certificate["instance"], certificate["order"]
    weighted = version > 1 and type(instance) is dict and "weights" in instance and "nu" not in certificate
    out, into, weights = read_instance(instance, weighted)
    nu_upper = tau_upper = cost(order, out, weights, work)
    nu_lower = packing_size(certificate["cycles"], out)
    ranked, ahead = ranking_bound(certificate, into, weights, work) if version > 1 else (0, [])
    tau_lower = max(nu_lower, ranked, fractional_bound(certificate.get("fractional", []), out))
    for entry, part in stretches(certificate.get("parts", []), order):
        # A cycle stays within one part, or uses a back arc that is within none.
        nu_upper += part_bound(entry["proof"], part, out, into, work) - back_arcs(part, out)
    proved, unit = [], f" by weight, times 1/{instance['scale']}".removesuffix(", times 1/1") if weighted else ""
    for name, least, most in (("nu", nu_lower, nu_upper), ("tau", tau_lower, tau_upper)):
        if name in certificate:
            fields(certificate[name], name, {"lower", "upper"})
            lower, upper = integer(certificate[name]["lower"], "lower"), integer(certificate[name]["upper"], "upper")
            if lower > least or upper < most:
                sign, claimed, given = (">=", lower, least) if lower > least else ("<=", upper, most)
                raise Invalid(f"the claim is {name} {sign} {claimed}, but the proof gives only {name} {sign} {given}")
            proved.append((f"{name} = {lower}" if lower == upper else f"{lower} <= {name} <= {upper}") + unit)
    require(proved, "the certificate claims nothing")
    if "optima" in certificate:
        fields(optima := certificate["optima"], "optima", {"orders", "winners", "losers", "unique"})
        best = [order, *listed(optima["orders"], "orders")]
        require(all(cost(one, out, weights, work) == ranked for one in best), "a ranking is not proved to be best")
        proved.append(optima_claims(optima, best, ahead))
    return ", ".join(proved)


def unique_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    require(len(dict(pairs)) == len(pairs), "a JSON object repeats a key")
    return dict(pairs)


def load(path: str | int) -> Iterator[Any]:
    """The one or more JSON documents of a file. Raises OSError or ValueError where it has none or is not JSON."""
    with open(path, "rb") as file:
        data = file.read(MAX_BYTES + 1)
    require(len(data) <= MAX_BYTES, f"the file is too large: more than {MAX_BYTES} bytes")
    text = data.decode(json.detect_encoding(data)).rstrip()
    decoder, blank, end = json.JSONDecoder(object_pairs_hook=unique_keys), re.compile(r"\s*"), 0
    while end == 0 or end < len(text):
        try:
            document, end = decoder.raw_decode(text, blank.match(text, end).end())  # type: ignore[union-attr]
        except RecursionError:
            raise Invalid("the JSON is nested too deeply") from None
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
