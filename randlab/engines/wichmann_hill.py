"""The combined generators of Wichmann and Hill."""

from collections.abc import Sequence
from typing import Any, Self

import numpy as np

from randlab._checks import integer, word_array
from randlab._native.engines import recurrences
from randlab._native.engines.buffered import Stepper
from randlab.engines.base import LinearEngine
from randlab.engines.combined import PrimeComponents
from randlab.engines.recurrence import Output, Words, split_reciprocal
from randlab.engines.tables import POWERS

# Of each a / m. Their product with a term under 2**15 is exact; see wichmann_hill.pxd.
LEADING_BITS = 53 - 15


class SummedFractions(PrimeComponents):
    def __init__(self) -> None:
        super().__init__()
        constants: list[int] = []
        for table, (_, m) in zip(self.tables, self.components, strict=True):
            parts = [divmod(power << LEADING_BITS, m) for power in table[:POWERS]]
            doubles = [*split_reciprocal(m), 0, 0, 0, 0]
            doubles += [leading / 2**LEADING_BITS for leading, _ in parts]
            doubles += [rest / (m << LEADING_BITS) for _, rest in parts]
            constants += [*table, m, *np.array(doubles).view(np.uint64).tolist()]
        is_triple = len(self.components) == 3
        fill = recurrences.WICHMANN_HILL_3 if is_triple else recurrences.WICHMANN_HILL_4
        self.stepper = Stepper(fill, constants, Output("floating", 32))

    def checked(self, name: str, words: Any) -> Words:
        state = word_array(name, words, len(self.components), 1, 2**64 - 1)
        for i, (_, m) in enumerate(self.components):
            integer(f"{name}[{i}]", int(state[i]), 1, m - 1)
        return state


class ThreeFractions(SummedFractions):
    components = ((171, 30269), (172, 30307), (170, 30323))


class FourFractions(SummedFractions):
    components = (
        (11600, 2147483579),
        (47003, 2147483543),
        (23000, 2147483423),
        (33000, 2147483123),
    )


class WichmannHill(LinearEngine):
    """Algorithm AS 183 (Wichmann and Hill 1982), which is R's ``"Wichmann-Hill"``.

    Three words are multiplied by 171, 172 and 170 modulo 30269, 30307 and 30323. The uniform u is
    the fractional part of the sum of each word over its modulus. Raw is floor(u * 2**32).

    Parameters
    ----------
    seed : int, sequence of ints or SeedSequence, optional
        By default, fresh entropy from the operating system.

    Examples
    --------
    >>> import randlab
    >>> randlab.Sampler(randlab.WichmannHill.classic([1, 2, 3])).random(2)
    array([0.03381877, 0.77754189])
    """

    _family = ThreeFractions

    @classmethod
    def classic(cls, start: Sequence[int]) -> Self:
        """Start from three integers, each at least 1 and under its modulus.

        Parameters
        ----------
        start : sequence of ints
            The term of each component.
        """
        return cls._from_checked("start", start)


class WichmannHill2006(LinearEngine):
    """The generator of Wichmann and Hill (2006), with four components near 2**31.

    The words are multiplied by 11600, 47003, 23000 and 33000 modulo 2147483579, 2147483543,
    2147483423 and 2147483123. The uniform u is the fractional part of the sum of each word over
    its modulus. Raw is floor(u * 2**32).

    Parameters
    ----------
    seed : int, sequence of ints or SeedSequence, optional
        By default, fresh entropy from the operating system.

    Examples
    --------
    >>> import randlab
    >>> randlab.Sampler(randlab.WichmannHill2006.classic([1, 2, 3, 4])).random(2)
    array([1.42774565e-04, 8.87639298e-01])
    """

    _family = FourFractions

    @classmethod
    def classic(cls, start: Sequence[int]) -> Self:
        """Start from four integers, each at least 1 and under its modulus.

        Parameters
        ----------
        start : sequence of ints
            The term of each component.
        """
        return cls._from_checked("start", start)
