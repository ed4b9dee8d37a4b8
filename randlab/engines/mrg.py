"""Multiple recursive generators."""

from collections.abc import Mapping, Sequence
from math import gcd
from typing import Any, Self

import numpy as np
from numpy.random.bit_generator import ISeedSequence

from randlab._checks import integer, word_array
from randlab._native.engines import recurrences
from randlab._native.engines.buffered import Stepper
from randlab.engines.algebra import modular
from randlab.engines.base import LinearEngine, Seed
from randlab.engines.recurrence import Output, Recurrence, Words, golden_section
from randlab.engines.seeding import residues
from randlab.engines.tables import POWERS, quotient

LARGEST_ORDER = 2**16
TABULATED_ORDER = 7  # as in mrg.pxd
MERSENNE_31 = 2**31 - 1
ORDER_FIVE = (107374182, 0, 0, 0, 104480)
KNUTH_39 = (271828183, -314159269)


def _taps(a: Sequence[int], m: int) -> dict[int, int]:
    return {lag: coefficient % m for lag, coefficient in enumerate(a, 1) if coefficient % m}


# Their characteristic polynomials are primitive modulo 2**31 - 1.
FULL_PERIOD = [_taps(a, MERSENNE_31) for a in (ORDER_FIVE, KNUTH_39)]


def weight_table(
    taps: Mapping[int, int], m: int, positions: Sequence[int] = range(POWERS)
) -> Words:
    """How each 16-bit half of the state enters the terms at these positions; see mrg.pxd.

    Position 0 is the next term.
    """
    order = max(taps)
    table = [m, 1 / m, order, 0, 0, 0, 0, 0]
    for word in range(order):
        terms = [int(i == word) for i in range(order)]
        for _ in range(max(positions) + 1):
            terms.append(sum(a * terms[-lag] for lag, a in taps.items()) % m)
        for half in (1, 2**16):
            table += [(terms[order + i] * half + m // 2) % m - m // 2 for i in positions]
    return np.array(table, np.float64).view(np.uint64)


class MultipleRecursion(Recurrence):
    def __init__(self, a: Sequence[int] = ORDER_FIVE, m: int = MERSENNE_31) -> None:
        self.m = m = integer("m", m, 2, 2**64)
        try:
            self.order = integer("the length of a", len(a), 1, LARGEST_ORDER)
        except TypeError:
            raise TypeError(f"a must be a sequence of integers, not {a!r}") from None
        a = tuple(integer(f"a[{i}]", value, -(2**64), 2**64) for i, value in enumerate(a))
        self.taps = _taps(a, m)
        if self.order not in self.taps:
            raise ValueError(f"the last of a must not be 0 modulo m = {m}, but is {a[-1]}")
        if self.order == 1 and self.taps[1] == 1:
            raise ValueError(f"a = {a} gives a constant stream modulo m = {m}")
        self.parameters = {"a": a, "m": m}

        output = Output.congruential(m)
        if m <= 2**32 and self.order <= TABULATED_ORDER:
            self.stepper = Stepper(recurrences.MRG_TABULATED, weight_table(self.taps, m), output)
        else:
            constants = [m % 2**64, self.order, len(self.taps)]
            for lag, coefficient in self.taps.items():
                constants += [lag, coefficient, quotient(coefficient, m, 64)]
            self.stepper = Stepper(recurrences.MRG_SPARSE, constants, output)

    def seeded(self, seed_sequence: ISeedSequence) -> Words:
        xs = residues(seed_sequence, self.order, self.m)
        # A factor that all terms share with m would stay in them, and shorten the period.
        while gcd(self.m, *xs) > 1 or self.is_absorbing(np.array(xs, np.uint64)):
            xs[-1] = (xs[-1] + 1) % self.m
            xs[0] = xs[0] or 1
        return np.array(xs, np.uint64)

    def checked(self, name: str, words: Any) -> Words:
        state = word_array(name, words, self.order, 0, self.m - 1)
        # A step that can be undone never leads to a fixed point, but the others may.
        if gcd(self.taps[self.order], self.m) == 1:
            self.refuse_absorbing(name, state)
        return state

    def period(self, words: Words) -> int | None:
        if self.m == MERSENNE_31 and self.taps in FULL_PERIOD:
            return int(self.m**self.order - 1)
        return modular.period(self.taps, self.m, words)

    def is_short(self, words: Words, limit: int) -> bool:
        return self.order * (self.m.bit_length() - 1) <= 64 and super().is_short(words, limit)

    def advanced(self, words: Words, n: int) -> Words:
        return modular.advanced(self.taps, self.m, words, n)

    def jump_distance(self, words: Words) -> int:
        # The period may be unknown, and a jump must not depend on what can be factored.
        return golden_section(self.m ** min(self.order, 128) - 1)


class KnuthOrderTwo(MultipleRecursion):
    def __init__(self) -> None:
        super().__init__(KNUTH_39)
        self.parameters = {}


class MRG(LinearEngine):
    """The multiple recursive generator x[n] = (a[0] x[n-1] + a[1] x[n-2] + ...) mod m.

    The uniform is x / m. The defaults are the generator of order 5 of L'Ecuyer, Blouin and
    Couture (1993), which is GSL's ``mrg``.

    Parameters
    ----------
    seed : int, sequence of ints or SeedSequence, optional
        By default, fresh entropy from the operating system.
    a : sequence of ints, default (107374182, 0, 0, 0, 104480)
        From 1 to 65,536 coefficients, which may be negative. The last is not 0 modulo m.
    m : int, default 2**31 - 1
        The modulus, from 2 to 2**64.

    Examples
    --------
    >>> from randlab import MRG
    >>> fibonacci = MRG.classic([0, 1], a=[1, 1], m=10)
    >>> fibonacci.random_raw(8).tolist(), fibonacci.period
    ([1, 2, 3, 5, 8, 3, 1, 4], 60)
    """

    _family = MultipleRecursion

    def __init__(
        self, seed: Seed = None, *, a: Sequence[int] | None = None, m: int | None = None
    ) -> None:
        self._seed(seed, a=a, m=m)

    @classmethod
    def classic(
        cls, xs: Sequence[int], a: Sequence[int] | None = None, m: int | None = None
    ) -> Self:
        """Start from as many terms as there are coefficients, oldest first.

        Parameters
        ----------
        xs : sequence of ints
            Each under m.
        a, m : optional
            As for `MRG`.
        """
        return cls._from_checked("xs", xs, a=a, m=m)


class Knuth39(LinearEngine):
    """Knuth's x[n] = (271828183 x[n-1] - 314159269 x[n-2]) mod m, with m = 2**31 - 1.

    It is GSL's ``knuthran2``. The uniform is x / m.

    Parameters
    ----------
    seed : int, sequence of ints or SeedSequence, optional
        By default, fresh entropy from the operating system.

    Examples
    --------
    >>> import randlab
    >>> randlab.Knuth39.classic([1, 2]).random_raw(2).tolist()
    [229497097, 1077873843]
    """

    _family = KnuthOrderTwo

    @classmethod
    def classic(cls, xs: Sequence[int]) -> Self:
        """Start from two terms, oldest first and not both 0.

        Parameters
        ----------
        xs : sequence of ints
            Each under 2**31 - 1.
        """
        return cls._from_checked("xs", xs)
