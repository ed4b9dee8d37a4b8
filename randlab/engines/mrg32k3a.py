"""L'Ecuyer's combined multiple recursive generator, with its streams and substreams."""

from collections.abc import Sequence
from typing import Any, Self

import numpy as np
from numpy.random.bit_generator import ISeedSequence

from randlab._checks import integer, unsigned_words, word_array
from randlab._native.engines import recurrences
from randlab._native.engines.buffered import Stepper
from randlab.engines.algebra import modular
from randlab.engines.base import LinearEngine
from randlab.engines.mrg import weight_table
from randlab.engines.recurrence import Output, Recurrence, Words
from randlab.engines.seeding import residues
from randlab.engines.tables import POWERS

M1, M2 = 2**32 - 209, 2**32 - 22853
COMPONENTS = (({2: 1403580, 3: -810728}, M1), ({1: 527612, 3: -1370589}, M2))
MODULI = (M1, M1, M1, M2, M2, M2)
STREAM = 2**127
SUBSTREAM = 2**76
STRETCH, STRETCHES = 32, 16  # as in mrg32k3a.pxd


class CombinedRecursion(Recurrence):
    def __init__(self) -> None:
        histories = [STRETCH * j + back for back in (-3, -2, -1) for j in range(STRETCHES)]
        ending = range(STRETCH * STRETCHES - POWERS + len(histories), STRETCH * STRETCHES)
        tables = np.concatenate(
            [
                weight_table(taps, m, positions)
                for positions in (range(POWERS), [*histories, *ending])
                for taps, m in COMPONENTS
            ]
        )
        self.stepper = Stepper(
            recurrences.MRG32K3A,
            tables,
            Output("scaled", 32, scale=1 / (M1 + 1)),
            uniforms=recurrences.MRG32K3A_UNIFORMS,
        )

    def seeded(self, seed_sequence: ISeedSequence) -> Words:
        pairs = zip(residues(seed_sequence, 6), MODULI, strict=True)
        return np.array([1 + x % (m - 1) for x, m in pairs], np.uint64)

    def checked(self, name: str, words: Any) -> Words:
        state = word_array(name, words, 6, 0, 2**32 - 1)
        for i, m in enumerate(MODULI):
            integer(f"{name}[{i}]", int(state[i]), 0, m - 1)
        if not (state[:3].any() and state[3:].any()):
            raise ValueError(f"neither the first three of {name} nor the last three may be all 0")
        return state

    def period(self, words: Words) -> int:
        return (M1**3 - 1) * (M2**3 - 1) // 2

    def advanced(self, words: Words, n: int) -> Words:
        pairs = zip(COMPONENTS, words.reshape(2, 3), strict=True)
        return np.concatenate([modular.advanced(taps, m, xs, n) for (taps, m), xs in pairs])

    def jump_distance(self, words: Words) -> int:
        return STREAM


class MRG32k3a(LinearEngine):
    """L'Ecuyer's (1999) combination of two recurrences of order 3: R's ``"L'Ecuyer-CMRG"``.

    Raw outputs lie in [1, 2**32 - 209], and the uniform is an output times 1 / (2**32 - 208).
    ``jumped(k)`` is k streams of 2**127 outputs ahead, and `substream` divides a stream further.

    Parameters
    ----------
    seed : int, sequence of ints or SeedSequence, optional
        By default, fresh entropy from the operating system.

    Examples
    --------
    >>> import numpy as np
    >>> from randlab import MRG32k3a
    >>> first = MRG32k3a.classic([12345] * 6)
    >>> arrivals, services = first.jumped(0), first.jumped(1)
    >>> third_replication = np.random.Generator(services.substream(2))
    >>> round(np.random.Generator(arrivals).random(), 7)
    0.1270111
    """

    _family = CombinedRecursion

    @classmethod
    def classic(cls, start: Sequence[int]) -> Self:
        """Start from three terms of each component, oldest first, as in R's ``.Random.seed[-1]``.

        R's negative integers stand for themselves plus 2**32. The first three are under
        4294967087 and the last three under 4294944443; neither three are all 0.

        Parameters
        ----------
        start : sequence of ints
            The six terms.
        """
        return cls._from_checked("start", unsigned_words("start", start, 6))

    def substream(self, k: int = 1) -> Self:
        """A new engine, k >= 0 substreams of 2**76 outputs ahead of this one.

        Parameters
        ----------
        k : int, default 1
            How many substreams.

        Examples
        --------
        >>> import randlab
        >>> engine = randlab.MRG32k3a(42)
        >>> engine.substream().random_raw() == engine.advance(2**76).random_raw()
        True
        """
        distance = integer("k", k, 0) * SUBSTREAM
        recurrence, words, _ = self._position()
        return self._from_words(recurrence, recurrence.advanced(words, distance))
