"""Fast, reproducible random numbers for simulation."""

from importlib import import_module
from typing import Any

from randlab import engines
from randlab._native import isa
from randlab.engines import *  # noqa: F403
from randlab.sampler import Sampler, default_rng

__version__ = "0.1.0"
__all__ = ["Sampler", "default_rng", "isa"]
__all__ += engines.__all__

# Loaded on first use, since most of them need SciPy.
_SUBMODULES = (
    "bench",
    "compat",
    "distributions",
    "methods",
    "parallel",
    "plot",
    "power",
    "quality",
    "random",
)


def __getattr__(name: str) -> Any:
    if name in _SUBMODULES:
        return import_module(f"{__name__}.{name}")
    if name == "arange":
        # Dask's permutation looks for it in the package that the engine comes from.
        return import_module("numpy").arange
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
