"""Uniform generators, as NumPy bit generators."""

from typing import TYPE_CHECKING

from randlab._late import late_import
from randlab.engines.base import Engine
from randlab.engines.base import ShortPeriodWarning as ShortPeriodWarning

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
    from randlab.engines.carry import CMWC as CMWC
    from randlab.engines.carry import MWC as MWC
    from randlab.engines.congruential import LCG as LCG
    from randlab.engines.congruential import MINSTD as MINSTD
    from randlab.engines.congruential import RANDU as RANDU
    from randlab.engines.congruential import Rand48 as Rand48
    from randlab.engines.knuth import KnuthTAOCP as KnuthTAOCP
    from randlab.engines.knuth import KnuthTAOCP2002 as KnuthTAOCP2002
    from randlab.engines.lagged import GFSR as GFSR
    from randlab.engines.lagged import LFIB4 as LFIB4
    from randlab.engines.lagged import LaggedFibonacci as LaggedFibonacci
    from randlab.engines.lagged import UnixRandom as UnixRandom
    from randlab.engines.marsaglia import MarsagliaMulticarry as MarsagliaMulticarry
    from randlab.engines.marsaglia import SuperDuper as SuperDuper
    from randlab.engines.mersenne import MT19937 as MT19937
    from randlab.engines.mersenne import MT19937_64 as MT19937_64
    from randlab.engines.middle_square import MiddleSquare as MiddleSquare
    from randlab.engines.mrg import MRG as MRG
    from randlab.engines.mrg import Knuth39 as Knuth39
    from randlab.engines.mrg32k3a import MRG32k3a as MRG32k3a
    from randlab.engines.philox import Philox4x32 as Philox4x32
    from randlab.engines.tausworthe import Taus88 as Taus88
    from randlab.engines.user import UserBitGenerator as UserBitGenerator
    from randlab.engines.wichmann_hill import WichmannHill as WichmannHill
    from randlab.engines.wichmann_hill import WichmannHill2006 as WichmannHill2006
    from randlab.engines.xoshiro import Xoshiro256x8 as Xoshiro256x8

    ENGINES: dict[str, type[Engine]]
else:
    __all__ = sorted([*_MODULES, "ENGINES", "ShortPeriodWarning"])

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
