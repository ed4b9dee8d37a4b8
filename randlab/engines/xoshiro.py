"""The default engine."""

from collections.abc import Sequence
from functools import cache
from typing import Any, Self

import numpy as np
from numpy.random.bit_generator import ISeedSequence
from numpy.typing import ArrayLike, NDArray

from randlab._checks import word_array
from randlab._native.engines import recurrences
from randlab._native.engines.buffered import Stepper, seed_halves
from randlab.engines.base import LinearEngine
from randlab.engines.recurrence import LIGHT_BLOCK, WHOLE_WORDS, Recurrence, Words

LANES = 8
# Of one lane's step, over GF(2).
CHARACTERISTIC = 0x10003C03C3F3ECB1904B4EDCF26259F850280002BCEFD1A5E9D116F2BB0F0F001
# x**(j * 2**128) modulo that, for lane j. Computing them would slow the first seeding.
LANE_JUMPS = (
    1,
    0x39ABDC4529B1661CA9582618E03FC9AAD5A61266F0C9392C180EC6D33CFD0ABA,
    0xA23E49EE6F1A7A8DA5A28CCCB37DBA5BCCFC8CA2814DE79E8CFE9BD9AB71D992,
    0xF9486F65A6ED3577A945B7A79709EDC8A667D38A276057A0FB5384C784AC8EB8,
    0xD4E9921BCCB8090BCA8A45310219DC675E38F4FBB6FCDA721B2A94A672A48C05,
    0x292D43685C063925FEC0704AE0651569AA5DA197EB4B46072764A3FB0BA6D8C0,
    0x095158900077BD26D2AE5BBE119B72B452EEB6B880A596E6C4BC9A129C4D3E38,
    0x6566184B37C1C1C2A6127377773BCB69702907512F2CE874456038529621BE85,
)


def _bits(polynomial: int) -> NDArray[np.uint8]:
    return np.unpackbits(
        np.frombuffer(polynomial.to_bytes(32, "little"), np.uint8), bitorder="little"
    )


def _words(number: int) -> Words:
    return np.frombuffer(number.to_bytes(32, "little"), "<u8")


@cache
def _jumper() -> Stepper:
    """With the polynomial of each hexadecimal digit of a jump, in four words."""
    maker = Stepper(recurrences.XOSHIRO_POWERS, _words(CHARACTERISTIC % 2**256))
    return Stepper(recurrences.XOSHIRO_JUMP, maker.run([0], 64 * 16 * 4)[1])


class XoshiroLanes(Recurrence):
    """Word 8 i + j of the state is s[i] of lane j, and lane 0 gives the next output."""

    stepper = Stepper(
        recurrences.XOSHIRO,
        (),
        WHOLE_WORDS,
        uniforms=recurrences.XOSHIRO_UNIFORMS,
        block_size=LIGHT_BLOCK,
    )
    _spreader = Stepper(
        recurrences.XOSHIRO_SPREAD, sum(_bits(p) << j for j, p in enumerate(LANE_JUMPS))
    )

    @classmethod
    def spread(cls, halves: ArrayLike) -> Words:
        """Eight lanes, each a jump after the one before, from lane 0 in 32-bit halves."""
        return cls._spreader.run(halves, 4 * LANES)[1]

    def seeded(self, seed_sequence: ISeedSequence) -> Words:
        return self.spread(seed_halves(seed_sequence, 8))

    def checked(self, name: str, words: Any) -> Words:
        state = word_array(name, words, 4 * LANES, 0, 2**64 - 1)
        if not state.reshape(4, LANES).any(axis=0).all():
            raise ValueError(f"{name} must not be all zero in any lane")
        return state

    def period(self, words: Words) -> int:
        return LANES * (2**256 - 1)

    def is_short(self, words: Words, limit: int) -> bool:
        return False

    def advanced(self, words: Words, n: int) -> Words:
        steps, rest = divmod(n, LANES)
        words, _ = _jumper().run(np.concatenate([words, _words(steps % (2**256 - 1))]), 1)
        return self.stepped(words[: 4 * LANES], rest)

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

    Examples
    --------
    >>> import randlab
    >>> randlab.Sampler(randlab.Xoshiro256x8(42)).random(2)
    array([0.557253  , 0.84852058])
    """

    _family = XoshiroLanes

    @classmethod
    def classic(cls, words: Sequence[int]) -> Self:
        """Start lane 0 from four 64-bit words, not all zero.

        Parameters
        ----------
        words : sequence of ints
            s[0] to s[3] of xoshiro256++. Every eighth output is that generator's.

        Examples
        --------
        >>> import randlab
        >>> randlab.Xoshiro256x8.classic([1, 2, 3, 4]).random_raw(2).tolist()
        [41943041, 17043750140134683703]
        """
        lane = word_array("words", words, 4, 0, 2**64 - 1)
        if not lane.any():
            raise ValueError("words must not be all zero")
        halves = lane.astype("<u8").view("<u4")
        return cls._from_words(cls._recurrence_for(), XoshiroLanes.spread(halves))
