"""What generators made of several multiplicative congruential components share."""

from math import lcm
from typing import ClassVar

import numpy as np
from numpy.random.bit_generator import ISeedSequence

from randlab.engines.recurrence import Recurrence, Words
from randlab.engines.seeding import residues
from randlab.engines.tables import power_table


class PrimeComponents(Recurrence):
    """Each word of the state is multiplied by its own a, modulo its own prime m < 2**32."""

    components: ClassVar[tuple[tuple[int, int], ...]]
    #: Into how many cycles each component's m - 1 states fall.
    cycles: ClassVar[int] = 1

    def __init__(self) -> None:
        self.tables = [power_table(a, m) for a, m in self.components]

    def seeded(self, seed_sequence: ISeedSequence) -> Words:
        pairs = zip(residues(seed_sequence, len(self.components)), self.components, strict=True)
        return np.array([1 + x % (m - 1) for x, (_, m) in pairs], np.uint64)

    def period(self, words: Words) -> int:
        return lcm(*((m - 1) // self.cycles for _, m in self.components))

    def advanced(self, words: Words, n: int) -> Words:
        pairs = zip(words.tolist(), self.components, strict=True)
        return np.array([x * pow(a, n, m) % m for x, (a, m) in pairs], np.uint64)
