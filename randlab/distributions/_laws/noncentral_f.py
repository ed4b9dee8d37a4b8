import math
from typing import Any

import numpy as np

from randlab._types import Floats
from randlab.distributions._base.law import Continuous
from randlab.distributions._numerics.normal_derived import f_moment, log_f_density
from randlab.distributions._numerics.poisson_mixtures import log_poisson_mixture
from randlab.distributions._numerics.special import larger_root


class NoncentralF(Continuous):
    """The F law whose numerator is a noncentral chi-square variable.

    Parameters
    ----------
    dfnum, dfden : float
        The degrees of freedom of the numerator and the denominator, > 0.
    nonc : float
        The noncentrality, >= 0.

    Examples
    --------
    >>> from randlab.distributions import NoncentralF
    >>> print(f"{NoncentralF(3, 20, 12).sf(3.0984):.5g}")
    0.75458
    """

    _may_be_zero = ("nonc",)

    def __init__(self, dfnum: float, dfden: float, nonc: float) -> None:
        super().__init__(dfnum=dfnum, dfden=dfden, nonc=nonc)

    def _peak(self, x: Floats) -> Any:
        dfnum, dfden, nonc = self._values
        pull = nonc / 2 * (x / (x + dfden / dfnum))
        return larger_root(pull - dfnum / 2, np.sqrt(pull) * math.sqrt((dfnum + dfden) / 2))

    def _log_density(self, x: Floats) -> Any:
        dfnum, dfden, nonc = self._values
        return log_poisson_mixture(
            x, nonc / 2, self._peak, lambda x, j: log_f_density(x, dfnum, dfden, j)
        )

    def _moment(self, k: int) -> Any:
        return f_moment(k, *self._decimals)
