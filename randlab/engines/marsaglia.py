"""Marsaglia's two combined generators, as R defines them."""

from collections.abc import Sequence
from math import lcm
from typing import Any, Self

import numpy as np
from numpy.random.bit_generator import ISeedSequence

from randlab._checks import unsigned_words, word_array
from randlab._native.engines import recurrences
from randlab._native.engines.buffered import Stepper
from randlab.engines.algebra import gf2
from randlab.engines.base import LinearEngine
from randlab.engines.combined import PrimeComponents
from randlab.engines.recurrence import Output, Recurrence, Words
from randlab.engines.seeding import residues
from randlab.engines.tables import powers

# R's 1 / (2**32 - 1) is one ulp short, so no uniform reaches 1. It turns 0 into half a unit.
R_UNIT = 2.328306437080797e-10
R_OUTPUT = Output("scaled", 32, width=32, scale=R_UNIT, lowest=R_UNIT / 2)


class Multicarry(PrimeComponents):
    components = tuple((a, a * 2**16 - 1) for a in (36969, 18000))
    cycles = 2

    def __init__(self) -> None:
        super().__init__()
        self.stepper = Stepper(recurrences.MULTICARRY, self.tables[0] + self.tables[1], R_OUTPUT)

    def checked(self, name: str, words: Any) -> Words:
        state = word_array(name, words, 2, 0, 2**32 - 1)
        for i, (_, m) in enumerate(self.components):
            if state[i] % m == 0:
                raise ValueError(f"{name}[{i}] must not be a multiple of {m}: it would get stuck")
        return state

    def advanced(self, words: Words, n: int) -> Words:
        # A word may start above its modulus, but is under it after two steps.
        return self.stepped(words, n) if n < 2 else super().advanced(words, n)


def _shift_register(t: int) -> int:
    t ^= t >> 15
    return (t ^ t << 17) & 0xFFFFFFFF


class RegisterAndMultiplier(Recurrence):
    MULTIPLIER = 69069
    MULTIPLIER_PERIOD = 2**30

    def __init__(self) -> None:
        self.stepper = Stepper(recurrences.SUPER_DUPER, powers(self.MULTIPLIER, 2**32), R_OUTPUT)

    @staticmethod
    def register_period(t: int) -> int:
        # Its polynomial x**32 + x**15 + 1 has primitive factors of degrees 11 and 21.
        degree = gf2.minimal_polynomial(_shift_register, t).bit_length() - 1
        return (2**11 - 1) * (2**21 - 1) if degree == 32 else (1 << degree) - 1

    def seeded(self, seed_sequence: ISeedSequence) -> Words:
        t, x = residues(seed_sequence, 2, 2**32)
        while self.register_period(t) < 2**31:  # one register in 2,000 is on a short cycle
            t = (t + 1) % 2**32
        return np.array([t, x | 1], np.uint64)

    def checked(self, name: str, words: Any) -> Words:
        state = word_array(name, words, 2, 1, 2**32 - 1)
        if state[1] % 2 == 0:
            raise ValueError(f"{name}[1] must be odd, not {state[1]}")
        return state

    def period(self, words: Words) -> int:
        return lcm(self.register_period(int(words[0])), self.MULTIPLIER_PERIOD)

    def is_short(self, words: Words, limit: int) -> bool:
        return limit > self.MULTIPLIER_PERIOD and super().is_short(words, limit)

    def advanced(self, words: Words, n: int) -> Words:
        t, x = words.tolist()
        x = x * pow(self.MULTIPLIER, n, 2**32) % 2**32
        return np.array([gf2.advanced(_shift_register, t, n), x], np.uint64)


class MarsagliaMulticarry(LinearEngine):
    """R's ``"Marsaglia-Multicarry"``: two multiply-with-carry generators in base 2**16.

    Their multipliers are 36969 and 18000, and their digits are the halves of the raw output x.
    The uniform is R's: x / (2**32 - 1), kept strictly between 0 and 1.

    Parameters
    ----------
    seed : int, sequence of ints or SeedSequence, optional
        By default, fresh entropy from the operating system.

    Examples
    --------
    >>> import randlab
    >>> randlab.MarsagliaMulticarry.classic([1, 2]).random_raw(2).tolist()
    [2422836384, 1259450880]
    """

    _family = Multicarry

    @classmethod
    def classic(cls, start: Sequence[int]) -> Self:
        """Start from two 32-bit integers, signed or not, as in R's ``.Random.seed[-1]``.

        Parameters
        ----------
        start : sequence of ints
            The word of each generator.
        """
        return cls._from_checked("start", unsigned_words("start", start, 2))


class SuperDuper(LinearEngine):
    """R's ``"Super-Duper"``: a 32-bit shift register, xor the generator 69069 x mod 2**32.

    The uniform is R's: the raw output over 2**32 - 1, kept strictly between 0 and 1.

    Parameters
    ----------
    seed : int, sequence of ints or SeedSequence, optional
        By default, fresh entropy from the operating system.

    Examples
    --------
    >>> import randlab
    >>> randlab.SuperDuper.classic([2, 1]).random_raw(2).tolist()
    [331215, 474510883]
    """

    _family = RegisterAndMultiplier

    @classmethod
    def classic(cls, start: Sequence[int]) -> Self:
        """Start from two 32-bit integers, signed or not, as in R's ``.Random.seed[-1]``.

        The first, the register, must not be 0, and the second must be odd.

        Parameters
        ----------
        start : sequence of ints
            The register, and the congruential term.
        """
        return cls._from_checked("start", unsigned_words("start", start, 2))
