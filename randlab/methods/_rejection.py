"""The loop that every rejection method runs."""

import math
from abc import abstractmethod
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from randlab._types import Floats
from randlab.methods._base import BLOCK, Method
from randlab.methods._search import UNNOTICEABLE, Mass
from randlab.sampler import Sampler

# Room for rounding, in logs: an envelope that we find is raised by this much, and a density may
# exceed any envelope by this much.
SLACK = 1e-6


class EnvelopeError(ValueError):
    """The density rises above the envelope that should cover it, so draws would be wrong.

    Examples
    --------
    >>> from scipy import stats
    >>> from randlab.methods import AcceptReject, EnvelopeError
    >>> try:
    ...     AcceptReject(lambda x: 2 * x, stats.uniform(), bound=1).sample(100, rng=1)
    ... except EnvelopeError:
    ...     print("the density reaches 2, so a bound of 1 is too low")
    the density reaches 2, so a bound of 1 is too low
    """


class Rejection(Method):
    """A method that proposes candidates and keeps some.

    Attributes
    ----------
    proposed, accepted : int
        How many candidates all calls of `sample` have tested, and how many of them passed.
    min_acceptance_rate : float
        `sample` gives up with a `RuntimeError` under this rate. Lower it to wait longer.
    """

    proposed = 0
    accepted = 0
    min_acceptance_rate = 1e-4
    _dtype: type[np.generic] = np.float64

    @property
    def acceptance_rate(self) -> float:
        """The share of candidates accepted so far; NaN before the first draw."""
        return self.accepted / self.proposed if self.proposed else math.nan

    @abstractmethod
    def _propose(self, count: int, rng: Sampler) -> tuple[Floats, NDArray[np.bool_]]:
        """`count` candidates, and which of them are accepted."""

    def _draw(self, count: int, rng: Sampler) -> NDArray[Any]:
        out = np.empty(count, self._dtype)
        # Block sizes follow this call's own counts, so earlier calls never affect the draws.
        proposed = accepted = 0
        while accepted < count:
            needed = (count - accepted) * (proposed + 1) / (accepted + 1)
            block = min(int(1.1 * needed) + 16, BLOCK)
            candidates, passed = self._propose(block, rng)
            kept = np.compress(passed, candidates)
            out[accepted : accepted + kept.size] = kept[: count - accepted]
            proposed += block
            accepted += kept.size
            self.proposed += block
            self.accepted += kept.size
            if accepted < count and max(accepted, 100) < proposed * self.min_acceptance_rate:
                raise RuntimeError(
                    f"the acceptance rate is hopeless: {accepted} of {proposed} candidates, under "
                    f"min_acceptance_rate = {self.min_acceptance_rate:g}; the envelope must "
                    "follow the density more closely"
                )
        return out


def check_envelope(x: Floats, excess: Floats, log_height: float, advice: str) -> None:
    """Raise if `excess`, the log of density over envelope at `x`, is positive anywhere."""
    if excess.size and excess.max() > _allowance(log_height):
        worst = excess.argmax()
        with np.errstate(over="ignore"):
            factor = np.exp(excess[worst])
        raise EnvelopeError(
            f"the density is {factor:.7g} times its envelope at x = {x[worst]:.9g}, so earlier "
            f"draws are suspect too: {advice}"
        )


def uncovered(mass: Mass, log_envelope: Callable[[Floats], Floats]) -> tuple[float, float] | None:
    """The point that loses most mass above an envelope, and the log of density over envelope.

    None if the envelope covers all the mass that a simulation could notice.
    """
    # What these points leave out is unnoticeable even in sum.
    heavy = mass.shares > UNNOTICEABLE / mass.grid.size
    x, values = mass.grid[heavy], mass.values[heavy]
    with np.errstate(divide="ignore", over="ignore"):
        excess = values - log_envelope(x)
        lost = np.where(excess > _allowance(values), -np.expm1(-excess), 0) * mass.shares[heavy]
    if lost.sum() <= UNNOTICEABLE:
        return None
    return float(x[lost.argmax()]), float(excess[lost.argmax()])


def _allowance(log_height: float | Floats) -> Any:
    """`SLACK`, and the rounding of a logarithm of this size."""
    return SLACK + 1e-14 * np.abs(log_height)
