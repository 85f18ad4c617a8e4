"""The options and messages of every command that reads instances."""

import functools
import inspect
from collections.abc import Callable, Iterable, Iterator
from typing import Annotated, Any

import typer
from typer.core import TyperCommand

from tourpack_ilp.cli.output import Status, say, warn
from tourpack_ilp.errors import InputError
from tourpack_ilp.formats import Instance, ReadOptions, Skipped, read_inputs
from tourpack_ilp.formats.kinds import FORMATS

_HEADING = "Reading options"
_OPTIONS = {
    "ties": ("error|drop|order", "Level and unplayed pairs: stop, leave out, or give to the side listed first."),
    "digraph": ("", "Take the arcs as they are, with loops, 2-cycles and missing pairs."),
    "format": ("FORMAT", f"Read as this format: {', '.join(FORMATS)}. Default: found from the file."),
    "header": ("yes|no|LINE", "Whether the first row of a table is a header, or on which line the header stands."),
    "skip": ("LINES|none", "Leave out these lines of a table, such as 1-3,17, and no others."),
    "where": ("COLUMN=VALUE", "Read only these rows of a table. May be repeated."),
    "winner": ("COLUMN", "The column of winners, by its name or its number from 1. In a matrix: rows or columns."),
    "loser": ("COLUMN", "The column of losers."),
    "sides": ("COLUMN,COLUMN", "The columns of the two sides, or of the names in a list."),
    "split": ("COLUMN[=MARK]", "The column whose cells hold several names, as A vs B or A > B > C."),
    "scores": (
        "COLUMN[,COLUMN]",
        "Their two scores, or one column of cells such as 4-1. Add 'then COLUMNS' for a shoot-out.",
    ),
    "result": (
        "COLUMN[=FIRST,SECOND[,DRAW]]",
        "The column that says who won, and if need be its words for each outcome.",
    ),
    "better": ("high|low", "Whether the higher or the lower number wins, in scores, ranks or times."),
    "lists": ("rows|columns|COLUMNS", "Whether each voter or task has a row or a column, or is named in COLUMNS."),
    "weight": ("COLUMN|none", "The column or edge attribute with the number of games or voters of an entry."),
    "count": ("arcs|games|wins[/2]", "A row is an arc, a game, or two numbers of wins. /2 if each game has two rows."),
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


class Command(TyperCommand):
    """Lists the reading options under a heading of their own, which typer does only in its boxed style."""

    def format_options(self, ctx: Any, formatter: Any) -> None:
        sections: dict[str, list[tuple[str, str]]] = {"Arguments": [], "Options": [], _HEADING: []}
        for parameter in self.get_params(ctx):
            if record := parameter.get_help_record(ctx):
                usual = "Arguments" if parameter.param_type_name == "argument" else "Options"
                sections[_HEADING if str(parameter.name).startswith("read_") else usual].append(record)
        for heading, records in sections.items():
            if records:
                with formatter.section(heading):
                    formatter.write_dl(records)


def _parameter(name: str) -> inspect.Parameter:
    metavar, text = _OPTIONS[name]
    option = typer.Option(f"--{name.replace('_', '-')}", metavar=metavar or None, help=text)
    kind: Any = {"where": list[str] | None, "digraph": bool}.get(name, str | None)
    default = None if name == "where" else getattr(ReadOptions, name)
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


def introduce(instance: Instance, tell: Callable[[str], None] = say) -> None:
    """Say how a file was read, and show one of its rows as it was understood."""
    tell(f"{instance.source}: {instance.how}")
    show_example(instance)


def show_example(instance: Instance | None) -> None:
    if instance and instance.example:
        warn(f"{instance.source}: for example, {instance.example}")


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
                introduce(item, tell)
            last = item.source
            for note in item.notes:
                warn(note)
            yield item
