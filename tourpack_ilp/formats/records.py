"""What goes into a reader and what comes out."""

import os
import re
import shlex
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields, replace
from typing import Any, NamedTuple

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.kinds import ALIASES, CONTAINERS, FORMATS, MATRICES
from tourpack_ilp.graph import Graph

PathLike = str | os.PathLike[str]
UNSURE = "\0unsure\0"  # starts a cell of a sheet that holds, in place of its value, why that is not known
RANGES = r"[0-9]{1,9}(-[0-9]{1,9})?(,[0-9]{1,9}(-[0-9]{1,9})?)*"
_CHOICES = {
    "ties": ("error", "drop", "order"),
    "case": ("error", "keep", "merge"),
    "decimal": ("point", "comma"),
    "unranked": ("ignore", "last"),
    "count": ("arcs", "games", "wins", "games/2", "wins/2"),
}
_PATTERNS = {
    "better": (r"(high|low)(,(high|low))*", "high or low, or one of them for each list"),
    "header": (r"yes|no|[0-9]{1,18}", "yes, no or the number of a line"),
    "skip": (rf"none|{RANGES}", "lines such as 1-3,17, or none"),
    "out_of": (r"none|[0-9]{1,18}(\.[0-9]{1,18})?", "a number that is not negative, or none"),
}


def one_of(option: str, value: str, choices: Sequence[str]) -> str:
    if value not in choices:
        raise InputError(f"{option} must be one of {' '.join(choices)}, not {value!r}")
    return value


def format_named(name: str, option: str, choices: Sequence[str]) -> str:
    return one_of(option, ALIASES.get(name.lower(), name.lower()), choices)


def _column_text(columns: object) -> str | None:
    """Python's ways to give columns, a number or a list, as the text of the option."""
    if isinstance(columns, list | tuple):
        return ",".join(map(str, columns))
    return None if columns is None else str(columns)


def _conditions(where: Sequence[str] | Mapping[str, object]) -> tuple[str, ...]:
    if isinstance(where, Mapping):
        return tuple(f"{column}={value}" for column, value in where.items())
    return (where,) if isinstance(where, str) else tuple(where or ())


def keywords_of(options: str) -> dict[str, Any]:
    """Options as they are typed, as the keywords of ReadOptions."""
    keywords: dict[str, Any] = {}
    words = iter(shlex.split(options))
    for flag in words:
        name = flag.removeprefix("--").replace("-", "_")
        value = name == "digraph" or next(words)
        keywords[name] = [*keywords.get(name, ()), value] if name == "where" else value
    return keywords


@dataclass(frozen=True)
class ReadOptions:
    """How to read. Each field takes the same text as the command-line option of its name."""

    ties: str = "error"
    format: str | None = None
    where: Sequence[str] = ()
    winner: str | None = None
    loser: str | None = None
    sides: str | None = None
    scores: str | None = None
    result: str | None = None
    weight: str | None = None
    sheet: str | None = None
    case: str = "error"
    decimal: str | None = None
    encoding: str | None = None
    out_of: str | None = None
    unranked: str | None = None
    weighted: bool = False  # the weights are wanted: a pair may have both directions, or neither
    better: str | None = None
    lists: str | None = None
    header: str | None = None
    digraph: bool = False
    skip: str | None = None
    count: str | None = None
    split: str | None = None

    def __post_init__(self) -> None:
        if (self.weighted or self.digraph) and self.ties == "error":
            object.__setattr__(self, "ties", "drop")
        if isinstance(self.header, bool):
            object.__setattr__(self, "header", "yes" if self.header else "no")
        for option, choices in _CHOICES.items():
            if (value := getattr(self, option)) is not None:
                one_of(f"--{option}", value, choices)
        if self.encoding is not None:
            try:
                "a".encode(self.encoding)
            except (LookupError, ValueError):
                raise InputError(f"--encoding {self.encoding!r} is not known: try cp1251, gbk or the like") from None
        if self.format is not None:
            is_open = self.format.lower() in CONTAINERS
            object.__setattr__(self, "format", None if is_open else format_named(self.format, "--format", FORMATS))
        for option in ("winner", "loser", "sides", "scores", "result", "weight", "lists", "split", *_PATTERNS):
            object.__setattr__(self, option, _column_text(getattr(self, option)))
        for option, (pattern, wanted) in _PATTERNS.items():
            if (value := getattr(self, option)) is not None and not re.fullmatch(pattern, value):
                raise InputError(f"--{option.replace('_', '-')} takes {wanted}, not {value!r}")
        object.__setattr__(self, "where", _conditions(self.where))
        for condition in self.where:
            if "=" not in condition:
                raise InputError(f"--where takes COLUMN=VALUE, not {condition!r}")
        is_matrix = self.format in MATRICES and not self.result  # whose --winner is rows or columns
        marks_draws = bool(self.winner and self.loser and "=,," in (self.result or ""))
        if self.winner and self.loser and (self.sides or self.scores or (self.result and not marks_draws)):
            raise InputError("--winner and --loser settle each game, so --sides, --scores and --result do not apply")
        if sum(map(bool, (self.winner or self.loser, self.scores, self.result))) > 1 + (marks_draws or is_matrix):
            raise InputError("give only one of --winner, --loser, --scores and --result")

    def plus(self, options: str) -> "ReadOptions":
        """With more options, as they would be typed after these.

        >>> ReadOptions(where="year=1").plus('--sides "a b,c" --where round=2').where
        ('year=1', 'round=2')
        """
        changes = keywords_of(options)
        changes["where"] = (*self.where, *changes.get("where", ()))
        return replace(self, **changes)

    def typed(self, *names: str) -> list[str]:
        """These options as they would be typed, or else all that are set. --weighted belongs to the command."""
        found: list[str] = []
        for name in names or (field.name for field in fields(self) if field.name != "weighted"):
            flag, value = f"--{name.replace('_', '-')}", getattr(self, name)
            if value and value != getattr(ReadOptions, name):
                values = value if name == "where" else [value]
                found += [flag] if value is True else [word for text in values for word in (flag, text)]
        return found

    @property
    def names_outcome(self) -> bool:
        return bool(self.winner or self.loser or self.scores or self.result)

    @property
    def names_columns(self) -> bool:
        return self.names_outcome or bool(self.sides)


class Instance(NamedTuple):
    """A graph, where it stands, how it was read, and the faults in the data that did not stop the reading."""

    graph: Graph
    source: str
    line: int | None
    how: str
    notes: tuple[str, ...] = ()

    @property
    def example(self) -> str:
        return self.graph.reading.example if self.graph.reading else ""


@dataclass(frozen=True)
class Skipped:
    """A file in a folder that is plainly not an instance."""

    source: str
    reason: str

    def __str__(self) -> str:
        return f"{self.source}: passed over: {self.reason}"


class NotAnInstanceError(InputError):
    """Bad input where the file was asked for by name, and passed over where it lies in a folder."""


def shown(text: str) -> str:
    """A piece of the input, quoted and cut to fit in a message."""
    text = text.removeprefix(UNSURE)
    return repr(text if len(text) <= 60 else text[:57] + "...")
