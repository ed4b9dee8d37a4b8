"""The generator of Knuth's The Art of Computer Programming, section 3.6, in its two editions."""

from typing import Any, Self, TypeAlias

import numpy as np
from numpy.random.bit_generator import ISeedSequence

from randlab._checks import integer, word_array
from randlab._native.engines import recurrences
from randlab._native.engines.buffered import Stepper
from randlab.engines.base import LinearEngine
from randlab.engines.lagged_recurrences import Additive
from randlab.engines.recurrence import Output, Recurrence, Words

LONG, SHORT, MODULUS = 100, 37, 2**30
CYCLE = 1009
SEPARATION = 70  # different seeds start at least 2**70 terms apart
TERMS = Additive("-", (LONG, SHORT), MODULUS, {})

#: Coefficients modulo 2**30 (and so modulo 2**64, until the end), lowest power first.
Polynomial: TypeAlias = Words


def _state(terms: Words, position: int) -> Words:
    return np.append(terms, np.uint64(position))


class DecimatedSubtractive(Recurrence):
    """The state is 100 consecutive terms, then how many of them are used up."""

    stepper = Stepper(recurrences.KNUTH_TAOCP, (), Output.modulo(MODULUS, 30))

    def seeded(self, seed_sequence: ISeedSequence) -> Words:
        return _state(TERMS.seeded(seed_sequence), LONG)

    def checked(self, name: str, words: Any) -> Words:
        state = word_array(name, words, LONG + 1, 0, MODULUS - 1)
        position = integer(f"{name}[{LONG}], the position,", int(state[LONG]), 0, LONG)
        return _state(TERMS.checked(name, state[:LONG]), position)

    def period(self, words: Words) -> int | None:
        terms = TERMS.period(words[:LONG])
        return terms and LONG * terms  # the prime 1009 does not divide it

    def advanced(self, words: Words, n: int) -> Words:
        if n == 0:
            return words
        cycles, last_used = divmod(int(words[LONG]) + n - 1, LONG)
        return _state(TERMS.advanced(words[:LONG], cycles * CYCLE), last_used + 1)


def _reduced(polynomial: Polynomial, odd_only: bool) -> Polynomial:
    """Modulo z**100 + z**37 + 1. The first edition drops the high terms that are even."""
    while len(polynomial) > LONG:
        start = max(len(polynomial) - (LONG - SHORT), LONG)
        polynomial, high = polynomial[:start], polynomial[start:]
        if odd_only:
            high = high * (high & 1)
        for power in (start - LONG, start - LONG + SHORT):
            polynomial[power : power + len(high)] -= high
    return polynomial


def _ran_start(seed: int, first_edition: bool) -> Words:
    """Raise z to a power that the seed chooses. Only the lowest bits follow the algebra."""
    seed = integer("seed", seed, 0, MODULUS - 3)
    # Cyclic shifts of 29 bits, above a lowest bit that spells the polynomial z.
    even = seed + 2 & ~1
    polynomial = np.array([((even << i) - 1) % (MODULUS - 2) + 1 for i in range(LONG)], np.uint64)
    polynomial[1] += 1
    for bit in range(seed.bit_length() + SEPARATION - 1):
        square = np.zeros(2 * LONG - 1, np.uint64)
        square[::2] = polynomial
        if first_edition:
            mirrored = square[: LONG - SHORT : -2] >> 1 << 1
            square[1 : 2 * len(mirrored) : 2] = mirrored
        polynomial = _reduced(square, first_edition)
        if seed >> bit & 1:
            shifted = np.append(np.uint64(0), polynomial)
            highest = shifted[LONG]
            polynomial = _reduced(shifted, first_edition)
            polynomial[0] = highest  # as published: carried round, not subtracted
    return np.roll(polynomial, -SHORT) % MODULUS


class KnuthTAOCP(LinearEngine):
    """Knuth's (1997) x[n] = x[n-100] - x[n-37] mod 2**30, which keeps 100 terms in every 1009.

    It differs from `KnuthTAOCP2002` only in `classic`. The uniform is x / 2**30.

    Parameters
    ----------
    seed : int, sequence of ints or SeedSequence, optional
        By default, fresh entropy from the operating system.

    Examples
    --------
    >>> import randlab
    >>> randlab.KnuthTAOCP.classic(310952).random_raw(2).tolist()
    [315670384, 905032397]
    """

    _family = DecimatedSubtractive

    @classmethod
    def classic(cls, seed: int) -> Self:
        """Start as the ``ran_start`` of 1997 does, from a seed of 0 to 2**30 - 3.

        Parameters
        ----------
        seed : int
            The argument of ``ran_start``.
        """
        terms = _ran_start(seed, first_edition=True)
        return cls._from_words(cls._recurrence_for(), _state(terms, 0))


class KnuthTAOCP2002(LinearEngine):
    """Knuth's x[n] = x[n-100] - x[n-37] mod 2**30, with the better seeding of 2002.

    It keeps 100 terms in every 1009. The uniform is x / 2**30.

    Parameters
    ----------
    seed : int, sequence of ints or SeedSequence, optional
        By default, fresh entropy from the operating system.

    Examples
    --------
    Knuth's own check is the first output of the 2010th cycle:

    >>> from randlab import KnuthTAOCP2002
    >>> KnuthTAOCP2002.classic(310952).advance(2009 * 100).random_raw()
    995235265
    """

    _family = DecimatedSubtractive

    @classmethod
    def classic(cls, seed: int) -> Self:
        """Start as the ``ran_start`` of 2002 does, from a seed of 0 to 2**30 - 3.

        Parameters
        ----------
        seed : int
            The argument of ``ran_start``.
        """
        terms = _ran_start(seed, first_edition=False)
        warmed_up = TERMS.stepped(terms, 10 * (2 * LONG - 1))
        return cls._from_words(cls._recurrence_for(), _state(warmed_up, 0))
