import math
from typing import Any

import numpy as np

from randlab._types import Floats
from randlab.distributions._base.law import Law
from randlab.distributions._fitting.location_scale import LocationScale, most_likely_place
from randlab.distributions._fitting.roots import positive_root
from randlab.distributions._numerics.moments import log_gamma_moment
from randlab.distributions._numerics.special import mean_and_deviation


class Gumbel(LocationScale):
    """The Gumbel law of maxima, with cdf ``exp(-exp(-(x - loc) / scale))``.

    Parameters
    ----------
    loc : float
        The mode.
    scale : float
        The standard deviation times sqrt(6) / pi, > 0.

    Examples
    --------
    >>> from randlab.distributions import Gumbel
    >>> print(f"{Gumbel(100, 3).isf(0.01):.5g}")
    113.8
    """

    def _standard_log_density(self, z: Floats) -> Any:
        return np.where(z > -np.inf, -z - np.exp(-z), z)

    def _standard_cdf(self, z: Floats) -> Any:
        return np.exp(-np.exp(-z))

    def _standard_sf(self, z: Floats) -> Any:
        return -np.expm1(-np.exp(-z))

    def _standard_moment(self, k: int) -> Any:
        return (-1) ** k * log_gamma_moment(k, 1.0)

    @classmethod
    def _estimate(cls, x: Floats, held: float | None) -> Law:
        if held is not None:
            return cls(*most_likely_place(x, held, lambda z: (z + np.exp(-z), -np.expm1(-z))))
        least = float(x.min())
        unit, _ = mean_and_deviation(x - least)
        y = (x - least) / unit

        def score(scale: float) -> Any:
            return 1 - scale - np.average(y, weights=np.exp(-y / scale))

        scale = positive_root(score, 0.5)
        return cls(least - unit * scale * math.log(np.exp(-y / scale).mean()), unit * scale)
