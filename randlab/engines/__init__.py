"""Uniform generators, as NumPy bit generators."""

from randlab.engines.base import Engine, ShortPeriodWarning
from randlab.engines.knuth import KnuthTAOCP, KnuthTAOCP2002
from randlab.engines.lagged import GFSR, LFIB4, LaggedFibonacci, UnixRandom
from randlab.engines.mersenne import MT19937
from randlab.engines.tausworthe import Taus88
from randlab.engines.xoshiro import Xoshiro256x8

ENGINES: dict[str, type[Engine]] = {
    engine.__name__: engine
    for engine in (
        Xoshiro256x8,
        LaggedFibonacci,
        LFIB4,
        UnixRandom,
        KnuthTAOCP,
        KnuthTAOCP2002,
        MT19937,
        Taus88,
        GFSR,
    )
}

__all__ = [
    "ENGINES",
    "GFSR",
    "LFIB4",
    "MT19937",
    "KnuthTAOCP",
    "KnuthTAOCP2002",
    "LaggedFibonacci",
    "ShortPeriodWarning",
    "Taus88",
    "UnixRandom",
    "Xoshiro256x8",
]
