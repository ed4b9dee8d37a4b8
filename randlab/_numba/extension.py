"""Importing this module registers every part with Numba."""

from numba.core.registry import cpu_target

from randlab._numba import (  # noqa: F401
    arguments,
    bit_generators,
    draws,
    functions,
    methods,
    permutations,
    regions,
    streams,
    vectors,
)

# Numba may be in the middle of a function, whose global it has just asked the type of.
cpu_target.typing_context.refresh()
