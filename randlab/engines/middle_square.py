"""Von Neumann's middle square."""

from typing import Any, Self

import numpy as np
from numpy.random.bit_generator import ISeedSequence

from randlab._checks import integer, word_array
from randlab._native.engines import recurrences
from randlab._native.engines.buffered import Stepper
from randlab.engines.base import Engine, Seed
from randlab.engines.recurrence import Output, Recurrence, Words
from randlab.engines.seeding import residues

MOST_DIGITS = 18
LONGEST_WALK = 2**21


class MiddleDigits(Recurrence):
    def __init__(self, digits: int = 10) -> None:
        digits = integer("digits", digits, 2, MOST_DIGITS)
        self.m = 10**digits
        self.parameters = {"digits": digits}
        bases = [10 ** ((digits + 1) // 2), 10 ** (digits // 2)]
        self.stepper = Stepper(recurrences.MIDDLE_SQUARE, bases, Output.congruential(self.m))

    def seeded(self, seed_sequence: ISeedSequence) -> Words:
        words = np.array(residues(seed_sequence, 1, self.m), np.uint64)
        while self.is_absorbing(self.stepped(words, 1)):
            words = (words + 1) % self.m
        return words

    def checked(self, name: str, words: Any) -> Words:
        """Absorbing states pass, since the engine does end up in them."""
        return word_array(name, words, 1, 0, self.m - 1)

    def period(self, words: Words) -> int | None:
        """Walk twice as far each time, until a walk comes by its own start (Brent 1980)."""
        length = 256
        while length <= LONGEST_WALK:
            after, outputs = self.stepper.run(words, length)
            if (returns := np.flatnonzero(outputs == words[0])).size:
                return int(returns[0]) + 1
            words, length = after, 2 * length
        return None

    def is_short(self, words: Words, limit: int) -> bool:
        return True


class MiddleSquare(Engine):
    """Von Neumann's (1951) middle square, which soon falls to 0 or into a short cycle.

    The next term is the middle of the square, padded with zeros to twice the digits. The uniform
    is x / 10**digits. `period` is the length of the cycle that the engine will fall into, or None
    if a few million steps do not reach it. Seeding always warns with `ShortPeriodWarning`.

    Parameters
    ----------
    seed : int, sequence of ints or SeedSequence, optional
        By default, fresh entropy from the operating system.
    digits : int, default 10
        From 2 to 18. If it is odd, the square loses one more digit at its end than at its start.

    Examples
    --------
    >>> from randlab import MiddleSquare
    >>> engine = MiddleSquare.classic(540, digits=4)
    >>> engine.random_raw(5).tolist(), engine.period
    ([2916, 5030, 3009, 540, 2916], 4)
    >>> MiddleSquare.classic(54321, digits=5).random_raw(2).tolist()
    [50771, 77694]
    """

    _family = MiddleDigits

    def __init__(self, seed: Seed = None, *, digits: int | None = None) -> None:
        self._seed(seed, digits=digits)

    @classmethod
    def classic(cls, x0: int, digits: int | None = None) -> Self:
        """Start from x0. The digits default to the least even number, from 4, that holds it.

        Parameters
        ----------
        x0 : int
            The first output is the term after it.
        digits : int, optional
            From 2 to 18.
        """
        x0 = integer("x0", x0, 0, 10**MOST_DIGITS - 1)
        if digits is None:
            digits = max(4, len(str(x0)) + 1 & ~1)
        recurrence = cls._recurrence_for(digits=digits)
        assert isinstance(recurrence, MiddleDigits)
        words = np.array([integer("x0", x0, 0, recurrence.m - 1)], np.uint64)
        return cls._from_words(recurrence, recurrence.refuse_absorbing("x0", words))
