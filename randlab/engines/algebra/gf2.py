"""Jumps and periods of recurrences over GF(2). Bit i of a polynomial is its coefficient of x**i.

If f(T) s = 0 for a linear step T and a state s, then T**n s = p(T) s with p = x**n mod f.
"""

from collections.abc import Callable
from functools import lru_cache, reduce
from math import lcm
from operator import xor

import numpy as np
from numpy.typing import NDArray

from randlab._late import late_import

X = 0b10
# Factoring 2**d - 1 takes a moment up to here, and seconds from 101 on.
LARGEST_FACTORED_DEGREE = 100


def exponents(polynomial: int) -> list[int]:
    """The powers of x that occur, in rising order."""
    return [i for i, digit in enumerate(reversed(f"{polynomial:b}")) if digit == "1"]


def _reducer(modulus: int) -> Callable[[int], int]:
    """The remainder modulo `modulus`, in time proportional to its number of terms."""
    terms = exponents(modulus)
    degree = terms[-1]
    gaps = [degree - term for term in terms[:-1]]

    def remainder(dividend: int) -> int:
        # The quotient q solves (1 + G) q = dividend >> degree, where G sums the right shifts by
        # the gaps. The inverse of 1 + G is (1 + G)(1 + G**2)..., and squaring doubles each shift.
        quotient = dividend >> degree
        length = quotient.bit_length()
        shifts = gaps
        while shifts:
            quotient = reduce(xor, [quotient >> shift for shift in shifts], quotient)
            shifts = [2 * shift for shift in shifts if 2 * shift < length]
        return reduce(xor, [quotient << term for term in terms], dividend)

    return remainder


def _square(polynomial: int) -> int:
    """Cross terms cancel, so bit i moves to 2 i."""
    return int(f"{polynomial:b}", 4)


@lru_cache(maxsize=64)
def power_of_x(n: int, modulus: int) -> int:
    """x**n modulo a polynomial."""
    remainder = _reducer(modulus)
    power = 1
    for digit in f"{n:b}":
        power = remainder(_square(power) << int(digit))
    return power


def minimal_polynomial(step: Callable[[int], int], state: int) -> int:
    """The f of least degree with f(step) state = 0, for a step that is linear in the bits."""
    pivots: dict[int, tuple[int, int]] = {}
    while True:
        vector, polynomial = state, 1 << len(pivots)
        while pivot := pivots.get(vector.bit_length()):
            vector ^= pivot[0]
            polynomial ^= pivot[1]
        if vector == 0:
            return polynomial
        pivots[vector.bit_length()] = vector, polynomial
        state = step(state)


def advanced(step: Callable[[int], int], state: int, n: int) -> int:
    """The state after n applications of a step that is linear in its bits."""
    total = 0
    for digit in f"{power_of_x(n, minimal_polynomial(step, state)):b}":
        total = step(total) ^ (state if digit == "1" else 0)
    return total


def advanced_window(
    sequence: NDArray[np.uint64], modulus: int, n: int, length: int
) -> NDArray[np.uint64]:
    """Terms n to n + length - 1 of a sequence of words whose characteristic polynomial is given.

    `sequence` holds the first degree + length - 1 terms, or more.
    """
    window = np.zeros(length, np.uint64)
    for i in exponents(power_of_x(n, modulus)):
        window ^= sequence[i : i + length]
    return window


def _divide(dividend: int, divisor: int) -> tuple[int, int]:
    quotient = 0
    while (shift := dividend.bit_length() - divisor.bit_length()) >= 0:
        quotient |= 1 << shift
        dividend ^= divisor << shift
    return quotient, dividend


def gcd(a: int, b: int) -> int:
    """The greatest common divisor of two polynomials."""
    while b:
        a, b = b, _divide(a, b)[1]
    return a


def _factor_degrees(polynomial: int) -> set[int]:
    """x**(2**d) - x is the product of the irreducible polynomials whose degree divides d."""
    degrees = set()
    power, degree = X, 0
    while polynomial > 1:
        degree += 1
        power = _divide(_square(power), polynomial)[1]
        while (common := gcd(polynomial, power ^ X)) > 1:
            degrees.add(degree)
            polynomial = _divide(polynomial, common)[0]
    return degrees


@lru_cache(maxsize=64)
def order(polynomial: int) -> int:
    """The length of the cycle that a state with this minimal polynomial leads to.

    It is quick up to degree `LARGEST_FACTORED_DEGREE`.
    """
    primefactors = late_import("sympy").primefactors
    polynomial >>= exponents(polynomial)[0]
    if polynomial == 1:
        return 1
    parts = [2**degree - 1 for degree in _factor_degrees(polynomial)]
    parts.append(1 << polynomial.bit_length().bit_length())  # for repeated factors
    length = lcm(*parts)
    for prime in {int(prime) for part in parts for prime in primefactors(part)}:
        while length % prime == 0 and power_of_x(length // prime, polynomial) == 1:
            length //= prime
    return length
