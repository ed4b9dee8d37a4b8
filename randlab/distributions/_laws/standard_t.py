import math
from decimal import Decimal
from typing import Any

import numpy as np

from randlab._types import Floats
from randlab.distributions._base.law import Continuous
from randlab.distributions._numerics.moments import precisely
from randlab.distributions._numerics.normal_derived import (
    MOST_DF,
    half_step,
    log_one_plus_odds,
    t_moment,
    t_odds,
)
from randlab.distributions._numerics.special import beta_tail_at_odds


class StandardT(Continuous):
    """Student's t law, with density proportional to ``(1 + x**2 / df)**(-(df + 1) / 2)``.

    Parameters
    ----------
    df : float
        The degrees of freedom, > 0.

    Examples
    --------
    >>> from randlab.distributions import StandardT
    >>> print(f"{StandardT(10).isf(0.025):.5g}")
    2.2281
    """

    def __init__(self, df: float) -> None:
        super().__init__(df=df)

    def _log_density(self, x: Floats) -> Any:
        (df,) = self._values
        log_peak = math.log(precisely(lambda: half_step(Decimal(df) / 2)) / math.sqrt(math.tau))
        return log_peak - (df + 1) / 2 * log_one_plus_odds(x, df)

    def _tail(self, x: Floats, upper: bool) -> Any:
        df = min(self._values[0], MOST_DF)
        outer = beta_tail_at_odds(*t_odds(x, df), 0.5, df / 2, upper=True) / 2
        return np.where((x > 0) == upper, outer, 1 - outer)

    def _moment(self, k: int) -> Any:
        return t_moment(k, *self._decimals)
