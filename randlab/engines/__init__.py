"""Uniform generators, as NumPy bit generators."""

from randlab.engines.base import Engine, ShortPeriodWarning
from randlab.engines.mersenne import MT19937
from randlab.engines.tausworthe import Taus88
from randlab.engines.xoshiro import Xoshiro256x8

ENGINES: dict[str, type[Engine]] = {
    engine.__name__: engine
    for engine in (
        Xoshiro256x8,
        MT19937,
        Taus88,
    )
}

__all__ = [
    "ENGINES",
    "MT19937",
    "ShortPeriodWarning",
    "Taus88",
    "Xoshiro256x8",
]
