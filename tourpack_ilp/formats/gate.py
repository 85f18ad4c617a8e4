"""The gate after all readers, and the one place where a doubt is settled.

A doubt is a list of candidates, each given by its options. The gate reads the input under each. If they agree, it lets
the graph through, and if they differ it asks. Where no reading comes first, it asks at once. It offers only what works.
"""

import io
import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from itertools import islice, starmap

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats import comparing
from tourpack_ilp.formats.parsed import Kind, Parsed
from tourpack_ilp.formats.questions import Offer, QuestionError, question, with_offers
from tourpack_ilp.formats.records import Instance, ReadOptions
from tourpack_ilp.formats.rounding import within_limit
from tourpack_ilp.formats.short_cycles import digraph_of, has_split_pair, refuse_or_note
from tourpack_ilp.formats.text.source import Source, opened
from tourpack_ilp.formats.ties import settle
from tourpack_ilp.graph import Graph
from tourpack_ilp.provenance import Reading
from tourpack_ilp.weights import Weights

Reader = Callable[[Source, ReadOptions], Parsed]
_Tried = tuple[Offer, Parsed | None]  # None where the offer leaves the graph open

_MOST_OFFERS = 12  # more are not read, and each costs a reading
_SAMPLE = 300  # rows of lists that an offer is tried on: as items, 10,000 would take seconds for each
_MOST_NAMED = 20  # lines and columns that the "read as" line names as left out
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
    if parsed.left_out:
        rest = len(parsed.left_out) - _MOST_NAMED
        summary += f"; without {', '.join(parsed.left_out[:_MOST_NAMED])}" + f" and {rest} more" * (rest > 0)
    if parsed.options:
        typed = [*parsed.options, *options.typed("where", "case", "decimal", "encoding", "ties", "digraph")]
    else:
        typed = replace(options, format=options.format or parsed.format or format).typed()
    reading = Reading(parsed.format or format, summary, options.ties, level, source.report(), parsed.example)
    reading = reading._replace(options=tuple(typed), left_out=tuple(parsed.left_out))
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
    for doubt in parsed.doubts:
        parsed = _settled(source, read, options, parsed, doubt)
    refuse_or_note(source, parsed, options)
    source.stop_at_faults()
    return parsed


def _settled(source: Source, read: Reader, options: ReadOptions, ours: Parsed, doubt: QuestionError) -> Parsed:
    """Ask if a candidate gives another graph. Other weights are only asked about once they are needed."""
    others = list(_candidates(source, read, options, doubt.offers[1:]))
    if apart := [(offer, theirs) for offer, theirs in others if not comparing.same_arcs(ours, theirs)]:
        raise _question(doubt, ours, apart, "graphs")
    if apart := [(offer, theirs) for offer, theirs in others if not comparing.same_weights(ours, theirs)]:
        asked = _question(doubt, ours, apart, "weights")
        if options.weighted or (options.digraph and ours.kind is Kind.GAMES):
            raise asked
        weights = ours.weights or Weights("games won", {})
        return ours._replace(weights=replace(weights, refusal=weights.refusal or str(asked)))
    return ours


def _candidates(source: Source, read: Reader, options: ReadOptions, offers: Iterable[Offer]) -> Iterator[_Tried]:
    """An offer under which the file is bad input is no reading of it."""
    for offer in offers:
        try:
            trial = source.again()
            theirs = read(trial, options.plus(offer.options)) if offer.options else None
            trial.stop_at_faults()
        except QuestionError:
            yield offer, None
        except InputError:
            continue
        else:
            yield offer, theirs


def _question(doubt: QuestionError, ours: Parsed, others: list[_Tried], what: str) -> QuestionError:
    offers, readings = zip((doubt.offers[0], ours), *others, strict=True)
    theirs = readings[1]
    if all(offer.meaning for offer in offers):
        pair = comparing.deciding_pair(ours, theirs) if theirs and ours.kind is Kind.LISTS else ""
        effect = f", and that decides between {pair}" if pair else ""
        effect += ", and the weights depend on that" * (what == "weights")
        return question(doubt.problem + effect, *offers, line=doubt.line)
    line = (theirs and comparing.deciding_line(ours, theirs)) or doubt.line
    told = zip(offers, comparing.told_at(line, readings), strict=True)
    problem = f"{doubt.problem}, and the readings give different {what}. Choose by this line:"
    return question(problem, *(Offer(offer.meaning or row, offer.options) for offer, row in told), line=line)


def _refusal(source: Source, read: Reader, options: ReadOptions, asked: QuestionError) -> InputError:
    failures: list[InputError] = []
    found = list(islice(_working(source, read, options, asked, failures, _MOST_QUESTIONS), _MOST_OFFERS))
    if not found and failures:
        cause = f"{asked.problem}\nNo way to read it was found. One ends at {failures[0]}"
        return asked.refusal(cause, line=asked.line)
    fewest = min((lost for offer, _, lost in found if offer.options), default=0)
    are_counts = all(offer.options.startswith("--weight") for offer in asked.offers)
    shows = not (asked.is_fault or are_counts) or len({example for _, example, _ in found}) > 1
    kept = [(offer, example * shows) for offer, example, lost in found if lost <= fewest or asked.is_fault]
    offers = starmap(_with_example, kept)
    return asked.refusal(with_offers(asked.problem, offers), line=asked.line)


def _with_example(offer: Offer, example: str) -> Offer:
    is_condition = offer.meaning.startswith("If ")  # any other already says who wins
    return offer._replace(meaning=f"{offer.meaning} ({example})") if example and is_condition else offer


def _working(
    source: Source, read: Reader, options: ReadOptions, asked: QuestionError, failures: list[InputError], depth: int
) -> Iterator[tuple[Offer, str, int]]:
    """Each offer that gives a graph, with its example and the rows that it loses.

    One that leads to another question is joined to its answers.
    """
    for offer in dict.fromkeys(asked.offers):
        if not offer.options:
            yield offer, "", 0
            continue
        try:
            chosen = options.plus(offer.options)
            (trial := source.again()).most_lists = _SAMPLE
            parsed = _checked(trial, read, chosen)
        except QuestionError as further:
            if depth > 1 and chosen != options:
                answers = _working(source, read, chosen, further, failures, depth - 1)
                yield from ((_joined(offer, answer), row, lost) for answer, row, lost in answers if answer.options)
        except InputError as error:
            failures.append(error)
        else:
            if comparing.has_flags_for_vertices(parsed) and not asked.is_fault:
                continue
            n = len(parsed.labels)
            is_complete = sum(map(int.bit_count, parsed.out)) == n * (n - 1) // 2 and not parsed.is_sample
            needs_ties = chosen.ties == "error" and not is_complete
            yield offer._replace(options=offer.options + " --ties drop" * needs_ties), parsed.example, parsed.lost


def _joined(first: Offer, then: Offer) -> Offer:
    rest = re.sub("^If ", "" if first.meaning.startswith("If ") else "if ", then.meaning)
    meaning = f"{first.meaning}, {'then to' + rest[2:] if rest.startswith('To ') else 'and ' + rest}"
    kept = (option for option in re.split(r" (?=--\w)", first.options) if not _is_overruled(option, then.options))
    return Offer(meaning, " ".join([*kept, then.options]))


def _is_overruled(option: str, later: str) -> bool:
    flag = option.split()[0]
    return flag != "--where" and flag in later.split()
