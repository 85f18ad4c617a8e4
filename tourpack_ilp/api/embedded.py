"""Certificates as a report carries them: inside the page, or in a file beside it that the page names.

One `<meta name="tourpack-certificates">` says how many there are and, if they are beside the page, the file's name and
SHA-256. Otherwise each is a `<script type="application/json">` of its own. From version 2 of this layout, the table of
results is read too: each element of the class `row` has a `<span>` for each cell, and the first has the headings.
"""

import hashlib
import json
import os
import re
from collections.abc import Iterator, Sequence
from html import escape
from html.parser import HTMLParser
from pathlib import Path
from typing import Any

from tourpack_ilp import checker
from tourpack_ilp.api.results_table import ShownTable
from tourpack_ilp.certificate import load
from tourpack_ilp.errors import InputError

_MARK = "tourpack-certificates"
_VERSIONS = ("1", "2")
_CERTIFICATE = re.compile(r'"format"\s*:\s*"tourpack-certificate"')
_ONE_AT_A_TIME = "Verify each report, and each file of certificates, by itself."
_HEAD_BYTES = 1024


def mark(lines: Sequence[str], beside: str | None) -> str:
    """The element for the page's head. `lines` are the certificates as JSON, each with its line end."""
    fields = {"name": _MARK, "content": str(len(lines)), "data-version": _VERSIONS[-1]}
    if beside is not None:
        fields |= {"data-file": beside, "data-sha256": hashlib.sha256("".join(lines).encode()).hexdigest()}
    return "<meta " + " ".join(f'{key}="{escape(value)}"' for key, value in fields.items()) + ">"


def block(line: str) -> str:
    """In JSON a `<` can stand only within a string. Spelled as an escape there, no label can end the element."""
    return '<script type="application/json" class="certificate">' + line.strip().replace("<", r"\u003c") + "</script>\n"


def is_page(path: str) -> bool:
    """Whether the file begins as HTML does, and as JSON cannot."""
    try:
        with open(path, "rb") as file:
            head = file.read(_HEAD_BYTES)
    except OSError:
        return False
    return head.decode(json.detect_encoding(head), "replace").lstrip().startswith("<")


class Report:
    """A report that was read. Raises InputError where it has nothing to check, or more than one report's share.

    `table` is None for version 1 of the layout, whose figures are not compared.
    """

    def __init__(self, path: str) -> None:
        data, page = Path(path).read_bytes(), _Page()
        text = data.decode(json.detect_encoding(data), "replace").replace("\0", "")  # a joined page may be UTF-16
        page.feed(text)
        if not page.marks:
            advice = "Reports carry them since tourpack 0.3.0: run `tourpack audit --report` again."
            raise InputError(f"this page holds no certificates.\n{advice}", path)
        if len(page.marks) > 1:
            raise InputError(f"this file is {len(page.marks)} reports joined together.\n{_ONE_AT_A_TIME}", path)
        self._path, self._mark, self._blocks = path, page.marks[0], page.blocks
        if self._mark.get("data-version") not in _VERSIONS:
            raise InputError("this report was written by a later tourpack: upgrade to verify it", path)
        self._in_the_text = len(_CERTIFICATE.findall(text))
        if self._mark.get("content") == "0" and not self._in_the_text:
            raise InputError("this report holds no certificates, because its run proved nothing", path)
        self.table = page.table() if page.has_version_2 or self._mark["data-version"] != "1" else None

    def certificates(self) -> Iterator[Any]:
        """Raises checker.Invalid where the page is damaged."""
        is_beside, found = "data-file" in self._mark, 0
        for certificate in _beside(self._path, self._mark) if is_beside else map(_parsed, self._blocks):
            found += 1
            yield certificate
        wanted = self._mark.get("content")
        checker.require(str(found) == wanted, f"the page is damaged: it should have {wanted} certificates, not {found}")
        if (self._blocks or self._in_the_text) if is_beside else self._in_the_text > found:
            raise InputError(
                f"this file has certificates that are no part of its report.\n{_ONE_AT_A_TIME}", self._path
            )


def _parsed(text: str) -> Any:
    try:
        return json.loads(text, object_pairs_hook=checker.unique_keys)
    except (ValueError, RecursionError):
        raise checker.Invalid("the page is damaged: one of its certificates is not JSON") from None


def _beside(page: str, mark: dict[str, str]) -> Iterator[Any]:
    name = os.path.basename(mark["data-file"])  # whatever the page says, nothing outside its folder is opened
    path = Path(page).parent / name
    try:
        with open(path, "rb") as file:
            digest = hashlib.file_digest(file, "sha256").hexdigest()
    except (OSError, ValueError):
        cause = f"its certificates are in a second file, {name}, which cannot be read."
        raise InputError(f"{cause}\nPut that file in the same folder as the report.", page) from None
    checker.require(digest == mark.get("data-sha256"), f"{name} is not the file that was written with this page")
    return load(path.absolute())


class _Page(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.marks: list[dict[str, str]] = []
        self.blocks: list[str] = []
        self.has_version_2 = False
        self._pieces: list[str] | None = None
        self._rows: list[tuple[int, list[str]]] = []  # each with the number of its instance, or 0 for the headings
        self._number = 0
        self._row_tag = ""
        self._spans = 0  # how many are open within the row

    def table(self) -> ShownTable:
        """A browser may have saved the page with its rows sorted."""
        rows = [[" ".join(cell.split()) for cell in cells] for _, cells in sorted(self._rows, key=lambda row: row[0])]
        return ShownTable(rows[0] if rows else [], rows[1:])

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        fields = {key: value or "" for key, value in attrs}
        if tag == "meta" and fields.get("name") == _MARK:
            self.marks.append(fields)
        elif tag == "script" and fields.get("class") == "certificate":
            self._pieces = []
        elif fields.get("id") == "results":
            self.has_version_2 = True
        elif number := re.fullmatch(r"instance-([0-9]{1,9})", fields.get("id", "")):
            self._number = int(number[1])
        elif "row" in fields.get("class", "").split():
            self._rows.append((self._number, []))
            self._row_tag, self._spans = tag, 0
        elif self._row_tag and tag == "span":
            self._rows[-1][1].extend([""] * (self._spans == 0))
            self._spans += 1

    def handle_data(self, data: str) -> None:
        if self._pieces is not None:
            self._pieces.append(data)
        elif self._row_tag and self._spans > 0:
            self._rows[-1][1][-1] += data

    def handle_endtag(self, tag: str) -> None:
        if self._pieces is not None:
            self.blocks.append("".join(self._pieces))
            self._pieces = None
        elif tag == self._row_tag:
            self._row_tag = ""
        elif tag == "span" and self._spans > 0:
            self._spans -= 1
