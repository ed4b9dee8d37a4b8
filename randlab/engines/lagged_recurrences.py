"""The recurrences x[n] = x[n-j] op x[n-k] mod m. A state is the last terms, oldest first."""

from collections.abc import Mapping
from math import gcd, lcm
from typing import Any

import numpy as np
from numpy.random.bit_generator import ISeedSequence

from randlab._cached import cached_property
from randlab._checks import word_array
from randlab._native.engines import recurrences
from randlab._native.engines.buffered import Stepper
from randlab.engines.algebra import gf2, modular
from randlab.engines.algebra.integers import least_divisor
from randlab.engines.recurrence import LONGEST_JUMP, Output, Recurrence, Words, golden_section

# In the order of LaggedOperation in src/engines/lagged.pxd.
OPERATIONS = ("+", "-", "*", "^", "+++")
# Lags (j, k) whose trinomial is known to be primitive, so that seeding need not factor 2**k - 1.
PRIMITIVE_LAGS = {(3, 7), (1, 15), (3, 31), (1, 63), (24, 55), (37, 100), (103, 250), (273, 607)}
# Where 2**k - 1 is prime, a trinomial is primitive if it is irreducible.
MERSENNE_EXPONENTS = {127, 521, 607, 1279, 2281, 3217, 4423, 9689, 19937}
# Up to here, taking the steps is quicker than the algebra.
LONGEST_WALK = 2**18


def _trailing_zeros(words: Words) -> int:
    """How many low bits are zero in all the words."""
    union = int(np.bitwise_or.reduce(words)) | 2**64
    return (union & -union).bit_length() - 1


class Lagged(Recurrence):
    """Any operation. By itself it serves "^" with a modulus that is no power of two."""

    #: How many low bits can be constant, for a modulus that is a power of two.
    _constant_bits = 0

    def __init__(
        self,
        op: str,
        lags: tuple[int, ...],
        m: int,
        parameters: Mapping[str, Any],
        dropped_bits: int = 0,
    ) -> None:
        self.op, self.lags, self.m, self.parameters = op, lags, m, parameters
        self.size = max(lags)
        #: The number of bits in a term if m is a power of two, and otherwise 0.
        self.width = m.bit_length() - 1 if m.bit_count() == 1 else 0
        #: The characteristic polynomial modulo 2.
        self.polynomial = sum(1 << self.size - lag for lag in (0, *lags))
        trusted_bits = self.width - dropped_bits - self._constant_bits
        wrap = 2**64 % m
        factors = wrap, (wrap << 64) // m, 2**64 // m
        self.stepper = Stepper(
            recurrences.LAGGED,
            (OPERATIONS.index(op), m % 2**64, dropped_bits, *factors, *(2 * lags)[:4]),
            Output.modulo(m >> dropped_bits, trusted_bits)
            if self.width
            else Output.congruential(m),
        )

    def _reduced(self, words: Words) -> Words:
        return words & np.uint64(self.m - 1) if self.width else words % np.uint64(self.m)

    def _residues(self, seed_sequence: ISeedSequence) -> Words:
        return self._reduced(np.asarray(seed_sequence.generate_state(self.size, np.uint64), "u8"))

    def seeded(self, seed_sequence: ISeedSequence) -> Words:
        words = self._residues(seed_sequence)
        if gcd(self.m, *words.tolist()) > 1:
            words[0] = 1
        return words

    def checked(self, name: str, words: Any) -> Words:
        state = word_array(name, words, self.size, 0, self.m - 1)
        if not state.any():
            raise ValueError(f"{name} must not be all zero")
        return state

    def started(self, xs: Any) -> Words:
        """The state for a textbook's start, whose terms need not be reduced yet."""
        if self.op == "^":
            return self.checked("xs", xs)
        terms = word_array("xs", xs, self.size, 0, 2**64 - 1)
        return self.refuse_absorbing("xs", self.checked("xs modulo m", self._reduced(terms)))

    @cached_property
    def _is_primitive_trinomial(self) -> bool:
        """Whether the periods of Brent (1994) hold. They need a degree above 2."""
        j, k = min(self.lags), self.size
        if len(self.lags) > 2 or k == 2:
            return False
        if (min(j, k - j), k) in PRIMITIVE_LAGS:
            return True
        if k <= gf2.LARGEST_FACTORED_DEGREE:
            return gf2.order(self.polynomial) == (1 << k) - 1
        return k in MERSENNE_EXPONENTS and gf2.power_of_x(1 << k, self.polynomial) == gf2.X

    def period(self, words: Words) -> int | None:
        return None

    def is_short(self, words: Words, limit: int) -> bool:
        if self.size > gf2.LARGEST_FACTORED_DEGREE:
            return False
        return self.m**self.size <= limit or super().is_short(words, limit)

    def jump_distance(self, words: Words) -> int:
        if self.size > gf2.LARGEST_FACTORED_DEGREE:
            return golden_section(LONGEST_JUMP)
        return super().jump_distance(words)


