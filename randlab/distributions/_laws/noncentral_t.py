import math
from typing import Any

import numpy as np

from randlab._types import Floats
from randlab.distributions._base.law import Continuous
from randlab.distributions._numerics.normal_derived import log_one_plus_odds, t_moment
from randlab.distributions._numerics.special import (
    exp_remainder,
    in_blocks,
    larger_root,
    log_gamma_peak,
)

# Nodes of the trapezoid rule, before a sinh spreads them.
NODE_STEP = 0.05
NODES = np.linspace(-5.0, 4.0, 181)


class NoncentralT(Continuous):
    """The law of ``(Z + nonc) / sqrt(V / df)``, for a standard normal Z and a chi-square V.

    Parameters
    ----------
    df : float
        The degrees of freedom, > 0.
    nonc : float
        The noncentrality, of either sign.

    Examples
    --------
    >>> from randlab.distributions import NoncentralT
    >>> print(f"{NoncentralT(5, 1.5).cdf(2):.5g}")
    0.63145
    """

    def __init__(self, df: float, nonc: float) -> None:
        super().__init__(df=df, nonc=nonc)

    def _log_density(self, x: Floats) -> Any:
        return _log_density(x, *self._values)

    def _moment(self, k: int) -> Any:
        return t_moment(k, *self._decimals)


def _peak(x: Floats, df: float, nonc: float) -> tuple[Any, Any, Any]:
    """Where S phi(x S - nonc), times the density of log S, is highest. S is sqrt(V / df).

    Returns log S, S hypot(x, sqrt(df)), and the width of the peak in log S.
    """
    root, mu = math.sqrt(df + 1), nonc * (x / np.hypot(x, math.sqrt(df)))
    log_s = np.arcsinh(mu / root / 2) + (math.log1p(1 / df) - log_one_plus_odds(x, df)) / 2
    stretched = larger_root(mu, root)
    return log_s, stretched, 1 / np.hypot(stretched, root)


def _log_density_of_log_s(t: Any, df: float) -> Any:
    return math.log(2) + log_gamma_peak(df / 2) - df / 2 * exp_remainder(2 * t)


def _log_density(x: Floats, df: float, nonc: float) -> Any:
    """The mean of S phi(x S - nonc), taken over log S."""

    def of_block(x: Floats) -> Any:
        log_s, stretched, width = _peak(x, df, nonc)
        z = stretched * (x / np.hypot(x, math.sqrt(df))) - nonc
        top = _log_density_of_log_s(log_s, df) + log_s - z * z / 2
        t = np.outer(width, np.sinh(NODES))
        fall = (df + 1) * exp_remainder(t) + (stretched[:, None] * np.expm1(t)) ** 2 / 2
        area = np.exp(-fall) @ np.cosh(NODES) * width * NODE_STEP
        return top + np.log(area / math.sqrt(math.tau))

    return in_blocks(of_block, x, NODES.size)
