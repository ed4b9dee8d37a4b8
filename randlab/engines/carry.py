"""Multiply-with-carry generators.

Read the last r digits, oldest lowest, as one number X in the base b. A step then divides
a X + carry by b modulo a b**r - 1, or a X + carry + 1 modulo a b**r + 1 in the complementary
form (Couture and L'Ecuyer 1997). Jumps and periods are those of that congruential generator.
"""

from collections.abc import Sequence, Sized
from math import gcd
from typing import Any, ClassVar, Self

import numpy as np
from numpy.random.bit_generator import ISeedSequence

from randlab._cached import cached_property
from randlab._checks import integer, word_array
from randlab._native.engines import recurrences
from randlab._native.engines.buffered import Stepper
from randlab.engines.algebra import integers
from randlab.engines.base import LinearEngine, Seed
from randlab.engines.recurrence import Output, Recurrence, Words, golden_section
from randlab.engines.seeding import residues
from randlab.engines.tables import POWERS, quotient

LARGEST_LAG = 2**16
# (a, base, lag) of each default, and what divides its prime modulus less 1 to give the period.
FULL_PERIOD = {(4294957665, 2**32, 1, False): 2, (987688302, 2**32 - 1, 128, True): 1}
# Finding a period takes some powers modulo the modulus, and a moment up to this size.
LARGEST_EXAMINED_BITS = 2048


