"""ABIF: lines such as `27: A>B=C` or `27: A/5, B/2`, with `=A:[its name]`, metadata in braces and `#` comments."""

import re
from contextlib import suppress
from decimal import Decimal
from itertools import accumulate, pairwise
from typing import NamedTuple

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.parsed import Parsed
from tourpack_ilp.formats.records import ReadOptions, shown
from tourpack_ilp.formats.text.names import Names
from tourpack_ilp.formats.text.numbers import amount
from tourpack_ilp.formats.text.source import Source
from tourpack_ilp.formats.votes import Votes, first_places

_NAME = r'\[[^\]]*+\]|"[^"]*+"|[^\s\[\]"#:>=,/{}<][^\[\]"#:>=,/{}<]*+'
_COMMENT = r"\s*+(?:#.*)?"
_BALLOT = re.compile(r"(\d{1,18}(?:\.\d{1,18})?)\s*+[:*]\s*+(.*)")
_ENTRY = re.compile(rf"\s*+({_NAME})\s*+(?:/\s*+(-?\d++(?:\.\d++)?))?\s*+(?:([>=,])|{_COMMENT}$)")
_CANDIDATE = re.compile(rf"(=?)\s*+({_NAME})\s*+:\s*+({_NAME}){_COMMENT}")
_COUNT = re.compile(r'"?(ballotcount|emptyballotcount)"?\s*:\s*"?(\d{1,18})')


class _Entry(NamedTuple):
    name: str
    rating: Decimal | None
    then: str  # the mark before the next entry


def _bare(name: str) -> str:
    return (name[1:-1] if name[0] in '["' else name).strip()


def _entries(text: str, line: int) -> list[_Entry]:
    entries: list[_Entry] = []
    at = 0
    while (entries and entries[-1].then) or (not entries and text[:1] not in ("", "#")):
        if not (match := _ENTRY.match(text, at)) or not _bare(match[1]):
            raise InputError(f"expected a ballot such as A>B=C or A/5,B/2 and found {shown(text)}", line=line)
        entries.append(_Entry(_bare(match[1]), Decimal(match[2]) if match[2] else None, match[3] or ""))
        at = match.end()
    return entries


def is_abif(head: str) -> bool:
    """Whether most lines are ballots, and some of them plainly rank or rate."""
    lines = [text for raw in head.split("\n")[:2000] if (text := raw.strip()) and not text.startswith(("#", "{", "="))]
    ballots = []
    for text in lines:
        if match := _BALLOT.fullmatch(text):
            with suppress(InputError):
                ballots.append(_entries(match[2], 0))
    is_plain = (len(b) > 1 and (any(e.then == ">" for e in b) or None not in [e.rating for e in b]) for b in ballots)
    return 2 * (len(ballots) + sum(bool(_CANDIDATE.fullmatch(text)) for text in lines)) > len(lines) and any(is_plain)


def _places(source: Source, entries: list[_Entry], line: int) -> list[tuple[str, int]]:
    """By > and = where the ballot has only those, and else by the ratings. Then one with no rating is unranked."""
    by_marks = all(entry.then != "," for entry in entries)
    for entry, following in pairwise(entries):
        if entry.then != "," and entry.rating is not None and following.rating is not None:
            found = ">" if entry.rating > following.rating else "=" if entry.rating == following.rating else "<"
            if found != entry.then and not (by_marks and found == "="):
                pair = f"{shown(entry.name)} and {shown(following.name)}"
                source.fault(line, f"the ratings of {pair} go against {entry.then}")
    if by_marks:
        places = accumulate((int(entry.then == ">") for entry in entries), initial=0)
        return [(entry.name, place) for entry, place in zip(entries, places, strict=False)]
    ratings = {entry.rating for entry in entries if entry.rating is not None}
    if not ratings or (any(entry.rating is None for entry in entries) and any(e.then in (">", "=") for e in entries)):
        source.fault(line, "a comma gives no order without a rating for each candidate: write > or =")
    place = {rating: at for at, rating in enumerate(sorted(ratings, reverse=True))}
    return [(entry.name, place[entry.rating]) for entry in entries if entry.rating is not None]


def read(source: Source, options: ReadOptions) -> Parsed:
    names, votes = Names(source, options.case), Votes()
    tokens: dict[str, str] = {}
    stated: dict[str, tuple[int, int]] = {}
    ballots = []
    for line, raw in enumerate(source.lines(), 1):
        if not (text := raw.strip()) or text.startswith("#"):
            continue
        if text.startswith("{"):
            stated |= {what: (line, int(count)) for what, count in _COUNT.findall(text)}
        elif match := _BALLOT.fullmatch(text):
            ballots.append((line, match[1], match[2]))
        elif match := _CANDIDATE.fullmatch(text):
            is_early_form = not match[1] and match[2].startswith("[")  # [its name]:A
            token, name = map(_bare, match.group(3, 2) if is_early_form else match.group(2, 3))
            if token in tokens:
                raise InputError(f"the candidate {shown(token)} is named twice", line=line)
            tokens[token] = f"{name} ({token})" if not name or name in names else name
            names.vertex(tokens[token], line)
        else:
            raise InputError(f"expected a ballot such as `27: A>B=C` and found {shown(text)}", line=line)
    for line, count, text in ballots:
        entries = _entries(text, line)
        vertex = {entry.name: names.vertex(tokens.get(entry.name, entry.name), line) for entry in entries}
        ranked = ((vertex[name], place) for name, place in _places(source, entries, line))
        votes.add(first_places(source, ranked, line), amount(count, line), line)
    line, total = stated.get("ballotcount", (0, 0))
    if line and votes.total not in (total, total - stated.get("emptyballotcount", (0, 0))[1]):
        source.fault(line, f"the header gives {total} ballots, but the file has {votes.total}")
    source.stop_at_faults()
    return votes.election(names.labels, "ABIF", options.unranked)
