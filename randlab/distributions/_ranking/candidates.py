"""Which laws compete for a data set, and on what terms."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from randlab._types import Floats
from randlab.distributions._base.law import Law
from randlab.distributions._base.zero_inflated import ZeroInflated
from randlab.distributions._data.likelihood import Likelihood
from randlab.distributions._data.observations import Observations
from randlab.distributions._data.rounding import (
    find_steps,
    merged_at_limits,
    on_grid,
    with_wide_zeros,
)
from randlab.distributions._fitting.fittable import Fittable
from randlab.distributions._fitting.search import MOST_LISTED, Bounds, as_observed, most_likely
from randlab.distributions._laws import LAWS
from randlab.distributions._laws.bernoulli import Bernoulli
from randlab.distributions._laws.beta import Beta
from randlab.distributions._laws.binomial import Binomial
from randlab.distributions._laws.cauchy import Cauchy
from randlab.distributions._laws.coxian import Coxian
from randlab.distributions._laws.erlang import Erlang
from randlab.distributions._laws.exponential import Exponential
from randlab.distributions._laws.gamma import Gamma
from randlab.distributions._laws.geometric import Geometric
from randlab.distributions._laws.gumbel import Gumbel
from randlab.distributions._laws.hyperexponential import Hyperexponential
from randlab.distributions._laws.integers import Integers
from randlab.distributions._laws.laplace import Laplace
from randlab.distributions._laws.logistic import Logistic
from randlab.distributions._laws.lognormal import Lognormal
from randlab.distributions._laws.negative_binomial import NegativeBinomial
from randlab.distributions._laws.normal import Normal
from randlab.distributions._laws.pareto import Pareto
from randlab.distributions._laws.phase_type import RatedPhases
from randlab.distributions._laws.poisson import Poisson
from randlab.distributions._laws.uniform import Uniform
from randlab.distributions._laws.weibull import Weibull
from randlab.distributions._ranking.verdict import Verdict

Progress = Callable[[int, int], None]
Named = type[Law] | str
Family = type[Fittable]

COUNT_LAWS = (Bernoulli, Poisson, Geometric, NegativeBinomial, Binomial, Integers)
MEASUREMENT_LAWS = (
    *(Exponential, Gamma, Erlang, Weibull, Lognormal, Pareto, Hyperexponential, Coxian),
    *(Normal, Logistic, Laplace, Gumbel, Cauchy, Uniform, Beta),
)
# Whole numbers from 0 up that deviate less than this are presumed to be counts.
LEAST_ROUNDED_DEVIATION = 5.0
# The lead in AIC that overturns the presumption. Chance often gives a rival a smaller one.
DECISIVE = 10.0
# The lead in AIC that shows extra zeros: a likelihood ratio that chance gives once in a hundred.
EXTRA_ZEROS = 4.0


class Entry(NamedTuple):
    law: Law
    log_likelihood: float

    @property
    def aic(self) -> float:
        return 2 * self.law._free_parameters() - 2 * self.log_likelihood


@dataclass
class Candidates:
    """Laws fitted to one reading of the data.

    `observed` is what the likelihood sees. `judged` allows for all rounding, however fine. The
    entries of truncated data hold truncated laws.
    """

    observed: Observations
    judged: Observations
    progress: Progress
    truncated: Bounds
    entries: dict[str, Entry] = field(default_factory=dict)
    skipped: dict[str, str] = field(default_factory=dict)

    def run(
        self, families: list[Family], inflate: bool, else_inflate: bool = False
    ) -> "Candidates":
        """Fit the families, and with `inflate` also their zero-inflated laws."""
        rounds = (
            2 if self.observed.zeros and (inflate or else_inflate) and not self.truncated else 1
        )
        for done, family in enumerate(families):
            self.progress(done, rounds * len(families))
            try:
                self.entries[family.__name__] = self._fit(family, inflate=False)
            except ValueError as error:
                self.skipped[family.__name__] = str(error)
        if rounds == 2 and (inflate or not self.entries):
            self._offer_extra_zeros(families)
        self._prefer_integers()
        self.progress(rounds * len(families), rounds * len(families))
        return self

    def ranked(self) -> list[Entry]:
        return sorted(self.entries.values(), key=lambda entry: entry.aic)

    def _fit(self, family: Family, inflate: bool) -> Entry:
        # Counts that include 0 can only be the failures before a success.
        from_zero = self.observed.zeros or (self.observed.high < 1).any()
        law = most_likely(
            family,
            self.observed,
            -1 if family is Geometric and from_zero else None,
            {},
            inflate,
            self.truncated,
        )
        law = as_observed(law, self.truncated)
        observed = self.observed
        observed = (
            observed.pooled if observed.values.size + observed.low.size > MOST_LISTED else observed
        )
        entry = Entry(law, Likelihood(observed.rounded(0.0) if law.discrete else observed)(law))
        if np.isnan(entry.aic):
            raise ValueError(f"{law} cannot be evaluated in double precision")
        return entry

    def _offer_extra_zeros(self, families: list[Family]) -> None:
        inflated = {}
        half_step = self.observed.steps[self.observed.values == 0][0] / 2
        for done, family in enumerate(families, len(families)):
            self.progress(done, 2 * len(families))
            plain = self.entries.get(family.__name__)
            # A law of counts that expects all the zeros gains nothing. Others, and `Integers`, may
            # have been stretched to reach them.
            may_skip = (
                family.discrete and family is not Integers and not self.observed.censored.size
            )
            zeros = self.observed.zeros * (1 - 1e-6) / self.observed.total
            if plain and may_skip and np.ptp(plain.law.cdf([-0.5, 0])) >= zeros:
                continue
            try:
                entry = self._fit(family, inflate=True)
            except ValueError:
                continue
            if not plain or entry.aic < plain.aic:
                inflated[f"ZeroInflated({family.__name__})"] = entry
        # A quick phase can pass for extra zeros, so phase-type laws are no evidence against them.
        rivals = [e.aic for e in self.entries.values() if not isinstance(e.law, RatedPhases)]
        if any(
            entry.aic < min(rivals, default=np.inf) - EXTRA_ZEROS for entry in inflated.values()
        ):
            self.entries |= inflated
            if half_step and np.count_nonzero(self.observed.steps) == 1:
                # Among exact values, a zero counts by its probability, not by a density.
                change = self.observed.zeros * np.log(2 * half_step)
                for name, (law, log_likelihood) in self.entries.items():
                    self.entries[name] = Entry(law, log_likelihood + change)

    def _prefer_integers(self) -> None:
        """A rounded uniform law is `Integers` with two ends that can adapt to chance."""
        rounded, whole = self.entries.get("Uniform"), self.entries.get("Integers")
        if rounded and whole and rounded is self.ranked()[0] and whole.aic < rounded.aic + DECISIVE:
            del self.entries["Uniform"]
            self.skipped["Uniform"] = "on these whole numbers it is no different from Integers"


def fit_candidates(
    observed: Observations,
    laws: Iterable[Named] | Named | None,
    discrete: bool | None,
    step: float | None,
    progress: Progress,
    truncated: Bounds,
) -> Candidates:
    """Choose the candidates and how to read the values, and fit them."""
    families, inflate = _named(laws)
    families = [family for family in families if discrete in (None, family.discrete)]
    steps: float | Floats = step if step is not None else observed.steps
    if step is None and not observed.steps.any():
        steps = find_steps(observed.values)
    # Rounding shows when ties are common. Finer rounding hardly moves an estimate.
    shows = step is not None or 2 * observed.values.size <= observed.counts.sum()

    def fitted(families: list[Family]) -> Candidates:
        kinds = {family.discrete for family in families}
        if kinds == {True}:
            return Candidates(observed, observed, progress, truncated).run(
                families, inflate, else_inflate=True
            )
        both = len(kinds) == 2 and observed.is_whole
        judged = merged_at_limits(on_grid(observed, 1.0 if both else steps))
        seen = judged
        if not judged.steps.any():
            seen = judged = with_wide_zeros(judged, 0.0)
        elif not (both or shows):
            at_zero = np.broadcast_to(steps, observed.values.shape)[observed.values == 0].sum()
            seen = with_wide_zeros(observed.rounded(0.0), at_zero)
        return Candidates(seen, judged, progress, truncated).run(
            families, inflate, else_inflate=True
        )

    if laws is not None or discrete is not None:
        return fitted(families)
    may_be_counts = observed.is_whole and bool(np.all(steps == 1))
    if may_be_counts and observed.censored.size:
        may_be_counts = shows and _censored_only_at_ends(observed)
    if not may_be_counts:
        return fitted(list(MEASUREMENT_LAWS))
    if not _presumed_counts(observed):
        return fitted(families)
    counts = fitted(list(COUNT_LAWS))
    if counts.entries and _is_unbeatable(counts):
        return counts
    everyone = fitted(families)
    return everyone if not counts.entries or _measurements_win(everyone) else counts


def _named(laws: Iterable[Named] | Named | None) -> tuple[list[Family], bool]:
    """The families asked for, and whether their zero-inflated laws are too."""
    if laws is None:
        return [*COUNT_LAWS, *MEASUREMENT_LAWS], True
    known: dict[str, Any] = {
        name: family for name, family in LAWS.items() if issubclass(family, Fittable)
    }
    known["ZeroInflated"] = ZeroInflated
    families, inflate = [], False
    for law in [laws] if isinstance(laws, str | type) else laws:
        family = known.get(law) if isinstance(law, str) else law
        if family is ZeroInflated:
            inflate = True
        elif isinstance(family, type) and issubclass(family, Fittable):
            families.append(family)
        else:
            raise ValueError(f"laws must be among {', '.join(known)}; got {law!r}")
    return families, inflate


def _censored_only_at_ends(observed: Observations) -> bool:
    """As in a table of counts with an open class. Limits that vary are a mark of lifetimes."""
    right, left = observed.low[np.isinf(observed.high)], observed.high[np.isinf(observed.low)]
    beyond = (right > observed.values[-1] - 0.5).all() and (left < observed.values[0] + 0.5).all()
    return bool(max(right.size, left.size) <= 1 and beyond)


def _presumed_counts(observed: Observations) -> bool:
    x, counts = observed.pooled.values, observed.pooled.counts
    variance = np.average((x - np.average(x, weights=counts)) ** 2, weights=counts)
    return bool(x[0] >= 0 and variance < LEAST_ROUNDED_DEVIATION**2)


def _is_unbeatable(counts: Candidates) -> bool:
    """Whether even the data's own frequencies, as a law of one parameter, would not win."""
    weights = np.append(counts.observed.counts, counts.observed.censored)
    ceiling = weights @ np.log(weights / weights.sum())
    best = counts.ranked()[0]
    return bool(best.aic < 2 - 2 * ceiling + DECISIVE) and Verdict(counts.judged)(best.law)


def _measurements_win(everyone: Candidates) -> bool:
    best, *others = everyone.ranked()
    rival = next((entry for entry in others if entry.law.discrete), None)
    if best.law.discrete or not rival:
        return not best.law.discrete
    return best.aic < rival.aic - DECISIVE or not Verdict(everyone.judged)(rival.law)
