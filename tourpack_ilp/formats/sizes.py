"""The limits on what is read. Each is checked before the memory that it guards is taken."""

from tourpack_ilp.errors import InputError

MAX_VERTICES = 10_000
MAX_BYTES = 256 * 2**20
MAX_LINE = 64 * 2**20


def check_vertices(n: int, line: int | None = None) -> int:
    if n > MAX_VERTICES:
        raise InputError(f"at least {n:,} vertices, and the limit is {MAX_VERTICES:,}", line=line)
    return n


def check_bytes(size: int, doubt: str = "") -> None:
    if size > MAX_BYTES:
        raise InputError(f"larger than the limit of {MAX_BYTES >> 20} MiB for one instance, after decompression{doubt}")


def is_whole(text: str) -> bool:
    return text.isascii() and text.isdigit() and len(text) <= 18


def whole(text: str, what: str, line: int) -> int:
    """A count or a vertex number."""
    if not is_whole(text := text.strip()):
        raise InputError(f"expected {what}, a whole number, and found {text[:40]!r}", line=line)
    return int(text)
