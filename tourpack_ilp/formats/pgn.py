"""Chess games in PGN. The tags White, Black and Result decide, and the moves are only searched for their last word."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.grid.fields import grid_of_records, named_in
from tourpack_ilp.formats.parsed import Parsed
from tourpack_ilp.formats.records import ReadOptions, shown
from tourpack_ilp.formats.tabular import read_named
from tourpack_ilp.formats.text.source import Source

_TOKEN = re.compile(
    r'\s*+(?:\[\s*+(?P<tag>[\w+#=:-]++)\s*+"(?P<value>'
    r'(?:[^"\\\n]++|\\.)*+'  # as the standard has it
    r'|[^"\n]*+(?:"(?![ \t]*\])[^"\n]*+){0,20}+)"[ \t]*\]'  # or with quotes and backslashes that are not escaped
    r"|\{[^}]*+(?P<closed>\})?|;.*|^%.*|(?P<moves>[^{;\[\n]++)|(?P<other>\[))",
    re.MULTILINE,
)
_ENDING = re.compile(r"(?<![^\s)#+.])(1-0|0-1|1/2-1/2|½-½|\*)\s*$")
_DRAW, _UNPLAYED = "1/2-1/2", ""
_RESULTS = {
    **dict.fromkeys(("1-0", "+--", "+/-", "1-0f", "1f-0f"), "1-0"),
    **dict.fromkeys(("0-1", "--+", "-/+", "0-1f", "0f-1f"), "0-1"),
    **dict.fromkeys(("1/2-1/2", "½-½", "1/2", "0.5-0.5", "=-="), _DRAW),
    **dict.fromkeys(("*", "", "?", "0-0", "---", "-/-", "0f-0f"), _UNPLAYED),
}
_ONCE = ("Event", "White", "Black", "Result")


@dataclass
class _Game:
    line: int
    tags: dict[str, str] = field(default_factory=dict)
    has_moves: bool = False
    depth: int = 0  # of variations, which may end in a result of their own
    ending: str | None = None


def _games(text: str) -> Iterator[_Game]:
    game: _Game | None = None
    line, counted = 1, 0

    def line_of(match: re.Match[str]) -> int:
        nonlocal line, counted
        start = match.end() - len(match[0].lstrip())
        line, counted = line + text.count("\n", counted, start), start
        return line

    for match in _TOKEN.finditer(text):
        if tag := match["tag"]:
            tag = tag.capitalize() if tag.capitalize() in _ONCE else tag
            if not game or game.has_moves or (tag in _ONCE and tag in game.tags):
                yield from [game] if game else ()
                game = _Game(line_of(match))
            game.tags[tag] = re.sub(r'\\(["\\])', r"\1", match["value"]) if "\\" in match["value"] else match["value"]
        elif (moves := match["moves"]) and game:
            game.has_moves = True
            game.depth += moves.count("(") - moves.count(")")
            if game.depth <= 0 and not game.ending and (ending := _ENDING.search(moves.rstrip()[-9:])):
                game.ending = ending[1]
            elif game.ending and re.match(r"1\.\s*\w", moves):
                raise InputError("these moves have no tags, so their players are not known", line=line_of(match))
        elif match["other"] and re.match(r"(?i)\s*(white|black|result)\b", text[match.end() : match.end() + 20]):
            raise InputError('expected a tag such as [White "name"]', line=line_of(match))
        elif match[0].lstrip().startswith("{") and (not match["closed"] or re.search(r'\n\[Result "', match[0])):
            raise InputError("a comment is not closed before the next game or the end", line=line_of(match))
    if not game:
        raise InputError('expected PGN tags such as [White "name"]', line=1)
    yield game


def _result(source: Source, game: _Game) -> str:
    stated = game.tags.get("Result", game.ending)
    if stated is None:
        source.fault(game.line, "this game has no result: the file may be cut short")
        return _UNPLAYED
    result = _RESULTS.get(re.sub("[–:]", "-", "".join(stated.lower().split())))
    if result is None:
        source.fault(game.line, f"the result {shown(stated)} is none of 1-0, 0-1, 1/2-1/2 and *")
    elif game.ending not in (None, "*") and _RESULTS[str(game.ending)] != result:
        source.fault(game.line, f"the tag gives the result {shown(stated)}, but the moves end with {game.ending}")
    return result or _UNPLAYED


def read(source: Source, options: ReadOptions) -> Parsed:
    records, tags = [], dict.fromkeys(["White", "Black", "Result"])
    for game in _games(source.text()):
        game.tags["Result"] = _result(source, game)
        unknown = [side for side in ("White", "Black") if game.tags.get(side, "").strip() in ("", "?")]
        if unknown and game.tags["Result"]:
            source.fault(game.line, f"this game has a result, but does not say who played {unknown[0]}")
        elif unknown:
            source.note(game.line, "a game without its players or a result: left out")
        else:
            records.append((game.line, game.tags))
            tags |= dict.fromkeys(game.tags)
    source.stop_at_faults()
    if not records:
        raise InputError("no game has both its players")
    if not (options.winner or options.loser or options.scores):
        options = replace(options, sides=options.sides or "White,Black", result=options.result or "Result")
    texts = (options.sides, options.result, options.winner, options.loser, options.scores, options.weight)
    grid = grid_of_records(records, named_in(tags, "White,Black,Result", *texts, *options.where), " in PGN")
    return read_named(source, grid, options)._replace(format="pgn")
