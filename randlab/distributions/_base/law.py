"""The interface that every univariate law shares."""

import math
from collections.abc import Callable
from decimal import Decimal
from functools import partial
from typing import Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike
from scipy import stats

from randlab._cached import cached_property
from randlab._checks import integer
from randlab._inversion import LEAST_UNIFORM, quantiles
from randlab._native import sampling
from randlab._native.calls.given import exact_quantiles
from randlab._native.calls.given import tails as declared_tails
from randlab._native.sampler.scalar_call import ScalarCall, scalar_shortcut
from randlab._types import Floats, Size
from randlab.distributions._data import checks as check
from randlab.distributions._data.likelihood import Likelihood
from randlab.distributions._data.observations import Observations
from randlab.distributions._data.values import observations
from randlab.distributions._numerics.moments import ONE, ZERO, precisely, shifted_moment, total
from randlab.draws import Draws
from randlab.sampler import Sampler, default_rng

# `str` shows an array in full up to this size.
LONGEST_SHOWN = 8
# Beyond this order k! overflows, and with it the moments of nearly every unbounded law.
HIGHEST_MOMENT = 170
METHODS = {name.replace("_", ""): name for name in sampling.LAWS}


class Parametrised:
    """An immutable object that is nothing but its constructor's arguments."""

    def __init__(self, **parameters: Any) -> None:
        self._parameters = parameters
        self._values = tuple(parameters.values())

    @property
    def parameters(self) -> dict[str, Any]:
        """The constructor's arguments, by name."""
        return dict(self._parameters)

    def _describe(self, show: Callable[[Any], str]) -> str:
        arguments = ", ".join(f"{name}={show(value)}" for name, value in self._parameters.items())
        return f"{type(self).__name__}({arguments})"

    def __repr__(self) -> str:
        return self._describe(_exactly)

    def __str__(self) -> str:
        return self._describe(_briefly)

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and repr(other) == repr(self)

    def __hash__(self) -> int:
        return hash(repr(self))

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), self._values


def _exactly(value: Any) -> str:
    if isinstance(value, float) and math.isinf(value):
        return f"float('{value}')"
    return repr(value.tolist() if isinstance(value, np.ndarray) else value)


def _briefly(value: Any) -> str:
    if isinstance(value, np.ndarray):
        if value.size > LONGEST_SHOWN:
            return f"<{value.size} values>"
        return f"[{', '.join(map(_briefly, value))}]"
    return f"{value:.5g}" if isinstance(value, float) else str(value)


