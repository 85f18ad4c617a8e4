"""Reading and writing instances. Nothing heavy is imported until a file needs it."""

from tourpack_ilp.formats.graphs.streams import EmptyInputError, Line
from tourpack_ilp.formats.inputs import read, read_all, read_inputs, read_lazily
from tourpack_ilp.formats.records import Instance, ReadOptions, Skipped
from tourpack_ilp.formats.writers import write

__all__ = [
    "EmptyInputError",
    "Instance",
    "Line",
    "ReadOptions",
    "Skipped",
    "read",
    "read_all",
    "read_inputs",
    "read_lazily",
    "write",
]
