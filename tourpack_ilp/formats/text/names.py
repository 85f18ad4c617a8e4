"""Vertex names: what counts as the same name, and what only looks like it."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Mapping
from functools import lru_cache
from itertools import takewhile

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.questions import Offer
from tourpack_ilp.formats.records import shown
from tourpack_ilp.formats.sizes import check_vertices
from tourpack_ilp.formats.text.cells import why_unsure
from tourpack_ilp.formats.text.source import Source

# A rank, seed, rating or venue that is written with the name, and changes from game to game.
_BRACKETED = r"[(\[](?:#?\d{1,4}|Q|WC|LL|PR|SE|[HAN])[)\]]"
_TAG = re.compile(
    rf"^(?:{_BRACKETED}\s*|(?:#|N[or]\.? ?)?\d{{1,3}}[.)]?\s+|@\s*|(?:at|vs\.?)\s+|\*)+|(?:\s*{_BRACKETED}|\s*[*†])+$"
)
_NOBODY = ("bye", "(bye)", "spielfrei", "tbd", "tba")
_CASES = (Offer("If they are one side", "--case merge"), Offer("If they are two", "--case keep"))
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u2060\xad"))


def tidy(name: str) -> str:
    """The name without the differences that nobody can see."""
    if name.isascii():
        return name.strip()
    return unicodedata.normalize("NFC", name.translate(_INVISIBLE).replace("\xa0", " ")).strip()


@lru_cache(maxsize=2**15)
def folded(name: str) -> str:
    return " ".join(tidy(name).casefold().split())


@lru_cache(maxsize=2**15)
def untagged(name: str) -> str:
    """The name without a tag, and with full-width letters and ligatures spelled plainly.

    >>> untagged("(8) Miami (FL)"), untagged("Ａｊａｘ [Q]")
    ('Miami (FL)', 'Ajax')
    """
    name = tidy(name if name.isascii() else unicodedata.normalize("NFKC", name))
    return _TAG.sub("", name) or name if len(name) < 200 else name


def _outline(name: str) -> str:
    """The name without accents, spaces and light punctuation, except between digits as in 4.1."""
    letters = unicodedata.normalize("NFKD", name.casefold())
    return re.sub(r"[\u0300-\u036f]|(?<=[^\W\d])[\s.,'’_-]+|[\s.,'’_-]+$", "", letters)


def _alike(name: str, other: str, line: int | None) -> str:
    difference = "case" if name.casefold() == other.casefold() else "case or spacing"
    if folded(name) != folded(other):
        plain = {folded(unicodedata.normalize("NFKC", text)) for text in (name, other)}
        difference = "Unicode form" if len(plain) == 1 else "a tag, such as a rank"
    return f"{shown(name)} and {shown(other)}{f' (line {line})' if line else ''} differ only in {difference}"


def declared(source: Source, entries: Iterable[tuple[int | None, str]]) -> list[str]:
    """The labels of a file that lists its vertices, from (line, name). Each entry is a vertex of its own."""
    labels: dict[str, None] = {}
    first: dict[str, tuple[str, int | None]] = {}
    for line, name in entries:
        if cause := why_unsure(name):
            raise InputError(cause, line=line)
        if name in labels:
            raise InputError(f"two vertices are named {shown(name)}", line=line)
        labels[name] = None
        check_vertices(len(labels), line)
        other, at = first.setdefault(folded(name), (name, line))
        if other != name:
            source.note(line, f"{_alike(name, other, at)}: kept apart")
    return list(labels)


class Names:
    """Numbers the vertices of a file that only mentions them, in order of first mention.

    Names that differ by a tag are two sides if they meet, which the file's `names` and its `meetings` show.
    """

    def __init__(
        self, source: Source, case: str, names: Iterable[str] = (), meetings: Iterable[tuple[str, str]] = ()
    ) -> None:
        stem = {name: folded(untagged(name)) for name in names}
        self._apart: set[str] = set()
        if len(set(stem.values())) < len(stem):
            self._apart = {stem[a] for a, b in meetings if stem[a] == stem[b] and folded(a) != folded(b)}
        self._stems: dict[str, tuple[int, int]] = {}
        self.labels: list[str] = []
        self._source, self._case = source, case
        self._index: dict[str, int] = {}
        self._first: dict[str, tuple[int, int]] = {}
        self._outlines: dict[str, tuple[str, int]] = {}

    def __contains__(self, name: str) -> bool:
        return folded(name) in self._first

    def vertex(self, name: str, line: int) -> int:
        if (v := self._index.get(name)) is None:
            label = tidy(name)
            v = self._index[label] if label in self._index else self._new(label, line)
            self._index[name] = self._index[label] = v
        return v

    def _new(self, label: str, line: int) -> int:
        v = len(self.labels)
        if cause := why_unsure(label):
            raise InputError(cause, line=line)
        twin, at = self._first.get(folded(label), (v, line))
        if twin == v and (stem := folded(untagged(label))) not in self._apart:
            twin, at = self._stems.setdefault(stem, (v, line))
        self._first.setdefault(folded(label), (twin if self._case == "merge" else v, line))
        if twin != v:
            alike = _alike(label, self.labels[twin], at)
            if self._case == "error":
                self._source.fault(line, alike, *_CASES)
            else:
                self._source.note(line, f"{alike}: {'merged' if self._case == 'merge' else 'kept apart'}")
            if self._case == "merge":
                if folded(label) != folded(self.labels[twin]):
                    self.labels[twin] = untagged(self.labels[twin])
                return twin
        similar, at = self._outlines.setdefault(_outline(label), (label, line))
        if twin == v and similar != label:
            self._source.note(line, f"{shown(label)} is much like {shown(similar)} (line {at}): kept apart")
        if folded(label) in _NOBODY:
            self._source.note(line, f"{shown(label)} is read as a side: remove its rows if it stands for no opponent")
        check_vertices(v + 1, line)
        self.labels.append(label)
        return v


def distinct(source: Source, names: Mapping[int, tuple[int, str]], what: str = "vertices") -> list[str]:
    """The labels of numbered vertices, from the line and the name of each. Namesakes get their numbers."""
    uses = Counter(name for _, name in names.values())
    entries = []
    for number, (line, name) in names.items():
        entries.append((line, name if uses[name] == 1 else f"{name} ({number})"))
        if uses[name] > 1:
            source.note(line, f"several {what} are named {shown(name)}: this one is {shown(entries[-1][1])}")
    return declared(source, entries)


@lru_cache(maxsize=4096)
def key(name: str) -> str:
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKD", name.casefold()))


def common_start(names: Iterable[str]) -> str:
    same = takewhile(lambda letters: len(set(letters)) == 1, zip(*names, strict=False))
    return "".join(letters[0] for letters in same)


def named(keys: list[str], names: Iterable[str]) -> list[int]:
    """The columns with these names, in the order of the names."""
    return [column for name in names if name in keys for column, found in enumerate(keys) if found == name]
