"""Fit many laws to one data set, and rank them."""

import html
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import overload

import numpy as np
from numpy.typing import ArrayLike

from randlab._types import Floats
from randlab.distributions._base import Law
from randlab.distributions._bounded import Beta, Uniform
from randlab.distributions._counts import (
    Bernoulli,
    Binomial,
    Geometric,
    Integers,
    NegativeBinomial,
    Poisson,
)
from randlab.distributions._data import FitError, varied_observations
from randlab.distributions._fitting import Fittable
from randlab.distributions._location_scale import Cauchy, Gumbel, Laplace, Logistic, Normal
from randlab.distributions._phase_type import Coxian, Hyperexponential
from randlab.distributions._positive import Erlang, Exponential, Gamma, Lognormal, Pareto, Weibull
from randlab.distributions._special import mean_and_deviation

COUNT_LAWS = (Bernoulli, Poisson, Geometric, NegativeBinomial, Binomial, Integers)
MEASUREMENT_LAWS = (
    *(Exponential, Gamma, Erlang, Weibull, Lognormal, Pareto, Hyperexponential, Coxian),
    *(Normal, Logistic, Laplace, Gumbel, Cauchy, Uniform, Beta),
)
# Whole numbers that deviate this much may be measurements, since rounding adds only 1/12 to
# their variance.
LEAST_ROUNDED_DEVIATION = 5.0


@dataclass(frozen=True)
class RankedFit:
    """One fitted law and how well it fits. For `aic`, `ks` and `anderson_darling`, less is better.

    Attributes
    ----------
    law : Law
    log_likelihood : float
    aic : float
        Twice the number of estimated parameters, less twice the log likelihood.
    ks : float
        The Kolmogorov-Smirnov distance: the widest gap between the fitted and the empirical cdf.
    anderson_darling : float
        The statistic A², which weights the tails. It is infinite if an observation lies at the
        very end of the law.
    """

    law: Law
    log_likelihood: float
    aic: float
    ks: float
    anderson_darling: float


@dataclass(frozen=True, repr=False)
class Ranking(Sequence[RankedFit]):
    """A sequence of `RankedFit`, best first, that shows as a table in a terminal and a notebook.

    Attributes
    ----------
    skipped : dict
        The name of each candidate that could not be fitted, with the reason.
    """

    fits: tuple[RankedFit, ...]
    skipped: dict[str, str]

    @overload
    def __getitem__(self, index: int) -> RankedFit: ...
    @overload
    def __getitem__(self, index: slice) -> "Ranking": ...
    def __getitem__(self, index: int | slice) -> "RankedFit | Ranking":
        return Ranking(self.fits[index], {}) if isinstance(index, slice) else self.fits[index]

    def __len__(self) -> int:
        return len(self.fits)

    def _rows(self) -> Iterator[tuple[str, ...]]:
        yield "AIC", "behind", "KS", "AD", "law"
        for fit in self.fits:
            behind = fit.aic - self.fits[0].aic
            distances = f"{fit.ks:.4f}", f"{fit.anderson_darling:.2f}"
            yield f"{fit.aic:.1f}", f"{behind:.1f}", *distances, str(fit.law)

    def _notes(self) -> list[str]:
        return [f"{name} skipped: {reason}" for name, reason in self.skipped.items()]

    def __repr__(self) -> str:
        rows = list(self._rows())
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        widths[-1] = 0
        return "\n".join(["  ".join(map(str.rjust, row, widths)) for row in rows] + self._notes())

    def _repr_html_(self) -> str:
        def line(tag: str, row: tuple[str, ...]) -> str:
            *numbers, law = map(html.escape, row)
            cells = "".join(f"<{tag}>{number}</{tag}>" for number in numbers)
            return f'<tr><{tag} style="text-align: left">{law}</{tag}>{cells}</tr>'

        head, *body = self._rows()
        rows = "".join(line("td", row) for row in body)
        notes = "".join(f"<li>{html.escape(note)}</li>" for note in self._notes())
        table = f"<table><thead>{line('th', head)}</thead><tbody>{rows}</tbody></table>"
        return f"{table}<ul>{notes}</ul>" if notes else table


