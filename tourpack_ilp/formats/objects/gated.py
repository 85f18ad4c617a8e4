"""An object that goes through the gate as a file does, with the offers spelled for Python."""

import re
from collections.abc import Callable

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.objects.cautions import Wanted
from tourpack_ilp.formats.records import Instance, ReadOptions, keywords_of
from tourpack_ilp.graph import Graph

_OFFER = re.compile(r"(?m)(?<=: )--\w.*$")


def gated(read: Callable[[ReadOptions], Instance], wanted: Wanted, name: str) -> Graph:
    """The graph that `read` finds with no options. `name` stands for the object in a message."""
    try:
        instance = read(ReadOptions(ties="drop", weighted=wanted.weighted, digraph=wanted.digraph))
    except InputError as error:
        cause = _OFFER.sub(lambda offer: _call(name, offer[0], wanted), error.cause)
        if "--" in cause:
            cause += f'\nIn Python, tourpack_ilp.read takes such options as keywords: read({name}, sides=["a", "b"]).'
        raise InputError(cause, error.source, error.line) from None
    for note in instance.notes:
        wanted.warn(note)
    return instance.graph


def _call(name: str, options: str, wanted: Wanted) -> str:
    """
    >>> _call("frame", "--out-of 1 --digraph", Wanted())
    "read(frame, out_of='1', digraph=True, ties='drop')"
    """
    keywords = keywords_of(options)
    modes = [mode for mode in ("weighted", "digraph") if getattr(wanted, mode)]
    keywords.update(dict.fromkeys(modes, True) if modes else {"ties": "drop"})
    return f"read({name}, {', '.join(f'{keyword}={value!r}' for keyword, value in keywords.items())})"