class Carry(Recurrence):
    complementary: ClassVar[bool] = False

    def __init__(self, a: int = 4294957665, base: int = 2**32, lag: int = 1) -> None:
        self.a = a = integer("a", a, 2, 2**32 - 1)
        self.base = base = integer("base", base, 2, 2**32)
        self.lag = lag = integer("lag", lag, 1, LARGEST_LAG)
        self.parameters = {"a": a, "base": base, "lag": lag}

        word_modulus = (a << 32) - 1
        jump = pow(a, POWERS, word_modulus)
        constants = [a, base, lag, self.complementary, 2**64 // base, quotient(a, base, 32)]
        constants += [jump, quotient(jump, word_modulus, 64)]
        is_word = (base, lag, self.complementary) == (2**32, 1, False)
        self.stepper = Stepper(
            recurrences.MULTIPLY_WORD_WITH_CARRY if is_word else recurrences.MULTIPLY_WITH_CARRY,
            constants,
            Output.modulo(base, 32) if base >= 2**32 - 1 else Output.congruential(base),
        )

    @cached_property
    def modulus(self) -> int:
        return int(self.a * self.base**self.lag) + (1 if self.complementary else -1)

    def residue(self, words: Words) -> int:
        *digits, carry = words.tolist()
        return int(self.a * integers.from_digits(digits, self.base) + carry + self.complementary)

    def seeded(self, seed_sequence: ISeedSequence) -> Words:
        *digits, carry = residues(seed_sequence, self.lag + 1)
        words = np.array([x % self.base for x in digits] + [carry % self.a], np.uint64)
        while self.is_absorbing(words) or self.misses_longest_cycle(words):
            words = self.state_of(self.residue(words) % (self.modulus - 1) + 1)
        return words

    @property
    def is_small(self) -> bool:
        """Whether the modulus can be factored at once."""
        return self.a.bit_length() + self.lag * (self.base - 1).bit_length() <= 64

    def misses_longest_cycle(self, words: Words) -> bool:
        return self.is_small and gcd(self.residue(words), self.modulus) > 1

    def state_of(self, residue: int) -> Words:
        number, carry = divmod(residue - self.complementary, self.a)
        return np.array([*integers.to_digits(number, self.base, self.lag), carry], np.uint64)

    @property
    def largest_carry(self) -> int:
        return self.a - 1

    def checked(self, name: str, words: Any) -> Words:
        state = word_array(name, words, self.lag + 1, 0, 2**32 - 1)
        word_array(name, state[:-1], self.lag, 0, self.base - 1)
        integer(f"the carry in {name}", int(state[-1]), 0, self.largest_carry)
        return self.refuse_absorbing(name, state)

    def settled(self, words: Words) -> Words:
        """A later state, whose carry is under a unless it is absorbing."""
        return words if words[-1] < self.a else self.stepped(words, self.lag + 2)

    def is_absorbing(self, words: Words) -> bool:
        return super().is_absorbing(self.settled(words))

    def period(self, words: Words) -> int | None:
        if divisor := FULL_PERIOD.get((self.a, self.base, self.lag, self.complementary)):
            return (self.modulus - 1) // divisor
        modulus = self.modulus
        if modulus <= integers.LARGEST_FULLY_FACTORED:
            return integers.lcg_period(self.base, 0, modulus, self.residue(words))
        if modulus.bit_length() > LARGEST_EXAMINED_BITS or pow(self.base, modulus - 1, modulus) > 1:
            return None
        cycle_modulus = modulus // gcd(modulus, self.residue(words))
        return integers.least_divisor(
            modulus - 1,
            [self.a, self.base] if self.complementary else [modulus - 1],
            lambda n: pow(self.base, n, cycle_modulus) == 1,
        )

    def is_short(self, words: Words, limit: int) -> bool:
        return self.is_small and super().is_short(words, limit)

    def advanced(self, words: Words, n: int) -> Words:
        if n < self.lag + 2:  # the carry may not have settled
            return self.stepped(words, n)
        divisor = integers.power(pow(self.base, -1, self.modulus), n, self.modulus)
        return self.state_of(self.residue(words) * divisor % self.modulus)

    def jump_distance(self, words: Words) -> int:
        # The period may be unknown, and a jump must not depend on what can be factored.
        return golden_section(self.modulus // 2)


class ComplementaryCarry(Carry):
    complementary = True

    def __init__(self, a: int | None = None, base: int = 2**32 - 1, lag: int = 128) -> None:
        if a is None:
            a = 18782 if lag == 4096 else 987688302
        super().__init__(a, base, lag)

    @property
    def largest_carry(self) -> int:
        # Marsaglia's own CMWC4096 starts with a carry far above a.
        return max(self.a, self.base) - 1


class CarryEngine(LinearEngine):
    def __init__(
        self,
        seed: Seed = None,
        *,
        a: int | None = None,
        base: int | None = None,
        lag: int | None = None,
    ) -> None:
        self._seed(seed, a=a, base=base, lag=lag)

    @classmethod
    def classic(
        cls,
        x: int | Sequence[int],
        carry: int = 0,
        a: int | None = None,
        base: int | None = None,
        lag: int | None = None,
    ) -> Self:
        """Start from one digit or the last r, oldest first, and the carry.

        Parameters
        ----------
        x : int or sequence of ints
            The digits, each under the base.
        carry : int, default 0
            The carry into the next step.
        a, base, lag : int, optional
            As for the class, but the lag is r by default.

        Examples
        --------
        >>> import randlab
        >>> randlab.MWC.classic(4, carry=4, a=6, base=10).random_raw(3).tolist()
        [8, 0, 5]
        """
        digits = x if isinstance(x, Sized) else [x]
        if lag is None:
            lag = integer("the length of x", len(digits), 1, LARGEST_LAG)
        recurrence = cls._recurrence_for(a=a, base=base, lag=lag)
        assert isinstance(recurrence, Carry)
        words = np.append(
            word_array("x", digits, lag, 0, recurrence.base - 1),
            np.uint64(integer("carry", carry, 0, recurrence.largest_carry)),
        )
        return cls._from_words(recurrence, recurrence.checked("x and carry", words))


class MWC(CarryEngine):
    """Marsaglia's multiply-with-carry, whose uniform is x / base.

    With t = a x[n-lag] + carry, the output x[n] is t mod base, and the next carry is t // base.
    The carry is always under a.

    Parameters
    ----------
    seed : int, sequence of ints or SeedSequence, optional
        By default, fresh entropy from the operating system.
    a : int, default 4294957665
        The multiplier, from 2 to 2**32 - 1. The period is longest if a base**lag - 1 is a prime;
        the default suits the default base and lag.
    base : int, default 2**32
        From 2 to 2**32.
    lag : int, default 1
        From 1 to 65,536.

    Examples
    --------
    >>> from randlab import MWC
    >>> MWC.classic(4, carry=4, a=6, base=10).random_raw(6).tolist()
    [8, 0, 5, 0, 3, 8]
    """

    _family = Carry


class CMWC(CarryEngine):
    """Marsaglia's complementary multiply-with-carry, whose uniform is x / base.

    With t = a x[n-lag] + carry, the output x[n] is base - 1 - (t mod base), and the next carry is
    t // base. The first carry may be anything under a or under the base.

    Parameters
    ----------
    seed : int, sequence of ints or SeedSequence, optional
        By default, fresh entropy from the operating system.
    a : int, optional
        The multiplier, from 2 to 2**32 - 1. The period is longest if a base**lag + 1 is a prime.
        The default is 987688302, which suits lag 128, except that lag 4096 takes the 18782 of
        Marsaglia's CMWC4096.
    base : int, default 2**32 - 1
        From 2 to 2**32.
    lag : int, default 128
        From 1 to 65,536.

    Examples
    --------
    >>> import randlab
    >>> randlab.Sampler(randlab.CMWC(42)).random(2)
    array([0.53015512, 0.52936453])
    """

    _family = ComplementaryCarry
