import math
from typing import Any

import numpy as np

from randlab._types import Floats
from randlab.distributions._base.law import Law
from randlab.distributions._data.values import ConvergenceError
from randlab.distributions._fitting.location_scale import LocationScale, most_likely_place


class Cauchy(LocationScale):
    """The law with density proportional to ``1 / (1 + ((x - loc) / scale)**2)``. It has no mean.

    Parameters
    ----------
    loc : float
        The median.
    scale : float
        The distance from the median to each quartile, > 0.

    Examples
    --------
    >>> from randlab.distributions import Cauchy
    >>> print(f"{Cauchy(1, 2).cdf(3):.5g}")
    0.75
    """

    def _standard_log_density(self, z: Floats) -> Any:
        return -2 * np.log(np.hypot(1, z)) - math.log(math.pi)

    def _standard_cdf(self, z: Floats) -> Any:
        return np.arctan2(1, -z) / np.pi

    def _standard_moment(self, k: int) -> Any:
        return math.nan if k % 2 else math.inf

    @classmethod
    def _estimate(cls, x: Floats, held: float | None) -> Law:
        ties = np.unique_counts(x).counts.max() if held is None else np.sum(x == held)
        if 2 * ties >= x.size:
            raise ConvergenceError(
                "the Cauchy fit did not converge: with half the data at one value, "
                "the likelihood is highest as the scale shrinks to 0"
            )
        return cls(
            *most_likely_place(x, held, lambda z: (2 * np.log(np.hypot(1, z)), 2 / (z + 1 / z)))
        )
