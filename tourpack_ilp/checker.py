"""The certificate checker: the only code that a proved answer asks you to trust.

    python checker.py CERTIFICATE

One file, standard library only, integers only, no search. It exits with 0 if every certificate in the file holds,
1 if one does not, and 2 if there is no JSON to check. docs/certificates.md specifies the format.
"""

import heapq
import json
import re
import sys
from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import Any

FORMAT, VERSION = "tourpack-certificate", 1
MAX_BYTES = 256 * 2**20
MAX_VERTICES = 10_000
MAX_WEIGHTED_VERTICES = 3_000  # in a part with weights, whose arcs are all listed
MAX_DEPTH = 100
MAX_INTEGER = 2**63

Arc = tuple[int, int]
# Each arc keeps its first name (u, v) and maps to its present head. Its tail is always u.
Multigraph = dict[Arc, int]

SIX_BITS = {63 + value: f"{value:06b}" for value in range(64)}


class Invalid(Exception):
    """The certificate does not prove its claim."""


def require(condition: object, reason: str) -> None:
    if not condition:
        raise Invalid(reason)


def fields(value: Any, what: str, required: set[str], optional: tuple[str, ...] = ()) -> None:
    """An unknown field is refused, since a reader might take it for something checked."""
    if type(value) is not dict or not required <= value.keys() <= required.union(optional):
        raise Invalid(f"{what} must be an object with {sorted(required)} and no others than {sorted(optional)}")


def integer(value: Any, what: str, least: int = 0) -> int:
    if type(value) is not int or not least <= value < MAX_INTEGER:
        raise Invalid(f"{what} must be an integer from {least} to 2^63-1")
    return value


def listed(value: Any, what: str, length: int | None = None) -> list[Any]:
    if type(value) is not list or length not in (None, len(value)):
        raise Invalid(f"{what} must be a list" + (f" of {length}" if length else ""))
    return value


def vertices(value: Any, what: str, n: int) -> list[int]:
    for v in listed(value, what):
        if type(v) is not int or not 0 <= v < n:
            raise Invalid(f"{what} holds something that is not a vertex")
    if len(set(value)) != len(value):
        raise Invalid(f"{what} repeats a vertex")
    return list(value)


