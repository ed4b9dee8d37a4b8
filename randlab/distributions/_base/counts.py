"""What the laws on consecutive whole numbers share."""

from typing import Any

import numpy as np

from randlab._bisection import least_float
from randlab._cached import cached_property
from randlab._inversion import quantiles
from randlab._native import sampling
from randlab._native.inversion.counts import tabulate
from randlab._types import Floats
from randlab.distributions._base.law import Discrete

# Our cdf and the Sampler's exact one differ by less than this share of the smaller tail, plus a
# few roundings of 1.
TAIL_DOUBT, ROUNDINGS = 1e-9, 2.0**-48
# Larger counts are rounded as floats, and the Sampler's stop at the largest int64.
EXACT_COUNTS = 2.0**53
# So many terms of the cdf take about 50 microseconds to sum. 1 less the cdf is as good down to
# this tail.
LONGEST_SUM, LEAST_DIFFERENCE = 1000, 2.0**-10


class Count(Discrete):
    """A law on consecutive whole numbers."""

    def _log_pmf(self, k: Floats) -> Any:
        raise NotImplementedError

    def _count_tail(self, k: Floats, upper: bool) -> Any:
        """`_tail` at whole numbers under the greatest value."""
        raise NotImplementedError

    def _log_density(self, x: Floats) -> Any:
        return np.where(x == np.floor(x), np.minimum(self._log_pmf(x), 0), -np.inf)

    def _tail(self, x: Floats, upper: bool) -> Any:
        tail, inner = np.full(x.shape, float(not upper)), x < self.support()[1]
        if inner.any():
            # Data repeats its values, and so does a bisection.
            counts, places = np.unique(np.floor(x[inner]), return_inverse=True)
            tail[inner] = self._exact_where_possible(counts, upper)[places]
        return tail

    @cached_property
    def _summed_cdf(self) -> Any:
        """The table that the Sampler's inversion uses, if it is short."""
        try:
            sampling.check_parameters(self._declaration(), *self._values)
        except ValueError:
            return None
        return tabulate(self._declaration(), self._values, LONGEST_SUM, exactly=True)

    def _exact_where_possible(self, k: Floats, upper: bool) -> Any:
        """Quantiles turn on ties such as a cdf of 11/64, which a formula may miss by a rounding."""
        tail = np.zeros(k.size)
        if self._summed_cdf is not None:
            cdf, first, _, _ = self._summed_cdf
            cdf = np.append(0, cdf)[np.clip(k - first + 1, 0, len(cdf)).astype(np.intp)]
            tail = np.where((cdf > 0) & (cdf < 1 - LEAST_DIFFERENCE), 1 - cdf, 0) if upper else cdf
        if (rest := tail == 0).any():
            tail[rest] = self._count_tail(k[rest], upper)
        return tail

    def _nearest_atom(self, x: Floats) -> Any:
        return np.rint(x)

    def _drawn_count(self, u: Floats) -> Any:
        """The count that ``method="inversion"`` gives at each u. It may overwrite u."""
        sampling.check_parameters(self._declaration(), *self._values)
        return quantiles(self._sampler_method, self._values, u)

    def _bracket(self, u: Floats, side: int) -> Any:
        """A count on that side of the quantile at u. NaN where the Sampler cannot tell one."""
        moved = u + side * (TAIL_DOUBT * np.minimum(u, 1 - u) + ROUNDINGS)
        reachable = (moved > 0) & (moved < 1)
        try:
            counts = self._drawn_count(np.where(reachable, moved, 0.5))
        except ValueError:  # Its draws would overflow.
            return np.full(u.shape, np.nan)
        return np.where(reachable & (counts < EXACT_COUNTS), counts, np.nan)

    def _quantile(self, q: Floats, upper: bool) -> Any:
        """The Sampler's inversion, at a level on either side of each q. Nearly always they agree.

        Where they do not, q is beyond any uniform or at a step of the cdf. There bisection on our
        own tail decides, so that ``ppf(cdf(k))`` is k.
        """
        u = 1 - q if upper else q
        first, last = self._bracket(u, -1), self._bracket(u, 1)
        unsettled = np.flatnonzero(first != last)
        if unsettled.size:
            q, (low, high), mean = q[unsettled], self.support(), self.mean()
            # By Cantelli's inequality every quantile lies within this reach of the mean.
            reach = (self.std() + 1 + np.spacing(mean)) / np.sqrt(min(q.min(), 1 - q.max()))
            first[unsettled] = least_float(
                lambda k: self.sf(k) <= q if upper else self.cdf(k) >= q,
                np.fmax(first[unsettled], np.fmax(np.floor(mean - reach), low)),
                np.fmin(last[unsettled], np.fmin(np.ceil(mean + reach), high)),
                whole=True,
            )
        return first
