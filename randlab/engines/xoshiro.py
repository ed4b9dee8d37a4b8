"""The default engine."""

from collections.abc import Sequence
from typing import Any, Self

import numpy as np
from numpy.random.bit_generator import ISeedSequence

from randlab._checks import word_array
from randlab._native.buffered import Stepper
from randlab.engines.base import LinearEngine
from randlab.engines.recurrence import Output, Recurrence, Words

LANES = 8
# x**(2**128) modulo the characteristic polynomial, as published, lowest word first.
JUMP = (0x180EC6D33CFD0ABA, 0xD5A61266F0C9392C, 0xA9582618E03FC9AA, 0x39ABDC4529B1661C)


class XoshiroLanes(Recurrence):
    stepper = Stepper("xoshiro", (), Output("scaled", 64, width=64, scale=2.0**-53, shift=11))

    def __init__(self) -> None:
        stay = (1, 0, 0, 0)
        self._jumps = [
            Stepper("xoshiro_combine", np.array([stay] * j + [JUMP] * (LANES - j), "u8").T.ravel())
            for j in range(1, LANES)
        ]

    def spread(self, lane: Words) -> Words:
        """Eight lanes, each a jump after the one before."""
        words = lane.repeat(LANES)
        for jump in self._jumps:
            words, _ = jump.run(words, 1)
        return words

    def seeded(self, seed_sequence: ISeedSequence) -> Words:
        lane = np.asarray(seed_sequence.generate_state(4, np.uint64), np.uint64)
        if not np.count_nonzero(lane):
            lane[0] = 1
        return self.spread(lane)

    def checked(self, name: str, words: Any) -> Words:
        state = word_array(name, words, 4 * LANES, 0, 2**64 - 1)
        if not state.reshape(4, LANES).any(axis=0).all():
            raise ValueError(f"{name} must not be all zero in any lane")
        return state

    def period(self, words: Words) -> int:
        return LANES * (2**256 - 1)

    def jump_distance(self, words: Words) -> int:
        return LANES << 192


class Xoshiro256x8(LinearEngine):
    """Eight interleaved lanes of xoshiro256++ (Blackman and Vigna 2021): the default engine.

    The lanes start 2**128 steps apart and give an output in turn. `jumped` moves each of them
    2**192 steps. The uniform is the leading 53 bits of an output.

    Parameters
    ----------
    seed : int, sequence of ints or SeedSequence, optional
        By default, fresh entropy from the operating system.
    """

    _family = XoshiroLanes

    @classmethod
    def classic(cls, words: Sequence[int]) -> Self:
        """Start lane 0 from four 64-bit words, not all zero."""
        lane = word_array("words", words, 4, 0, 2**64 - 1)
        if not lane.any():
            raise ValueError("words must not be all zero")
        recurrence = cls._recurrence_for()
        assert isinstance(recurrence, XoshiroLanes)
        return cls._from_words(recurrence, recurrence.spread(lane))
