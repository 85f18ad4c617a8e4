"""PrefLib's files, of today and from before 2022, as their majority graph. Unranked alternatives are not compared."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import chain, islice

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.majority import Tally
from tourpack_ilp.formats.parsed import Parsed, ShortCycle, first_win
from tourpack_ilp.formats.records import ReadOptions, shown
from tourpack_ilp.formats.sizes import check_vertices, whole
from tourpack_ilp.formats.text.names import distinct
from tourpack_ilp.formats.text.numbers import amount
from tourpack_ilp.formats.text.source import Source
from tourpack_ilp.formats.votes import Votes
from tourpack_ilp.words import counted

PAIRWISE = ("tog", "mjg", "wmg", "pwg")
KINDS = ("soc", "soi", "toc", "toi", "cat", "wmd", *PAIRWISE)
_GROUP = re.compile(r"\{[^{}]*\}|[^,{}]+")
_ORDER = re.compile(rf"(?:{_GROUP.pattern})(?:,(?:{_GROUP.pattern}))*")

Lines = Iterator[tuple[int, str]]


@dataclass
class _Header:
    kind: str
    old: bool
    names: dict[int, tuple[int, str]] = field(default_factory=dict)  # by number: line and name
    counts: dict[str, tuple[int, int]] = field(default_factory=dict)  # by what is counted: line and count

    def add_name(self, number: str, name: str, line: int) -> None:
        alternative = whole(number, "the number of an alternative", line)
        if alternative in self.names:
            raise InputError(f"alternative {alternative} is named twice", line=line)
        self.names[alternative] = line, name.strip() or str(alternative)
        check_vertices(len(self.names), line)

    def check(self, source: Source, what: str, found: int, *, fatal: bool = True) -> None:
        line, stated = self.counts.get(what, (0, found))
        if stated != found:
            report = source.fault if fatal else source.note
            report(line, f"the header gives {stated} {what}, but the file has {found}")


def read(source: Source, options: ReadOptions) -> Parsed:
    lines: Lines = ((number, text) for number, raw in enumerate(source.lines(), 1) if (text := raw.strip()))
    first = next(lines, (1, ""))
    header = _Header(source.suffix[1:] if source.suffix[1:] in KINDS else "", old=not first[1].startswith("#"))
    body = _old_header(header, first, lines) if header.old else _header(header, chain([first], lines))
    header.check(source, "alternatives", len(header.names))
    source.stop_at_faults()
    title = " ".join(filter(None, ("pre-2022" * header.old, "PrefLib", header.kind)))
    if header.kind == "wmd":
        return _weighted_arcs(source, header, body, title)
    votes = _orders(source, header, body)
    size = counted(int(votes.total), "comparison" if header.kind in PAIRWISE else "voter")
    return votes.parsed(
        distinct(source, header.names, "alternatives"),
        title,
        size,
        None if header.kind in PAIRWISE else options.unranked,
    )


def _header(header: _Header, lines: Lines) -> Lines:
    body = []
    for line, text in lines:
        if not text.startswith("#"):
            body.append((line, text))
            break
        key, _, value = text[1:].partition(":")
        key = " ".join(key.lower().split())
        if key.startswith("alternative name"):
            header.add_name(key.removeprefix("alternative name"), value, line)
        elif key == "data type":
            header.kind = value.strip().lower()
        elif key in ("number alternatives", "number voters", "number unique orders", "number edges"):
            header.counts[key.removeprefix("number ")] = line, whole(value, "a count", line)
    if header.kind and header.kind not in KINDS:
        raise InputError(f"PrefLib's data type {shown(header.kind)} holds no preferences")
    if not header.names:
        if "alternatives" not in header.counts:
            raise InputError("the PrefLib header has no line '# NUMBER ALTERNATIVES: n'", line=1)
        line, n = header.counts["alternatives"]
        header.names = {v: (line, str(v)) for v in range(1, check_vertices(n, line) + 1)}
    return ((line, text) for line, text in chain(body, lines) if not text.startswith("#"))


def _old_header(header: _Header, first: tuple[int, str], lines: Lines) -> Lines:
    line, text = first
    size, _, arcs = text.partition(",")
    n = check_vertices(whole(size, "the number of alternatives", line), line)
    header.counts["alternatives"] = line, n
    for at, entry in islice(lines, n):
        number, _, name = entry.partition(",")
        if re.fullmatch(r"\d+,\d+", name):
            raise InputError(f"the header gives {n} alternatives, but the file has {len(header.names)}", line=line)
        header.add_name(number, name, at)
    if arcs:
        header.kind, header.counts["edges"] = "wmd", (line, whole(arcs, "the number of arcs", line))
        return lines
    line, text = next(lines, (line, ""))
    if text.count(",") != 2:
        raise InputError(f"expected three counts after the {n} alternatives, and found {shown(text)}", line=line)
    _, votes, orders = (whole(count, "a count", line) for count in text.split(","))
    header.counts |= {"votes": (line, votes), "unique orders": (line, orders)}
    return lines


def _numbering(source: Source, header: _Header, texts: Iterable[str]) -> dict[int, int]:
    """The vertex of each number. Some old files name the alternatives from 1, and then list them from 0."""
    if header.old and 0 not in header.names and any(re.search(r"(?<!\d)0(?!\d)", text) for text in texts):
        source.note(None, "the lines number the alternatives from 0, so 0 is taken as the first one named")
        return {v: v for v in range(len(header.names))}
    return {number: v for v, number in enumerate(header.names)}


def _vertex(index: dict[int, int], text: str, line: int) -> int:
    if (number := whole(text, "an alternative", line)) not in index:
        raise InputError(f"alternative {number} is not among the {len(index)} of the header", line=line)
    return index[number]


def _places(source: Source, order: str, index: dict[int, int], line: int) -> dict[int, int]:
    """The place of each vertex in one order."""
    order = re.sub(r"\s*([,{}])\s*", r"\1", order.strip())
    if order and not _ORDER.fullmatch(order):
        raise InputError(f"expected an order such as 1,{{4,3}},2 and found {shown(order)}", line=line)
    places: dict[int, int] = {}
    for place, group in enumerate(_GROUP.findall(order)):
        for alternative in group.strip("{}").split(",") if group != "{}" else ():
            if (v := _vertex(index, alternative, line)) in places:
                source.fault(line, f"alternative {alternative} is ranked twice")
            places[v] = place
    return places


def _orders(source: Source, header: _Header, body: Lines) -> Votes:
    lines = list(body)
    index = _numbering(source, header, (text.partition(",")[2] for _, text in lines))
    n, votes, orders = len(index), Votes(), 0
    if lines and lines[0][1].endswith(",") and (header.old or len(lines) > 1):  # a last line alone may be cut short
        lines = [(line, text.removesuffix(",") if text.count(",") > header.old else text) for line, text in lines]
    for line, text in lines:
        count, mark, order = text.partition("," if header.old else ":")
        if not mark:
            raise InputError(f"expected a count and an order, and found {shown(text)}", line=line)
        places = _places(source, order, index, line)
        if len(places) != (size := 2 if header.kind in PAIRWISE else n) and header.kind in ("soc", "toc", *PAIRWISE):
            source.fault(line, f"each line of a {header.kind} file ranks {size} alternatives, and this {len(places)}")
        votes.add(places, whole(count, "a number of voters", line), line)
        orders += 1
    header.check(source, "votes" if header.old else "voters", int(votes.total))
    header.check(source, "unique orders", orders, fatal=not {"votes", "voters"} & header.counts.keys())
    source.stop_at_faults()
    if not orders and not {"votes", "voters"} & header.counts.keys():
        raise InputError("the file has a header but no preferences")
    return votes


def _weighted_arcs(source: Source, header: _Header, body: Lines, title: str) -> Parsed:
    arcs = [(line, text.split(",")) for line, text in body]
    index = _numbering(source, header, (",".join(cells[:2]) for _, cells in arcs))
    tally, loops = Tally(), []
    for line, cells in arcs:
        if len(cells) != 3:
            raise InputError(f"expected source,target,weight and found {shown(','.join(cells))}", line=line)
        u, v = (_vertex(index, end, line) for end in cells[:2])
        tally.add(u, v, amount(cells[2], line))
        loops += [ShortCycle(u, u, line)] * (u == v)
    header.check(source, "edges", len(arcs))
    labels = distinct(source, header.names, "alternatives")
    out, how = tally.rows(len(labels)), f"{title}, by majority: {counted(len(arcs), 'weighted arc')}"
    return Parsed(out, labels, how, tally.weights("arc weights"), example=first_win(out, labels), short_cycles=loops)
