"""Laws on the whole line that are functions of a gamma variable."""

from typing import Any

import numpy as np
from scipy import special, stats

from randlab._types import Floats
from randlab.distributions import _checks as check
from randlab.distributions._base import Continuous
from randlab.distributions._special import moment_from_cumulants


class LogGamma(Continuous):
    """The log of a gamma variable of scale 1, usable at shapes where that variable underflows."""

    _sampler_method = "log_gamma"

    def __init__(self, shape: float) -> None:
        super().__init__(shape=check.positive("shape", shape))

    def _freeze(self) -> Any:
        return stats.loggamma(*self._values)

    def _moment(self, k: int) -> Any:
        return moment_from_cumulants(k, lambda j: special.polygamma(j - 1, self._values[0]))


class ExponentialPower(Continuous):
    """The law with density proportional to ``exp(-|x|**alpha)``."""

    _sampler_method = "exponential_power"

    def __init__(self, alpha: float) -> None:
        self._alpha = check.positive("alpha", alpha)
        super().__init__(alpha=self._alpha)

    def _freeze(self) -> Any:
        """The law of alpha log|X|: SciPy's `gennorm` fails where |x|**alpha underflows."""
        return stats.loggamma(1 / self._alpha)

    def _log_density(self, x: Floats) -> Any:
        return stats.gennorm.logpdf(x, self._alpha)

    def _cdf(self, x: Floats) -> Any:
        tail = self._scipy.sf(self._alpha * np.log(np.abs(x))) / 2
        return np.where(x < 0, tail, 1 - tail)

    def _sf(self, x: Floats) -> Any:
        return self._cdf(-x)

    def _ppf(self, q: Floats) -> Any:
        return np.sign(q - 0.5) * np.exp(self._scipy.isf(2 * np.minimum(q, 1 - q)) / self._alpha)

    def _moment(self, k: int) -> Any:
        return 0.0 if k % 2 else special.poch(1 / self._alpha, k / self._alpha)

    def _var(self) -> Any:
        return self._moment(2)
