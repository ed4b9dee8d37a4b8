"""The names of `numpy.random`, on randlab's engine and kernels. The values differ from NumPy's.

The functions share one hidden `RandomState`, which has nothing to do with NumPy's. Threads may
share it. A forked child gets a copy, and repeats the parent's draws unless it calls `seed`.

Dask looks here for ``default_rng``, to draw the blocks of an array.
"""

from typing import TYPE_CHECKING

import numpy as np

from randlab._older.random_state import RandomState as RandomState
from randlab.sampler import default_rng as default_rng

_shared = RandomState()


def get_bit_generator() -> np.random.BitGenerator:
    """The engine of this module's functions."""
    return _shared._bit_generator


def set_bit_generator(bitgen: np.random.BitGenerator) -> None:
    """Let this module's functions draw from another engine."""
    _shared._use(bitgen)
    _shared._is_lent = True


if TYPE_CHECKING:
    from numpy.random import *  # type: ignore[assignment]  # noqa: F403
else:
    __all__ = sorted({*np.random.__all__, "get_bit_generator", "set_bit_generator"})
    ranf = sample = _shared.random_sample
    # Those that are no method are NumPy's classes, such as SeedSequence.
    for _name in set(__all__) - set(globals()):
        globals()[_name] = getattr(_shared, _name, None) or getattr(np.random, _name)
