"""Phase-type laws: the time that a Markov chain takes to be absorbed."""

import math
from decimal import Decimal
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike
from scipy.sparse import csgraph

from randlab._cached import cached_property
from randlab._checks import integer
from randlab._native.sampler.scalar_call import ScalarCall
from randlab._types import Floats, Size
from randlab.distributions import _checks as check
from randlab.distributions._absorbing_chain import AbsorbingChain
from randlab.distributions._base import Continuous
from randlab.distributions._fitting import Fittable
from randlab.distributions._incomplete import (
    gamma_tail,
    rough_log_gamma_quantile,
)
from randlab.distributions._moments import (
    product,
)
from randlab.distributions._phase_search import fit_coxian, fit_hyperexponential
from randlab.distributions._positive import Positive
from randlab.distributions._quantiles import solve_quantiles
from randlab.distributions._solvers import positive_quantiles
from randlab.distributions._special import (
    log_gamma_density,
)

# A row of a generator that sums to this little of its diagonal is taken to sum to 0.
ROW_ROUNDING = 4 * np.finfo(float).eps
# A fit of more phases takes minutes, and data rarely tells them apart.
MOST_PHASES = 8
# The matrix of a chain with this many phases takes 2 GiB.
MOST_PHASES_IN_A_MATRIX = 2**14


class PhaseType(Positive):
    """The time until a Markov chain leaves its phases.

    Parameters
    ----------
    initial : array_like
        The probability of starting in each phase. They sum to 1.
    generator : array_like
        The square matrix of rates between phases, with minus the total rate of leaving on the
        diagonal. What a row lacks of summing to 0 is the rate of absorption.

    Examples
    --------
    >>> from randlab.distributions import PhaseType
    >>> law = PhaseType([1, 0], [[-2, 2], [0, -2]])
    >>> law.mean(), law.scv()
    (1.0, 0.5)
    >>> print(f"{law.logpdf(1000):.4f}")
    -1991.7060
    """

    _sampler_method = "phase_type"

    def __init__(self, initial: ArrayLike, generator: ArrayLike) -> None:
        generator = check.finite_array("generator", generator, ndim=2)
        n = len(generator)
        if generator.shape != (n, n) or n == 0:
            raise ValueError(f"generator must be a square matrix, got shape {generator.shape}")
        initial = check.probability_vector("initial", initial, n)
        self._phases = n
        super().__init__(initial=initial, generator=generator)
        chain = self._chain
        if (chain.moves < 0).any():
            raise ValueError("generator must have rates >= 0 off its diagonal")
        if (chain.exits < 0).any():
            raise ValueError("generator must have rows that sum to 0 or less")
        steps_to_exit = csgraph.dijkstra(
            chain.moves.T > 0, indices=np.flatnonzero(chain.exits), min_only=True
        )
        if np.isinf(steps_to_exit).any():
            raise ValueError("generator must lead from every phase to absorption")

    @property
    def initial(self) -> Floats:
        """The probability of starting in each phase."""
        return self._chain.initial.copy()

    @property
    def generator(self) -> Floats:
        """The matrix of rates between the phases."""
        return np.asarray(self._chain.moves - np.diag(self._chain.leaving))

    @cached_property
    def _chain(self) -> AbsorbingChain:
        if self._phases > MOST_PHASES_IN_A_MATRIX:
            raise ValueError(
                f"{self} has {self._phases} phases, too many for a matrix of its rates: "
                f"the most is {MOST_PHASES_IN_A_MATRIX}"
            )
        return self._build_chain()

    def _build_chain(self) -> AbsorbingChain:
        initial, generator = self._values
        diagonal = np.diag(generator)
        exits = np.array([-math.fsum(row) for row in generator])
        exits[np.abs(exits) <= -ROW_ROUNDING * diagonal] = 0
        return AbsorbingChain(initial, generator - np.diag(diagonal), exits)

    def _log_density(self, x: Floats) -> Any:
        return self._chain.log_functions(x)[0]

    def _log_tails(self, x: Floats) -> tuple[Floats, Floats]:
        _, log_cdf, log_sf = self._chain.log_functions(x)
        return log_cdf, log_sf

    def _tail(self, x: Floats, upper: bool) -> Any:
        asked, other = self._log_tails(x)[:: -1 if upper else 1]
        return np.where(asked < other, np.exp(asked), -np.expm1(other))

    def _tail_quantile(self, q: Floats, upper: bool) -> Any:
        return positive_quantiles(q, upper, self._log_tails, self.mean())

    def _moment(self, k: int) -> Any:
        return self._chain.moment(k)


class RatedPhases(PhaseType, Fittable):
    """What `Coxian` and `Hyperexponential` share: probabilities `p` and one rate for each phase."""

    _domain = ("[", 0, math.inf, ")")

    def __init__(self, p: ArrayLike, rates: ArrayLike) -> None:
        self._rates = check.finite_array("rates", rates)
        if self._rates.size == 0 or (self._rates <= 0).any():
            raise ValueError(f"rates must be one or more numbers > 0, got {self._rates}")
        self._p, self._phases = self._check_p(p), self._rates.size
        given = float(self._p[0]) if np.ndim(p) == 0 else self._p
        Continuous.__init__(self, p=given, rates=self._rates)

    def _check_p(self, p: ArrayLike) -> Floats:
        raise NotImplementedError

    def _free_parameters(self) -> int:
        return 2 * self._rates.size - 1


