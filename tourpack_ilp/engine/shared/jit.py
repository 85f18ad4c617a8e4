"""These live in native/jit.py."""

from tourpack_ilp.native.jit import Array, below, compiled, generator

__all__ = ["Array", "below", "compiled", "generator"]
