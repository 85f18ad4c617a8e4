import pytest

from tests.formats.samples import pairs
from tests.formats.tournaments import weights_of


@pytest.mark.parametrize(
    ("body", "arcs"),
    [
        ("a -> b, c", "ab ac"),
        ("a, b -> c, d", "ac ad bc bd"),
        ("a -> b, c -> d", "ab ac bd cd"),
        ("a -> { b c } -> d", "ab ac bd cd"),
        ("a -> subgraph { b -> c }", "ab ac bc"),
        ("subgraph s { a { b } } c -> subgraph s { d }", "ca cb cd"),
        ("subgraph s { a } { c -> subgraph s { d } }", "cd"),
        ("subgraph cluster_1 { label = x; a -> b } { rank=same; b c } b -> c", "ab bc"),
        ('a:p:n -> b:"q" [color=red; x=y][z="]"]', "ab"),
        ('"" + "a" /* x */ + "" -> "\\\nb" // a -> c\n# a -> d\n', "ab"),
        ("<a> -> b [label=<<b>x &gt; y</b>>]", "ab"),
        ("NODE [shape=box] Edge [dir=back] a -> b [dir=forward]", "ab"),
        ("{ edge [dir=back] } a -> b [weight=0]", "ab"),
        ('a -> b [label="dir=back"]', "ab"),
        ("1 [label=a] 2 [label=b] 2 -> 1", "ba"),
    ],
)
def test_the_grammar(reader, body, arcs):
    assert reader.arcs(f"digraph {{ {body} }}") == pairs(arcs)


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("edge [dir=back]\n{ a -> b }", "line 2: an edge is drawn against"),
        ("subgraph s { edge [dir=none] }\nsubgraph s { a -> b }", "line 2: an edge is drawn against"),
        ("a -> b [style=invis]", "invisible"),
        ("a -- b", "no direction"),
        ("Saint-Etienne -> b", "double quotes"),
        ("a-1 -> b", "double quotes"),
        ("a -> b, c -> d,", "a node after the comma"),
        ("node -> b", "double quotes"),
        ('"a\nb" -> c\n"d', "line 3: a quotation mark is not closed"),
        ("a [label=<b]", "not closed"),
        ("a -> b } digraph { c", "a second graph"),
        ("{" * 200, "nested"),
    ],
)
def test_faults(reader, body, expected):
    assert expected in reader.error(f"digraph {{ {body} }}")


def test_a_small_file_cannot_stand_for_endless_edges(reader):
    first, second = (" ".join(f"{letter}{v}" for v in range(2000)) for letter in "ab")
    assert "stand for more than" in reader.error(f"digraph {{ {{{first}}} -> {{{second}}} }}")


@pytest.mark.parametrize(("strict", "total"), [("", 5), ("strict", 3)])
def test_weights(reader, strict, total):
    text = f'{strict} digraph "x, y" {{ edge [weight=2] a -> b; a -> b [weight=3]; b -> a }}'
    assert weights_of(reader.instance(text, weighted=True).graph) == {("a", "b"): total, ("b", "a"): 2}
    assert reader.arcs(text, weight="weight") == pairs("ab")


def test_a_table_that_quotes_dot_is_a_table_on_request(reader):
    assert reader.arcs('winner,loser,answer\na,b,"\ndigraph { x -> y }"\n', "x.csv", format="results") == pairs("ab")
