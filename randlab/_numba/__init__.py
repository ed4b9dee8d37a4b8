"""The Sampler, Draws and Streams in functions that Numba compiles.

Generated code holds no algorithm and no address. It reaches the library's own compiled functions
through the table of randlab.h, which it finds in the handle of each argument.
"""

import sys

from randlab._late import late_import


def register_if_loaded() -> None:
    """Teach Numba our types, if the program has imported it.

    Numba's entry points run only before it compiles, but ``numba.typeof`` may come earlier, and
    would take a Sampler for NumPy's class. It reads ``__class__``, which therefore calls this.
    """
    if "numba.extending" in sys.modules:
        late_import(f"{__name__}.extension")
