"""Linear congruential generators."""

from itertools import accumulate
from math import gcd
from typing import Any, Self

import numpy as np
from numpy.random.bit_generator import ISeedSequence

from randlab._checks import integer, word_array
from randlab._native.engines import recurrences
from randlab._native.engines.buffered import Stepper
from randlab.engines.algebra.integers import lcg_jump, lcg_period
from randlab.engines.base import LinearEngine, Seed
from randlab.engines.recurrence import Output, Recurrence, Words
from randlab.engines.seeding import residues
from randlab.engines.tables import POWERS, power_table


class Congruence(Recurrence):
    def __init__(
        self, a: int = 6364136223846793005, c: int = 1442695040888963407, m: int = 2**64
    ) -> None:
        self.m = m = integer("m", m, 2, 2**64)
        self.a = integer("a", a, 1) % m
        self.c = integer("c", c, 0) % m
        if self.a == 0 or (self.a, self.c) == (1, 0):
            raise ValueError(
                f"a = {a} and c = {c} give a constant stream modulo m = {m}: "
                "a must not be 0 modulo m, nor 1 if c is 0"
            )
        self.parameters = {"a": self.a, "c": self.c, "m": m}

        uniforms = None
        if m.bit_count() == 1:
            fill = recurrences.LCG_POWER_OF_TWO
        elif (self.c, m) == (0, 2**31 - 1):
            fill, uniforms = recurrences.LEHMER, recurrences.LEHMER_UNIFORMS
        else:
            fill = recurrences.LCG_NARROW if m < 2**32 else recurrences.LCG_WIDE
        increments = accumulate([self.c] * POWERS, lambda x, _: self.step(x))
        constants = [*power_table(self.a, m), *increments, m % 2**64]
        self.stepper = Stepper(fill, constants, Output.congruential(m), uniforms=uniforms)

    def step(self, x: int) -> int:
        return (self.a * x + self.c) % self.m

    def seeded(self, seed_sequence: ISeedSequence) -> Words:
        """A start on a longest cycle: one whose first step shares the least with m."""
        (x,) = residues(seed_sequence, 1, self.m)
        least = gcd(self.a - 1, self.c, self.m)
        while gcd(self.step(x) - x, self.m) > least:
            x = (x + 1) % self.m
        return np.array([x], np.uint64)

    def checked(self, name: str, words: Any) -> Words:
        state = word_array(name, words, 1, 0, self.m - 1)
        # A step that can be undone never leads to a fixed point, but the others may.
        if gcd(self.a, self.m) == 1:
            self.refuse_absorbing(name, state)
        return state

    def period(self, words: Words) -> int:
        return lcg_period(self.a, self.c, self.m, int(words[0]))

    def advanced(self, words: Words, n: int) -> Words:
        a, c = lcg_jump(self.a, self.c, self.m, n)
        return np.array([(a * int(words[0]) + c) % self.m], np.uint64)


class MinimalStandard(Congruence):
    def __init__(self, a: int = 16807) -> None:
        super().__init__(integer("a", a, 2, 2**31 - 2), 0, 2**31 - 1)
        self.parameters = {"a": self.a}


class Randu(Congruence):
    def __init__(self) -> None:
        super().__init__(65539, 0, 2**31)
        self.parameters = {}


class Drand48(Congruence):
    def __init__(self) -> None:
        super().__init__(25214903917, 11, 2**48)
        self.parameters = {}


class CongruentialEngine(LinearEngine):
    @classmethod
    def _from_start(cls, x0: int, **parameters: Any) -> Self:
        recurrence = cls._recurrence_for(**parameters)
        assert isinstance(recurrence, Congruence)
        words = np.array([integer("x0", x0, 0, recurrence.m - 1)], np.uint64)
        return cls._from_words(recurrence, recurrence.refuse_absorbing("x0", words))


