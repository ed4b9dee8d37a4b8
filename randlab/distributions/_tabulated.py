"""Laws given by a table of values."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from randlab._checks import integer
from randlab._types import Floats
from randlab.distributions import _checks as check
from randlab.distributions._base import Continuous, Discrete
from randlab.distributions._data import varied_observations
from randlab.distributions._special import simplex_moment

# `Choice` keeps several tables of this length. `Integers` keeps none.
LONGEST_RANGE = 2**27


class Empirical(Continuous):
    """The law that gives each gap between neighbouring observations the same probability.

    Its quantiles are those of ``numpy.quantile(data, q)``. A gap between equal observations is an
    atom: `cdf`, `ppf` and the moments count it, but `pdf` describes only the rest.

    Examples
    --------
    >>> Empirical([4, 1, 2]).cdf([1.5, 3])
    array([0.25, 0.75])
    """

    _sampler_method = "empirical"

    def __init__(self, data: ArrayLike) -> None:
        self._knots = check.finite_array("data", np.sort(varied_observations(data)))
        self._widths = np.diff(self._knots)
        super().__init__(data=self._knots)

    def support(self) -> tuple[float, float]:
        return float(self._knots[0]), float(self._knots[-1])

    def _gap(self, x: Floats) -> Any:
        """The last gap of positive width that starts at or before x."""
        last = np.searchsorted(self._knots, self._knots[-1]) - 1
        return np.minimum(np.searchsorted(self._knots, x, side="right") - 1, last)

    def _log_density(self, x: Floats) -> Any:
        return -np.log(self._widths[self._gap(x)] * self._widths.size)

    def _cdf(self, x: Floats) -> Any:
        i = self._gap(x)
        gaps_below = i + (x - self._knots[i]) / self._widths[i]
        return np.where(x == self._knots[-1], 1.0, gaps_below / self._widths.size)

    def _sf(self, x: Floats) -> Any:
        i = self._gap(x)
        gaps_above = self._widths.size - 1 - i + (self._knots[i + 1] - x) / self._widths[i]
        return np.where(x == self._knots[-1], 0.0, gaps_above / self._widths.size)

    def _ppf(self, q: Floats) -> Any:
        return np.interp(q * self._widths.size, np.arange(self._knots.size), self._knots)

    def _moment(self, k: int) -> Any:
        return simplex_moment(k, self._knots[:-1], self._knots[1:]).mean()

    def _var(self) -> Any:
        centred = self._knots - self.mean()
        return simplex_moment(2, centred[:-1], centred[1:]).mean()


class Choice(Discrete):
    """A law on finitely many numbers.

    Parameters
    ----------
    a : int or array_like
        The numbers, or n for 0 to n - 1. Repeats add up.
    p : array_like, optional
        Their probabilities. Equal by default.
    weights : array_like, optional
        In place of `p`: numbers in proportion to the probabilities.
    """

    _sampler_method = "choice"

    def __init__(
        self, a: ArrayLike, p: ArrayLike | None = None, *, weights: ArrayLike | None = None
    ) -> None:
        if weights is not None:
            if p is not None:
                raise ValueError("give p or weights, not both")
            p = check.shares("weights", weights)
        given: Any = np.array(a)
        given.flags.writeable = False
        if given.ndim == 0:
            given = integer("a", given, 1, LONGEST_RANGE)
        values = check.finite_array("a", np.arange(given) if isinstance(given, int) else given)
        if values.size == 0:
            raise ValueError("a must hold at least one value")
        p = None if p is None else check.probability_vector("p", p, values.size)
        super().__init__(a=given, p=p)

        atoms, places = np.unique(values, return_inverse=True)
        masses = np.bincount(places, p)
        self._atoms, masses = atoms[masses > 0], masses[masses > 0]
        running = np.cumsum(masses)
        self._masses, self._up_to = masses / running[-1], running / running[-1]
        self._beyond = np.append(np.cumsum(masses[:0:-1])[::-1], 0) / running[-1]

    def support(self) -> tuple[float, float]:
        return float(self._atoms[0]), float(self._atoms[-1])

    def _place(self, x: Floats) -> Any:
        return np.searchsorted(self._atoms, x, side="right") - 1

    def _log_density(self, x: Floats) -> Any:
        i = self._place(x)
        return np.where(self._atoms[i] == x, np.log(self._masses[i]), -np.inf)

    def _cdf(self, x: Floats) -> Any:
        return self._up_to[self._place(x)]

    def _sf(self, x: Floats) -> Any:
        return self._beyond[self._place(x)]

    def _ppf(self, q: Floats) -> Any:
        return self._atoms[np.searchsorted(self._up_to, q)]

    def _moment(self, k: int) -> Any:
        return self._masses @ self._atoms**k

    def _var(self) -> Any:
        return self._masses @ (self._atoms - self.mean()) ** 2