def read_instance(instance: Any) -> tuple[list[int], list[int]]:
    """The out- and in-neighbours of each vertex, as bit sets."""
    fields(instance, "the instance", {"name", "labels", "digraph6"})
    labels, text = listed(instance["labels"], "labels"), instance["digraph6"]
    n = len(labels)
    require(n <= MAX_VERTICES, f"the instance is too large: more than {MAX_VERTICES} vertices")
    require(set(map(type, [instance["name"], text, *labels])) == {str}, "name, labels and digraph6 must be strings")
    require(len(set(labels)) == n, "two vertices have the same label")
    size = "&" + "".join(chr(63 + digit) for digit in ([n] if n <= 62 else [63, n >> 12, n >> 6 & 63, n & 63]))
    require(text.startswith(size) and len(text) == len(size) + (n * n + 5) // 6, "digraph6 does not fit the labels")
    require(re.fullmatch("&[?-~]+", text), "digraph6 has a character outside its alphabet")
    cells = text[len(size) :].translate(SIX_BITS)[: n * n]
    out = [int(cells[u * n : u * n + n][::-1], 2) for u in range(n)]
    into = [int(cells[v::n][::-1], 2) for v in range(n)]
    require(not any(map(int.__and__, out, into)), "the instance has a loop, or arcs in both directions")
    return out, into


def arcs_of(cycle: Any, out: list[int]) -> list[Arc]:
    require(vertices(cycle, "a cycle", len(out)), "a cycle is empty")
    arcs = list(zip(cycle, cycle[1:] + cycle[:1], strict=True))
    for u, v in arcs:
        if not out[u] >> v & 1:
            raise Invalid(f"a cycle uses {u} -> {v}, which is not an arc")
    return arcs


def packing_size(cycles: Any, out: list[int]) -> int:
    used = [arc for cycle in listed(cycles, "cycles") for arc in arcs_of(cycle, out)]
    if len(set(used)) != len(used):
        raise Invalid("two cycles share the arc {} -> {}".format(*Counter(used).most_common(1)[0][0]))
    return len(cycles)


def fractional_bound(packings: Any, out: list[int]) -> int:
    """If no arc carries more than q of c cycles, a feedback arc set needs ⌈c / q⌉ of their arcs."""
    bound = 0
    taken: set[Arc] = set()
    for packing in listed(packings, "fractional"):
        fields(packing, "a fractional packing", {"capacity", "cycles"})
        capacity, count = integer(packing["capacity"], "capacity", 1), 0
        load: Counter[Arc] = Counter()
        for entry in listed(packing["cycles"], "cycles"):
            times, cycle = listed(entry, "a fractional cycle", 2)
            count += integer(times, "a cycle's multiplicity")
            for arc in arcs_of(cycle, out):
                load[arc] += times
        require(max(load.values(), default=0) <= capacity, "a fractional packing overloads an arc")
        require(taken.isdisjoint(load), "two fractional packings share an arc")
        taken.update(load)
        bound += -(-count // capacity)
    return bound


def back_arcs(order: list[int], out: list[int]) -> int:
    count = earlier = 0
    for v in order:
        count += (out[v] & earlier).bit_count()
        earlier |= 1 << v
    return count


def distances(steps: dict[int, list[tuple[int, int]]], source: int, limit: int) -> dict[int, int]:
    """Dijkstra: the lightest walk of one step or more from `source` to each vertex that it reaches under `limit`."""
    best: dict[int, int] = {}
    queue = [(0, source)]
    while queue:
        so_far, u = heapq.heappop(queue)
        if so_far <= best.get(u, 0):
            for v, weight in steps[u]:
                if so_far + weight < best.get(v, limit):
                    best[v] = so_far + weight
                    heapq.heappush(queue, (so_far + weight, v))
    return best


def checked_weights(proof: Any, arcs: Multigraph, place: dict[int, int]) -> tuple[Counter[Arc], int]:
    """The proof's weights and its `lightest`, once no cycle has turned out lighter than that."""
    lightest = integer(proof["lightest"], "lightest", 1)
    weights: Counter[Arc] = Counter()
    for entry in listed(proof["weights"], "weights"):
        u, v, weight = (integer(number, "each number in weights") for number in listed(entry, "a weight", 3))
        require((u, v) in arcs and (u, v) not in weights, "a weight is repeated, or on an arc that is not there")
        weights[u, v] = weight
    arriving = defaultdict(list)
    for arc, head in arcs.items():
        arriving[arc[0] if place[arc[0]] > place[head] else head].append((arc[0], (head, weights.get(arc, 0))))
    steps = defaultdict(list)
    for v in place:  # add the vertices in turn: a cycle passes through the last of its vertices to be added
        for tail, step in arriving[v]:
            steps[tail].append(step)
        require(v not in distances(steps, v, lightest), f"a cycle through {v} weighs less than {lightest}")
    return weights, lightest


def tree_bound(proof: Any, arcs: Multigraph, place: dict[int, int], depth: int = 0) -> int:
    """The bound on ν that a weights leaf, or a split with all that is below it, proves for `arcs`."""
    require(depth <= MAX_DEPTH, f"the proof is nested too deeply: more than {MAX_DEPTH} splits")
    require(type(proof) is dict and proof.get("rule") in ("weights", "split"), "a proof has no rule that fits there")
    is_leaf = proof["rule"] == "weights"
    fields(proof, "a proof", {"rule", "lightest", "weights"} | (set() if is_leaf else {"arc", "without", "then"}))
    weights, lightest = checked_weights(proof, arcs, place)
    total = weights.total()
    if is_leaf:
        return total // lightest
    u, name = (integer(number, "each end of an arc") for number in listed(proof["arc"], "the arc of a split", 2))
    e = (u, name)
    require(e in arcs and arcs[e] != u, "a split is on a loop, or on an arc that is not there")
    v, rest = arcs[e], {arc: head for arc, head in arcs.items() if arc != e}
    without = proof["without"]
    cases = [(total - weights[e]) // lightest if without is None else tree_bound(without, rest, place, depth + 1)]
    entries = [listed(entry, "a child of a split", 2) for entry in listed(proof["then"], "then")]
    children = {(v, integer(y, "the name of a child")): child for y, child in entries}
    successors = [arc for arc, head in rest.items() if arc[0] == v != head]
    require(len(children) == len(entries) and children.keys() <= set(successors), "a split has a stray child")
    backwards = defaultdict(list)
    for arc, head in rest.items():
        backwards[head].append((arc[0], weights.get(arc, 0)))
    home = distances(backwards, u, total + 1) | {u: 0}
    for f in successors:
        if f in children:
            joined = {arc: head for arc, head in rest.items() if arc != f} | {e: rest[f]}
            cases.append(tree_bound(children[f], joined, place, depth + 1))
        elif rest[f] in home:  # the cycle through e and f takes its weight, and the others share what is left
            cases.append(1 + (total - weights[e] - weights[f] - home[rest[f]]) // lightest)
    return max(cases)


def part_bound(proof: Any, part: list[int], out: list[int], into: list[int]) -> int:
    """A bound on the cycles that stay within `part`."""
    if proof == {"rule": "degrees"}:  # a cycle enters and leaves three vertices or more
        inside = sum(1 << v for v in part)
        return sum(min((out[v] & inside).bit_count(), (into[v] & inside).bit_count()) for v in part) // 3
    require(len(part) <= MAX_WEIGHTED_VERTICES, "a part with weights is too large")
    arcs = {(u, v): v for u in part for v in part if out[u] >> v & 1}
    return tree_bound(proof, arcs, {v: i for i, v in enumerate(part)})


def check(certificate: Any) -> str:
    """Return what the certificate proves, or raise Invalid."""
    require(type(certificate) is dict and certificate.get("format") == FORMAT, f"the format is not {FORMAT}")
    require(integer(certificate.get("version"), "version") == VERSION, f"this checker reads version {VERSION} only")
    required = {"format", "version", "instance", "cycles", "order"}
    fields(certificate, "a certificate", required, ("nu", "tau", "parts", "fractional"))
    out, into = read_instance(certificate["instance"])
    order = vertices(certificate["order"], "the order", len(out))
    require(len(order) == len(out), "the order leaves out a vertex")
    nu_lower = packing_size(certificate["cycles"], out)
    tau_lower = max(nu_lower, fractional_bound(certificate.get("fractional", []), out))
    nu_upper = tau_upper = back_arcs(order, out)
    stop = 0
    for entry in listed(certificate.get("parts", []), "parts"):
        # A cycle stays within one part, or uses a back arc that is within none.
        fields(entry, "a part", {"start", "stop", "proof"})
        start = integer(entry["start"], "a part's start", stop)
        stop = integer(entry["stop"], "a part's stop", start + 1)
        require(stop <= len(order), "a part runs past the end of the order")
        nu_upper += part_bound(entry["proof"], order[start:stop], out, into) - back_arcs(order[start:stop], out)
    proved = []
    for name, least, most in (("nu", nu_lower, nu_upper), ("tau", tau_lower, tau_upper)):
        if name in certificate:
            fields(certificate[name], name, {"lower", "upper"})
            lower, upper = integer(certificate[name]["lower"], "lower"), integer(certificate[name]["upper"], "upper")
            require(lower <= least, f"the claim is {name} >= {lower}, but the proof gives only {name} >= {least}")
            require(upper >= most, f"the claim is {name} <= {upper}, but the proof gives only {name} <= {most}")
            proved.append(f"{name} = {lower}" if lower == upper else f"{lower} <= {name} <= {upper}")
    require(proved, "the certificate claims nothing")
    return ", ".join(proved)


def unique_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    require(len(dict(pairs)) == len(pairs), "a JSON object repeats a key")
    return dict(pairs)


def load(path: str) -> Iterator[Any]:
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


def main(path: str) -> int:
    try:
        for certificate in load(path):
            print("valid:", check(certificate))
    except Invalid as reason:
        print("invalid:", reason)
        return 1
    except (OSError, ValueError, MemoryError) as error:
        print(f"{path}: cannot be read as JSON and checked: {error!r}", file=sys.stderr)
        return 2
    return 0


if __name__ == "__main__":
    if len(sys.argv) != 2:
        print("usage: python checker.py CERTIFICATE", file=sys.stderr)
        sys.exit(2)
    sys.exit(main(sys.argv[1]))
