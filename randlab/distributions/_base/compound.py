"""A sum of a random number of values."""

import math
from decimal import Decimal
from functools import partial
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from randlab._checks import integer
from randlab._rows.sampler import PointSampler, keyed_sampler
from randlab._types import Size
from randlab.distributions._base.law import HIGHEST_MOMENT, Law, Parametrised
from randlab.distributions._base.transformed import numeric_law
from randlab.distributions._data.checks import LARGEST_COUNT
from randlab.distributions._numerics.moments import ONE, ZERO, precisely
from randlab.draws import Draws
from randlab.sampler import default_rng

TERMS_PER_BLOCK = 2**15  # which bounds the memory, and stays in cache. It shapes streams.
TERMS_KEY = int.from_bytes(b"compound")


class Compound(Parametrised):
    """The sum of a random number of independent values, such as a year's claims.

    It has draws and moments, but no formula for its cdf: estimate that with `monte_carlo`.

    Parameters
    ----------
    count : Law
        The law of the number of terms, on whole numbers from 0 up. The sum of none is 0.
    law : Law or Compound
        The law of each term.

    Examples
    --------
    >>> from randlab.distributions import Compound, Exponential, Poisson
    >>> total = Compound(Poisson(3), Exponential(100))
    >>> total.mean(), total.var(), total.sample(1000, rng=1).shape
    (300.0, 60000.0, (1000,))
    """

    def __init__(self, count: Law, law: "Law | Compound") -> None:
        if not isinstance(count, Law) or not count._draws_integers or count.support()[0] < 0:
            raise ValueError(f"count must be a law of whole numbers from 0 up, got {count!r}")
        self._count, self._law = count, law if isinstance(law, Compound) else numeric_law(law)
        self._draws_integers: bool = law._draws_integers
        super().__init__(count=count, law=law)

    def sample(self, size: Size = None, rng: Any = None) -> Any:
        """Draw sums, in memory that does not grow with their numbers of terms.

        On points and on keys, the count takes a row's next uniform. The two after it name a stream
        for the terms, since rows need different numbers of them.

        Parameters
        ----------
        size, rng : optional
            As for `Law.sample`.
        """
        sampler = default_rng(rng)
        counts = np.asarray(self._count.sample(size, sampler))
        if counts.sum(dtype=float) > LARGEST_COUNT / 2:
            raise OverflowError(f"{self} has too many terms to add up")
        names = None
        if isinstance(sampler, PointSampler):
            high, low = ((sampler.random(counts.shape) * 2**53).astype(np.uint64) for _ in range(2))
            names = (high ^ (low << 32 | low >> 32)).ravel()
        sums = self._sums(counts.ravel(), sampler, names).reshape(counts.shape)
        return sums.item() if size is None and not sums.ndim else sums

    def _sums(self, counts: NDArray[np.int64], rng: Any, names: Any) -> NDArray[Any]:
        sums = np.zeros(counts.size, np.int64 if self._draws_integers else np.float64)
        rows = np.flatnonzero(counts)
        edges = np.append(0, counts[rows].cumsum())
        for start in range(0, edges[-1], TERMS_PER_BLOCK):
            stop = min(start + TERMS_PER_BLOCK, edges[-1])
            first, last = edges.searchsorted(start, "right") - 1, edges.searchsorted(stop)
            cuts, owners = edges[first : last + 1].clip(start, stop) - start, rows[first:last]
            if names is not None:
                starts = names[owners] - edges[first:last].astype(np.uint64)
                ids = starts.repeat(np.diff(cuts)) + np.arange(start, stop, dtype=np.uint64)
                rng = keyed_sampler(TERMS_KEY, ids)
            terms = self._law.sample(stop - start, rng).astype(sums.dtype, copy=False)
            if self._draws_integers:
                rough = np.add.reduceat(terms, cuts[:-1], dtype=float) + sums[owners]
                if np.abs(rough).max() >= LARGEST_COUNT:
                    raise OverflowError(f"a draw of {self} does not fit a 64-bit integer")
            if names is None:
                sums[owners] += np.add.reduceat(terms, cuts[:-1])
            else:  # One by one, so that a row's rounding does not depend on where the blocks end.
                np.add.at(sums, owners.repeat(np.diff(cuts)), terms)
        return sums

    def draws(self, rng: Any = None) -> Draws:
        """The sum set up once, for one value at a time.

        Parameters
        ----------
        rng : optional
            As for `Law.draws`.
        """
        return Draws(partial(Compound.sample, self), rng, str(self))

    def mean(self) -> float:
        """The mean count times the mean term."""
        return self.moment(1)

    def var(self) -> float:
        """The variance: ``inf`` where it diverges, NaN where it is undefined."""
        count, law = self._count, self._law
        if not count.mean():
            return 0.0
        pairs = (count.mean(), law.var()), (count.var(), law.mean() * law.mean())
        return sum((a * b for a, b in pairs if a and b), 0.0)

    def std(self) -> float:
        """The standard deviation."""
        return math.sqrt(self.var())

    def moment(self, k: int) -> float:
        """E[X**k].

        Parameters
        ----------
        k : int
            The order, from 0 to 170.
        """
        k = integer("k", k, 0, HIGHEST_MOMENT)
        return precisely(lambda: self._moment_about(k, ZERO)) if k else 1.0

    def _moment_about(self, k: int, centre: Decimal) -> Decimal:
        """About 0 alone: the count's factorial moments, weighted by Bell's polynomials."""
        own = [self._law._moment_about(j, centre) for j in range(1, k + 1)]
        raw = [ONE, *(self._count._moment_about(j, centre) for j in range(1, k + 1))]
        bell, result = [ONE] + [ZERO] * k, ZERO
        for terms in range(1, k + 1):
            bell = [
                sum(
                    (
                        math.comb(n - 1, i) * own[i] * bell[n - 1 - i]
                        for i in range(n)
                        if bell[n - 1 - i]
                    ),
                    ZERO,
                )
                for n in range(k + 1)
            ]
            raw = [after - (terms - 1) * before for before, after in pairwise(raw)]
            result += raw[0] * bell[k] if raw[0] and bell[k] else ZERO
        return result
