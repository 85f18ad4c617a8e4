"""The options and messages of every command that reads instances."""

import functools
import inspect
from collections.abc import Callable, Iterable, Iterator
from typing import Annotated, Any

import typer

from tourpack_ilp.cli.output import Status, say, warn
from tourpack_ilp.errors import InputError
from tourpack_ilp.formats import Instance, ReadOptions, Skipped, read_inputs
from tourpack_ilp.formats.kinds import FORMATS

_OPTIONS = {
    "ties": ("error|drop|order", "Level and unplayed pairs: stop, leave out, or give to the side listed first."),
    "format": ("FORMAT", f"Read as this format: {', '.join(FORMATS)}. Default: found from the file."),
    "where": ("COLUMN=VALUE", "Read only these rows of a table. May be repeated."),
    "winner": ("COLUMN", "The column of winners. Give a column by its name, or its number from 1."),
    "loser": ("COLUMN", "The column of losers."),
    "sides": ("COLUMN,COLUMN", "The columns of the two sides, or one column of cells such as A vs B."),
    "scores": (
        "COLUMN[,COLUMN]",
        "Their two scores, or one column of cells such as 4-1. Add 'then COLUMNS' for a shoot-out.",
    ),
    "result": ("COLUMN[=FIRST,SECOND]", "The column that says who won, and if need be its words for each side."),
    "weight": ("COLUMN|none", "The column or edge attribute with the number of games that an entry stands for."),
    "out_of": ("N|none", "In half a matrix, what an entry and its missing opposite add up to."),
    "unranked": ("ignore|last", "Candidates that a ballot leaves out: not compared, or below all that it ranks."),
    "sheet": ("NAME", "The sheet of a workbook."),
    "case": (
        "error|keep|merge",
        "Names that differ only in case, Unicode form or a tag such as (8): stop, keep apart, or merge.",
    ),
    "decimal": ("point|comma", "The decimal mark, where the file leaves it open."),
    "encoding": ("NAME", "The encoding, if not Unicode or Windows-1252."),
}


def _parameter(name: str) -> inspect.Parameter:
    metavar, text = _OPTIONS[name]
    option = typer.Option(f"--{name.replace('_', '-')}", metavar=metavar, help=text)
    kind: Any = list[str] | None if name == "where" else str | None
    default = getattr(ReadOptions, name) or None
    return inspect.Parameter(
        f"read_{name}", inspect.Parameter.KEYWORD_ONLY, default=default, annotation=Annotated[kind, option]
    )


def reads_input(command: Callable[..., None]) -> Callable[..., None]:
    """Swap a command's parameter `options: ReadOptions` for the command-line options that fill it."""

    @functools.wraps(command)
    def with_options(**arguments: Any) -> None:
        options = ReadOptions(**{name: arguments.pop(f"read_{name}") for name in _OPTIONS})
        command(**arguments, options=options)

    own = inspect.signature(command, eval_str=True).parameters.values()
    parameters = [p.replace(kind=p.KEYWORD_ONLY) for p in own if p.name != "options"]
    parameters += map(_parameter, _OPTIONS)
    with_options.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    with_options.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return with_options


def instances(
    inputs: Iterable[str], options: ReadOptions, status: Status, *, quiet: bool, tell: Callable[[str], None] = say
) -> Iterator[Instance]:
    """The good instances. Faults go to standard error and, unless `quiet`, how each file was read goes to `tell`."""
    last = None
    for item in read_inputs(inputs, options):
        if isinstance(item, InputError):
            status.error(item)
        elif isinstance(item, Skipped):
            warn(str(item))
        else:
            if not quiet and item.source != last:
                tell(f"{item.source}: {item.how}")
            last = item.source
            for note in item.notes:
                warn(note)
            yield item
