"""One input file: its compression, encoding and line ends, and the faults found in it."""

import codecs
import gzip
import io
import os
import re
import sys
import zlib
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import cached_property, partial
from itertools import chain
from pathlib import PurePath
from typing import IO, Any, Self

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.records import NotAnInstanceError
from tourpack_ilp.formats.sizes import MAX_LINE, check_bytes
from tourpack_ilp.formats.text.findings import Findings

_HEAD = 2**16
_BLOCK = 2**13  # characters that are split into lines at once
_LINE = re.compile(".++\n?|\n")
_BOMS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Bytes that are not UTF-8 are decoded one by one, so that a name is the same in both halves of a mixed file.
_STRAY = re.compile("[\udc80-\udcff]")
_WINDOWS_1252 = {0xDC00 + b: bytes([b]).decode("cp1252", "ignore") or chr(b) for b in range(128, 256)}


def _encoding(head: bytes) -> str:
    for mark, encoding in _BOMS:
        if head.startswith(mark):
            return encoding
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 8 and min(even, odd) < max(even, odd) / 8:
        return "utf-16-be" if even > odd else "utf-16-le"
    return _declared_code_page(head) or "utf-8-sig"


def _declared_code_page(head: bytes) -> str | None:
    """What an XML file says that it is in. One that is UTF-8 all the same is read as that."""
    declared = re.match(rb"<\?xml[^>]*encoding=.((?i:iso|windows|cp|latin|koi|shift|euc|gb|big)[\w-]*)", head)
    text = codecs.getincrementaldecoder("utf-8")("replace").decode(head) if declared else ""
    with suppress(LookupError):
        return codecs.lookup(declared[1].decode()).name if declared and "\ufffd" in text else None
    return None


def _read_head(stream: Any) -> bytes:
    """Enough to tell the format by. A digraph6 line tells it at once, so a slow pipe of them is not kept waiting."""
    head = b""
    while len(head) < _HEAD and not re.match(rb"&[?-~]+\r?\n", head) and (more := stream.read1(_HEAD)):
        head += more
    return head


def _unpacked_size(file: IO[bytes]) -> int:
    """What the end of a gzip file says, if that is possible: deflate shrinks nothing by more than 1032 times."""
    at, packed = file.tell(), os.fstat(file.fileno()).st_size
    file.seek(max(packed - 4, 0))
    stated = int.from_bytes(file.read(4), "little")
    file.seek(at)
    return stated if stated <= 1032 * packed else 0


class _Rejoined(io.RawIOBase):
    """A stream with its head put back."""

    def __init__(self, head: bytes, rest: Any) -> None:
        self._head, self._rest = head, rest

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        data = self._head or self._rest.read1(len(buffer))
        data, self._head = data[: len(buffer)], data[len(buffer) :]
        buffer[: len(data)] = data
        return len(data)


