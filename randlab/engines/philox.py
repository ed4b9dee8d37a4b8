"""The counter-based engine on which `Streams` is built."""

from typing import Any, Self

import numpy as np
from numpy.random.bit_generator import ISeedSequence

from randlab._checks import integer, word_array
from randlab._native.engines import recurrences
from randlab._native.engines.buffered import Stepper
from randlab.engines.base import LinearEngine
from randlab.engines.recurrence import LIGHT_BLOCK, WHOLE_WORDS, Recurrence, Words
from randlab.engines.seeding import key_from

OUTPUTS_PER_COUNTER = 4


def _state(key: int, counter: int, used_pairs: int = 0) -> Words:
    return np.array([key, counter % 2**64, (counter >> 64) % 2**64, used_pairs], np.uint64)


class KeyedCounter(Recurrence):
    """The state is the key, the counter's low and high word, and the pairs of outputs used of it.

    The compiled fill steps by pairs, so that a 64-bit word needs no joining. After an odd number
    of raw outputs, the second of a pair waits as the engine's spare half word.
    """

    stepper = Stepper(
        recurrences.PHILOX,
        (),
        WHOLE_WORDS._replace(halved=True),
        uniforms=recurrences.PHILOX_UNIFORMS,
        block_size=LIGHT_BLOCK,
    )
    spare_is_output = True

    def seeded(self, seed_sequence: ISeedSequence) -> Words:
        return _state(key_from(seed_sequence), 0)

    def checked(self, name: str, words: Any) -> Words:
        state = word_array(name, words, 4, 0, 2**64 - 1)
        integer(f"{name}[3]", int(state[3]), 0, 1)
        return state

    def period(self, words: Words) -> int:
        return OUTPUTS_PER_COUNTER << 128

    def skipped(self, words: Words, spare: int | None, n: int) -> tuple[Words, int | None]:
        if n == 0:
            return words, spare
        pairs, is_odd = divmod(n - (spare is not None), 2)
        key, low, high, used_pairs = words.tolist()
        counters, used_pairs = divmod(used_pairs + pairs, 2)
        words = _state(key, (high << 64 | low) + counters, used_pairs)
        if not is_odd:
            return words, None
        words, (pair,) = self.stepper.run(words, 1)
        return words, int(pair) % 2**32

    def jump_distance(self, words: Words) -> int:
        return OUTPUTS_PER_COUNTER << 64


class Philox4x32(LinearEngine):
    """Philox4x32-10 (Salmon, Moraes, Dror and Shaw 2011), which enciphers a 128-bit counter.

    Each value of the counter gives four raw outputs of 32 bits. A 64-bit integer is the next whole
    pair of them, the first in its high half, and the uniform is its leading 53 bits.
    ``jumped(k)`` adds k to the upper half of the counter, so ``Philox4x32(seed).jumped(i)`` is the
    engine of ``Streams(seed)[i]``.

    Parameters
    ----------
    seed : int, sequence of ints or SeedSequence, optional
        It gives the key, and the counter starts at 0. By default, fresh entropy from the
        operating system.

    Examples
    --------
    >>> from randlab import Philox4x32
    >>> [hex(x) for x in Philox4x32.classic(0).random_raw(4)]
    ['0x6627e8d5', '0xe169c58d', '0xbc57ac4c', '0x9b00dbd8']
    """

    _family = KeyedCounter

    @classmethod
    def classic(cls, key: int, counter: int = 0) -> Self:
        """Start with the four outputs of this counter.

        Parameters
        ----------
        key : int
            From 0 to 2**64 - 1. Its low 32 bits are the first word of Random123's key.
        counter : int, default 0
            From 0 to 2**128 - 1, likewise with its first word lowest.
        """
        key, counter = integer("key", key, 0, 2**64 - 1), integer("counter", counter, 0, 2**128 - 1)
        return cls._from_words(cls._recurrence_for(), _state(key, counter))