class Hyperexponential(RatedPhases):
    """A mixture of exponential laws: rate ``rates[i]`` with probability ``p[i]``.

    For two phases `p` may be the first probability alone. `from_moments` balances the means, so
    that ``p[0] / rates[0] == p[1] / rates[1]``.

    Parameters
    ----------
    p : array_like
        The probability of each phase. They sum to 1, give or take 3e-4, and are normalised.
    rates : array_like
        The rate of each phase, > 0.

    Examples
    --------
    >>> from randlab.distributions import Hyperexponential
    >>> print(Hyperexponential.from_moments(mean=1, scv=4))
    Hyperexponential(p=[0.8873, 0.1127], rates=[1.7746, 0.2254])
    """

    _sampler_method = "hyperexponential"

    def _check_p(self, p: ArrayLike) -> Floats:
        if np.ndim(p) == 0 and self._rates.size == 2:
            (first,) = check.probabilities("p", p, 1)
            p = [first, 1 - first]
        return check.probability_vector("p", p, self._rates.size)

    def _build_chain(self) -> AbsorbingChain:
        return AbsorbingChain(self._p, np.zeros((self._p.size, self._p.size)), self._rates)

    def _log_mixture(self, log_terms: Floats) -> Any:
        return np.logaddexp.reduce(np.log(self._p)[:, None] + log_terms)

    def _log_density(self, x: Floats) -> Any:
        return self._log_mixture(np.log(self._rates)[:, None] - np.outer(self._rates, x))

    def _log_tails(self, x: Floats) -> tuple[Floats, Floats]:
        exponents = -np.outer(self._rates, x)
        return np.log(self._p @ -np.expm1(exponents)), self._log_mixture(exponents)

    def _moment(self, k: int) -> Any:
        slowest = self._rates[self._p > 0].min()
        shares = self._p @ np.minimum(slowest / self._rates, 1) ** k
        return math.factorial(k) * Decimal(shares) / Decimal(slowest) ** k

    @classmethod
    def _match(cls, mean: float, scv: float) -> Self:
        cls._require(scv >= 1, "scv >= 1", mean, scv)
        root = math.sqrt((scv - 1) / (scv + 1))
        p = np.array([(1 + root) / 2, 1 / (scv + 1) / (1 + root)])
        return cls(p, 2 * p / mean)

    @classmethod
    def _mle(cls, x: Floats, phases: int = 2) -> Self:
        return cls(*fit_hyperexponential(x, integer("phases", phases, 1, MOST_PHASES)))

    @classmethod
    def _best_loc(cls, x: Floats) -> float:
        return float(x.min())


class Coxian(RatedPhases):
    """Exponential phases in a row: after phase i, the next follows with probability ``p[i]``.

    For two phases `p` may be a number. `from_moments` uses gamma normalisation: the third moment is
    that of the gamma law with the same mean and scv.

    Parameters
    ----------
    p : array_like
        The probability of going on after each phase but the last.
    rates : array_like
        The rate of each phase, > 0.

    Examples
    --------
    >>> from randlab.distributions import Coxian
    >>> print(Coxian.from_moments(mean=1, scv=0.6))
    Coxian(p=0.9, rates=[2.5, 1.5])
    """

    _sampler_method = "coxian"

    def _check_p(self, p: ArrayLike) -> Floats:
        return check.probabilities("p", p, self._rates.size - 1)

    def _build_chain(self) -> AbsorbingChain:
        return _chain_in_a_row(self._p, self._rates)

    def _log_in_second_phase(self, x: Floats) -> Any:
        """With two phases there are closed forms, which are quicker."""
        (p,), (first, second) = self._p, self._rates
        gap = abs(first - second)
        log_overlap = np.log(np.where(gap * x > 1e-17, -np.expm1(-gap * x) / gap, x))
        return np.log(p) + np.log(first) + log_overlap - min(first, second) * x

    def _log_density(self, x: Floats) -> Any:
        if self._rates.size != 2:
            return super()._log_density(x)
        log_exits = np.log(self._chain.exits)
        return np.logaddexp(
            log_exits[0] - self._rates[0] * x, log_exits[1] + self._log_in_second_phase(x)
        )

    def _log_tails(self, x: Floats) -> tuple[Floats, Floats]:
        if self._rates.size != 2:
            return super()._log_tails(x)
        log_sf = np.logaddexp(-self._rates[0] * x, self._log_in_second_phase(x))
        log_cdf = np.log(-np.expm1(log_sf))
        cancelled = log_sf > -0.01
        if cancelled.any():
            log_cdf[cancelled], log_sf[cancelled] = super()._log_tails(x[cancelled])
        return log_cdf, log_sf

    @classmethod
    def _match(cls, mean: float, scv: float) -> Self:
        cls._require(scv >= 0.5, "scv >= 0.5", mean, scv)
        root = math.sqrt((scv - 0.5) / (scv + 1))
        first, second = 2 * (1 + root), 3 / (scv + 1) / (1 + root)
        return cls(min(1.0, second / first * (first - 1)), [first / mean, second / mean])

    @classmethod
    def _mle(cls, x: Floats, phases: int = 2) -> Self:
        p, rates = fit_coxian(x, integer("phases", phases, 1, MOST_PHASES))
        return cls(p[0] if phases == 2 else p, rates)


