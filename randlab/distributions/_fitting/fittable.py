"""What the laws that can be fitted share: `from_moments`, `fit`, and the handling of `loc`."""

import inspect
import math
from typing import Any, ClassVar, Literal, Self, overload

import numpy as np
from scipy import stats

from randlab._types import Floats
from randlab.distributions._base.law import Law
from randlab.distributions._base.transformed import Shifted
from randlab.distributions._data import checks as check
from randlab.distributions._data.observations import Data, Observations, Weights
from randlab.distributions._data.rounding import check_step, given_step
from randlab.distributions._data.values import (
    ConvergenceError,
    FitError,
    refuse_values,
    varied_observations,
)
from randlab.distributions._fitting.coordinates import coordinates
from randlab.distributions._fitting.roots import highest_peak
from randlab.distributions._fitting.search import (
    Location,
    Search,
    checked_truncation,
    matching_moments,
    most_likely,
)
from randlab.distributions._numerics.special import mean_and_deviation

# An scv that the family fixes may be missed by this much, relatively: 0.333333 will do for 1/3.
SCV_TOLERANCE = 2e-6


class Fittable(Law):
    """A law that can be fitted to moments and to data."""

    # Whether data may lie at each finite end of the support: a square bracket says that it may.
    # Counts always may.
    _brackets: ClassVar[str] = "()"
    # Where loc="free" puts the law's start: at the least value, or at the best local maximum of
    # the profile likelihood, which may be unbounded at the least value.
    _free_loc: ClassVar[Literal["least", "profile"] | None] = None
    # Whether the likelihood has level ridges, at whose far ends lie laws that will do.
    _has_ridges: ClassVar[bool] = False

    @classmethod
    def from_moments(cls, mean: float, scv: float | None = None) -> Self:
        """The law of this family with the given mean and squared coefficient of variation.

        Parameters
        ----------
        mean : float
        scv : float
            The variance divided by the squared mean. A family with one parameter needs none.

        Raises
        ------
        FitError
            If the family has no such law. The message gives the feasible range and a law that fits.

        Examples
        --------
        >>> from randlab.distributions import Gamma
        >>> Gamma.from_moments(mean=3, scv=0.5)
        Gamma(shape=2.0, scale=1.5)
        """
        mean = check.finite("mean", mean)
        if scv is None:
            return cls._match_mean(mean)
        with np.errstate(all="ignore"):
            return cls._match(mean, check.positive("scv", scv))

    @overload
    @classmethod
    def fit(
        cls,
        data: Data,
        method: str = "mle",
        *,
        loc: None = None,
        weights: Weights = None,
        resolution: Any = None,
        truncated: Any = None,
        zero_inflated: Literal[False] = False,
        **options: int,
    ) -> Self: ...
    @overload
    @classmethod
    def fit(
        cls,
        data: Data,
        method: str = "mle",
        *,
        loc: Location = None,
        weights: Weights = None,
        resolution: Any = None,
        truncated: Any = None,
        zero_inflated: bool = False,
        **options: int,
    ) -> Law: ...
    @classmethod
    def fit(
        cls,
        data: Data,
        method: str = "mle",
        *,
        loc: Location = None,
        weights: Weights = None,
        resolution: Any = None,
        truncated: Any = None,
        zero_inflated: bool = False,
        **options: int,
    ) -> Law:
        """Fit the law to observations.

        Parameters
        ----------
        data : array_like or scipy.stats.CensoredData
            One column of finite numbers or timedeltas, not all equal. Timedeltas count as seconds.
            A censored value lies above its lower bound, and at or below its upper bound.
        method : {"mle", "moments"}
            Maximum likelihood, or the data's mean and variance (with divisor n).
        loc : float or "free", optional
            By default a law stays where it is defined: a gamma law starts at 0. A number moves it
            there and "free" estimates the move; the result is then `Shifted`. A law with a `loc` of
            its own estimates it, unless a number holds it.
        weights : array_like or dict, optional
            How often each value was observed. They need not be whole. A `CensoredData` regroups its
            values by kind, so for one with several kinds give a dict with an array for each:
            "uncensored", "left", "right" or "interval".
        resolution : float or timedelta, optional
            The step to which the values were rounded. Each then stands for all within half a step
            of it. By default they are exact.
        truncated : tuple, optional
            ``(low, high)``, if values outside it were never recorded, as with claims under a
            deductible. Either may be None. The result is the law before truncation.
        zero_inflated : bool
            Whether to estimate a share of extra zeros too. The result is then `ZeroInflated`.
        **options
            For maximum likelihood: ``phases=2`` for `Coxian` and `Hyperexponential`, and ``n=`` for
            a `Binomial` whose number of trials is known.

        Raises
        ------
        FitError
            If the data is constant, holds NaN or infinity, or leaves the support.
        ConvergenceError
            If the likelihood has no maximum in the family, or the search fails to reach it.

        Examples
        --------
        >>> from scipy.stats import CensoredData
        >>> from randlab.distributions import Weibull
        >>> print(Weibull.fit([0.8, 1.3, 1.9, 2.2, 3.1, 4.6]))
        Weibull(a=1.9861, scale=2.6274)
        >>> print(Weibull.fit(CensoredData([1, 2, 3, 4, 5], right=[6] * 100)))
        Weibull(a=1.2155, scale=71.832)
        """
        if method not in ("mle", "moments"):
            raise ValueError(f"method must be 'mle' or 'moments', got {method!r}")
        known = list(inspect.signature(cls._mle).parameters)[1:] if method == "mle" else []
        for name in options.keys() - known:
            raise TypeError(f"{cls.__name__}.fit(method={method!r}) takes no option {name!r}")
        if isinstance(loc, str):
            if loc != "free":
                raise ValueError(f"loc must be a number or 'free', got {loc!r}")
        elif loc is not None:
            loc = check.finite("loc", loc)
        if zero_inflated and method != "mle":
            raise ValueError("zero_inflated needs method='mle': two moments cannot settle it")
        step = 0.0 if resolution is None else given_step(resolution)
        if cls.discrete and step not in (0, 1):
            raise ValueError(f"resolution must be 0 or 1 for a law of counts, got {resolution!r}")
        with np.errstate(all="ignore"):
            if (
                weights is None
                and truncated is None
                and not (
                    step or zero_inflated or isinstance(data, stats.CensoredData | Observations)
                )
            ):
                return cls._fit(varied_observations(data), method, loc, options)
            observed = Observations.of(data, weights).rounded(0.0 if cls.discrete else step)
            observed.require_variety()
            check_step(observed, 0.0 if cls.discrete else step)
            if (truncated := checked_truncation(truncated, observed)) and (
                zero_inflated or method != "mle"
            ):
                raise ValueError("truncated needs method='mle', and cannot go with zero_inflated")
            if method == "moments":
                return matching_moments(cls, observed, loc)
            return most_likely(cls, observed, loc, options, zero_inflated, truncated)

    @classmethod
    def _fit(
        cls,
        x: Floats,
        method: str,
        loc: Location,
        options: dict[str, int],
        weights: Floats | None = None,
    ) -> Law:
        """For exact values. Only the method of moments takes weights."""
        if isinstance(loc, str):
            if method != "mle":
                raise ValueError("loc='free' needs method='mle': two moments cannot settle it")
            loc = cls._best_loc(x)
        cls._check_domain(x, loc or 0.0, closed=method == "moments")
        if loc:
            return Shifted(cls._fit(x - loc, method, None, options, weights), loc)
        if weights is not None:  # Two values with the same mean and variance stand for them.
            mean, deviation = mean_and_deviation(x, weights=weights)
            x = mean + np.array([-deviation, deviation])
        return cls._mle(x, **options) if method == "mle" else cls._fit_moments(x)

    @classmethod
    def _location(cls) -> str:
        """The parameter that `loc` holds. Without one, `loc` shifts the law instead."""
        return next((name for name, allowed in cls._ranges().items() if allowed.is_location), "")

    @classmethod
    def _domain(cls, held: float | None = None) -> tuple[str, float, float, str]:
        """Where the data must lie, whatever the parameters that are not held."""
        first, last = cls._declaration().bounds
        opening, closing = tuple("[]" if cls.discrete else cls._brackets)
        low, high = -math.inf, last if isinstance(last, int | float) else math.inf
        if isinstance(first, int | float):
            low = first
        elif held is not None and first == cls._location():
            opening, low = "[", held
        return opening if low > -math.inf else "(", low, high, closing if high < math.inf else ")"

    @classmethod
    def _weighted_mle(cls, search: Search) -> Law | None:
        """The estimate from weighted exact values, if it needs no search or defies one."""
        return None

    @classmethod
    def _searched(cls, search: Search) -> Law:
        """The most likely law, for any observations."""
        return search.polished(search.start())

    @classmethod
    def _has_corners(cls, observed: Observations) -> bool:
        """Whether the likelihood may not be smooth, as where a parameter ends the support."""
        return cls._declaration().bounds[0] == cls._location()

    _coordinates = staticmethod(coordinates)

    @classmethod
    def _check_domain(cls, x: Floats, loc: float, closed: bool) -> None:
        opening, low, high, closing = cls._domain()
        low, high = low + loc, high + loc
        outside = (x < low) | (x > high)
        if opening == "(" and not closed:
            outside |= x == low
        if closing == ")" and not closed:
            outside |= x == high
        support = f"the support of {cls.__name__}"
        refuse_values(x, outside, f"outside {opening}{low:g}, {high:g}{closing}, {support}")
        if cls.discrete:
            refuse_values(x, x != np.floor(x), f"not whole, so outside {support}")

    @classmethod
    def _best_loc(cls, x: Floats) -> float:
        if cls._free_loc is None:
            raise ValueError(f"{cls.__name__} cannot estimate loc: give a number, or leave it out")
        least = float(x.min())
        if cls._free_loc == "least":
            return least
        excess = x - least
        mean, _ = mean_and_deviation(excess)

        def likelihood(gap: float) -> float:
            return cls._mle(excess + gap).log_likelihood(excess + gap)

        gap = highest_peak(likelihood, max(mean * 1e-9, 4 * math.ulp(least)), mean * 1e3)
        if gap is None:
            raise ConvergenceError(
                f"the {cls.__name__} fit did not converge: the likelihood keeps rising as loc "
                f"nears the least value, {least:g}, or moves away without end; give loc a number"
            )
        return least - gap

    @classmethod
    def _mle(cls, x: Floats) -> Self:
        raise NotImplementedError

    @classmethod
    def _fit_moments(cls, x: Floats) -> Self:
        mean, deviation = mean_and_deviation(x)
        return cls._match(mean, (deviation / mean) ** 2)

    @classmethod
    def _match(cls, mean: float, scv: float) -> Self:
        raise NotImplementedError

    @classmethod
    def _match_mean(cls, mean: float) -> Self:
        raise TypeError(f"{cls.__name__}.from_moments needs scv as well as the mean")

    @classmethod
    def _require(cls, feasible: bool, needs: str, mean: float, scv: float) -> None:
        if mean <= 0 or not feasible:
            raise cls._infeasible("mean > 0" if mean <= 0 else needs, mean, scv)

    @classmethod
    def _infeasible(cls, needs: str, mean: float, scv: float) -> FitError:
        pair = f"({mean:.10g}, {scv:.10g})"
        if mean > 0:
            advice = f"Gamma.from_moments{pair} and match_moments{pair} have these moments"
        elif mean < 0:
            advice = f"Normal.from_moments{pair} has these moments"
        else:
            advice = "no law has them, since the scv divides by the mean"
        return FitError(f"{cls.__name__} needs {needs}, got (mean, scv) = {pair}; {advice}")


