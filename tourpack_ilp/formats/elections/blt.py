"""BLT: `candidates seats`, withdrawn candidates as negative numbers, ballots `weight 1 3=4 0`, `0`, names, a title."""

import re
from collections.abc import Iterator
from fractions import Fraction

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.arcs import vertex_from_one
from tourpack_ilp.formats.parsed import Parsed
from tourpack_ilp.formats.questions import Offer, question
from tourpack_ilp.formats.records import ReadOptions, shown
from tourpack_ilp.formats.sizes import check_vertices, is_whole, whole
from tourpack_ilp.formats.text.names import distinct
from tourpack_ilp.formats.text.source import Source
from tourpack_ilp.formats.votes import Votes, first_places

_WORD = re.compile(r'"(?:[^"]|"")*+"|#.*|/\*.*?\*/|\([^)]*+\)|\[[^\]]*+\]|[^\s#]++')
_WEIGHT = re.compile(r"\d{1,18}(\.\d{1,18}|/[1-9]\d{0,17})?")
_START = r"\A(?:\s*+#.*+)*+\s*+[1-9]\d*+[ \t]++\d++[ \t]*+(?:#.*+)?\n"
_BALLOT = r"(?:\([^)\n]*+\)[ \t]*+)?\d[-\d./= \t]*[ \t]0(?![ \t]*[-\d=])"
_BALLOTS = rf"(?:\s*+(?:-\d[-\d \t]*+|\[[^\]\n]*+\]|{_BALLOT})?[ \t]*+(?:#.*+)?\n)++"
_MARK = re.compile(rf'{_START}(?:{_BALLOTS}\s*+0\s++[^\s\d]|[-\d\s./=()]*?\s0\s++")')
_MARK_OF_LONG = re.compile(rf"{_START}{_BALLOTS}.*\Z")

Rows = Iterator[tuple[int, list[str]]]
Ballot = tuple[int, list[str]]  # the line, and the weight and then the choices, perhaps after an id in brackets


def is_blt(head: str) -> bool:
    """The names may lie beyond the head. Then some line must be too long for an arc and its weight."""
    may_be_cut = len(head) > 2**13 and re.search(r"\d[ \t]+\d+[ \t]+\d+[ \t]+0\s", head)
    return bool(_MARK.match(head) or (may_be_cut and _MARK_OF_LONG.match(head)))


def _rows(source: Source) -> Rows:
    for line, text in enumerate(source.lines(), 1):
        words = [word for word in _WORD.findall(text) if not word.startswith(("#", "/*"))]
        if words:
            yield line, words


def _ballots(rows: Rows, withdrawn: list[tuple[int, str]]) -> tuple[list[Ballot], list[tuple[int, list[str]]]]:
    """The ballots, and the rows after the 0 that ends them. Ballots end with 0, or else all end with their line."""
    ballots: list[Ballot] = []
    open_ended: list[int] = []
    for line, words in rows:
        ballot: list[str] = []
        for at, word in enumerate(words):
            if word.startswith(("[tie", "[droop", "[undeclared")) or (word[0] == "(" and ballot):  # Droop's rules
                continue
            if not ballot and not ballots and re.fullmatch(r"-\d+|\[withdrawn[\d\s]*\]", word):
                withdrawn += [(line, number) for number in re.findall(r"\d+", word)]
            elif word != "0" or (not ballot and words[at + 1 : at + 2] and words[at + 1][0].isdigit()):
                ballot.append(word)
            elif ballot:
                ballots.append((line, ballot))
                ballot = []
            elif 0 < len(open_ended) < len(ballots):
                raise InputError("this ballot does not end with 0, as the others do", line=open_ended[0])
            else:
                return ballots, [row for row in [(line, words[at + 1 :]), *rows] if row[1]]
        if ballot:
            ballots.append((line, ballot))
            open_ended.append(line)
    raise InputError("no line `0` ends the ballots: the file may be cut short")


def _names(rows: list[tuple[int, list[str]]], n: int) -> list[tuple[int, str]]:
    """One a line, where a party may follow, or else all in a row."""
    are_quoted = all(word.startswith('"') for _, words in rows for word in words)
    if len(rows) >= n and not (are_quoted and sum(len(words) for _, words in rows) == n + 1):
        names = [(line, words[0] if words[0].startswith('"') else " ".join(words)) for line, words in rows]
    else:
        names = [(line, word) for line, words in rows for word in words]
        if len(names) < n or (len(names) > n + 1 and len(rows) > 2) or any(word.count('"') % 2 for _, word in names):
            raise InputError(f"the header gives {n} candidates, but the file names {len(rows)}")
    return [(line, re.sub(r'^"(.*)"$', r"\1", name).replace('""', '"').strip()) for line, name in names[:n]]


def _with_weights(ballots: list[Ballot], n: int, options: ReadOptions) -> list[Ballot]:
    """An id in brackets stands before the weight, or in Droop's dialect in its place."""
    with_id = [(line, words[1:]) for line, words in ballots if words[0].startswith("(")]
    ranked = [re.findall(r"[^\s=-]+", " ".join(words)) for _, words in with_id]
    may_lack = all(
        len({*words}) == len(words) and all(is_whole(x) and 0 < int(x) <= n for x in words) for words in ranked
    )
    if with_id and may_lack and not options.weight:
        offers = Offer("If it is the first choice", "--weight none"), Offer("If it is the weight", "--weight 1")
        raise question("the number after the id of a ballot has two readings", *offers, line=with_id[0][0])
    in_place = ["1"] * (options.weight == "none")
    return [(line, (in_place + words[1:] or ["1"]) if words[0].startswith("(") else words) for line, words in ballots]


def read(source: Source, options: ReadOptions) -> Parsed:
    rows = _rows(source)
    start, words = next(rows, (1, []))
    if len(words) < 2:
        raise InputError("expected the BLT line `candidates seats`", line=start)
    n = check_vertices(whole(words[0], "the number of candidates", start), start)
    whole(words[1], "the number of seats", start)
    marked: list[tuple[int, str]] = []
    ballots, rest = _ballots((row for part in ([(start, words[2:])], rows) for row in part), marked)
    labels = distinct(source, {v: (line, name or str(v)) for v, (line, name) in enumerate(_names(rest, n), 1)})
    withdrawn = {vertex_from_one(word, n, line): line for line, word in marked}
    for v, line in withdrawn.items():
        source.note(line, f"{shown(labels[v])} has withdrawn: left out")
    index = {v: at for at, v in enumerate(v for v in range(n) if v not in withdrawn)}
    votes = Votes()
    for line, (weight, *choices) in _with_weights(ballots, n, options):
        if not _WEIGHT.fullmatch(weight):
            raise InputError(f"expected the weight of a ballot, and found {shown(weight)}", line=line)
        groups = re.sub(" ?= ?", "=", " ".join(choices)).split()
        ranked = [
            (vertex_from_one(word, n, line), place)
            for place, group in enumerate(groups)
            if group != "-"  # a rank that was skipped
            for word in group.split("=")
        ]
        places = first_places(source, ((index[v], place) for v, place in ranked if v in index), line)
        votes.add(places, int(weight) if weight.isdigit() else Fraction(weight), line)
    return votes.election([labels[v] for v in index], "BLT", options.unranked)
