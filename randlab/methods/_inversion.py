"""Inversion: the quantile of one uniform."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from randlab import Sampler
from randlab._types import Floats
from randlab.methods._base import BLOCK, Function, Method
from randlab.methods._density import WHOLE_LINE, Density, Support
from randlab.methods._inputs import call_on_block, checked_weights
from randlab.methods._quantiles import CdfInverse, TableInverse

# Stands in for a uniform of exactly 0, whose quantile may be infinite.
_SMALLEST_UNIFORM = 2.0**-54


class Inversion(Method):
    """Sample by inversion, from a quantile function, a cdf or a mass function.

    Each value is the quantile of one uniform, so two laws drawn with one seed move together
    (common random numbers).

    Parameters
    ----------
    ppf : callable, optional
        The quantile function, on arrays.
    cdf : callable, optional
        The distribution function, on arrays. It may have atoms and flat stretches.
    pmf : callable or array_like, optional
        A mass function on the integers, which gets them as an array of floats; or the weights of
        consecutive integers, from 0 or from the lower end of `support`. It need not sum to 1.
    support : (low, high)
        Where the formula of `cdf` or `pmf` holds, both ends included.
    discrete : bool
        Whether the law of `ppf` or `cdf` lives on the integers.
    log : bool
        Whether `pmf` gives logarithms.
    near : float, optional
        A point near the mode of `pmf`. Needed only if the peak is narrow and far from 0.

    Examples
    --------
    >>> import numpy as np
    >>> from randlab.methods import Inversion
    >>> Inversion(lambda u: -np.log1p(-u)).sample(1000, rng=1).shape
    (1000,)
    >>> Inversion(cdf=lambda x: (x**3 + 27) / 54, support=(-3, 3)).ppf([0.25, 1])
    array([-2.38110158,  3.        ])
    >>> Inversion(pmf=lambda k: 0.5**k, support=(1, np.inf)).ppf([0.5, 0.6, 0.99])
    array([1, 2, 7])
    """

    def __init__(
        self,
        ppf: Function | None = None,
        *,
        cdf: Function | None = None,
        pmf: Function | ArrayLike | None = None,
        support: tuple[float, float] = WHOLE_LINE,
        discrete: bool = False,
        log: bool = False,
        near: float | None = None,
    ) -> None:
        if sum(given is not None for given in (ppf, cdf, pmf)) != 1:
            raise TypeError("pass exactly one of ppf, cdf and pmf")
        if pmf is None and (log or near is not None):
            raise TypeError("log and near apply to pmf only")
        self._discrete = discrete or pmf is not None
        limits = Support.checked(support, self._discrete)
        self._quantile: Callable[[Floats], Floats]
        if callable(pmf):
            self._quantile = TableInverse.from_function(Density(pmf, limits, log, "pmf"), near)
        elif pmf is not None:
            self._quantile = _table_of_weights(pmf, limits, log)
        elif callable(cdf):
            self._quantile = CdfInverse(cdf, limits)
        elif callable(ppf):
            if (limits.low, limits.high) != WHOLE_LINE:
                raise TypeError("support applies to cdf and pmf only")
            self._quantile = partial(call_on_block, ppf, name="ppf")
            if (np.diff(self.ppf(np.arange(1, 64) / 64)) < 0).any():
                raise ValueError("ppf must not decrease: a formula in 1 - u cannot take u instead")
        else:
            raise TypeError(f"{'cdf' if ppf is None else 'ppf'} must be a function")

    def ppf(self, u: ArrayLike) -> Any:
        """The quantile function: the least x with F(x) >= u, for u in [0, 1]."""
        levels = np.asarray(u, dtype=np.float64)
        if not ((levels >= 0) & (levels <= 1)).all():
            raise ValueError("u must lie in [0, 1]")
        return self._invert(levels.ravel()).reshape(levels.shape)[()]

    def _invert(self, u: Floats) -> NDArray[Any]:
        x = self._quantile(u)
        valid = np.isfinite(x)
        if self._discrete:
            valid &= (x == np.rint(x)) & (np.abs(x) < 2.0**63)
        elif not valid.all():
            valid |= np.isinf(x) & ((u == 0) | (u == 1))
        if not valid.all():
            kind = "an integer" if self._discrete else "finite"
            raise ValueError(f"ppf must be {kind}, but is {x[~valid][0]} at u = {u[~valid][0]}")
        return x.astype(np.int64) if self._discrete else x

    def _draw(self, count: int, rng: Sampler) -> NDArray[Any]:
        out = np.empty(count, np.int64 if self._discrete else np.float64)
        for start in range(0, count, BLOCK):
            u = rng.random(min(BLOCK, count - start))
            u[u == 0] = _SMALLEST_UNIFORM
            out[start : start + BLOCK] = self._invert(u)
        return out


def _table_of_weights(pmf: ArrayLike, support: Support, log: bool) -> TableInverse:
    weights = checked_weights(pmf, "the weights in pmf", log)
    first = support.low if math.isfinite(support.low) else 0.0
    if math.isfinite(support.high) and support.high != first + weights.size - 1:
        raise ValueError(f"support must hold one integer for each of the {weights.size} weights")
    return TableInverse(weights, first)
