"""The gate after all readers. It asks the user wherever something that could change the graph is unaccounted for.

A reader raises a question where it cannot go on, and else hands over its reading with its doubts and its account. The
gate reads the input again under each offer. So it offers only what works, and asks only where the readings differ.
"""

import io
import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import islice

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.parsed import Doubt, Kind, Parsed
from tourpack_ilp.formats.questions import Offer, QuestionError, with_offers
from tourpack_ilp.formats.records import Instance, ReadOptions
from tourpack_ilp.formats.rounding import within_limit
from tourpack_ilp.formats.short_cycles import digraph_of, has_split_pair, refuse_or_note
from tourpack_ilp.formats.text.source import Source, opened
from tourpack_ilp.formats.ties import settle
from tourpack_ilp.graph import Graph
from tourpack_ilp.provenance import Reading
from tourpack_ilp.weights import Weights

Reader = Callable[[Source, ReadOptions], Parsed]

_MOST_OFFERS = 12  # more are not read, and each costs a reading
_MOST_QUESTIONS = 4  # in a row, whose answers one offer may join: the layout, the direction, a count, the unranked


def admit(source: Source, read: Reader, options: ReadOptions, format: str) -> Instance:
    """The instance that `read` finds, or an InputError. `format` is its name, unless the reader gives one."""
    try:
        parsed = _checked(source, read, options)
    except QuestionError as asked:
        raise _refusal(source, read, options, asked) from None
    if options.digraph and parsed.kind is not Kind.LISTS:
        graph = digraph_of(parsed, source.name)
    else:
        graph = Graph(tuple(parsed.out), tuple(parsed.labels), source.name).described(parsed.weights)
    weights = graph.weights
    if weights and options.weighted:
        weights = within_limit(weights, lambda remark: source.note(None, remark))
    may_be_digraph = options.ties == "error" and has_split_pair(parsed)
    graph, how, level = settle(graph, options.ties, digraph=options.digraph, may_be_digraph=may_be_digraph)
    summary = f"read as {parsed.how}, {how}"
    reading = Reading(parsed.format or format, summary, options.ties, level, source.report(), parsed.example)
    return Instance(graph.described(weights, reading), source.name, None, summary, reading.notes)


def admit_object(name: str, read: Reader, options: ReadOptions, format: str) -> Instance:
    """The same for what is in memory. The source only takes the notes and the faults."""
    with opened(name, None, io.BytesIO()) as source:
        return admit(source, read, options, format)


def _checked(source: Source, read: Reader, options: ReadOptions) -> Parsed:
    parsed = read(source, options)
    source.stop_at_faults()
    if options.better == "low" and not parsed.compares_numbers:
        raise InputError(f"there are no scores for --better low to compare in {parsed.how.partition(':')[0]}")
    for doubt in _doubts(parsed, options):
        if not doubt.only_weights:
            if any(_differs(source, read, options, offer, parsed) for offer in doubt.question.offers[1:]):
                raise doubt.question
        elif options.weighted or (options.digraph and parsed.kind is Kind.GAMES):
            raise doubt.question
        elif not (parsed.weights and parsed.weights.refusal):
            weights = parsed.weights or Weights("games won", {})
            parsed = parsed._replace(weights=replace(weights, refusal=str(doubt.question)))
    refuse_or_note(source, parsed, options)
    source.stop_at_faults()
    return parsed


def _doubts(parsed: Parsed, options: ReadOptions) -> Iterator[Doubt]:
    if parsed.account:
        from tourpack_ilp.formats.unaccounted import questions_on

        yield from map(Doubt, questions_on(parsed.account, options))
    yield from parsed.doubts


def _differs(source: Source, read: Reader, options: ReadOptions, offer: Offer, ours: Parsed) -> bool:
    """Whether the offer gives another graph, or may. One under which the file is bad input is no reading of it."""
    if not offer.options:
        return True
    try:
        theirs = read(trial := source.again(), options.plus(offer.options))
        trial.stop_at_faults()
    except InputError as error:
        return isinstance(error, QuestionError)
    return options.weighted or (theirs.labels, list(theirs.out)) != (ours.labels, list(ours.out))


def _refusal(source: Source, read: Reader, options: ReadOptions, asked: QuestionError) -> InputError:
    failures: list[InputError] = []
    found = list(islice(_working(source, read, options, asked, failures, _MOST_QUESTIONS), _MOST_OFFERS))
    if not found and failures:
        return asked.refusal(
            f"{asked.problem}\nNo way to read it was found. One ends at {failures[0]}", line=asked.line
        )
    examples_tell = len({example for _, example in found}) > 1
    offers = [_with_example(offer, example) if examples_tell else offer for offer, example in found]
    return asked.refusal(with_offers(asked.problem, offers), line=asked.line)


def _with_example(offer: Offer, example: str) -> Offer:
    is_condition = offer.meaning.startswith("If ")  # any other already says who wins
    return offer._replace(meaning=f"{offer.meaning} ({example})") if example and is_condition else offer


def _working(
    source: Source, read: Reader, options: ReadOptions, asked: QuestionError, failures: list[InputError], depth: int
) -> Iterator[tuple[Offer, str]]:
    """Each offer that gives a graph, with its example. One that leads to another question is joined to its answers."""
    for offer in dict.fromkeys(asked.offers):
        if not offer.options:
            yield offer, ""
            continue
        try:
            chosen = options.plus(offer.options)
            parsed = _checked(source.again(), read, chosen)
        except QuestionError as further:
            if depth > 1 and chosen != options:
                answers = _working(source, read, chosen, further, failures, depth - 1)
                yield from ((_joined(offer, answer), example) for answer, example in answers if answer.options)
        except InputError as error:
            failures.append(error)
        else:
            n = len(parsed.labels)
            needs_ties = chosen.ties == "error" and sum(map(int.bit_count, parsed.out)) < n * (n - 1) // 2
            yield offer._replace(options=offer.options + " --ties drop" * needs_ties), parsed.example


def _joined(first: Offer, then: Offer) -> Offer:
    rest = re.sub("^If ", "" if first.meaning.startswith("If ") else "if ", then.meaning)
    meaning = f"{first.meaning}, {'then to' + rest[2:] if rest.startswith('To ') else 'and ' + rest}"
    kept = (option for option in re.split(r" (?=--\w)", first.options) if not _is_overruled(option, then.options))
    return Offer(meaning, " ".join([*kept, then.options]))


def _is_overruled(option: str, later: str) -> bool:
    flag = option.split()[0]
    return flag != "--where" and flag in later.split()
