"""Matrix Market and .npy, as scipy and numpy write them."""

import gzip
import io

import numpy as np
import pytest
from scipy import io as scipy_io
from scipy import sparse

from tests.formats.samples import pairs
from tests.formats.tournaments import weights_of


def saved(save, matrix):
    save(file := io.BytesIO(), matrix)
    return file.getvalue()


FORMS = {
    "npy": lambda matrix: saved(np.save, matrix),
    "npy by column": lambda matrix: gzip.compress(saved(np.save, np.asfortranarray(matrix.astype(">f4")))),
    "array": lambda matrix: saved(scipy_io.mmwrite, matrix),
    "coordinate": lambda matrix: saved(scipy_io.mmwrite, sparse.coo_array(matrix)),
}
each_form = pytest.mark.parametrize("written", FORMS.values(), ids=FORMS)


@each_form
@pytest.mark.parametrize("seed", range(6))
def test_random_counts_and_margins(reader, written, seed):
    rng = np.random.default_rng(seed)
    wins = rng.integers(0, 9, (n := rng.integers(3, 9), n)) * (1 - np.eye(n, dtype=int)) / (1 + seed % 2)
    given = wins if seed < 3 else wins - wins.T
    graph = reader.instance(written(given)).graph
    assert (graph.matrix() == (wins > wins.T)).all()
    labels = graph.labels
    assert weights_of(graph) == {(labels[u], labels[v]): w for (u, v), w in np.ndenumerate(given) if w > 0}


@each_form
@pytest.mark.parametrize(
    ("matrix", "expected"),
    [
        ([[0, 1, 1], [1, 0, 0], [0, 1, 0]], "both directions"),
        ([[0, 0.3, 0.8], [0, 0, 0.6], [0, 0, 0]], "one triangle"),
        ([[0, 30, 80], [0, 0, 60], [0, 0, 0]], "one triangle"),
        ([[0, -1], [3, 0]], "negative"),
        ([[0, np.inf], [3, 0]], "not finite"),
        ([[0, 1], [1, 2], [2, 0]], "shape (3, 2)"),
    ],
)
def test_faults(reader, written, matrix, expected):
    assert expected in reader.error(written(np.array(matrix)))


@each_form
def test_entries_are_taken_as_they_stand_on_request(reader, written):
    text = written(np.array([[0, 1, 1], [1, 0, 0], [0, 1, 0]]))
    assert reader.instance(text, format="results").graph.m == reader.instance(text, weighted=True).graph.m == 2
    assert reader.instance(written(np.array([[0, 0.3], [0, 0]])), format="matrix").graph.out == (2, 0)


BANNER = "%%MatrixMarket matrix coordinate pattern general\n"


def test_a_pattern(reader):
    assert reader.arcs(f"{BANNER.upper()}% remark\n\n3 3 2\n1 2\n3 1\n") == pairs("12 31")


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (BANNER.replace("general", "symmetric") + "2 2 1\n2 1\n", "undirected"),
        (BANNER.replace("pattern", "complex") + "2 2 0\n", "'complex'"),
        (BANNER + "2 2 2\n1 2\n", "line 2: the header gives 2 entries, but the file has 1"),
        (BANNER + "2 2 1\n0 1\n", "line 3: the header gives 2 vertices"),
        (BANNER + "20000 20000 0\n", "the limit is 10,000"),
        (saved(np.save, np.eye(2, dtype=object)), "a pickle is never opened"),
        (saved(np.save, np.array([["a", "b"], ["b", "c"]])), "numbers"),
        (saved(np.save, np.eye(2))[:-3], "cut short"),
        (saved(np.save, np.eye(2))[:20], "not valid .npy"),
        (saved(np.save, np.eye(2)) * 2, "save only one"),
        (saved(np.save, np.eye(2)).replace(b"(2, 2), }        ", b"(20000, 20000), }"), "the limit is 10,000"),
    ],
    ids=lambda value: value if len(value) < 25 else "",
)
def test_bad_files(reader, content, expected):
    assert expected in reader.error(content)
