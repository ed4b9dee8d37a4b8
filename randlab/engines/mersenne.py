"""The Mersenne Twister."""

from collections.abc import Sequence, Sized
from functools import cache
from typing import Any, Self

import numpy as np
from numpy.random.bit_generator import ISeedSequence
from numpy.typing import NDArray

from randlab._checks import integer, word_array
from randlab._native.engines import recurrences
from randlab._native.engines.buffered import Stepper
from randlab.engines.algebra import gf2
from randlab.engines.base import LinearEngine
from randlab.engines.recurrence import WHOLE_WORDS, Output, Recurrence, Words

DEGREE = 19937
LOWER_BITS = 31  # of the first word, which lie outside the recurrence
# Up to here, taking the steps is quicker than the algebra.
LONGEST_WALK = 2**20
SEED_MULTIPLIER_64 = 6364136223846793005


@cache
def _characteristic_polynomial(width: int, n: int, m: int, a: int) -> int:
    """The closed form of Matsumoto and Nishimura, by Horner's rule on the bits of a."""
    polynomial = 1
    for bit in range(width):
        lower = bit < LOWER_BITS
        polynomial = polynomial << (n - lower) ^ polynomial << (m - lower) ^ a >> bit & 1
    return polynomial


def _state(key: NDArray[np.integer[Any]], position: int) -> Words:
    words = np.empty(len(key) + 1, np.uint64)
    words[:-1], words[-1] = key, position
    return words


class Twister(Recurrence):
    """The state is n untempered words, then how many of them are used up."""

    width, n, m, a = 32, 624, 397, 0x9908B0DF
    stepper = Stepper(
        recurrences.MT19937,
        (),
        Output("paired", 32, width=32),
        uniforms=recurrences.MT19937_UNIFORMS,
    )

    def seeded(self, seed_sequence: ISeedSequence) -> Words:
        words = _state(seed_sequence.generate_state(self.n, np.uint32), self.n - 1)
        words[0] = 2**LOWER_BITS
        return words

    def checked(self, name: str, words: Any) -> Words:
        n = self.n
        state = word_array(name, words, n + 1, 0, 2**self.width - 1)
        integer(f"{name}[{n}], the position,", int(state[n]), 0, n)
        if state[0] < 2**LOWER_BITS and not state[1:n].any():
            raise ValueError(f"{name} must not be zero in all of the {DEGREE} bits that count")
        return state

    def period(self, words: Words) -> int:
        return (1 << DEGREE) - 1

    def advanced(self, words: Words, n: int) -> Words:
        if n <= LONGEST_WALK:
            return self.stepped(words, n)
        size = self.n
        twists, last_used = divmod(int(words[size]) + n - 1, size)
        blocks = [_state(words[:size], size)]
        while len(blocks) * size < DEGREE + size:
            blocks.append(self.stepped(blocks[-1], size))
        sequence = np.concatenate([block[:size] for block in blocks])[1:]
        polynomial = _characteristic_polynomial(self.width, size, self.m, self.a)
        key = gf2.advanced_window(sequence, polynomial, twists * size - 1, size)
        return _state(key, last_used + 1)

    def jump_distance(self, words: Words) -> int:
        return 2**128


class WideTwister(Twister):
    width, n, m, a = 64, 312, 156, 0xB5026F5AA96619E9
    stepper = Stepper(recurrences.MT19937_64, (), WHOLE_WORDS)

    def seeded(self, seed_sequence: ISeedSequence) -> Words:
        words = _state(seed_sequence.generate_state(self.n, np.uint64), self.n)
        words[0] = 2**63
        return words


class MT19937(LinearEngine):
    """The Mersenne Twister of Matsumoto and Nishimura (1998), with period 2**19937 - 1.

    A seed gives the same stream as in `numpy.random.MT19937`. A uniform takes two outputs.
    `jumped` moves exactly 2**128 outputs.

    Parameters
    ----------
    seed : int, sequence of ints or SeedSequence, optional
        By default, fresh entropy from the operating system.

    Examples
    --------
    >>> from randlab import MT19937
    >>> MT19937.classic(5489).random_raw(2)
    array([3499211612,  581869302], dtype=uint64)
    """

    _family = Twister

    @classmethod
    def classic(cls, seed: int | Sequence[int]) -> Self:
        """Start from a 32-bit integer, as ``init_genrand``, or several, as ``init_by_array``.

        C++ and `numpy.random.RandomState` seed in the first way. Python's ``random.seed(n)``
        is ``classic([n])``.

        Parameters
        ----------
        seed : int or sequence of ints
            Each from 0 to 2**32 - 1.
        """
        start: int | list[int]
        if isinstance(seed, Sized) and getattr(seed, "shape", None) != ():
            start = word_array("seed", seed, len(seed), 0, 2**32 - 1).tolist()
            if not start:
                raise ValueError("seed must hold at least one integer")
        else:
            start = integer("seed", seed, 0, 2**32 - 1)
        # NumPy guarantees that RandomState keeps the authors' two seeders.
        key = np.random.RandomState(start).get_state(legacy=False)["state"]["key"]
        return cls._from_words(cls._recurrence_for(), _state(key, Twister.n))


class MT19937_64(LinearEngine):
    """The 64-bit Mersenne Twister of Nishimura (2000), as in C++ and Stata.

    Its period is 2**19937 - 1. The uniform is the leading 53 bits of an output. `jumped` moves
    exactly 2**128 outputs.

    Parameters
    ----------
    seed : int, sequence of ints or SeedSequence, optional
        By default, fresh entropy from the operating system.

    Examples
    --------
    >>> from randlab import MT19937_64
    >>> print(MT19937_64.classic(5489).random_raw(10_000)[-1])
    9981545732273789042
    """

    _family = WideTwister

    @classmethod
    def classic(cls, seed: int) -> Self:
        """Start as ``std::mt19937_64(seed)`` does.

        Parameters
        ----------
        seed : int
            From 0 to 2**64 - 1.
        """
        key = [integer("seed", seed, 0, 2**64 - 1)]
        for i in range(1, WideTwister.n):
            key.append((SEED_MULTIPLIER_64 * (key[-1] ^ key[-1] >> 62) + i) % 2**64)
        return cls._from_words(cls._recurrence_for(), _state(np.array(key, np.uint64), len(key)))
