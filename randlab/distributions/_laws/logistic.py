from typing import Any

import numpy as np
from scipy import special

from randlab._types import Floats
from randlab.distributions._base.law import Law
from randlab.distributions._fitting.location_scale import LocationScale, most_likely_place


class Logistic(LocationScale):
    """The logistic law, with cdf ``1 / (1 + exp(-(x - loc) / scale))``.

    Parameters
    ----------
    loc : float
        The mean.
    scale : float
        The standard deviation times sqrt(3) / pi, > 0.

    Examples
    --------
    >>> from randlab.distributions import Logistic
    >>> print(f"{Logistic().ppf(0.75):.5g}")
    1.0986
    """

    def _standard_log_density(self, z: Floats) -> Any:
        return special.log_expit(z) + special.log_expit(-z)

    def _standard_cdf(self, z: Floats) -> Any:
        return special.expit(z)

    def _standard_moment(self, k: int) -> Any:
        return 0.0 if k % 2 else special.factorial(k) * (2 - 2.0 ** (2 - k)) * special.zeta(k)

    @classmethod
    def _estimate(cls, x: Floats, held: float | None) -> Law:
        return cls(
            *most_likely_place(x, held, lambda z: (2 * np.logaddexp(z / 2, -z / 2), np.tanh(z / 2)))
        )
