import math
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from randlab._types import Floats
from randlab.distributions._data import checks as check
from randlab.distributions._fitting.coordinates import moved_probability
from randlab.distributions._fitting.phases import fit_coxian
from randlab.distributions._laws.phase_type import RatedPhases, chain_in_a_row
from randlab.distributions._numerics.absorbing_chain import AbsorbingChain


class Coxian(RatedPhases):
    """Exponential phases in a row: after phase i, the next follows with probability ``p[i]``.

    For two phases `p` may be a number. `from_moments` uses gamma normalisation: the third moment is
    that of the gamma law with the same mean and scv.

    Parameters
    ----------
    p : array_like
        The probability of going on after each phase but the last.
    rates : array_like
        The rate of each phase, > 0.

    Examples
    --------
    >>> from randlab.distributions import Coxian
    >>> print(Coxian.from_moments(mean=1, scv=0.6))
    Coxian(p=0.9, rates=[2.5, 1.5])
    """

    def _check_p(self, p: ArrayLike) -> Floats:
        return check.probabilities("p", p, self._rates.size - 1)

    def _moved_p(self, by: Floats) -> Any:
        return moved_probability(self._values[0], by.reshape(np.shape(self._values[0])))

    def _build_chain(self) -> AbsorbingChain:
        return chain_in_a_row(self._p, self._rates)

    def _log_in_second_phase(self, x: Floats) -> Any:
        """With two phases there are closed forms, which are quicker."""
        (p,), (first, second) = self._p, self._rates
        gap = abs(first - second)
        log_overlap = np.log(np.where(gap * x > 1e-17, -np.expm1(-gap * x) / gap, x))
        return np.log(p) + np.log(first) + log_overlap - min(first, second) * x

    def _log_density(self, x: Floats) -> Any:
        if self._rates.size != 2:
            return super()._log_density(x)
        log_exits = np.log(self._chain.exits)
        return np.logaddexp(
            log_exits[0] - self._rates[0] * x, log_exits[1] + self._log_in_second_phase(x)
        )

    def _log_tails(self, x: Floats) -> tuple[Floats, Floats]:
        if self._rates.size != 2:
            return super()._log_tails(x)
        log_sf = np.logaddexp(-self._rates[0] * x, self._log_in_second_phase(x))
        log_cdf = np.log(-np.expm1(log_sf))
        cancelled = log_sf > -0.01
        if cancelled.any():
            log_cdf[cancelled], log_sf[cancelled] = super()._log_tails(x[cancelled])
        return log_cdf, log_sf

    @classmethod
    def _match(cls, mean: float, scv: float) -> Self:
        cls._require(scv >= 0.5, "scv >= 0.5", mean, scv)
        root = math.sqrt((scv - 0.5) / (scv + 1))
        first, second = 2 * (1 + root), 3 / (scv + 1) / (1 + root)
        return cls(min(1.0, second / first * (first - 1)), [first / mean, second / mean])

    @classmethod
    def _most_likely(cls, x: Floats, phases: int, counts: Floats | None) -> Self:
        p, rates = fit_coxian(x, phases, counts)
        return cls(p[0] if phases == 2 else p, rates)