def rank_fits(
    data: ArrayLike,
    laws: Iterable[type[Fittable] | str] | None = None,
    *,
    discrete: bool | None = None,
) -> Ranking:
    """Fit candidate laws by maximum likelihood, and rank them by AIC.

    The distances come without p-values: the usual tables are wrong for a law that was fitted to
    the same data.

    Parameters
    ----------
    data : array_like
        One column of finite numbers, not all equal.
    laws : iterable of classes or their names, optional
        The candidates. By default, every law of the right kind that has `fit`.
    discrete : bool, optional
        Whether to try only laws of counts, or only continuous laws. By default whole numbers are
        counts. If one is negative, or their standard deviation is 5 or more, they may be rounded
        measurements, so continuous laws compete too, scored by the probability of rounding to each
        value.

    Returns
    -------
    Ranking

    Examples
    --------
    >>> hours = [0.8, 1.3, 1.9, 2.2, 3.1, 4.6, 1.1, 1.6, 7.9, 2.7]
    >>> rank_fits(hours, ["Exponential", "Gamma", "Lognormal"])
     AIC  behind      KS    AD  law
    39.3     0.0  0.0922  0.14  Lognormal(mean=0.77524, sigma=0.65113)
    40.6     1.3  0.1374  0.28  Gamma(shape=2.3717, scale=1.1469)
    42.0     2.7  0.2548  0.71  Exponential(scale=2.72)
    """
    x = varied_observations(data)
    fitted: dict[str, Law] = {}
    skipped: dict[str, str] = {}
    for family in _candidates(x, laws, discrete):
        try:
            # Counts that include 0 can only be the failures before a success.
            loc = -1 if family is Geometric and x.min() == 0 else None
            fitted[family.__name__] = family.fit(x, loc=loc)
        except ValueError as error:
            skipped[family.__name__] = str(error)
    rounded = any(law.discrete for law in fitted.values())
    values, counts = np.unique(x, return_counts=True)
    fits = []
    for name, law in fitted.items():
        with np.errstate(all="ignore"):
            fit = _assess(law, values, counts, rounded)
        if np.isnan(fit.aic + fit.ks):
            skipped[name] = f"{law} cannot be evaluated in double precision"
        else:
            fits.append(fit)
    if not fits:
        reasons = "".join(f"\n{name}: {reason}" for name, reason in skipped.items())
        raise FitError(f"no candidate law could be fitted{reasons}")
    return Ranking(tuple(sorted(fits, key=lambda fit: fit.aic)), skipped)


def _candidates(
    x: Floats, laws: Iterable[type[Fittable] | str] | None, discrete: bool | None
) -> list[type[Fittable]]:
    chosen: list[type[Fittable]] = [*COUNT_LAWS, *MEASUREMENT_LAWS]
    if laws is not None:
        by_name = {family.__name__: family for family in chosen}
        chosen = []
        for law in [laws] if isinstance(laws, str | type) else laws:
            family = by_name.get(law) if isinstance(law, str) else law
            if not (isinstance(family, type) and issubclass(family, Fittable)):
                raise ValueError(f"laws must be among {', '.join(by_name)}; got {law!r}")
            chosen.append(family)
    elif discrete is None:
        if np.abs(x).max() > 2**53 or (x != np.floor(x)).any():
            discrete = False
        elif x.min() >= 0 and mean_and_deviation(x)[1] < LEAST_ROUNDED_DEVIATION:
            discrete = True
    return [family for family in chosen if discrete in (None, family.discrete)]


def _assess(law: Law, values: Floats, counts: np.ndarray, rounded: bool) -> RankedFit:
    """Score a law on distinct values. A `rounded` value stands for all within 1/2 of it."""
    log_terms = law._log_density_anywhere(values)
    # The law's mass that counts as below each value, as above it, and as at it.
    below = law.cdf(values - rounded / 2)
    above = 1 - below
    exact = rounded | (above < 0.01)
    above[exact] = law.sf(values[exact] + rounded / 2)
    at = np.zeros_like(values)
    if law.discrete:
        at = np.exp(log_terms)
    elif rounded:
        tail = np.minimum(below, above)
        at = np.where(below < above, law.cdf(values + 0.5), law.sf(values - 0.5)) - tail
        # Where the difference cancels or underflows, the density serves better.
        log_terms = np.where(at > 1e-8 * tail, np.log(at), log_terms)
    log_likelihood = float(counts @ log_terms)

    n = counts.sum()
    ends = np.cumsum(counts)
    ks = max(np.abs((ends - counts) / n - below).max(), np.abs(ends / n - below - at).max())

    # Tied observations are spread evenly over the mass at their value.
    group = np.repeat(np.arange(values.size), counts)
    ranks = np.arange(n) + 0.5
    share_above = (ends[group] - ranks) / counts[group]
    log_cdf = np.log(below[group] + at[group] * (1 - share_above))
    log_sf = np.log(above[group] + at[group] * share_above)
    anderson_darling = -n - 2 * np.sum(ranks * log_cdf + (n - ranks) * log_sf) / n

    aic = 2 * law._free_parameters() - 2 * log_likelihood
    return RankedFit(law, log_likelihood, aic, float(ks), float(anderson_darling))
