"""`tourpack generate`."""

import sys
from typing import Annotated

import typer

from tourpack_ilp.cli.options import Seed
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
    to: Annotated[str, typer.Option("--to", metavar="FORMAT", help="A format of `tourpack convert`.")] = "digraph6",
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
    all-semicomplete  one of each class (above N = 5, needs nauty)
    all-bipartite     one of each class, for sides of any sizes (above N = 8, needs nauty)
    """
    from tourpack_ilp.corpus import generators
    from tourpack_ilp.formats.writers import ONE_A_LINE, write, writer_named

    several = family.lower() in generators.EXHAUSTIVE if count is None else count > 1
    if writer_named(to) not in ONE_A_LINE and several:
        raise InputError(f"a file in the format {to} holds one instance: use {' or '.join(ONE_A_LINE)}, or --count 1")
    given = {
        key: value for key, value in {"upsets": upsets, "band": band, "voters": voters}.items() if value is not None
    }
    for graph in generators.generate(family, n, count, seed, shuffle=shuffle, **given):
        sys.stdout.write(write(graph, to))
    sys.stdout.flush()