class Law(Parametrised):
    """A univariate probability law.

    Functions of ``x`` or ``q`` take a number or an array and return the same shape. ``repr`` gives
    Python that rebuilds the law exactly, and ``str`` a rounded form.

    Examples
    --------
    >>> from randlab.distributions import Exponential
    >>> law = Exponential(scale=2)
    >>> print(f"{law.median():.4f} {law.sf(1000):.3e} {law.isf(1e-100):.2f}")
    1.3863 7.125e-218 460.52
    """

    # A law has the name of a Sampler method, whose declaration gives its ranges, its support and
    # its quantiles. It adds `_log_density`, `_moment` or `_moment_about`, and `_tail` unless that
    # is declared too. Densities and tails see only flat arrays of finite points in the support,
    # and `_quantile` only levels strictly between 0 and 1.
    discrete: bool
    # Empty for a law that combines several calls in a `_sample` of its own.
    _sampler_method: ClassVar[str] = ""
    # The parameters that follow another rule than `check.declared`.
    _checks_itself: ClassVar[tuple[str, ...]] = ()
    # The Sampler takes a scale or a shape of 0, where a law is a point. Only these may be 0 here.
    _may_be_zero: ClassVar[tuple[str, ...]] = ()

    def __init_subclass__(cls, **keywords: Any) -> None:
        super().__init_subclass__(**keywords)
        if cls.__module__.startswith("randlab."):  # A user's class may have any name.
            cls._sampler_method = METHODS.get(cls.__name__.lower(), "")

    def __init__(self, **parameters: Any) -> None:
        """Checks the parameters whose ranges the Sampler declares."""
        for name, allowed in self._ranges().items():
            if name not in self._checks_itself:
                zero = self.discrete or name in self._may_be_zero
                parameters[name] = check.declared(name, parameters[name], allowed, zero=zero)
        super().__init__(**parameters)
        self._one_draw = self._scalar_call()

    @classmethod
    def _declaration(cls) -> sampling.Declaration:
        return sampling.LAWS[cls._sampler_method]

    @classmethod
    def _ranges(cls) -> dict[str, sampling.Range]:
        if not cls._sampler_method:
            return {}
        return dict(zip(cls._declaration().parameters, cls._declaration().ranges, strict=True))

    @cached_property
    def _support(self) -> tuple[float, float]:
        if not self._sampler_method:
            return -math.inf, math.inf
        return self._declaration().support(*self._values[: len(self._ranges())])

    def support(self) -> tuple[float, float]:
        """The least and the greatest possible value."""
        low, high = self._support
        return float(low), float(high)

    def cdf(self, x: ArrayLike) -> Any:
        """P(X <= x).

        Parameters
        ----------
        x : array_like
            The points. The result has their shape.
        """
        return self._evaluate(self._cdf, x, below=0.0, above=1.0)

    def sf(self, x: ArrayLike) -> Any:
        """P(X > x), accurate also where ``1 - cdf(x)`` rounds to 0.

        Parameters
        ----------
        x : array_like
            The points. The result has their shape.
        """
        return self._evaluate(self._sf, x, below=1.0, above=0.0)

    def ppf(self, q: ArrayLike) -> Any:
        """The quantile: the least x in the support with ``cdf(x) >= q``.

        Parameters
        ----------
        q : array_like
            Probabilities, from 0 to 1. The result has their shape.
        """
        return self._invert(self._ppf, q, *self.support())

    def isf(self, q: ArrayLike) -> Any:
        """The least x in the support with ``sf(x) <= q``, accurate also where ``1 - q`` rounds.

        Parameters
        ----------
        q : array_like
            Probabilities, from 0 to 1. The result has their shape.
        """
        return self._invert(self._isf, q, *self.support()[::-1])

    def median(self) -> float:
        """``ppf(0.5)``. Where a discrete law has two middle values, it is the lower."""
        return float(self.ppf(0.5))

    def mean(self) -> float:
        """E[X]."""
        return self.moment(1)

    def var(self) -> float:
        """The variance: ``inf`` where it diverges, NaN where it is undefined."""
        return precisely(self._var)

    def std(self) -> float:
        """The standard deviation."""
        return precisely(lambda: Decimal(self._var()).sqrt())

    def scv(self) -> float:
        """The squared coefficient of variation, ``var() / mean()**2``."""
        mean = self.mean()
        return precisely(lambda: Decimal(self._var()) / Decimal(mean) ** 2)

    def moment(self, k: int) -> float:
        """E[X**k]: ``inf`` where it diverges, NaN where it is undefined.

        Parameters
        ----------
        k : int
            The order, from 0 to 170.
        """
        k = integer("k", k, 0, HIGHEST_MOMENT)
        return precisely(lambda: self._moment_about(k, ZERO)) if k else 1.0

    def log_likelihood(self, data: Any) -> float:
        """The sum of the log density, or of the log probability, over the data.

        Parameters
        ----------
        data : array_like or scipy.stats.CensoredData
            The observations. A censored one counts by the probability of its interval, as in `fit`.
        """
        if isinstance(data, stats.CensoredData):
            with np.errstate(all="ignore"):
                return Likelihood(Observations.of(data))(self)
        return float(self._log_density_anywhere(observations(data)).sum())

    @scalar_shortcut(Sampler)
    def sample(self, size: Size = None, rng: Any = None, method: str | None = None) -> Any:
        """Draw from the law.

        Parameters
        ----------
        size : int or tuple of int, optional
            The shape of the result. One number by default.
        rng : optional
            A seed, an engine or a generator: anything that `randlab.default_rng` takes.
        method : str, optional
            A named algorithm of the Sampler's method. The fastest by default. With "inversion",
            which every law has, each value is the quantile of one uniform.

        Examples
        --------
        >>> from randlab.distributions import Normal
        >>> Normal(10, 2).sample(3, rng=42).round(3)
        array([10.539, 13.942,  7.133])
        """
        return self._sample(size, default_rng(rng), method)

    def draws(self, rng: Any = None, method: str | None = None) -> Draws:
        """The law set up once, for a simulation that takes one value or a few at a time.

        Parameters
        ----------
        rng : optional
            A seed, an engine or a generator. The result spawns a stream of its own from it.
        method : str, optional
            As for `sample`.

        Examples
        --------
        >>> from randlab.distributions import Gamma
        >>> repair = Gamma(2.5, 2).draws(42)
        >>> repair() > 0, repair(1000).shape
        (True, (1000,))
        """
        if self._sampler_method:
            return default_rng(rng).draws(self._sampler_method, **self._parameters, method=method)
        description = str(self) if method is None else f"{self}, method={method!r}"
        return Draws(partial(self.sample, method=method), rng, description)

    def _sample(self, size: Size, sampler: Any, method: str | None) -> Any:
        return getattr(sampler, self._sampler_method)(**self._parameters, size=size, method=method)

    def _scalar_call(self) -> ScalarCall | None:
        """A quicker way than `_sample` from a Sampler to one value, if there is one."""
        if not self._sampler_method:
            return None
        method = getattr(Sampler, self._sampler_method)
        before_size = method.__code__.co_varnames.index("size") - 1
        keywords = dict(list(self._parameters.items())[before_size:])
        return ScalarCall(method, *self._values[:before_size], **keywords)

    def _inverted(self, size: Size, rng: Any) -> Any:
        """The quantile of one uniform for each value, of the type that other methods give."""
        return self._values_at(default_rng(rng).random(size), size)

    @cached_property
    def _draws_integers(self) -> bool:
        return self.discrete and isinstance(self.sample(rng=0), int | np.integer)

    def _values_at(self, u: Any, size: Size) -> Any:
        x = self.ppf(np.maximum(u, LEAST_UNIFORM))
        if self._draws_integers:
            if np.any(np.abs(x) > check.LARGEST_COUNT - 2**10):
                raise OverflowError(f"a draw of {self} does not fit a 64-bit integer")
            x = x.astype(np.int64)
        return x.item() if size is None and not x.ndim else x

    def _invert(
        self, function: Callable[[Floats], Any], q: ArrayLike, at_zero: float, at_one: float
    ) -> Any:
        levels = check.floats("q", q)
        if levels.size and levels.min() > 0 and levels.max() < 1:
            with np.errstate(all="ignore"):
                x = np.clip(function(levels.ravel()), *self.support()) + 0.0
            return x.reshape(levels.shape)[()]
        valid = (levels >= 0) & (levels <= 1)
        if not valid.all():
            raise ValueError(f"q must be in [0, 1], got {levels[~valid][0]}")
        result = np.where(levels == 0, at_zero, at_one)
        inside = (levels > 0) & (levels < 1)
        if inside.any():
            result[inside] = self._invert(function, levels[inside], at_zero, at_one)
        return result[()]

    def _evaluate(
        self, function: Callable[[Floats], Any], x: ArrayLike, *, below: float, above: float
    ) -> Any:
        low, high = self.support()
        points = check.floats("x", x)
        result = np.where(np.isnan(points), np.nan, np.where(points <= low, below, above))
        inside = (points >= low) & (points <= high) & np.isfinite(points)
        if inside.any():
            with np.errstate(all="ignore"):
                result[inside] = function(points[inside])
        return result[()]

    def _log_density_anywhere(self, x: ArrayLike) -> Any:
        return self._evaluate(self._log_density, x, below=-np.inf, above=-np.inf)

    def _density_anywhere(self, x: ArrayLike) -> Any:
        with np.errstate(over="ignore", under="ignore"):
            return np.exp(self._log_density_anywhere(x))

    def _free_parameters(self) -> int:
        return len(self._values)

    @property
    def _decimals(self) -> list[Decimal]:
        return [Decimal(value) for value in self._values]

    def _log_density(self, x: Floats) -> Any:
        raise NotImplementedError

    def _tail(self, x: Floats, upper: bool) -> Any:
        """P(X > x) if `upper`, and otherwise P(X <= x)."""
        return declared_tails(self._declaration(), self._values, upper, x)

    def _quantile(self, q: Floats, upper: bool) -> Any:
        """The inverse of `_tail`."""
        raise NotImplementedError

    def _cdf(self, x: Floats) -> Any:
        return self._tail(x, upper=False)

    def _sf(self, x: Floats) -> Any:
        return self._tail(x, upper=True)

    def _ppf(self, q: Floats) -> Any:
        return self._quantile(q, upper=False)

    def _isf(self, q: Floats) -> Any:
        return self._quantile(q, upper=True)

    def _nearest_atom(self, x: Floats) -> Any:
        """The nearest point that may have a probability of its own. NaN if there is none."""
        return np.full(x.shape, np.nan)

    def _moment(self, k: int) -> Any:
        """E[X**k] for k >= 1. As a Decimal with all its digits, it also gives exact differences."""
        raise NotImplementedError

    def _moment_about(self, k: int, centre: Decimal) -> Decimal:
        """E[(X - centre)**k]."""
        return shifted_moment(k, centre.copy_negate(), ONE, self._moment)

    def _var(self) -> Any:
        mean = self._moment_about(1, ZERO)
        return self._var_from(mean) if mean.is_finite() else abs(mean)

    def _var_from(self, centre: Decimal) -> Decimal:
        return total([self._moment_about(2, centre), -(self._moment_about(1, centre) ** 2)])


