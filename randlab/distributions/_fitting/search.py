"""The most likely law of a family, for observations that the family's own formulas do not cover.

Those formulas serve plain values. Here they give a start, from values made up to resemble the
observations, and a search on the true likelihood does the rest.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Literal, TypeAlias

import numpy as np

from randlab._checks import integer
from randlab._types import Floats
from randlab.distributions._base.law import Law
from randlab.distributions._base.transformed import Shifted
from randlab.distributions._base.truncated import Truncated, checked_bounds
from randlab.distributions._base.zero_inflated import ZeroInflated
from randlab.distributions._data.likelihood import Likelihood
from randlab.distributions._data.observations import Observations
from randlab.distributions._data.values import ConvergenceError, FitError, numbers
from randlab.distributions._fitting.optimizer import nelder_mead, newton
from randlab.distributions._numerics.special import mean_and_deviation

Location = float | Literal["free"] | None
Bounds = tuple[float | None, float | None] | None
# A subclass of `Fittable`, which is built on this module. Its hooks are described there.
Family: TypeAlias = Any

# Up to this many exact values go to the family's formulas. For more, a search is quicker.
MOST_LISTED = 100_000
MOST_MADE_UP = 4096
# A long level ridge is not worth following for a smaller gain in log likelihood than this.
RIDGE_GAIN = 1e-3


def most_likely(
    family: Family,
    observed: Observations,
    loc: Location,
    options: dict[str, int],
    inflate: bool = False,
    truncated: Bounds = None,
) -> Law:
    """The family's law of greatest likelihood, with extra zeros if `inflate`."""
    if family.discrete:
        observed = observed.rounded(0.0)
    search = Search(family, observed, loc, options, inflate, truncated)
    if (
        observed.is_exact
        and not (inflate or truncated)
        and (listed := _listed(observed)) is not None
    ):
        if observed.given is None:
            # The family's own message would give an index into the list, which nobody has seen.
            search.check_support()
        law: Law = family._fit(listed, "mle", loc, options)
        return law
    if inflate and loc and not family._location() and not family.discrete:
        raise ValueError(f"{family.__name__}.fit cannot take both loc and zero_inflated")
    if inflate and not observed.zeros:
        raise FitError("data has no zeros, so there is nothing to inflate")
    return search.run()


def checked_truncation(truncated: Any, observed: Observations) -> Bounds:
    """None if it cuts nothing off."""
    if truncated is None:
        return None
    if not isinstance(truncated, tuple | list | np.ndarray) or len(truncated) != 2:
        raise TypeError(f"truncated must be a pair (low, high), got {truncated!r}")
    low, high = checked_bounds(
        *(None if end is None else numbers("truncated", [end])[0] for end in truncated)
    )
    outside = observed.counts[(observed.values < low) | (observed.values > high)].sum()
    outside += observed.censored[(observed.high < low) | (observed.low >= high)].sum()
    if outside:
        raise FitError(
            f"{outside:.0f} of {observed.total:.0f} values are outside [{low:g}, {high:g}], "
            "to which the data is said to be truncated"
        )
    bounds = None if low == -math.inf else low, None if high == math.inf else high
    return None if bounds == (None, None) else bounds


def as_observed(law: Law, truncated: Bounds) -> Law:
    return Truncated(law, *truncated) if truncated else law


def matching_moments(family: Family, observed: Observations, loc: Location) -> Law:
    """The family's law with the mean and variance of weighted values."""
    if not observed.is_exact:
        raise ValueError("censored or rounded data needs method='mle': its moments are unknown")
    listed = _listed(observed)
    x, weights = (observed.values, observed.counts) if listed is None else (listed, None)
    law: Law = family._fit(x, "moments", loc, {}, weights)
    return law


def _listed(observed: Observations) -> Floats | None:
    """Each value as often as it was seen, if that is a short list."""
    if observed.total > MOST_LISTED or (observed.counts % 1).any():
        return None
    return (
        np.repeat(observed.values, observed.counts.astype(int))
        if observed.given is None
        else observed.given
    )


