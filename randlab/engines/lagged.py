"""Lagged Fibonacci generators, and the well-known special cases."""

from collections.abc import Sequence
from numbers import Integral
from typing import Self

from randlab._checks import integer
from randlab.engines.base import LinearEngine, Seed
from randlab.engines.lagged_recurrences import (
    Additive,
    FourLags,
    Lagged,
    Multiplicative,
    ShiftRegister,
)

LONGEST_LAG = 2**17
UNIX_SHORT_LAGS = {7: 3, 15: 1, 31: 3, 63: 1}


def _lags(j: int, k: int) -> tuple[int, int]:
    j, k = integer("j", j, 1, LONGEST_LAG), integer("k", k, 1, LONGEST_LAG)
    if j == k:
        raise ValueError(f"j and k must differ, but both are {j}")
    return j, k


def _lagged_fibonacci(j: int = 273, k: int = 607, m: int = 2**64, op: str = "+") -> Lagged:
    if not isinstance(op, str) or op not in ("+", "-", "*", "^"):
        raise ValueError(f"op must be '+', '-', '*' or '^', not {op!r}")
    j, k = _lags(j, k)
    m = integer("m", m, 3 if op == "*" else 2, 2**64)
    exclusive_or = ShiftRegister if m.bit_count() == 1 else Lagged
    family = {"+": Additive, "-": Additive, "*": Multiplicative, "^": exclusive_or}[op]
    return family(op, (j, k), m, {"j": j, "k": k, "m": m, "op": str(op)})


def _shift_register(j: int = 103, k: int = 250) -> Lagged:
    j, k = _lags(j, k)
    return ShiftRegister("^", (j, k), 2**32, {"j": j, "k": k})


def _unix_random(degree: int = 31) -> Lagged:
    if not isinstance(degree, Integral) or degree not in UNIX_SHORT_LAGS:
        raise ValueError(f"degree must be 7, 15, 31 or 63, not {degree!r}")
    degree = int(degree)
    lags = UNIX_SHORT_LAGS[degree], degree
    return Additive("+", lags, 2**32, {"degree": degree}, dropped_bits=1)


class LaggedFibonacci(LinearEngine):
    """The recurrence x[n] = x[n-j] op x[n-k] mod m. The uniform is x / m.

    Parameters
    ----------
    seed : int, sequence of ints or SeedSequence, optional
        By default, fresh entropy from the operating system.
    j, k : int, default 273 and 607
        Two different lags from 1 to 2**17, in either order.
    m : int, default 2**64
        The modulus, from 2 (3 for a product) to 2**64.
    op : str, default "+"
        One of ``+``, ``-``, ``*`` and ``^``, where ``-`` is x[n-j] - x[n-k]. `advance` and `jumped`
        raise `TypeError` for ``*``, and for ``^`` unless m is a power of two, since those
        recurrences are not linear.

    Examples
    --------
    >>> from randlab import LaggedFibonacci
    >>> LaggedFibonacci.classic([3, 5, 17], j=2, k=3, m=7).random_raw(4)
    array([1, 1, 4, 2], dtype=uint64)
    """

    _family = staticmethod(_lagged_fibonacci)

    def __init__(
        self,
        seed: Seed = None,
        *,
        j: int | None = None,
        k: int | None = None,
        m: int | None = None,
        op: str | None = None,
    ) -> None:
        self._seed(seed, j=j, k=k, m=m, op=op)

    @classmethod
    def classic(
        cls,
        xs: Sequence[int],
        *,
        j: int | None = None,
        k: int | None = None,
        m: int | None = None,
        op: str | None = None,
    ) -> Self:
        """Continue the max(j, k) terms `xs`, oldest first.

        They may be as large as 2**64 - 1 and are taken modulo m, but for "^" they must be under m.

        Parameters
        ----------
        xs : sequence of ints
            The terms before the first output.
        j, k, m, op : optional
            As for `LaggedFibonacci`.
        """
        recurrence = cls._recurrence_for(j=j, k=k, m=m, op=op)
        assert isinstance(recurrence, Lagged)
        return cls._from_words(recurrence, recurrence.started(xs))


