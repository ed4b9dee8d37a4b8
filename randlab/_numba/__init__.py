"""The Sampler, Draws and Streams in functions that Numba compiles.

Generated code holds no algorithm and no address. It reaches the library's own compiled functions
through the table of randlab.h, which it finds in the handle of each argument.
"""

import sys

from randlab._late import late_import

_PARTS = ("arguments", "methods", "permutations", "draws", "streams")


def register() -> None:
    """Numba's entry point, which it calls before it compiles anything."""
    for part in _PARTS:
        late_import(f"{__name__}.{part}")


def register_if_loaded() -> None:
    """``numba.typeof`` does not run entry points, and would take a Sampler for NumPy's class."""
    if "numba.extending" in sys.modules and f"{__name__}.{_PARTS[0]}" not in sys.modules:
        register()
