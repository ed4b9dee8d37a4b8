"""Uniform generators, as NumPy bit generators."""

from typing import TYPE_CHECKING

from randlab._late import late_import
from randlab.engines.base import Engine, ShortPeriodWarning

# Each engine's module, which is loaded on first use to keep `import randlab` quick.
_MODULES = {
    "Xoshiro256x8": "xoshiro",
    "Philox4x32": "philox",
    "LCG": "congruential",
    "MINSTD": "congruential",
    "RANDU": "congruential",
    "Rand48": "congruential",
    "MiddleSquare": "middle_square",
    "MWC": "carry",
    "CMWC": "carry",
    "MarsagliaMulticarry": "marsaglia",
    "SuperDuper": "marsaglia",
    "WichmannHill": "wichmann_hill",
    "WichmannHill2006": "wichmann_hill",
    "MRG": "mrg",
    "Knuth39": "mrg",
    "MRG32k3a": "mrg32k3a",
    "LaggedFibonacci": "lagged",
    "LFIB4": "lagged",
    "UnixRandom": "lagged",
    "KnuthTAOCP": "knuth",
    "KnuthTAOCP2002": "knuth",
    "MT19937": "mersenne",
    "MT19937_64": "mersenne",
    "Taus88": "tausworthe",
    "GFSR": "lagged",
    "UserBitGenerator": "user",
}

if TYPE_CHECKING:
    from randlab.engines.carry import CMWC, MWC
    from randlab.engines.congruential import LCG, MINSTD, RANDU, Rand48
    from randlab.engines.knuth import KnuthTAOCP, KnuthTAOCP2002
    from randlab.engines.lagged import GFSR, LFIB4, LaggedFibonacci, UnixRandom
    from randlab.engines.marsaglia import MarsagliaMulticarry, SuperDuper
    from randlab.engines.mersenne import MT19937, MT19937_64
    from randlab.engines.middle_square import MiddleSquare
    from randlab.engines.mrg import MRG, Knuth39
    from randlab.engines.mrg32k3a import MRG32k3a
    from randlab.engines.philox import Philox4x32
    from randlab.engines.tausworthe import Taus88
    from randlab.engines.user import UserBitGenerator
    from randlab.engines.wichmann_hill import WichmannHill, WichmannHill2006
    from randlab.engines.xoshiro import Xoshiro256x8

    ENGINES: dict[str, type[Engine]]
else:

    def __getattr__(name: str) -> object:
        if name == "ENGINES":
            value = {key: __getattr__(key) for key in _MODULES if key != "UserBitGenerator"}
        elif name in _MODULES:
            value = getattr(late_import(f"{__name__}.{_MODULES[name]}"), name)
        else:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return globals().setdefault(name, value)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})


__all__ = [
    "CMWC",
    "ENGINES",
    "GFSR",
    "LCG",
    "LFIB4",
    "MINSTD",
    "MRG",
    "MT19937",
    "MT19937_64",
    "MWC",
    "RANDU",
    "Knuth39",
    "KnuthTAOCP",
    "KnuthTAOCP2002",
    "LaggedFibonacci",
    "MRG32k3a",
    "MarsagliaMulticarry",
    "MiddleSquare",
    "Philox4x32",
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
