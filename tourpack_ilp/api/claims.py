"""What a valid certificate claims, in sentences that name the vertices by their labels.

The checker's one line has no room for who can come first, or for each vertex's places. Nothing here checks anything.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from tourpack_ilp.results import Json
from tourpack_ilp.words import counted


def in_words(certificate: Json, labels: Sequence[str]) -> tuple[str, ...]:
    """A sentence for each claim, with these labels. Call this only once the checker has accepted the certificate."""
    sentences = [*_bounds(certificate), *_short_cycles(certificate["instance"])]
    if "optima" in certificate:
        sentences += _optima(certificate["optima"], labels)
    if "places" in certificate:
        sentences += _places(certificate["places"], certificate["order"], labels)
    return tuple(sentences)


def _bounds(certificate: Json) -> Iterator[str]:
    if "nu" in certificate:
        yield f"The largest number of cycles that share no arc is {_amount(certificate['nu'])}."
    if "nu3" in certificate:
        yield f"The largest number of triangles that share no arc is {_amount(certificate['nu3'])}."
    if "tau" in certificate:
        scale = certificate["instance"].get("scale")
        least = "smallest number of arcs" if scale is None else "least total weight of arcs"
        yield f"The {least} whose removal leaves no cycle is {_amount(certificate['tau'], scale or 1)}."


def _amount(claim: Json, scale: int = 1) -> str:
    lower, upper = _exactly(claim["lower"], scale), _exactly(claim["upper"], scale)
    return lower if lower == upper else f"at least {lower} and at most {upper}"


def _exactly(whole: int, scale: int) -> str:
    """A decimal where a short one is exact, and otherwise a fraction.

    >>> _exactly(30, 10), _exactly(5, 4), _exactly(2, 6)
    ('3', '1.25', '1/3')
    """
    value = Fraction(whole, scale)
    decimal = str(float(value))
    return decimal if value.denominator > 1 and Fraction(decimal) == value else str(value)


def _short_cycles(instance: Json) -> Iterator[str]:
    arcs = {(u, v) for u, v in instance.get("arcs", ())}
    loops, pairs = sum(u == v for u, v in arcs), sum(u < v and (v, u) in arcs for u, v in arcs)
    if loops or pairs:
        kinds = f"{counted(loops, 'loop')} and {counted(pairs, 'pair')} with an arc each way"
        yield f"The graph has {kinds}. Each of these is a cycle, but no triangle."


def _optima(optima: Json, labels: Sequence[str]) -> Iterator[str]:
    winners, losers = optima["winners"], optima["losers"]
    if winners:
        yield f"First in some best ranking: {', '.join(labels[v] for v in winners)}."
    if winners and len(winners) + len(losers) == len(labels):
        yield "No other vertex is first in any best ranking."
    elif losers:
        yield f"First in no best ranking: {', '.join(labels[v] for v in losers)}."
    if optima["unique"] is not None:
        yield "There is only one best ranking." if optima["unique"] else "There is more than one best ranking."


def _places(places: Json, order: list[int], labels: Sequence[str]) -> Iterator[str]:
    is_open = set(places["open"])
    for v in sorted(order, key=places["ranges"].__getitem__):
        best, worst = places["ranges"][v]
        if best == worst:
            yield f"{labels[v]} has place {best} in every best ranking."
        else:
            ends = "The true range may be narrower" if v in is_open else "Both ends occur"
            yield f"{labels[v]} has a place from {best} to {worst} in every best ranking. {ends}."
