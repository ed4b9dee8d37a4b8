"""Jumps and periods of x[n] = sum of taps[lag] * x[n - lag] mod m, for any m <= 2**64.

If x**n is the sum of r[i] x**i modulo the characteristic polynomial, then term n of the sequence
is the sum of r[i] times term i. Polynomials are arrays of words, lowest power first.
"""

from collections.abc import Mapping
from functools import lru_cache
from math import lcm, prod
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from randlab.engines.algebra.integers import least_divisor, prime_factors

Residues: TypeAlias = NDArray[np.uint64]

LONGEST_SCHOOLBOOK_PRODUCT = 32
# Sums under 2**44 leave nine bits of a double for the rounding errors of the transforms.
EXACT_FFT_BITS = 44
# Division a slice at a time beats two products up to about this many slices.
MOST_FOLDS = 64
# A period takes the factors of numbers near p**order, for the primes p of m.
LARGEST_FACTORED_ORDER = 16
LARGEST_FACTORED_POWER = 2**160


def _product(a: Residues, b: Residues, m: int) -> Residues:
    shorter, length = min(len(a), len(b)), len(a) + len(b) - 1
    if shorter <= LONGEST_SCHOOLBOOK_PRODUCT:
        return np.array(np.convolve(a.astype(object), b.astype(object)) % m, np.uint64)

    # Cut the coefficients into at most 8 limbs, and convolve those in floating point.
    width = (EXACT_FFT_BITS - 3 - shorter.bit_length()) // 2
    shifts = np.arange(0, (m - 1).bit_length(), width, dtype=np.uint64)[:, None]
    size = min(odd << (length // odd).bit_length() for odd in (1, 3, 5))
    left = np.fft.rfft(a >> shifts & (1 << width) - 1, size)
    right = left if b is a else np.fft.rfft(b >> shifts & (1 << width) - 1, size)
    limbs, wraps = len(shifts), m.bit_count() == 1
    spectra = np.zeros((2 * limbs - 1, left.shape[1]), complex)
    for i in range(limbs):
        spectra[i : i + limbs] += left[i] * right
    sums = np.fft.irfft(spectra[:limbs] if wraps else spectra, size)[:, :length]
    parts = np.rint(sums).astype(np.uint64)

    total = np.zeros(length, np.uint64 if wraps or m << width < 2**63 else object)
    for part in parts[::-1]:
        total = (total << width) + part
        total = total & m - 1 if wraps else total % m
    return total.astype(np.uint64)


def _difference(a: Residues, b: Residues, m: int) -> Residues:
    return a - b + (a < b) * np.uint64(m % 2**64)


class _Polynomial:
    """A characteristic polynomial, with what it takes to divide by it."""

    def __init__(self, taps: tuple[tuple[int, int], ...], m: int, order: int) -> None:
        self.taps, self.m, self.order = taps, m, order
        #: 1 - sum of taps[lag] x**lag, the denominator of every sequence's generating function.
        self.reversed = np.zeros(order + 1, np.uint64)
        self.reversed[0] = 1
        for lag, coefficient in taps:
            self.reversed[lag] = -coefficient % m
        # Newton's iteration doubles the number of terms of its reciprocal series.
        series = np.ones(1, np.uint64)
        while (known := len(series)) < order:
            error = _product(self.reversed[: 2 * known], series, m)[known : 2 * known]
            correction = _product(series, error, m)[:known]
            series = np.append(series, _difference(np.zeros_like(correction), correction, m))
        self.reciprocal = series[:order]

    def remainder(self, dividend: Residues) -> Residues:
        k, m = self.order, self.m
        if (excess := len(dividend) - k) <= 0:
            return dividend
        shortest = min(self.taps)[0]
        if m.bit_count() == 1 and len(self.taps) * k <= MOST_FOLDS * shortest:
            folded = dividend.copy()
            for end in range(len(folded), k, -shortest):
                start = max(k, end - shortest)
                for lag, coefficient in self.taps:
                    folded[start - lag : end - lag] += folded[start:end] * (coefficient % m)
            return folded[:k] & np.uint64(m - 1)
        quotient = _product(dividend[k:][::-1], self.reciprocal[:excess], m)[:excess][::-1]
        return _difference(dividend[:k], _product(quotient, self.reversed[::-1], m)[:k], m)

    def extended(self, history: Residues) -> Residues:
        """The history and as many terms again."""
        k, m = self.order, self.m
        carried = _product(history, self.reversed, m)[k:]
        following = _product(carried, self.reciprocal, m)[:k]
        return np.append(history, _difference(np.zeros_like(following), following, m))


_polynomial = lru_cache(maxsize=16)(_Polynomial)


@lru_cache(maxsize=64)
def _power_of_x(n: int, modulus: _Polynomial) -> Residues:
    power = np.ones(1, np.uint64)
    for digit in f"{n:b}":
        power = _product(power, power, modulus.m)
        if digit == "1":
            power = np.append(np.uint64(0), power)
        power = modulus.remainder(power)
    return power


def advanced(taps: Mapping[int, int], m: int, history: Residues, n: int) -> Residues:
    """The history, oldest first and at least as long as the longest lag, n >= 0 terms later."""
    polynomial = _polynomial(tuple(taps.items()), m, len(history))
    weights = _power_of_x(n, polynomial)
    window = _product(polynomial.extended(history), weights[::-1], m)[len(weights) - 1 :]
    return window[: len(history)]


def _cyclotomic_values(p: int, count: int) -> list[int]:
    """p**n - 1 is the product of the d-th of these over the divisors d of n."""
    values: list[int] = []
    for n in range(1, count + 1):
        values.append((p**n - 1) // prod(v for d, v in enumerate(values, 1) if n % d == 0))
    return values


def period(taps: Mapping[int, int], m: int, history: Residues) -> int | None:
    """The length of the cycle that the history leads to, or None if factoring stands in the way."""
    order, primes = len(history), prime_factors(m)
    if order > LARGEST_FACTORED_ORDER or primes[-1] ** order > LARGEST_FACTORED_POWER:
        return None
    # Modulo a prime p, an irreducible factor of degree d gives a divisor of p**d - 1. Repeated
    # factors, and powers of p in m, multiply it by powers of p.
    cycles = [p**degree - 1 for p in primes for degree in range(1, order + 1)]
    parts = [part for p in primes for part in _cyclotomic_values(p, order)]
    multiple = lcm(*cycles) * m * prod(primes) ** (order - 1).bit_length()
    start = advanced(taps, m, history, order * m.bit_length())  # past any tail
    return least_divisor(
        multiple, [m, *parts], lambda n: np.array_equal(advanced(taps, m, start, n), start)
    )