def _chain_in_a_row(onward: Floats, rates: Floats) -> AbsorbingChain:
    initial = np.zeros(rates.size)
    initial[0] = 1
    return AbsorbingChain(
        initial, np.diag(onward * rates[:-1], 1), rates * np.append(1 - onward, 1)
    )


class MixedErlang(PhaseType):
    """A sum of ``k - 1`` exponential phases with probability `p`, and otherwise of `k`.

    Drawing and evaluating cost the same for any `k`. `initial` and `generator` need k <= 16384.

    Parameters
    ----------
    k : int
        The greater number of phases, >= 2.
    p : float
        In [0, 1].
    scale : float
        The mean of each phase, > 0.

    Examples
    --------
    >>> from randlab.distributions import MixedErlang
    >>> MixedErlang(3, 0.5, scale=2).mean()
    5.0
    """

    _sampler_method = ""

    def __init__(self, k: int, p: float, scale: float = 1.0) -> None:
        k, p = check.whole("k", k, least=2), check.probability("p", p)
        self._phases = k
        Continuous.__init__(self, k=k, p=p, scale=check.positive("scale", scale))

    def _build_chain(self) -> AbsorbingChain:
        k, p, scale = self._values
        return _chain_in_a_row(np.append(np.ones(k - 2), 1 - p), np.full(k, 1 / scale))

    def _scalar_call(self) -> ScalarCall:
        return ScalarCall(self._add_phases, *self._values)

    @staticmethod
    def _add_phases(
        sampler: Any, k: int, p: float, scale: float, size: Size = None, method: str | None = None
    ) -> Any:
        # The gamma draw comes first, so that a refused `method` leaves the generator as it was.
        shorter = sampler.gamma(k - 1, scale, size, method=method)
        return shorter + sampler.exponential(scale, size) * (sampler.random(size) >= p)

    def _sample(self, size: Size, sampler: Any, method: str | None) -> Any:
        if method == "inversion":
            return self._inverted(size, sampler)
        k, p, scale = self._values
        return self._add_phases(sampler, k, p, scale, size, method)

    def _log_density(self, x: Floats) -> Any:
        k, p, scale = self._values
        weight = np.logaddexp(np.log(p), np.log(x) + np.log((1 - p) / (k - 1) / scale))
        return log_gamma_density(x, k - 1, scale) + weight

    def _tail(self, x: Floats, upper: bool) -> Any:
        k, p, scale = self._values
        shorter, longer = (gamma_tail(x / scale, float(phases), upper) for phases in (k - 1, k))
        return np.minimum(p * shorter + (1 - p) * longer, 1)

    def _tail_quantile(self, q: Floats, upper: bool) -> Any:
        k, p, scale = self._values
        start = scale * np.exp(rough_log_gamma_quantile(q, k - p, upper))
        return solve_quantiles(self, q, upper, start)

    def _moment(self, k: int) -> Any:
        phases, p, scale = self._decimals
        return product((phases - 1 + j) * scale for j in range(k)) * (
            1 + (1 - p) * k / (phases - 1)
        )


def match_moments(mean: float, scv: float) -> PhaseType:
    """A phase-type law with the given mean and squared coefficient of variation, in few phases.

    Parameters
    ----------
    mean, scv : float
        Both > 0.

    Returns
    -------
    PhaseType
        `MixedErlang` with ``ceil(1 / scv)`` phases for scv < 0.5, `Coxian` with gamma normalisation
        up to 1, and `Hyperexponential` with balanced means above.

    Examples
    --------
    >>> from randlab.distributions import match_moments
    >>> print(match_moments(2, 0.3))
    MixedErlang(k=4, p=0.43657, scale=0.56126)
    >>> print(match_moments(2, 10))
    Hyperexponential(p=[0.95227, 0.047733], rates=[0.95227, 0.047733])
    """
    mean, scv = check.positive("mean", mean), check.positive("scv", scv)
    if scv > 1:
        return Hyperexponential.from_moments(mean, scv)
    if scv >= 0.5:
        return Coxian.from_moments(mean, scv)
    if scv * check.LARGEST_COUNT < 2:
        raise ValueError(f"scv must be at least 2**-62, or the phases overflow a count, got {scv}")
    k = math.ceil(1 / scv * (1 - 1e-15))
    excess = k * scv - 1
    # The smaller root of (k - p**2) / (k - p)**2 = scv, in a form that does not cancel.
    p = k * excess / (k * scv + math.sqrt(max(0.0, k * (scv - excess))))
    p = min(max(p, 0.0), 1.0)
    return MixedErlang(k, p, mean / (k - p))