class Continuous(Law):
    """A law with a density.

    Examples
    --------
    >>> from randlab.distributions import Continuous, Exponential
    >>> law = Exponential(scale=2)
    >>> print(isinstance(law, Continuous), law.pdf(0))
    True 0.5
    """

    discrete = False

    def pdf(self, x: ArrayLike) -> Any:
        """The density.

        Parameters
        ----------
        x : array_like
            The points. The result has their shape.
        """
        return self._density_anywhere(x)

    def logpdf(self, x: ArrayLike) -> Any:
        """The log of the density, finite also where the density underflows.

        Parameters
        ----------
        x : array_like
            The points. The result has their shape.
        """
        return self._log_density_anywhere(x)

    def _quantile(self, q: Floats, upper: bool) -> Any:
        """The very function that ``method="inversion"`` applies to its uniforms."""
        x = quantiles(self._sampler_method, self._values, q.copy(), upper, least=0.0)
        # A table may miss by a rounding, which would show in a median such as 0.
        if (halves := q == 0.5).any():
            x[halves] = exact_quantiles(self._declaration(), self._values, False, [0.5])
        return x


class Discrete(Law):
    """A law on separate values.

    Examples
    --------
    >>> from randlab.distributions import Binomial, Discrete
    >>> law = Binomial(2, 0.5)
    >>> print(isinstance(law, Discrete), law.pmf([0, 1, 2]))
    True [0.25 0.5  0.25]
    """

    discrete = True

    def pmf(self, x: ArrayLike) -> Any:
        """P(X = x).

        Parameters
        ----------
        x : array_like
            The points. The result has their shape.
        """
        return self._density_anywhere(x)

    def logpmf(self, x: ArrayLike) -> Any:
        """The log of P(X = x), finite also where the probability underflows.

        Parameters
        ----------
        x : array_like
            The points. The result has their shape.
        """
        return self._log_density_anywhere(x)
