"""A list of ranked lists, each from its best item to its worst. A set in one holds items that are tied."""

from collections.abc import Sequence, Set
from numbers import Integral
from typing import Any

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.objects.networks import is_missing, is_number, nodes_of
from tourpack_ilp.formats.parsed import Parsed
from tourpack_ilp.formats.records import Instance, ReadOptions
from tourpack_ilp.formats.sizes import check_vertices


def _ranked(row: Sequence[Any]) -> list[tuple[Any, int]]:
    """Each item with its place. None and NaN only pad a short list."""
    groups = (sorted(entry, key=repr) if isinstance(entry, set) else [entry] for entry in row)
    return [(item, place) for place, group in enumerate(groups) for item in group if not is_missing(item)]


def are_rankings(rows: Sequence[Sequence[Any]]) -> bool:
    """Whether these are neither pairs, nor triples with a weight, nor a matrix or a table of scores."""
    if max(map(len, rows)) < 3 and not any(isinstance(entry, set) for row in rows for entry in row):
        return False
    pools: list[Set[Any]] = []
    for row in rows:
        items = [item for item, _ in _ranked(row)]
        try:
            pools.append(set(items))
        except TypeError:
            return False
        if len(pools[-1]) < len(items) or any(is_number(x) and not isinstance(x, Integral) for x in items):
            return False
    everyone, widths = set().union(*pools), set(map(len, rows))
    are_alike = len(rows) > 1 and all(pool == everyone for pool in pools)
    if all(map(is_number, everyone)):
        if widths == {len(rows)}:
            return are_alike and any(row[v] for v, row in enumerate(rows))
        if max(widths) == 3:
            return are_alike and not any(isinstance(row, tuple) for row in rows)
        return everyone in pools or 2 * len(everyone) <= sum(map(len, pools))
    if any(map(is_number, everyone)):
        return False
    thirds = {row[2] for row in rows if len(row) == 3 and not isinstance(row[2], set)}
    return (
        widths != {3} or are_alike or not thirds or any(item in thirds for row in rows for item, _ in _ranked(row[:2]))
    )


def items_of(rows: Sequence[Sequence[Any]]) -> list[Any]:
    return nodes_of(item for row in rows for item, _ in _ranked(row))


def read(rows: Sequence[Sequence[Any]], options: ReadOptions) -> Instance:
    """The "line" of a message is the number of the list, from 1."""
    from tourpack_ilp.formats.gate import admit_object

    return admit_object("ranked lists", lambda _, chosen: _parsed(rows, chosen), options, "choices")


def _parsed(rows: Sequence[Sequence[Any]], options: ReadOptions) -> Parsed:
    from tourpack_ilp.formats.votes import Votes

    if options.better or options.lists or options.names_columns or options.format not in (None, "choices"):
        raise InputError("each list is read as items from the best to the worst: pass a table as a pandas DataFrame")
    index, votes = {item: v for v, item in enumerate(items_of(rows))}, Votes()
    check_vertices(len(index))
    for line, ranked in enumerate(map(_ranked, rows), 1):
        places = {index[item]: place for item, place in ranked}
        if len(places) < len(ranked):
            raise InputError("this list has an item twice", line=line)
        votes.add(places, 1, line)
    return votes.election(list(map(str, index)), "lists (the best first)", options.unranked)
