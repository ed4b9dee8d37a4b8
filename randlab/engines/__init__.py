"""Uniform generators, as NumPy bit generators."""

from randlab.engines.base import Engine, ShortPeriodWarning
from randlab.engines.xoshiro import Xoshiro256x8

ENGINES: dict[str, type[Engine]] = {
    engine.__name__: engine
    for engine in (
        Xoshiro256x8,
    )
}

__all__ = [
    "ENGINES",
    "ShortPeriodWarning",
    "Xoshiro256x8",
]
