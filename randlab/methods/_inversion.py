"""Inversion: the quantile of one uniform."""

import math
from collections.abc import Callable
from functools import partial
from typing import Any, Protocol

import numpy as np
from numpy.typing import ArrayLike, NDArray

from randlab._types import Floats
from randlab.methods._base import BLOCK, SMALLEST_UNIFORM, Function, Method, blocks
from randlab.methods._density import WHOLE_LINE, Density, Support
from randlab.methods._inputs import (
    call_on_block,
    checked_levels,
    checked_quantiles,
    checked_weights,
)
from randlab.methods._pdf_inverse import PdfInverse
from randlab.methods._pmf_inverse import TableInverse
from randlab.methods._quantiles import CdfInverse
from randlab.sampler import Sampler


class _Inverse(Protocol):
    """A quantile function on flat arrays."""

    @property
    def u_error(self) -> float: ...

    def ppf(self, u: Floats) -> NDArray[Any]:
        """The quantiles of any levels in [0, 1]."""

    def invert(self, u: Floats) -> NDArray[Any]:
        """The quantiles of uniforms, which it may overwrite. 0 counts as `SMALLEST_UNIFORM`."""


class _GivenInverse:
    """The user's own quantile function."""

    u_error = 0.0

    def __init__(self, quantile: Callable[[Floats], Floats], discrete: bool) -> None:
        self._quantile, self._discrete = quantile, discrete

    def ppf(self, u: Floats) -> NDArray[Any]:
        return checked_quantiles(self._quantile(u), u, self._discrete)

    def invert(self, u: Floats) -> NDArray[Any]:
        out = u.view(np.int64) if self._discrete else u
        for index, block in enumerate(blocks(np.maximum(u, SMALLEST_UNIFORM, out=u))):
            out[index * BLOCK : (index + 1) * BLOCK] = self.ppf(block)
        return out


class Inversion(Method):
    """Sample by inversion, from a quantile function, a cdf, a density or a mass function.

    Each value is the quantile of one uniform, so two laws drawn with one seed move together
    (common random numbers).

    Parameters
    ----------
    ppf : callable, optional
        The quantile function, on arrays.
    cdf : callable, optional
        The distribution function, on arrays. It may have atoms and flat stretches.
    pdf : callable, optional
        The density, on arrays. It need not integrate to 1, and may have jumps, kinks, integrable
        poles and heavy tails.
    pmf : callable or array_like, optional
        A mass function on the integers, which gets them as an array of floats; or the weights of
        consecutive integers, from 0 or from the lower end of `support`. It need not sum to 1.
    support : (low, high)
        Where the formula of `cdf`, `pdf` or `pmf` holds, both ends included.
    discrete : bool
        Whether the law of `ppf` or `cdf` lives on the integers.
    log : bool
        Whether `pdf` or `pmf` gives logarithms.
    near : float or array_like, optional
        Points where `pdf` or `pmf` is known to have mass. Needed only for a peak that is narrow
        and far from 0.

    Attributes
    ----------
    u_error : float
        The accuracy that set-up reached.

    Raises
    ------
    ValueError
        If `pdf` cannot be inverted to an error in probability under 1e-10. It gives the reason.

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
    >>> arcsine = Inversion(pdf=lambda x: 1 / np.sqrt(x * (1 - x)), support=(0, 1))
    >>> arcsine.ppf([1 / 3, 0.5]).round(9), arcsine.u_error < 1e-10
    (array([0.25, 0.5 ]), True)
    """

    def __init__(
        self,
        ppf: Function | None = None,
        *,
        cdf: Function | None = None,
        pdf: Function | None = None,
        pmf: Function | ArrayLike | None = None,
        support: tuple[float, float] = WHOLE_LINE,
        discrete: bool = False,
        log: bool = False,
        near: ArrayLike | None = None,
    ) -> None:
        if sum(given is not None for given in (ppf, cdf, pdf, pmf)) != 1:
            raise TypeError("pass exactly one of ppf, cdf, pdf and pmf")
        if pdf is None and pmf is None and (log or near is not None):
            raise TypeError("log and near apply to pdf and pmf only")
        if pdf is not None and discrete:
            raise TypeError("a law on the integers has a pmf, not a pdf")
        limits = Support.checked(support, discrete or pmf is not None)
        self._quantile: _Inverse
        if pdf is not None:
            self._quantile = PdfInverse(Density(pdf, limits, log, "pdf"), limits.hints(near))
        elif callable(pmf):
            log_pmf = Density(pmf, limits, log, "pmf")
            self._quantile = TableInverse.from_function(log_pmf, limits.hints(near))
        elif pmf is not None:
            self._quantile = _table_of_weights(pmf, limits, log)
        elif callable(cdf):
            self._quantile = CdfInverse(cdf, limits)
        elif callable(ppf):
            if (limits.low, limits.high) != WHOLE_LINE:
                raise TypeError("support applies to pdf, cdf and pmf only")
            self._quantile = _GivenInverse(partial(call_on_block, ppf, name="ppf"), discrete)
            if (np.diff(self.ppf(np.arange(1, 64) / 64)) < 0).any():
                raise ValueError("ppf must not decrease: a formula in 1 - u cannot take u instead")
        else:
            raise TypeError(f"{'cdf' if ppf is None else 'ppf'} must be a function")

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        if isinstance(quantile := state["_quantile"], partial):  # The first format of pickles.
            self._quantile = _GivenInverse(quantile, state["_discrete"])

    @property
    def u_error(self) -> float:
        """An estimate of the largest error in probability, ``abs(F(ppf(u)) - u)``.

        It leaves out the rounding of each value to a float. It is under 1e-10 for a `pdf`, a few
        roundings for a `cdf` or `pmf`, and 0 for a `ppf`, which is used as it is.
        """
        return self._quantile.u_error

    def ppf(self, u: ArrayLike) -> Any:
        """The quantile function: the least x with F(x) >= u.

        Parameters
        ----------
        u : array_like
            Probabilities, in [0, 1].

        Returns
        -------
        ndarray or scalar

        Examples
        --------
        >>> from randlab.methods import Inversion
        >>> Inversion(pdf=lambda x: x, support=(0, 1)).ppf([0.04, 0.25]).round(9)
        array([0.2, 0.5])
        """
        levels = checked_levels(u)
        return self._quantile.ppf(levels.ravel()).reshape(levels.shape)[()]

    def _draw_shaped(self, shape: tuple[int, ...], rng: Sampler) -> NDArray[Any]:
        # One call with the caller's shape, which a stream of quasi-random points needs.
        return self._quantile.invert(rng.random(shape).ravel()).reshape(shape)

    def _draw(self, count: int, rng: Sampler) -> NDArray[Any]:
        return self._draw_shaped((count,), rng)


def _table_of_weights(pmf: ArrayLike, support: Support, log: bool) -> TableInverse:
    weights = checked_weights(pmf, "the weights in pmf", log)
    first = support.low if math.isfinite(support.low) else 0.0
    if math.isfinite(support.high) and support.high != first + weights.size - 1:
        raise ValueError(f"support must hold one integer for each of the {weights.size} weights")
    return TableInverse(weights, first)
