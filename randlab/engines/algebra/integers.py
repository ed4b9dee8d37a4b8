"""Factors, powers and digits of integers, and the jumps and periods of congruential generators."""

from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from math import gcd, prod

from randlab._late import late_import

LARGEST_TRIAL_DIVISOR = 2**16
# Any number up to here is factored in a moment. Larger ones get a limited effort.
LARGEST_FULLY_FACTORED = 2**80
LIMITED_EFFORT = 2**12


@lru_cache(maxsize=256)
def prime_factors(number: int) -> tuple[int, ...]:
    """The primes that divide a positive number, in rising order."""
    primes: list[int] = []
    divisor = 2
    while divisor * divisor <= number:
        if divisor > LARGEST_TRIAL_DIVISOR:
            # SymPy is slow to import, and no default parameter needs it.
            return (*primes, *map(int, late_import("sympy").primefactors(number)))
        if number % divisor == 0:
            primes.append(divisor)
            while number % divisor == 0:
                number //= divisor
        divisor += 1 + divisor % 2
    return (*primes, number) if number > 1 else tuple(primes)


@lru_cache(maxsize=256)
def easy_prime_factors(number: int) -> tuple[int, ...]:
    """Those of the primes that a moment's effort finds."""
    if number <= LARGEST_FULLY_FACTORED:
        return prime_factors(number)
    sympy = late_import("sympy")
    primes: set[int] = set()
    for factor in map(int, sympy.factorint(number, limit=LIMITED_EFFORT)):
        if factor <= LARGEST_FULLY_FACTORED:
            primes.update(prime_factors(factor))
        elif sympy.isprime(factor):
            primes.add(factor)
    return tuple(sorted(primes))


def least_divisor(
    multiple: int, parts: Iterable[int], returns: Callable[[int], bool]
) -> int | None:
    """A period, from a multiple of it whose primes all divide `parts`.

    `returns(n)` tells whether the period divides n. The result is None if it depends on a number
    that is hard to factor.
    """
    primes = {prime for part in parts for prime in easy_prime_factors(part)}
    unfactored = multiple
    while (common := gcd(unfactored, prod(primes))) > 1:
        unfactored //= common
    if unfactored > 1 and not returns(multiple // unfactored):
        return None
    return _without_spare_primes(multiple // unfactored, primes, returns)


def _without_spare_primes(
    multiple: int, primes: Iterable[int], returns: Callable[[int], bool]
) -> int:
    for prime in primes:
        while multiple % prime == 0 and returns(multiple // prime):
            multiple //= prime
    return multiple


@lru_cache(maxsize=16)
def power(a: int, n: int, m: int) -> int:
    """a**n mod m. Python multiplies long numbers faster than it divides them (Barrett 1986)."""
    bits = m.bit_length()
    reciprocal = (1 << 2 * bits + 2) // m

    def reduced(x: int) -> int:
        return (x - ((x >> bits - 1) * reciprocal >> bits + 3) * m) % m

    result = 1
    for digit in f"{n:b}":
        result = reduced(result * result)
        if digit == "1":
            result = reduced(result * a)
    return result


def from_digits(digits: Sequence[int], base: int) -> int:
    """The number with these digits, lowest first."""
    if (half := len(digits) // 2) == 0:
        return digits[0]
    return from_digits(digits[:half], base) + from_digits(digits[half:], base) * int(base**half)


def to_digits(number: int, base: int, count: int) -> list[int]:
    """The digits of a number under base**count, lowest first."""
    if (half := count // 2) == 0:
        return [number]
    high, low = divmod(number, base**half)
    return to_digits(low, base, half) + to_digits(high, base, count - half)


def lcg_jump(a: int, c: int, m: int, n: int) -> tuple[int, int]:
    """The multiplier and the increment of n >= 0 steps taken at once, for a >= 1."""
    if a == 1:
        return 1, n * c % m
    factor = pow(a, n, m * (a - 1))
    return factor % m, (factor - 1) // (a - 1) * c % m


def lcg_period(a: int, c: int, m: int, x0: int) -> int:
    """The length of the cycle that x0 leads to."""
    # Modulo the primes that divide a, the sequence comes to rest.
    while (common := gcd(a, m)) > 1:
        m //= common
    # x[n] - x0 = (1 + a + ... + a**(n-1)) (x[1] - x0), so that sum must vanish modulo what is left.
    return _period_of_sums(a, m // gcd((a - 1) * x0 + c, m))


@lru_cache(maxsize=64)
def _period_of_sums(a: int, m: int) -> int:
    if a == 1 or m == 1:
        return m
    primes = prime_factors(m)
    return _without_spare_primes(
        m * prod(p - 1 for p in primes),
        set(primes).union(*(prime_factors(p - 1) for p in primes)),
        lambda n: pow(a, n, m * (a - 1)) == 1,
    )
