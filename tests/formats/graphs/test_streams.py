import io
import itertools
import pickle
import shutil
import subprocess
import sys

import pytest

from tests.support import from_bits, random_graph
from tourpack_ilp.errors import InputError
from tourpack_ilp.formats import ReadOptions, read_inputs, read_lazily
from tourpack_ilp.formats.graphs import digraph6, gentourng


def test_the_example_of_nautys_specification():
    assert list(digraph6.decode("&DI?AO?").arcs()) == [(0, 2), (0, 4), (3, 1), (3, 4)]


@pytest.mark.parametrize("n", [*range(1, 18), 62, 63, 64, 130])
def test_decoding(n):
    graph = random_graph(n, seed=n)
    bits = "".join("01"[graph.has_arc(u, v)] for u, v in itertools.combinations(range(n), 2))
    for decoded in (gentourng.decode(bits), digraph6.decode(graph.digraph6())):
        assert vars(decoded) == vars(from_bits(bits))


@pytest.mark.skipif(not shutil.which("nauty-gentourng"), reason="nauty is not installed")
@pytest.mark.parametrize(("n", "count"), [(1, 1), (2, 1), (3, 2), (4, 4), (5, 12), (6, 56)])
def test_both_outputs_of_gentourng_agree(reader, n, count):
    outputs = [subprocess.check_output(["nauty-gentourng", flags, str(n)]) for flags in ("-q", "-qz")]
    bits, coded = ([item.graph for item in reader.items(output)] for output in outputs)
    assert bits == coded
    assert [graph.n for graph in bits] == [n] * count


def test_a_bad_line_does_not_stop_the_rest(reader):
    first, bad, last = reader.items(">A gentourng\n101\n\n10\n# a remark\n&BP_\n")
    assert [first.graph.name[-11:], last.graph.name[-11:]] == ["input.txt:2", "input.txt:6"]
    assert (type(bad), bad.line) == (InputError, 4)


def test_a_lone_instance_has_the_name_of_its_file(reader, tmp_path):
    assert reader.instance(">>digraph6<<&BP_\r\n").graph.name == str(tmp_path / "input.txt")


def test_a_stream_cut_at_the_length_of_a_smaller_tournament(reader):
    assert "cut off" in str(reader.items("1011011011\n101101")[1])


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("", "empty"),
        ("\n \n", "empty"),
        ("1011\n", "line 1: not a tournament"),
        ("10x\n", "line 1: not a gentourng line"),
        ("&BP\n", "has 2 characters after the size, and this has 1"),
        ("&BP`\n", "bits set beyond"),
        ("&AW\n", "both directions"),
        ("&@_\n", "an arc to itself"),
    ],
)
def test_faults(reader, text, expected):
    assert expected in reader.error(text)


@pytest.mark.parametrize("line", [b"101101\n", b"&BP_\n"])
def test_an_endless_standard_input_is_streamed(monkeypatch, line):
    class Endless(io.RawIOBase):
        def readable(self):
            return True

        def readinto(self, buffer):
            buffer[: len(line)] = line
            return len(line)

    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BufferedReader(Endless())))
    assert next(read_inputs(["-"], ReadOptions())).graph.name == "stdin:1"
    assert pickle.loads(pickle.dumps(next(read_lazily(["-"], ReadOptions())))).read().graph.is_tournament
