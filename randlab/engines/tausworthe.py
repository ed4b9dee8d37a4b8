"""The combined Tausworthe generator."""

from collections.abc import Sequence
from math import prod
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.random.bit_generator import ISeedSequence

from randlab._checks import integer, word_array
from randlab._native.engines import recurrences
from randlab._native.engines.buffered import Stepper
from randlab.engines.algebra import gf2
from randlab.engines.base import LinearEngine
from randlab.engines.recurrence import Output, Recurrence, Words


class Component(NamedTuple):
    """A 32-bit window on the bits b[n+k] = b[n+q] ^ b[n], which moves s bits at a step."""

    k: int
    q: int
    s: int

    @property
    def smallest(self) -> int:
        """Only the leading k bits count, and they must not all be zero."""
        return 1 << (32 - self.k)

    def step(self, z: int) -> int:
        new_bits = ((z << self.q ^ z) & 0xFFFFFFFF) >> (self.k - self.s)
        return ((z & -self.smallest) << self.s & 0xFFFFFFFF) ^ new_bits


COMPONENTS = (Component(31, 13, 12), Component(29, 2, 4), Component(28, 3, 17))


class CombinedTausworthe(Recurrence):
    stepper = Stepper(recurrences.TAUS88, (), Output.modulo(2**32, 32))

    def seeded(self, seed_sequence: ISeedSequence) -> Words:
        words = seed_sequence.generate_state(3, np.uint32)
        return np.maximum(words, [part.smallest for part in COMPONENTS]).astype(np.uint64)

    def checked(self, name: str, words: Any) -> Words:
        state = word_array(name, words, 3, 0, 2**32 - 1)
        for i, part in enumerate(COMPONENTS):
            integer(f"{name}[{i}]", int(state[i]), part.smallest, 2**32 - 1)
        return state

    def period(self, words: Words) -> int:
        return prod((1 << part.k) - 1 for part in COMPONENTS)

    def advanced(self, words: Words, n: int) -> Words:
        parts = zip(COMPONENTS, words.tolist(), strict=True)
        return np.array([gf2.advanced(part.step, z, n) for part, z in parts], np.uint64)


class Taus88(LinearEngine):
    """L'Ecuyer's (1996) three combined Tausworthe generators, with period about 2**88.

    It is GSL's ``taus``. The uniform is x / 2**32.

    Parameters
    ----------
    seed : int, sequence of ints or SeedSequence, optional
        By default, fresh entropy from the operating system.

    Examples
    --------
    >>> import randlab
    >>> randlab.Taus88.classic([12345, 12345, 12345]).random_raw(2).tolist()
    [1667269494, 944790115]
    """

    _family = CombinedTausworthe

    @classmethod
    def classic(cls, seeds: Sequence[int]) -> Self:
        """Start from three 32-bit integers, of at least 2, 8 and 16.

        Parameters
        ----------
        seeds : sequence of ints
            The word of each component.
        """
        return cls._from_checked("seeds", seeds)
