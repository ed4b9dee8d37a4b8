"""Phase-type laws: the time that a Markov chain takes to be absorbed."""

import math
from collections.abc import Callable
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike
from scipy.sparse import csgraph

from randlab._bisection import least_float
from randlab._cached import cached_property
from randlab._checks import integer
from randlab._inversion import quantiles
from randlab._types import Floats
from randlab.distributions._base.law import Continuous, Law
from randlab.distributions._data import checks as check
from randlab.distributions._data.values import ConvergenceError
from randlab.distributions._fitting.fittable import Fittable
from randlab.distributions._fitting.search import Search
from randlab.distributions._numerics.absorbing_chain import AbsorbingChain

# A row of a generator that sums to this little of its diagonal is taken to sum to 0.
ROW_ROUNDING = 4 * np.finfo(float).eps
# A fit of more phases takes minutes, and data rarely tells them apart.
MOST_PHASES = 8
# The matrix of a chain with this many phases takes 2 GiB.
MOST_PHASES_IN_A_MATRIX = 2**14
# A phase that ends within the values rounded to 0 this often is a spike on the zeros.
SPIKE = 0.95


class PhaseType(Continuous):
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

    def _quantile(self, q: Floats, upper: bool) -> Any:
        try:
            arrays = tuple(map(np.atleast_1d, self._values))
            return quantiles(self._sampler_method, arrays, q.copy(), upper, least=0.0)
        except ValueError:  # The rates are too far apart for the Sampler's inversion.
            return self._bisected(upper, q)

    def _bisected(self, upper: bool, q: Floats) -> Floats:
        return least_float(
            lambda x: self.sf(x) <= q if upper else self.cdf(x) >= q, np.zeros(q.size), math.inf
        )

    def _moment(self, k: int) -> Any:
        return self._chain.moment(k)


class RatedPhases(PhaseType, Fittable):
    """What `Coxian` and `Hyperexponential` share: probabilities `p` and one rate for each phase."""

    _brackets = "[)"
    _has_ridges = True  # At the edge of the family lie the laws of fewer phases.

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

    def _moved_p(self, by: Floats) -> Any:
        raise NotImplementedError

    @staticmethod
    def _coordinates(start: Any, held: str = "") -> tuple[int, Callable[[Floats], Law]]:
        def law_at(point: Floats) -> Law:
            first, rest = np.split(point, [start._phases - 1])
            law: Law = type(start)(start._moved_p(first), start._rates * np.exp(rest))
            return law

        return start._free_parameters(), law_at

    @classmethod
    def _mle(cls, x: Floats, phases: int = 2) -> Self:
        return cls._most_likely(x, integer("phases", phases, 1, MOST_PHASES), None)

    @classmethod
    def _most_likely(cls, x: Floats, phases: int, counts: Floats | None) -> Self:
        raise NotImplementedError

    @classmethod
    def _weighted_mle(cls, search: Search) -> Law:
        phases = integer("phases", search.options.get("phases", 2), 1, MOST_PHASES)
        pooled = search.observed.pooled
        return cls._most_likely(pooled.values - search.shift, phases, pooled.counts)

    @classmethod
    def _searched(cls, search: Search) -> Law:
        law, seen = super()._searched(search), search.observed
        step = seen.steps[seen.values == 0].sum()
        if isinstance(law, cls) and law._rates.max() * step / 2 > -math.log1p(-SPIKE):
            raise ConvergenceError(
                "the fit did not converge: the likelihood keeps rising towards a spike on the "
                "zeros in the data"
            )
        return law


def chain_in_a_row(onward: Floats, rates: Floats) -> AbsorbingChain:
    initial = np.zeros(rates.size)
    initial[0] = 1
    return AbsorbingChain(
        initial, np.diag(onward * rates[:-1], 1), rates * np.append(1 - onward, 1)
    )
