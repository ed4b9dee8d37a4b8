import math
from decimal import Decimal
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from randlab._types import Floats
from randlab.distributions._data import checks as check
from randlab.distributions._fitting.phases import fit_hyperexponential
from randlab.distributions._laws.phase_type import RatedPhases
from randlab.distributions._numerics.absorbing_chain import AbsorbingChain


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

    _free_loc = "least"

    def _check_p(self, p: ArrayLike) -> Floats:
        if np.ndim(p) == 0 and self._rates.size == 2:
            (first,) = check.probabilities("p", p, 1)
            p = [first, 1 - first]
        return check.probability_vector("p", p, self._rates.size)

    def _moved_p(self, by: Floats) -> Any:
        shares = np.maximum(self._p, 1e-9) * np.exp(np.append(0, by))
        return shares / shares.sum()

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
    def _most_likely(cls, x: Floats, phases: int, counts: Floats | None) -> Self:
        return cls(*fit_hyperexponential(x, phases, counts))
