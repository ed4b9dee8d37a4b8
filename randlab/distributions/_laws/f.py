from typing import Any

from randlab._types import Floats
from randlab.distributions._base.law import Continuous
from randlab.distributions._numerics.normal_derived import MOST_DF, f_moment, log_f_density
from randlab.distributions._numerics.special import beta_tail_at_odds, log_ratio


class F(Continuous):
    """The ratio of two chi-square variables, each divided by its degrees of freedom.

    Parameters
    ----------
    dfnum, dfden : float
        The degrees of freedom of the numerator and the denominator, > 0.

    Examples
    --------
    >>> from randlab.distributions import F
    >>> print(f"{F(3, 20).isf(0.05):.5g}")
    3.0984
    """

    def __init__(self, dfnum: float, dfden: float) -> None:
        super().__init__(dfnum=dfnum, dfden=dfden)

    def _log_density(self, x: Floats) -> Any:
        return log_f_density(x, *self._values)

    def _tail(self, x: Floats, upper: bool) -> Any:
        dfnum, dfden = self._values
        dfden = min(dfden, MOST_DF)
        ratio = dfden / dfnum
        return beta_tail_at_odds(x / ratio, log_ratio(x, ratio), dfnum / 2, dfden / 2, upper)

    def _moment(self, k: int) -> Any:
        return f_moment(k, *self._decimals)