@dataclass(frozen=True)
class Search:
    family: Family
    observed: Observations
    loc: Location
    options: dict[str, int]
    inflate: bool
    truncated: Bounds = None

    def run(self) -> Law:
        self.check_support()
        law = None
        if self.observed.is_exact and not (self.inflate or self.truncated or self._frees_shift):
            law = self.family._weighted_mle(self)
        if law:
            law = self.placed(law)
        else:
            law = self._with_free_shift() if self._frees_shift else self.family._searched(self)
        return ZeroInflated(law, self._likelihood.inflated(law)[1]) if self.inflate else law

    @cached_property
    def _likelihood(self) -> Likelihood:
        return Likelihood(self.observed.pooled)

    @property
    def shift(self) -> float:
        """How far the family's support is moved. A family with a location of its own stays."""
        moves = not (self.family._location() or isinstance(self.loc, str))
        return float(self.loc or 0) if moves else 0.0

    @property
    def held(self) -> float | None:
        """The value at which the family's own location is held, if any."""
        return self.loc if self.family._location() and not isinstance(self.loc, str) else None

    @property
    def _frees_shift(self) -> bool:
        return self.loc == "free" and not self.family._location()

    @property
    def _support(self) -> tuple[str, float, float, str]:
        if self._frees_shift:
            return "(", -np.inf, np.inf, ")"
        opening, low, high, closing = self.family._domain(self.held)
        if "n" in self.options:
            high, closing = integer("n", self.options["n"], 1), "]"
        return opening, low + self.shift, high + self.shift, closing

    def placed(self, law: Law) -> Law:
        return Shifted(law, self.shift) if self.shift else law

    def objective(self, law: Law) -> float:
        """The log likelihood per observation, so that one tolerance serves any amount of data.

        Those with only one bound are not counted, since they say little.
        """
        try:
            law = as_observed(law, self.truncated)
        except ValueError:
            return -math.inf
        total = self._likelihood.inflated(law)[0] if self.inflate else self._likelihood(law)
        objective = total / (self.observed.located or self.observed.total)
        return objective if objective < math.inf else -math.inf

    def check_support(self) -> None:
        opening, least, most, closing = self._support
        low, high, weights = self.observed.pooled.rows()
        exact = low == high
        may_touch = exact | self.family.discrete
        outside = (high < least) | (high == least) & ~(may_touch & (opening == "["))
        outside |= (low > most) | (low == most) & ~(exact & (closing == "]"))
        if self.inflate:
            outside &= (low > 0) | (high < 0)
        support = f"the support of {self.family.__name__}"
        if outside.any():
            bounds = np.array([low[outside][0], high[outside][0]])
            raise FitError(
                f"{weights[outside].sum():.0f} of {self.observed.total:.0f} values are outside "
                f"{opening}{least:g}, {most:g}{closing}, {support}; "
                f"one is {bounds[np.isfinite(bounds)].mean():g}"
            )
        if self.family.discrete and self.observed.values.size and not self.observed.is_whole:
            raise FitError(f"some values are not whole, so outside {support}")

    def made_up(self) -> Floats:
        """Plain values in the support, spread evenly over the observations."""
        observed = self.observed.pooled
        low, high, weights = (
            observed.select(observed.values != 0) if self.inflate else observed
        ).rows()
        _, least, most, _ = self._support
        exact = low == high
        low = np.where(exact, low, np.maximum(low, least - self.family.discrete))
        high = np.minimum(high, most)
        if self.truncated:
            low, high = np.clip([low, high], *checked_bounds(*self.truncated))
        anchors = np.where(np.isinf(high), low, high)
        order = np.argsort(anchors, kind="stable")
        order = order[(low <= high)[order]]
        if not order.size:
            raise FitError("data has nothing but zeros")
        running = np.cumsum(weights[order])
        size = int(min(max(running[-1], order.size, 8), MOST_MADE_UP))
        first, last = np.minimum(weights[order[[0, -1]]], running[-1] / size) / 2
        ranks = np.linspace(first, running[-1] - last, size)
        places = np.minimum(np.searchsorted(running, ranks), order.size - 1)
        row = order[places]
        within = np.clip(1 - (running[places] - ranks) / weights[row], 1e-6, 1 - 1e-6)
        # A start must reach the observations that are surely lowest and highest.
        row[[0, -1]] = order[[high[order].argmin(), low[order].argmax()]]
        low, high = low[row], high[row]
        reach = np.ptp(anchors[order]) / 2 or abs(anchors[0]) or 1.0
        x = np.where(np.isinf(high), low - reach * np.log1p(-within), low + within * (high - low))
        x = np.where(np.isinf(low), high + reach * np.log(within), x)
        if x.min() == x.max():
            raise FitError(f"data has only one value to fit the law to, {x[0]:g}")
        return np.ceil(x) if self.family.discrete else x

    def start(self) -> Any:
        x = self.made_up() - self.shift
        try:
            return self.family._fit(x, "mle", None if self.shift else self.loc, self.options)
        except ConvergenceError as error:
            # The made-up values may lack a tail that the observations have.
            mean, _ = mean_and_deviation(x)
            try:
                if not self.options:
                    return self.family._match(mean, 2 / mean if self.family.discrete else 2.0)
            except (ValueError, NotImplementedError):
                pass
            raise error from None

    def polished(self, start: Law) -> Law:
        """The most likely law that a search from `start` finds."""
        size, law_at = self.family._coordinates(
            start, "" if self.held is None else self.family._location()
        )
        corners = self.family._has_corners(self.observed)
        return self._maximum(size, lambda point: self.placed(law_at(point)), corners)

    def _maximum(self, size: int, law_at: Callable[[Floats], Law], corners: bool) -> Law:
        def objective(point: Floats) -> float:
            try:
                law = law_at(point)
            except ValueError:
                return -math.inf
            return self.objective(law)

        ridged = self.family._has_ridges
        enough = RIDGE_GAIN / max(self.observed.total, 100) if ridged else 0.0
        point, endless = (
            nelder_mead(objective, np.zeros(size)) if corners else newton(objective, size, enough)
        )
        # Two parameters can close in on a lone value that no bound excludes, and gain without end.
        x, low, high = self.observed.values, self.observed.low, self.observed.high
        if size > 1 and x.size == 1 and (low <= x).all() and (x <= high).all():
            endless = True
        if endless and not ridged:
            raise self.endless(law_at(point))
        return law_at(point)

    def endless(self, law: Law) -> ConvergenceError:
        return ConvergenceError(
            f"the {self.family.__name__} fit did not converge: the likelihood keeps rising "
            f"towards the edge of the family, beyond {law}"
        )

    def _with_free_shift(self) -> Law:
        x = self.made_up()
        loc = self.family._best_loc(x)
        low, high, _ = self.observed.pooled.rows()
        # The law must start below this, or at it if that is an exact value.
        ceiling = float(high.min())
        at_least_value = loc == x.min()
        if at_least_value and ((low == high) & (low == ceiling)).any():
            return replace(self, loc=ceiling).run()
        size, law_at = self.family._coordinates(
            self.family._fit(x - loc, "mle", None, self.options), ""
        )

        def shifted_at(point: Floats) -> Law:
            return Shifted(law_at(point[1:]), ceiling - (ceiling - loc) * np.exp(point[0]))

        return self._maximum(size + 1, shifted_at, corners=at_least_value)
