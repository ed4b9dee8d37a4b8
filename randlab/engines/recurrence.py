"""What an engine family must say about itself."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from math import isqrt, ldexp
from types import MappingProxyType
from typing import Any, Literal, NamedTuple, TypeAlias

import numpy as np
from numpy.random.bit_generator import ISeedSequence
from numpy.typing import NDArray

from randlab._native.engines.buffered import Stepper

Words: TypeAlias = NDArray[np.uint64]

# A jump takes time in proportion to the distance's digits, and no run comes near this one.
LONGEST_JUMP = 2**128
# Outputs computed at a time by the engines that programs spawn by the thousand. It takes 2 KiB.
LIGHT_BLOCK = 128


def golden_section(length: int) -> int:
    """A distance whose multiples stay far apart on a cycle of this length."""
    length = min(length, LONGEST_JUMP)
    return (isqrt(5 * length * length) - length) // 2 | 1


def split_reciprocal(m: int) -> tuple[float, float, float]:
    """1 / m in three parts. The first two have 21 bits, so that 32-bit multiples are exact."""
    exponent = m.bit_length() + 20
    high, rest = divmod(1 << exponent, m)
    middle, rest = divmod(rest << 21, m)
    return ldexp(high, -exponent), ldexp(middle, -exponent - 21), ldexp(rest / m, -exponent - 21)


class Output(NamedTuple):
    """How native outputs become uniforms and integers; src/engines/stream.pxd applies it."""

    conversion: Literal["scaled", "divided", "paired", "floating"]
    bits: int
    width: int = 0
    scale: float = 1.0
    shift: int = 0
    lowest: float = 0.0
    highest: float = 1 - 2.0**-53
    reciprocal: tuple[float, float, float] = (0.0, 0.0, 0.0)
    halved: bool = False

    @classmethod
    def modulo(cls, m: int, trusted_bits: int) -> "Output":
        """The uniform x / m. Integers take a power of two of bits, at most `trusted_bits`."""
        bits = 1 << max(trusted_bits, 1).bit_length() - 1
        if m.bit_count() == 1:
            return cls("scaled", bits, width=m.bit_length() - 1, scale=1 / m)
        if m < 2**32:
            return cls("divided", min(bits, 32), scale=float(m), reciprocal=split_reciprocal(m))
        return cls("divided", min(bits, 32), scale=float(m))

    @classmethod
    def congruential(cls, m: int) -> "Output":
        """For outputs whose trailing bits are poor: integers take two thirds of them at most."""
        return cls.modulo(m, 2 * (m - 1).bit_length() // 3)


WHOLE_WORDS = Output("scaled", 64, width=64, scale=2.0**-53, shift=11)


class Recurrence(ABC):
    """One choice of a family's parameters. It is immutable, and engines share it.

    The constructor takes the parameters as keywords, with their defaults, and checks them.
    """

    #: Every parameter, as plain numbers, strings and tuples.
    parameters: Mapping[str, Any] = MappingProxyType({})
    stepper: Stepper
    #: Whether a spare half word is a raw output, which a jump must count.
    spare_is_output = False

    @abstractmethod
    def seeded(self, seed_sequence: ISeedSequence) -> Words:
        """A valid state that is not absorbing."""

    @abstractmethod
    def checked(self, name: str, words: Any) -> Words:
        """`words` as a state. The error for one that the engine cannot be in calls it `name`."""

    @abstractmethod
    def period(self, words: Words) -> int | None:
        """The length of the cycle that `words` leads to, if known."""

    def stepped(self, words: Words, n: int) -> Words:
        """The state n >= 0 outputs later, by computing them all."""
        return self.stepper.run(words, n)[0] if n else words

    def is_absorbing(self, words: Words) -> bool:
        return np.array_equal(self.stepped(words, 1), words)

    def refuse_absorbing(self, name: str, words: Words) -> Words:
        if self.is_absorbing(words):
            raise ValueError(f"{name} must not be absorbing: every output would be {words[0]}")
        return words

    def is_short(self, words: Words, limit: int) -> bool:
        """Whether the period is known to be under `limit`. Seeding asks, so it must be quick."""
        period = self.period(words)
        return period is not None and period < limit

    def advanced(self, words: Words, n: int) -> Words:
        """The state n >= 0 outputs later."""
        raise TypeError("this recurrence is not linear, so it cannot jump ahead")

    def skipped(self, words: Words, spare: int | None, n: int) -> tuple[Words, int | None]:
        """The state and the spare half word, n >= 0 raw outputs later."""
        return self.advanced(words, n), spare

    def jump_distance(self, words: Words) -> int:
        """How many outputs `jumped` skips."""
        return golden_section(self.period(words) or LONGEST_JUMP)