class ShiftRegister(Lagged):
    """Exclusive or of whole words: each bit is a shift register of its own."""

    def seeded(self, seed_sequence: ISeedSequence) -> Words:
        words = self._residues(seed_sequence)
        words[0] |= np.bitwise_or.reduce(words) ^ self.m - 1  # no register may be all zero
        return words

    def _minimal_polynomial(self, words: Words) -> int:
        def step(packed: int) -> int:
            newest = 0
            for lag in self.lags:
                newest ^= packed >> 64 * (self.size - lag) & 2**64 - 1
            return packed >> 64 | newest << 64 * (self.size - 1)

        return gf2.minimal_polynomial(step, int.from_bytes(words.astype("<u8"), "little"))

    def period(self, words: Words) -> int | None:
        if self._is_primitive_trinomial:
            return (1 << self.size) - 1
        if self.size > gf2.LARGEST_FACTORED_DEGREE:
            return None
        return gf2.order(self._minimal_polynomial(words))

    def advanced(self, words: Words, n: int) -> Words:
        sequence = np.append(words, self.stepper.run(words, self.size)[1])
        return gf2.advanced_window(sequence, self.polynomial, n, self.size)


class Additive(Lagged):
    """Sums and differences."""

    @property
    def _taps(self) -> dict[int, int]:
        return dict.fromkeys(self.lags, 1) | ({self.lags[1]: -1} if self.op == "-" else {})

    def period(self, words: Words) -> int | None:
        if self.width and self._is_primitive_trinomial:
            return (1 << self.size) - 1 << self.width - 1 - _trailing_zeros(words)
        return modular.period(self._taps, self.m, words)

    def advanced(self, words: Words, n: int) -> Words:
        if n <= LONGEST_WALK:
            return self.stepped(words, n)
        return modular.advanced(self._taps, self.m, words, n)


class FourLags(Additive):
    """LFIB4. Modulo 2 its polynomial is not primitive, but has four irreducible factors."""

    FACTOR_DEGREES = (35, 55, 77, 89)

    def __init__(self) -> None:
        super().__init__("+++", (55, 119, 179, 256), 2**32, {})

    def period(self, words: Words) -> int | None:
        parts = [(1 << degree) - 1 for degree in self.FACTOR_DEGREES]
        return least_divisor(
            lcm(*parts) * self.m // 2,
            [2, *parts],
            lambda n: np.array_equal(self.advanced(words, n), words),
        )


class Multiplicative(Lagged):
    """Products."""

    _constant_bits = 3

    def seeded(self, seed_sequence: ISeedSequence) -> Words:
        words = self._residues(seed_sequence)
        if self.width:
            words[0] = words[0] >> 3 << 3 | 3  # for the longest period
            return words | np.uint64(1)
        units = words.tolist()
        for i in range(self.size):
            while gcd(units[i], self.m) > 1:
                units[i] += 1
        if max(units) == 1:
            units[0] = self.m - 1
        return np.array(units, np.uint64)

    def checked(self, name: str, words: Any) -> Words:
        state = word_array(name, words, self.size, 0, self.m - 1)
        product = 1
        for word in state.tolist():
            product = product * word % self.m
        if pow(product, 64, self.m) == 0:
            raise ValueError(
                f"the product of {name} must not be divisible by every prime factor of m, "
                "or the stream collapses to zero"
            )
        if state.max() == 1:
            raise ValueError(f"{name} must not be all ones")
        return state

    def period(self, words: Words) -> int | None:
        if not (self.width and self._is_primitive_trinomial):
            return None
        # An odd number is +-5**e. The signs form a shift register, and the e an additive sequence.
        return (1 << self.size) - 1 << max(self.width - _trailing_zeros(words * words - 1), 0)
