"""Mixtures of two neighbouring Erlang laws, and the phase-type law that has given moments."""

import math
from typing import Any

import numpy as np

from randlab._cached import cached_property
from randlab._inversion import QuantileTable, table_of
from randlab._native.sampler.scalar_call import ScalarCall
from randlab._types import Floats, Size
from randlab.distributions._base.law import Continuous
from randlab.distributions._data import checks as check
from randlab.distributions._laws.coxian import Coxian
from randlab.distributions._laws.hyperexponential import Hyperexponential
from randlab.distributions._laws.phase_type import PhaseType, chain_in_a_row
from randlab.distributions._numerics.absorbing_chain import AbsorbingChain
from randlab.distributions._numerics.moments import product
from randlab.distributions._numerics.special import gamma_tail, log_gamma_density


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

    def __init__(self, k: int, p: float, scale: float = 1.0) -> None:
        k, p = check.whole("k", k, least=2), check.probability("p", p)
        self._phases, self._support = k, (0.0, math.inf)
        Continuous.__init__(self, k=k, p=p, scale=check.positive("scale", scale))

    def _build_chain(self) -> AbsorbingChain:
        k, p, scale = self._values
        return chain_in_a_row(np.append(np.ones(k - 2), 1 - p), np.full(k, 1 / scale))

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

    @cached_property
    def _tables(self) -> list[QuantileTable]:
        return [table_of(self._bisected, upper) for upper in (False, True)]

    def _quantile(self, q: Floats, upper: bool) -> Any:
        return self._tables[upper].invert(q.copy())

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
