"""`tourpack generate`."""

from typing import Annotated

import typer

from tourpack_ilp.cli.options import Seed
from tourpack_ilp.cli.output import say_file
from tourpack_ilp.errors import InputError


def generate(
    family: Annotated[str, typer.Argument(metavar="FAMILY", help="One of the families above.")],
    n: Annotated[int, typer.Option("-n", metavar="N", help="Number of vertices.")],
    count: Annotated[
        int | None, typer.Option("--count", metavar="C", min=0, help="How many. Default: one, or every class.")
    ] = None,
    seed: Seed = 0,
    shuffle: Annotated[bool, typer.Option("--shuffle", help="Renumber the vertices at random.")] = False,
    upsets: Annotated[
        int | None, typer.Option("--upsets", metavar="U", help="For upsets and sparse. Default: N/2.")
    ] = None,
    band: Annotated[int | None, typer.Option("--band", metavar="B", help="For banded. Default: 4.")] = None,
    voters: Annotated[int | None, typer.Option("--voters", metavar="V", help="For voters. Default: 3.")] = None,
    arcs: Annotated[int | None, typer.Option("--arcs", metavar="M", help="For sparse-digraph. Default: 2N.")] = None,
    weights: Annotated[
        str | None, typer.Option("--weights", metavar="LOW..HIGH", help="Give each arc a random weight. 9 means 1..9.")
    ] = None,
    to: Annotated[
        str | None,
        typer.Option(
            "--to", metavar="FORMAT", help="A format of `tourpack convert`. Default: digraph6, or with weights nm."
        ),
    ] = None,
) -> None:
    """Print seeded tournaments or other digraphs, one digraph6 line each.

    \b
    random      a fair coin decides each pair
    transitive  each vertex beats all later ones
    upsets      transitive, with U random arcs reversed
    banded      upsets only between vertices at most B apart
    sparse      transitive, with a matching of U arcs reversed
    carousel    each vertex beats the next (N-1)/2 round a circle (N odd)
    paley       u beats v when v-u is a square (N a prime power, 3 modulo 4)
    regular     random, with every score equal (N odd)
    voters      the majority of V random rankings
    blow-up     a small hard case, each vertex replaced by a transitive group
    chain       small hard cases in a row
    all         one of each isomorphism class (above N = 8, needs nauty)

    These are not tournaments, so read them with --digraph:

    \b
    semicomplete      each pair has an arc one way, the other way or both
    bipartite         a coin decides each pair between two sides of N/2
    digraph           a coin decides on each possible arc, loops included
    sparse-digraph    M random arcs; also `random --arcs M`
    paths             a few hubs, joined by long paths, many of them parallel
    long-chain        a long path with short arcs back
    torus             a grid that wraps round (N not a prime)
    de-bruijn         v has arcs to 2v and 2v+1, modulo N
    all-semicomplete  one of each class (above N = 5, needs nauty)
    all-bipartite     one of each class, for sides of any sizes (above N = 8, needs nauty)
    """
    from tourpack_ilp.corpus import generators
    from tourpack_ilp.corpus.weighing import weight_range
    from tourpack_ilp.formats.writers import ONE_A_LINE, write, writer_named

    span = None if weights is None else weight_range(weights)
    to = to or ("nm" if span else "digraph6")
    several = family.lower() in generators.EXHAUSTIVE if count is None else count > 1
    if writer_named(to) not in ONE_A_LINE and several:
        advice = "change --seed for another" if span else f"use {' or '.join(ONE_A_LINE)}, or --count 1"
        raise InputError(f"a file in the format {to} holds one instance: {advice}")
    parameters = {"upsets": upsets, "band": band, "voters": voters, "arcs": arcs}
    given = {key: value for key, value in parameters.items() if value is not None}
    graphs = generators.generate(family, n, count, seed, shuffle=shuffle, weights=span, **given)
    say_file(write(graph, to, weighted=bool(span)) for graph in graphs)
