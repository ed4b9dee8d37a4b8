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
from randlab.engines.recurrence import Output, Recurrence, Words

N, M, A = 624, 397, 0x9908B0DF
DEGREE = 19937
TOP_BIT = 2**31
# Up to here, taking the steps is quicker than the algebra.
LONGEST_WALK = 2**20


@cache
def _characteristic_polynomial() -> int:
    """The closed form of Matsumoto and Nishimura, by Horner's rule on the bits of A."""
    polynomial = 1
    for bit in range(32):
        lower = bit < 31
        polynomial = polynomial << (N - lower) ^ polynomial << (M - lower) ^ A >> bit & 1
    return polynomial


def _state(key: NDArray[np.integer[Any]], position: int) -> Words:
    words = np.empty(N + 1, np.uint64)
    words[:N], words[N] = key, position
    return words


class Twister(Recurrence):
    """The state is 624 untempered words, then how many of them are used up."""

    stepper = Stepper(
        recurrences.MT19937,
        (),
        Output("paired", 32, width=32),
        uniforms=recurrences.MT19937_UNIFORMS,
    )

    def seeded(self, seed_sequence: ISeedSequence) -> Words:
        words = _state(seed_sequence.generate_state(N, np.uint32), N - 1)
        words[0] = TOP_BIT
        return words

    def checked(self, name: str, words: Any) -> Words:
        state = word_array(name, words, N + 1, 0, 2**32 - 1)
        integer(f"{name}[{N}], the position,", int(state[N]), 0, N)
        if state[0] < TOP_BIT and not state[1:N].any():
            raise ValueError(f"{name} must not be zero in all of the {DEGREE} bits that count")
        return state

    def period(self, words: Words) -> int:
        return (1 << DEGREE) - 1

    def advanced(self, words: Words, n: int) -> Words:
        if n <= LONGEST_WALK:
            return self.stepped(words, n)
        twists, last_used = divmod(int(words[N]) + n - 1, N)
        blocks = [_state(words[:N], N)]
        while len(blocks) * N < DEGREE + N:
            blocks.append(self.stepped(blocks[-1], N))
        # The low bits of the first word lie outside the recurrence.
        sequence = np.concatenate([block[:N] for block in blocks])[1:]
        key = gf2.advanced_window(sequence, _characteristic_polynomial(), twists * N - 1, N)
        return _state(key, last_used + 1)

    def jump_distance(self, words: Words) -> int:
        return 2**128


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

        Examples
        --------
        >>> import randlab
        >>> randlab.MT19937.classic(5489).random_raw(2).tolist()
        [3499211612, 581869302]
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
        return cls._from_words(cls._recurrence_for(), _state(key, N))
