"""Fast, reproducible random numbers for simulation."""

import os
import sys
from typing import TYPE_CHECKING

from randlab import engines
from randlab._late import late_import as _late_import
from randlab._native import isa as isa
from randlab._version import __version__ as __version__
from randlab.draws import Draws as Draws
from randlab.sampler import Sampler as Sampler
from randlab.sampler import default_rng as default_rng
from randlab.streams import Streams as Streams

# Loaded on first use, since most of them need SciPy.
_SUBMODULES = (
    "bench",
    "compat",
    "distributions",
    "math",
    "methods",
    "parallel",
    "plot",
    "power",
    "quality",
    "random",
)
_LATE = {
    "monte_carlo": "randlab.parallel",
    "steady_state": "randlab.parallel._steady_state",
    "trial": "randlab._trial.decorator",
}
# Not in __all__, where they would take the place of the originals in a program that has both.
_DROP_INS = {"Random": "randlab._older.standard", "RandomState": "randlab._older.random_state"}


if "_randlab_numba" in sys.modules:  # Numba has run its entry points, which found no randlab.
    sys.modules["_randlab_numba"].register()


def get_include() -> str:
    """The folder of ``randlab.h``, for the include path of a Cython, C or C++ extension.

    Examples
    --------
    >>> import os
    >>> import randlab
    >>> "randlab.h" in os.listdir(randlab.get_include())
    True
    """
    return os.path.join(os.path.dirname(__file__), "include")


if TYPE_CHECKING:
    from randlab import bench as bench
    from randlab import compat as compat
    from randlab import distributions as distributions
    from randlab import math as math
    from randlab import methods as methods
    from randlab import parallel as parallel
    from randlab import plot as plot
    from randlab import power as power
    from randlab import quality as quality
    from randlab import random as random
    from randlab._older.random_state import RandomState as RandomState
    from randlab._older.standard import Random as Random
    from randlab._trial.decorator import trial as trial
    from randlab.engines import *  # noqa: F403
    from randlab.parallel import monte_carlo as monte_carlo
    from randlab.parallel._steady_state import steady_state as steady_state
else:
    __all__ = [
        "Draws",
        "Sampler",
        "Streams",
        "default_rng",
        "get_include",
        "isa",
        *_LATE,
        *engines.__all__,
    ]

    def __getattr__(name: str) -> object:
        if name in engines.__all__:
            return globals().setdefault(name, getattr(engines, name))
        if name in _SUBMODULES:
            return _late_import(f"{__name__}.{name}")
        if module := _LATE.get(name) or _DROP_INS.get(name):
            return globals().setdefault(name, getattr(_late_import(module), name))
        if name == "arange":
            # Dask's permutation looks for it in the package that the engine comes from.
            return _late_import("numpy").arange
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__, *_SUBMODULES, *_DROP_INS})
