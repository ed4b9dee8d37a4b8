"""Uniform generators, as NumPy bit generators."""

from randlab.engines.base import Engine, ShortPeriodWarning
from randlab.engines.carry import CMWC, MWC
from randlab.engines.congruential import LCG, MINSTD, RANDU, Rand48
from randlab.engines.knuth import KnuthTAOCP, KnuthTAOCP2002
from randlab.engines.lagged import GFSR, LFIB4, LaggedFibonacci, UnixRandom
from randlab.engines.marsaglia import MarsagliaMulticarry, SuperDuper
from randlab.engines.mersenne import MT19937
from randlab.engines.middle_square import MiddleSquare
from randlab.engines.mrg import MRG, Knuth39
from randlab.engines.mrg32k3a import MRG32k3a
from randlab.engines.tausworthe import Taus88
from randlab.engines.user import UserBitGenerator
from randlab.engines.wichmann_hill import WichmannHill, WichmannHill2006
from randlab.engines.xoshiro import Xoshiro256x8

ENGINES: dict[str, type[Engine]] = {
    engine.__name__: engine
    for engine in (
        Xoshiro256x8,
        LCG,
        MINSTD,
        RANDU,
        Rand48,
        MiddleSquare,
        MWC,
        CMWC,
        MarsagliaMulticarry,
        SuperDuper,
        WichmannHill,
        WichmannHill2006,
        MRG,
        Knuth39,
        MRG32k3a,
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
    "CMWC",
    "ENGINES",
    "GFSR",
    "LCG",
    "LFIB4",
    "MINSTD",
    "MRG",
    "MT19937",
    "MWC",
    "RANDU",
    "Knuth39",
    "KnuthTAOCP",
    "KnuthTAOCP2002",
    "LaggedFibonacci",
    "MRG32k3a",
    "MarsagliaMulticarry",
    "MiddleSquare",
    "Rand48",
    "ShortPeriodWarning",
    "SuperDuper",
    "Taus88",
    "UnixRandom",
    "UserBitGenerator",
    "WichmannHill",
    "WichmannHill2006",
    "Xoshiro256x8",
]