class Source(Findings):
    """An open input. `stream` reads it once, at any size; `lines`, `text` and `file` as often as needed.

    Where `given` is an open binary file, `path` is only its name, and it is left open.
    """

    def __init__(self, path: str, encoding: str | None, stack: ExitStack, given: Any = None) -> None:
        super().__init__("stdin" if path == "-" else path)
        self.suffix = PurePath(path.lower().removesuffix(".gz")).suffix
        self._stack = stack
        raw: Any = given
        if given is None and path == "-" and sys.stdin is None:
            raise InputError("standard input is closed")
        if given is None:
            raw = sys.stdin.buffer if path == "-" else stack.enter_context(open(path, "rb"))  # noqa: SIM115
        self._on_disk = raw if given is None and path != "-" and os.path.isfile(path) else None
        self.magic = _read_head(raw)
        self._stated_size = 0
        if self.magic.startswith(b"\x1f\x8b"):
            self._stated_size = _unpacked_size(raw) if self._on_disk else 0
            raw = gzip.GzipFile(fileobj=io.BufferedReader(_Rejoined(self.magic, raw)))
            self.magic, self._on_disk = _read_head(raw), None
        self._once = io.BufferedReader(_Rejoined(self.magic, raw), _HEAD)
        self._encoding = encoding or _encoding(self.magic)
        self._errors = "surrogateescape" if self._encoding == "utf-8-sig" and not encoding else "strict"
        self._has_strays = False
        self.kept: dict[object, Any] = {}  # what was slow to parse, for the next reading of this input

    def again(self) -> Self:
        self.file()
        return super().again()

    @cached_property
    def head(self) -> str:
        """The start of the text. The last line may be cut short."""
        text = codecs.getincrementaldecoder(self._encoding)(self._errors).decode(self.magic)
        if "\0" in text:
            raise NotAnInstanceError("not a text file")
        return self._mended(re.sub(r"\r\n?", "\n", text.removeprefix("\ufeff")), 1)

    def _mended(self, text: str, line: int) -> str:
        if text.isascii() or not (stray := _STRAY.search(text)):
            return text
        if not self._has_strays:
            self._has_strays = True
            at = line + text.count("\n", 0, stray.start())
            self.note(at, "not UTF-8, so read as Windows-1252: use --encoding if the names look wrong")
        return text.translate(_WINDOWS_1252)

    @cached_property
    def _whole(self) -> IO[bytes]:
        if self._on_disk:
            check_bytes(os.fstat(self._on_disk.fileno()).st_size)
            return self._on_disk  # type: ignore[no-any-return]
        import tempfile

        check_bytes(self._stated_size, ", unless the gzip file is cut short")
        spool = self._stack.enter_context(tempfile.TemporaryFile())  # noqa: SIM115
        while block := self._once.read(2**20):
            check_bytes(spool.tell() + len(block))
            spool.write(block)
        return spool

    def file(self) -> IO[bytes]:
        self._whole.seek(0)
        return self._whole

    def _checked(self, lines: Iterable[str], start: int = 1) -> Iterator[str]:
        for number, line in enumerate(lines, start):
            if len(line) >= MAX_LINE:
                raise InputError(f"a line is longer than the limit of {MAX_LINE >> 20} MiB", line=number)
            yield line if line.isascii() else self._mended(line.removeprefix("\ufeff"), number)

    def stream(self) -> Iterator[str]:
        text = io.TextIOWrapper(self._once, self._encoding, self._errors)
        yield from self._checked(iter(partial(text.readline, MAX_LINE), ""))

    def lines(self) -> Iterator[str]:
        """The lines from the start. Asking again ends the use of the earlier iterator."""
        return chain.from_iterable(self._blocks(self.file()))

    def _blocks(self, file: IO[bytes]) -> Iterator[Iterable[str]]:
        text = io.TextIOWrapper(io.BufferedReader(_Rejoined(b"", file), _HEAD), self._encoding, self._errors)
        start = 1
        while block := text.read(_BLOCK) + text.readline(MAX_LINE):
            lines = _LINE.findall(block)
            yield lines if block.isascii() and len(block) < MAX_LINE else self._checked(lines, start)
            start += len(lines)

    def text(self) -> str:
        text = self.file().read().decode(self._encoding, self._errors).removeprefix("\ufeff")
        return self._mended(re.sub(r"\r\n?", "\n", text), 1)


@contextmanager
def opened(path: str, encoding: str | None, stream: Any = None) -> Iterator[Source]:
    """Open a file, or `-`. Whatever goes wrong comes out as an InputError with its name and all faults found."""
    name = "stdin" if path == "-" else path
    source = None
    try:
        with ExitStack() as stack:
            yield (source := Source(path, encoding, stack, stream))
    except InputError as error:
        cause = "\n".join((error.cause, *(source.report() if source else ())))
        raise type(error)(cause, name, error.line) from None
    except (EOFError, zlib.error, gzip.BadGzipFile) as error:
        raise InputError(f"the gzip data is damaged or cut short ({error})", name) from None
    except UnicodeError as error:
        raise InputError(f"the text is damaged, cut short or in another encoding ({error})", name) from None
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror or error}", name) from None