class GFSR(LinearEngine):
    """The shift register x[n] = x[n-j] ^ x[n-k] on 32-bit words (Lewis and Payne 1973).

    The default is R250 (Kirkpatrick and Stoll 1981). GSL's ``r250`` is its mirror image,
    ``j=147``. The uniform is x / 2**32.

    Parameters
    ----------
    seed : int, sequence of ints or SeedSequence, optional
        By default, fresh entropy from the operating system.
    j, k : int, default 103 and 250
        The lags, within the limits of `LaggedFibonacci`.

    Examples
    --------
    >>> import randlab
    >>> randlab.GFSR.classic([1, 2, 4], j=1, k=3).random_raw(2).tolist()
    [5, 7]
    """

    _family = staticmethod(_shift_register)

    def __init__(self, seed: Seed = None, *, j: int | None = None, k: int | None = None) -> None:
        self._seed(seed, j=j, k=k)

    @classmethod
    def classic(cls, xs: Sequence[int], *, j: int | None = None, k: int | None = None) -> Self:
        """Continue the max(j, k) words `xs`, oldest first.

        Parameters
        ----------
        xs : sequence of ints
            Each under 2**32.
        j, k : int, optional
            As for `GFSR`.
        """
        return cls._from_checked("xs", xs, j=j, k=k)


class LFIB4(LinearEngine):
    """Marsaglia's (1999) x[n] = x[n-55] + x[n-119] + x[n-179] + x[n-256] mod 2**32.

    The uniform is x / 2**32.

    Parameters
    ----------
    seed : int, sequence of ints or SeedSequence, optional
        By default, fresh entropy from the operating system.

    Examples
    --------
    >>> import randlab
    >>> randlab.LFIB4.classic(range(256)).random_raw(2).tolist()
    [415, 419]
    """

    _family = FourLags

    @classmethod
    def classic(cls, xs: Sequence[int]) -> Self:
        """Continue the 256 words `xs`, oldest first.

        Parameters
        ----------
        xs : sequence of ints
            Each under 2**32.
        """
        return cls._from_checked("xs", xs)


class UnixRandom(LinearEngine):
    """The C library's ``random()``: an additive lagged generator that drops its lowest bit.

    Outputs have 31 bits, and the uniform is x / 2**31.

    Parameters
    ----------
    seed : int, sequence of ints or SeedSequence, optional
        By default, fresh entropy from the operating system.
    degree : {7, 15, 31, 63}, default 31
        The long lag, which ``initstate`` chooses for a state of 32, 64, 128 or 256 bytes.

    Examples
    --------
    >>> from randlab import UnixRandom
    >>> UnixRandom.classic(1).random_raw(2)
    array([1804289383,  846930886], dtype=uint64)
    """

    _family = staticmethod(_unix_random)

    def __init__(self, seed: Seed = None, *, degree: int | None = None) -> None:
        self._seed(seed, degree=degree)

    @classmethod
    def classic(cls, seed: int, *, degree: int | None = None) -> Self:
        """Start from a 32-bit seed as glibc's ``initstate`` and ``srandom`` do: 0 acts as 1.

        Parameters
        ----------
        seed : int
            From 0 to 2**32 - 1.
        degree : int, optional
            As for `UnixRandom`.
        """
        seed = integer("seed", seed, 0, 2**32 - 1) or 1
        recurrence = cls._recurrence_for(degree=degree)
        size = recurrence.parameters["degree"]
        signed = seed - 2**32 if seed >= 2**31 else seed
        table = [seed] + [signed * 16807**i % (2**31 - 1) for i in range(1, size)]
        oldest = UNIX_SHORT_LAGS[size]
        words = recurrence.checked("seed", table[oldest:] + table[:oldest])
        return cls._from_words(recurrence, recurrence.stepped(words, 10 * size))