class FittedByMean(Fittable):
    """A family with one parameter, whose most likely law is the one with the data's mean."""

    @classmethod
    def _mle(cls, x: Floats) -> Self:
        return cls._fit_moments(x)

    @classmethod
    def _weighted_mle(cls, search: Search) -> Law | None:
        if "_mle" in vars(cls):  # This family's estimate is not by the mean.
            return None
        pooled = search.observed.pooled
        return cls._match_mean(pooled.counts / pooled.counts.sum() @ (pooled.values - search.shift))

    @classmethod
    def _fit_moments(cls, x: Floats) -> Self:
        return cls._match_mean(mean_and_deviation(x)[0])

    @classmethod
    def _match(cls, mean: float, scv: float) -> Self:
        _, low, high, _ = cls._domain()
        cls._require(low < mean < high, f"{low:g} < mean < {high:g}", mean, scv)
        law = cls._match_mean(mean)
        matches = math.isclose(scv, law.scv(), rel_tol=SCV_TOLERANCE)
        cls._require(matches, f"scv = {law.scv():.10g} at this mean", mean, scv)
        return law


class Located(Fittable):
    """A family with a location of its own, which a fit estimates unless `loc` holds it."""

    @classmethod
    def _estimate(cls, x: Floats, held: float | None) -> Law:
        """The most likely law. A family with no formula for it must have its own `_searched`."""
        return cls._searched(Search(cls, Observations.of_values(x, None), held, {}, inflate=False))

    @classmethod
    def _by_moments(cls, x: Floats, weights: Floats | None, held: float | None) -> Self:
        raise NotImplementedError

    @classmethod
    def _with_deviation(cls, mean: float, deviation: float) -> Self:
        raise NotImplementedError

    @classmethod
    def _fit(
        cls,
        x: Floats,
        method: str,
        loc: Location,
        options: dict[str, int],
        weights: Floats | None = None,
    ) -> Law:
        held = None if isinstance(loc, str) else loc
        least = cls._domain(held)[1]
        refuse_values(x, x < least, f"below loc = {least:g}, outside the support of {cls.__name__}")
        return cls._estimate(x, held) if method == "mle" else cls._by_moments(x, weights, held)

    @classmethod
    def _match(cls, mean: float, scv: float) -> Self:
        if mean == 0:
            raise cls._infeasible("a mean other than 0", mean, scv)
        return cls._with_deviation(mean, abs(mean) * math.sqrt(scv))
