import math
from typing import Any

import numpy as np

from randlab._types import Floats
from randlab.distributions._base.law import Continuous
from randlab.distributions._numerics.normal_derived import chisquare_moment
from randlab.distributions._numerics.poisson_mixtures import log_poisson_mixture
from randlab.distributions._numerics.special import larger_root, log_gamma_density


class NoncentralChisquare(Continuous):
    """The sum of `df` squared normals of variance 1 whose squared means sum to `nonc`.

    Parameters
    ----------
    df : float
        The degrees of freedom, > 0.
    nonc : float
        The noncentrality, >= 0.

    Examples
    --------
    >>> from randlab.distributions import NoncentralChisquare
    >>> print(f"{NoncentralChisquare(1, 7.85).sf(3.8415):.5g}")
    0.80005
    """

    _may_be_zero = ("nonc",)

    def __init__(self, df: float, nonc: float) -> None:
        super().__init__(df=df, nonc=nonc)

    def _peak(self, x: Floats) -> Any:
        df, nonc = self._values
        return larger_root(-df / 2, np.sqrt(x) * math.sqrt(nonc) / 2)

    def _log_density(self, x: Floats) -> Any:
        df, nonc = self._values
        return log_poisson_mixture(
            x, nonc / 2, self._peak, lambda x, j: log_gamma_density(x, df / 2 + j, 2.0)
        )

    def _moment(self, k: int) -> Any:
        return chisquare_moment(k, *self._decimals)