class LCG(CongruentialEngine):
    """The linear congruential generator x -> (a x + c) mod m, whose uniform is x / m.

    Parameters
    ----------
    seed : int, sequence of ints or SeedSequence, optional
        By default, fresh entropy from the operating system. The start is on a longest cycle.
    a, c : int, optional
        The multiplier and the increment, taken modulo m. Each defaults to that of Knuth's MMIX,
        so pass ``c=0`` for a multiplicative generator.
    m : int, default 2**64
        The modulus, from 2 to 2**64. Above 2**53, x and m are rounded to doubles before the
        division, as in C, and a quotient that rounds to 1 becomes the double below it.

    Examples
    --------
    >>> from randlab import LCG
    >>> engine = LCG.classic(1, a=5, c=1, m=16)
    >>> engine.random_raw(5).tolist(), engine.period
    ([6, 15, 12, 13, 2], 16)
    """

    _family = Congruence

    def __init__(
        self, seed: Seed = None, *, a: int | None = None, c: int | None = None, m: int | None = None
    ) -> None:
        self._seed(seed, a=a, c=c, m=m)

    @classmethod
    def classic(
        cls, x0: int, a: int | None = None, c: int | None = None, m: int | None = None
    ) -> Self:
        """Start from x0 in [0, m). The first output is the term after it.

        Parameters
        ----------
        x0 : int
            The term before the first output.
        a, c, m : int, optional
            As for `LCG`.
        """
        return cls._from_start(x0, a=a, c=c, m=m)


class MINSTD(CongruentialEngine):
    """The minimal standard of Park and Miller (1988): x -> a x mod m, with m = 2**31 - 1.

    The uniform is x / m.

    Parameters
    ----------
    seed : int, sequence of ints or SeedSequence, optional
        By default, fresh entropy from the operating system.
    a : int, default 16807
        The multiplier. C++ has 16807 as ``minstd_rand0`` and 48271 as ``minstd_rand``.

    Examples
    --------
    >>> from randlab import MINSTD
    >>> MINSTD.classic(1).advance(9999).random_raw()
    1043618065
    """

    _family = MinimalStandard

    def __init__(self, seed: Seed = None, *, a: int | None = None) -> None:
        self._seed(seed, a=a)

    @classmethod
    def classic(cls, x0: int, a: int | None = None) -> Self:
        """Start from x0, from 1 to 2**31 - 2.

        Parameters
        ----------
        x0 : int
            The first output is the term after it.
        a : int, optional
            As for `MINSTD`.
        """
        return cls._from_start(integer("x0", x0, 1, 2**31 - 2), a=a)


class RANDU(CongruentialEngine):
    """IBM's x -> 65539 x mod 2**31, whose triples lie on 15 planes. The uniform is x / 2**31.

    Parameters
    ----------
    seed : int, sequence of ints or SeedSequence, optional
        By default, fresh entropy from the operating system.

    Examples
    --------
    >>> from randlab import RANDU
    >>> RANDU.classic(1).random_raw(3).tolist()
    [65539, 393225, 1769499]
    """

    _family = Randu

    @classmethod
    def classic(cls, x0: int) -> Self:
        """Start from x0 under 2**31. Only an odd one has the full period, 2**29.

        Parameters
        ----------
        x0 : int
            The first output is the term after it.
        """
        return cls._from_start(x0)


class Rand48(CongruentialEngine):
    """The generator of ``drand48``: x -> (25214903917 x + 11) mod 2**48.

    The raw output is all 48 bits, and the uniform is x / 2**48.

    Parameters
    ----------
    seed : int, sequence of ints or SeedSequence, optional
        By default, fresh entropy from the operating system.

    Examples
    --------
    >>> import randlab
    >>> randlab.Rand48.classic(1).random_raw(2).tolist()
    [11717900325121, 127928250295160]
    """

    _family = Drand48

    @classmethod
    def classic(cls, seed: int) -> Self:
        """Start as ``srand48(seed)`` does, from the low 32 bits of a C long.

        Parameters
        ----------
        seed : int
            The high 32 bits of the state.
        """
        return cls._from_start(integer("seed", seed, -(2**63), 2**63 - 1) % 2**32 << 16 | 0x330E)
