"""Which instance an owner means by a name, which may lack the folder or the ending."""

import difflib
import os
import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.text.escapes import unescape

_MOST_SHOWN = 3


class Names:
    """The first of these that fits decides: the name as we print it, its last parts, and those without the ending.

    Only then is case ignored. `sources` has the file of each instance.
    """

    def __init__(self, sources: Mapping[str, str]) -> None:
        self._names = list(sources)
        self._by_spelling: defaultdict[tuple[bool, bool, str], list[str]] = defaultdict(list)
        alone = Counter(sources.values())
        for name, source in sources.items():
            line = name.removeprefix(source)
            lines = {line, "", *[":1"] * (not line and alone[source] == 1)}  # a file names each of its instances
            for is_bare, path in _spellings(source):
                for spelling in (_usual(path + suffix) for suffix in lines):
                    self._by_spelling[False, is_bare, spelling].append(name)
                    self._by_spelling[True, is_bare, spelling.casefold()].append(name)
        self._exact = {_usual(name): name for name in sources} | {name: name for name in sources}

    def meant_by(self, written: str, folder: str) -> str:
        """The instance's name. `folder` is where the table lies. Raises InputError unless just one instance fits."""
        for text in (written, unescape(written.removeprefix("'"))):  # the second undoes our own table's escapes
            if name := self._exact.get(text) or self._exact.get(_usual(text)):
                return name
            beside = self._fitting(_usual(os.path.abspath(os.path.join(folder, _usual(text)))))
            found = self._fitting(_usual(text)) or beside
            if len(found) == 1:
                return found[0]
            if "/" in _usual(text) and len(beside) == 1:
                return beside[0]
            if found:
                some = ", ".join(found[:_MOST_SHOWN]) + ", …" * (len(found) > _MOST_SHOWN)
                raise InputError(f"{written!r} fits {len(found):,} instances ({some}): write one of those in full")
        raise InputError(f"{written!r} is no instance of this audit{self._nearest(written)}")

    def _fitting(self, text: str) -> list[str]:
        keys = (
            (folded, bare, text.casefold() if folded else text) for folded in (False, True) for bare in (False, True)
        )
        return next((list(dict.fromkeys(self._by_spelling[key])) for key in keys if key in self._by_spelling), [])

    def _nearest(self, written: str) -> str:
        last_parts = {os.path.basename(name): name for name in self._names[:1000]}
        near = difflib.get_close_matches(os.path.basename(_usual(written)), last_parts, 1, 0.8)
        return f" (the nearest is {last_parts[near[0]]})" if near else ""


def _usual(path: str) -> str:
    return os.path.normpath(unicodedata.normalize("NFKC", path).replace("\\", "/")).replace("\\", "/")


def _spellings(source: str) -> Iterator[tuple[bool, str]]:
    """Each tail of the file's whole path, and whether it has lost its ending. So `a.txt.gz` may be `a.txt` or `a`."""
    parts = _usual(os.path.abspath(source)).split("/")
    for start in range(len(parts)):
        tail = "/".join(parts[start:])
        unpacked = re.sub(r"(?i)\.gz$", "", tail)
        yield False, tail
        yield from ((True, bare) for bare in {unpacked, os.path.splitext(unpacked)[0]} - {tail})
