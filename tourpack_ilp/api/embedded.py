"""Certificates as a report carries them: inside the page, or in a file beside it that the page names.

This is version 1 of the page's layout. One `<meta name="tourpack-certificates">` says how many there are and, if they
are beside the page, the file's name and SHA-256. Otherwise each is a `<script type="application/json">` of its own.
"""

import hashlib
import json
import os
from collections.abc import Iterator, Sequence
from html import escape
from html.parser import HTMLParser
from pathlib import Path
from typing import Any

from tourpack_ilp import checker
from tourpack_ilp.certificate import load
from tourpack_ilp.errors import InputError

_MARK, _VERSION = "tourpack-certificates", "1"
_HEAD_BYTES = 1024


def mark(lines: Sequence[str], beside: str | None) -> str:
    """The element for the page's head. `lines` are the certificates as JSON, each with its line end."""
    fields = {"name": _MARK, "content": str(len(lines)), "data-version": _VERSION}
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


def certificates_of_page(path: str) -> Iterator[Any]:
    """Raises checker.Invalid where the page is damaged, and InputError where there is nothing to check."""
    data, page = Path(path).read_bytes(), _Page()
    page.feed(data.decode(json.detect_encoding(data), "replace"))
    if page.mark is None:
        advice = "Reports carry them since tourpack 0.3.0: run `tourpack audit --report` again."
        raise InputError(f"this page holds no certificates.\n{advice}", path)
    if page.mark.get("data-version") != _VERSION:
        raise InputError("this report was written by a later tourpack: upgrade to verify it", path)
    if page.mark.get("content") == "0":
        raise InputError("this report holds no certificates, because its run proved nothing", path)
    found = 0
    for certificate in _beside(path, page.mark) if "data-file" in page.mark else map(_parsed, page.blocks):
        found += 1
        yield certificate
    wanted = page.mark.get("content")
    checker.require(str(found) == wanted, f"the page is damaged: it should have {wanted} certificates, not {found}")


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
        self.mark: dict[str, str] | None = None
        self.blocks: list[str] = []
        self._pieces: list[str] | None = None

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        fields = {key: value or "" for key, value in attrs}
        if tag == "meta" and fields.get("name") == _MARK:
            self.mark = fields
        elif tag == "script" and fields.get("class") == "certificate":
            self._pieces = []

    def handle_data(self, data: str) -> None:
        if self._pieces is not None:
            self._pieces.append(data)

    def handle_endtag(self, tag: str) -> None:
        if self._pieces is not None:
            self.blocks.append("".join(self._pieces))
            self._pieces = None
