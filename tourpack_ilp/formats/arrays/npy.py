"""NumPy's .npy file of one square matrix. Its header is checked before the data is read, and nothing is unpickled."""

import numpy as np
from numpy.lib import format as npy

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.arrays.square import Square
from tourpack_ilp.formats.arrays.wins import order_of, parsed
from tourpack_ilp.formats.graphs.via_networkx import parsing
from tourpack_ilp.formats.layouts import COLUMNS
from tourpack_ilp.formats.parsed import Parsed
from tourpack_ilp.formats.records import ReadOptions
from tourpack_ilp.formats.sizes import check_bytes
from tourpack_ilp.formats.text.source import Source


def read(source: Source, options: ReadOptions) -> Parsed:
    file = source.file()
    with parsing(".npy"):
        read_header = npy.read_array_header_1_0 if npy.read_magic(file) == (1, 0) else npy.read_array_header_2_0
        shape, by_column, dtype = read_header(file)
    if dtype.hasobject:
        raise InputError("the array holds Python objects, and a pickle is never opened: save it as numbers")
    if dtype.kind not in "biuf":
        raise InputError(f"expected a matrix of numbers, and this holds {str(dtype)[:60]}")
    n = order_of(shape)
    check_bytes(size := n * n * dtype.itemsize)
    data = file.read(size + 1)
    if n < 0 or len(data) != size:
        raise InputError("the .npy file is cut short" if len(data) < size else "more follows the array: save only one")
    wins = np.frombuffer(data, dtype).reshape((n, n), order="F" if by_column else "C")
    wins = wins.T if options.winner == COLUMNS else wins
    return parsed(Square(wins.astype(dtype.newbyteorder("="), copy=False)), 0, "a .npy matrix", options)
