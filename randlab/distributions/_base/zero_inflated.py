"""A law with an extra atom at 0."""

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from randlab._types import Floats, Size
from randlab.distributions._base.law import Law
from randlab.distributions._base.transformed import Transformed, numeric_law
from randlab.distributions._data import checks as check
from randlab.distributions._data.values import observations

# Mapping a level to the inner law and back moves it by less than this.
LEVEL_ROUNDING = 4 * np.finfo(float).eps


class ZeroInflated(Law):
    """The law that is 0 with probability `p`, and otherwise follows `law`.

    Its cdf is ``p * (x >= 0) + (1 - p) * law.cdf(x)``. It has `pdf` or `pmf`, whichever `law` has.
    A `pdf` leaves out the atom, so it integrates to 1 - p, but `log_likelihood` counts each zero by
    its probability. ``fit(data, zero_inflated=True)`` of any family estimates both parts.

    Parameters
    ----------
    law : Law
    p : float
        From 0 to 1.

    Examples
    --------
    >>> from randlab.distributions import Exponential, ZeroInflated
    >>> wait = ZeroInflated(Exponential(5), 0.4)
    >>> wait.mean(), wait.ppf([0.3, 0.7]).round(3)
    (3.0, array([0.   , 3.466]))
    """

    def __init__(self, law: Law, p: float) -> None:
        self._law, self._p = numeric_law(law), check.probability("p", p)
        self.discrete = law.discrete
        super().__init__(law=law, p=self._p)

    # As for a shifted law, only the pair that suits the inner law exists.
    pdf, logpdf = Transformed.pdf, Transformed.logpdf
    pmf, logpmf = Transformed.pmf, Transformed.logpmf
    _density_method = Transformed._density_method

    def support(self) -> tuple[float, float]:
        if self._p == 1:
            return 0.0, 0.0
        low, high = self._law.support()
        return (min(low, 0.0), max(high, 0.0)) if self._p else (low, high)

    def _sample(self, size: Size, sampler: Any, method: str | None) -> Any:
        if method == "inversion":
            return self._inverted(size, sampler)
        # Both draws have the full size, so changing p leaves the other values as they were.
        # The law's comes first, so that a refused `method` leaves the generator as it was.
        values = self._law.sample(size, sampler, method)
        zero = sampler.random(size) < self._p
        if isinstance(zero, bool):
            return type(values)(0) if zero else values
        return np.where(zero, 0, values)

    def log_likelihood(self, data: ArrayLike) -> float:
        x = observations(data)
        terms = self._log_density_anywhere(x)
        if not self.discrete and self._p:
            terms[x == 0] = math.log(self._cdf(np.zeros(1))[0] - self._below_zero())
        return float(terms.sum())

    def _below_zero(self) -> float:
        return (1 - self._p) * float(self._law.cdf(-math.ulp(0)))

    def _log_density(self, x: Floats) -> Any:
        own = np.log1p(-self._p) + self._law._log_density_anywhere(x)
        return np.where(self.discrete & (x == 0), np.logaddexp(own, np.log(self._p)), own)

    def _cdf(self, x: Floats) -> Any:
        return (1 - self._p) * self._law.cdf(x) + self._p * (x >= 0)

    def _sf(self, x: Floats) -> Any:
        return (1 - self._p) * self._law.sf(x) + self._p * (x < 0)

    def _ppf(self, q: Floats) -> Any:
        x = np.zeros_like(q)
        negative, positive = q <= self._below_zero(), q > self.cdf(0)
        x[negative] = self._law.ppf(self._inner(q[negative]))
        low, high = positive & (q <= (1 + self._p) / 2), positive & (q > (1 + self._p) / 2)
        x[low] = self._law.ppf(self._inner(q[low] - self._p))
        x[high] = self._law.isf(self._inner(1 - q[high]))
        if self.discrete and self._p < 1:
            # Rounding must not lift the level of an atom to the next atom.
            level = q * (1 - LEVEL_ROUNDING) - self._p * positive
            earlier = self._law.ppf(self._inner(level))
            x = np.where(self.cdf(earlier) >= q, np.minimum(earlier, x), x)
        return np.where(positive, np.maximum(x, 0), np.minimum(x, 0))

    def _isf(self, q: Floats) -> Any:
        x = np.zeros_like(q)
        positive, negative = q < self.sf(0), q >= self.sf(-math.ulp(0))
        x[positive] = self._law.isf(self._inner(q[positive]))
        x[negative] = self._law.ppf(self._inner(1 - q[negative]))
        if self.discrete and self._p < 1:
            level = q * (1 + LEVEL_ROUNDING) - self._p * negative
            earlier = self._law.isf(self._inner(level))
            x = np.where(self.sf(earlier) <= q, np.minimum(earlier, x), x)
        return np.where(positive, np.maximum(x, 0), np.minimum(x, 0))

    def _inner(self, share: Floats) -> Floats:
        """A share of the whole law, as one of the inner law."""
        return np.clip(share / (1 - self._p), 0, 1)

    def _nearest_atom(self, x: Floats) -> Any:
        own = self._law._nearest_atom(x)
        return np.where(np.abs(own - x) < np.abs(x), own, 0.0) if self._p else own

    def _moment(self, k: int) -> Any:
        return (1 - self._p) * self._law.moment(k) if self._p < 1 else 0.0

    def _var(self) -> Any:
        if self._p == 1:
            return 0.0
        mean = self._law.mean()
        between = self._p * mean * mean if self._p else 0.0
        return (1 - self._p) * (self._law.var() + between)

    def _free_parameters(self) -> int:
        return self._law._free_parameters() + 1
