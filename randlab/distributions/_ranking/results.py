"""Fit many laws to one data set, and rank them."""

import html
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, overload

import numpy as np

from randlab.distributions._base.law import Law
from randlab.distributions._data.observations import Data, Observations, Weights
from randlab.distributions._data.rounding import check_step, given_step
from randlab.distributions._data.values import FitError
from randlab.distributions._fitting.search import checked_truncation
from randlab.distributions._ranking.candidates import Candidates, Named, Progress, fit_candidates
from randlab.distributions._ranking.distances import Distances
from randlab.distributions._ranking.verdict import Verdict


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
    adequate : bool
        Whether the law is fit for use: the data shows no clear misfit, or only a slight one. It is
        None in a result that was pickled before randlab gave verdicts.

    Examples
    --------
    >>> from randlab.distributions import Exponential, Gamma, rank_fits
    >>> times = Gamma(4).sample(500, rng=1)
    >>> best, second = rank_fits(times, [Exponential, Gamma])
    >>> type(best.law).__name__, best.adequate, second.adequate
    ('Gamma', True, False)
    """

    law: Law
    log_likelihood: float
    aic: float
    ks: float
    anderson_darling: float
    adequate: bool | None = None


@dataclass(frozen=True, repr=False)
class Ranking(Sequence[RankedFit]):
    """A sequence of `RankedFit`, best first, that shows as a table in a terminal and a notebook.

    Attributes
    ----------
    fits : tuple of RankedFit
        The entries of the sequence.
    skipped : dict
        The name of each candidate that could not be fitted, with the reason.
    resolution : float
        The step to which the fits took the values to be rounded, or 0 if they took them as exact.
        Where the step grows with the value, this is the least.
    warning : str
        What the table says above its head: that no law fits, or nothing.

    Examples
    --------
    >>> from randlab.distributions import Exponential, Gamma, rank_fits
    >>> times = Gamma(4).sample(500, rng=1)
    >>> ranking = rank_fits(times, [Exponential, Gamma])
    >>> [type(fit.law).__name__ for fit in ranking], ranking.adequate
    (['Gamma', 'Exponential'], True)
    """

    fits: tuple[RankedFit, ...]
    skipped: dict[str, str]
    resolution: float = 0.0
    warning: str = ""

    @property
    def adequate(self) -> bool | None:
        """Whether the best law is fit for use. See `RankedFit`."""
        return self.fits[0].adequate if self.fits else False

    @overload
    def __getitem__(self, index: int) -> RankedFit: ...
    @overload
    def __getitem__(self, index: slice) -> "Ranking": ...
    def __getitem__(self, index: int | slice) -> "RankedFit | Ranking":
        if isinstance(index, slice):
            return Ranking(
                self.fits[index], {}, self.resolution, "" if index.start else self.warning
            )
        return self.fits[index]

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
        table = ["  ".join(map(str.rjust, row, widths)) for row in rows]
        return "\n".join(self.warning.splitlines() + table + self._notes())

    def _repr_html_(self) -> str:
        def line(tag: str, row: tuple[str, ...]) -> str:
            *numbers, law = map(html.escape, row)
            cells = "".join(f"<{tag}>{number}</{tag}>" for number in numbers)
            return f'<tr><{tag} style="text-align: left">{law}</{tag}>{cells}</tr>'

        head, *body = self._rows()
        rows = "".join(line("td", row) for row in body)
        notes = "".join(f"<li>{html.escape(note)}</li>" for note in self._notes())
        table = f"<table><thead>{line('th', head)}</thead><tbody>{rows}</tbody></table>"
        if self.warning:
            table = f"<p><strong>{html.escape(self.warning)}</strong></p>{table}"
        return f"{table}<ul>{notes}</ul>" if notes else table


def rank_fits(
    data: Data,
    laws: Iterable[Named] | Named | None = None,
    *,
    discrete: bool | None = None,
    weights: Weights = None,
    resolution: Any = None,
    truncated: Any = None,
    progress: Progress | None = None,
) -> Ranking:
    """Fit candidate laws by maximum likelihood, rank them by AIC, and judge whether they fit.

    The distances come without p-values: the usual tables are wrong for a law that was fitted to
    the same data. `Ranking.adequate` gives a verdict that allows for that.

    Parameters
    ----------
    data : array_like or scipy.stats.CensoredData
        One column of finite numbers or timedeltas, not all equal. Timedeltas count as seconds.
    laws : iterable of classes or their names, optional
        The candidates. By default, the common families of the right kind, and their zero-inflated
        laws if the data has extra zeros. List `ZeroInflated` too, to allow those beside your own.
    discrete : bool, optional
        Whether to try only laws of counts, or only continuous laws. By default both kinds compete
        for whole numbers. If none is negative and their standard deviation is under 5, continuous
        laws are shown only if one is clearly better.
    weights : array_like or dict, optional
        How often each value was observed, as for `fit`.
    resolution : float or timedelta, optional
        The step to which the values were rounded, or 0 if they are exact. By default it is found
        from the values.
    truncated : tuple, optional
        ``(low, high)``, as for `fit`. The laws are those before truncation, and their scores are
        those of the part that could be recorded.
    progress : callable, optional
        Called as ``progress(done, total)`` while the candidates are fitted.

    Returns
    -------
    Ranking

    Examples
    --------
    >>> from randlab.distributions import rank_fits
    >>> hours = [0.8, 1.3, 1.9, 2.2, 3.1, 4.6, 1.1, 1.6, 7.9, 2.7]
    >>> rank_fits(hours, ["Exponential", "Gamma", "Lognormal"])
     AIC  behind      KS    AD  law
    39.3     0.0  0.0922  0.14  Lognormal(mean=0.77524, sigma=0.65113)
    40.6     1.3  0.1374  0.28  Gamma(shape=2.3717, scale=1.1469)
    42.0     2.7  0.2548  0.71  Exponential(scale=2.72)
    >>> deaths = rank_fits([0, 1, 2, 3, 4], weights=[109, 65, 22, 3, 1])
    >>> print(deaths[0].law, deaths.adequate)
    Poisson(lam=0.61) True
    """
    observed = Observations.of(data, weights)
    observed.require_variety()
    step = None if resolution is None else given_step(resolution)
    with np.errstate(all="ignore"):
        check_step(observed, step or 0.0)
        candidates = fit_candidates(
            observed,
            laws,
            discrete,
            step,
            progress or (lambda done, total: None),
            checked_truncation(truncated, observed),
        )
        fits = _assess(candidates)
    if not fits:
        reasons = "".join(f"\n{name}: {reason}" for name, reason in candidates.skipped.items())
        raise FitError(f"no candidate law could be fitted{reasons}")
    steps = candidates.observed.steps
    # Only a search of all the families can claim that none fits.
    warning = _warning(fits) if laws is None else ""
    return Ranking(fits, candidates.skipped, float(steps.min()) if steps.size else 0.0, warning)


def _assess(candidates: Candidates) -> tuple[RankedFit, ...]:
    distances, verdict = Distances(candidates.observed), Verdict(candidates.judged)
    fits = []
    for name, entry in candidates.entries.items():
        ks, anderson_darling = distances(entry.law)
        if np.isnan(ks):
            candidates.skipped[name] = f"{entry.law} cannot be evaluated in double precision"
        else:
            adequate = verdict(entry.law, anderson_darling)
            law = entry.law.parameters["law"] if candidates.truncated else entry.law
            fits.append(
                RankedFit(law, entry.log_likelihood, entry.aic, ks, anderson_darling, adequate)
            )
    return tuple(sorted(fits, key=lambda fit: fit.aic))


def _warning(fits: tuple[RankedFit, ...]) -> str:
    if fits[0].adequate:
        return ""
    passed = next((fit.law for fit in fits if fit.adequate), None)
    if passed:
        return f"No law fits well: the best by AIC misses the data, and {passed} is less likely."
    return "No law fits: the data clearly departs from every candidate. Empirical can follow it."
