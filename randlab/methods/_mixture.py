"""Composition: pick a component, then draw from it."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import special

from randlab._cached import cached_property
from randlab.methods._alias import AliasTable
from randlab.methods._base import Method
from randlab.methods._density import WHOLE_LINE, Support
from randlab.methods._inputs import checked_levels, draw_from, law_method
from randlab.methods._quantiles import CdfInverse
from randlab.sampler import Sampler

_ROLE = "each component"


class Mixture(Method):
    """Sample a weighted mixture of laws.

    Parameters
    ----------
    components : sequence
        Each is a law from `randlab.distributions` or `scipy.stats`, another method, or a function
        ``f(rng, count)`` that returns `count` draws. Draws may be vectors, all of one shape.
    weights : array_like, optional
        One for each component, equal by default. They need not sum to 1.

    Attributes
    ----------
    components : tuple
    weights : ndarray
        Normalised to sum to 1.

    Notes
    -----
    `pdf`, `logpdf`, `cdf` and `ppf` work if every component has a density and a cdf. The mixture
    can then be the proposal of `AcceptReject`.

    Examples
    --------
    >>> from scipy import stats
    >>> from randlab.methods import Mixture
    >>> waits = Mixture([lambda rng, count: [0] * count, stats.expon()], weights=[3, 1])
    >>> print((waits.sample(100_000, rng=1) == 0).mean().round(2))
    0.75
    """

    def __init__(self, components: Iterable[Any], weights: ArrayLike | None = None) -> None:
        self.components = tuple(components)
        if not self.components:
            raise ValueError("components must not be empty")
        for component in self.components:
            if not _is_function(component):
                law_method(component, _ROLE, "sample", "rvs")
        count = len(self.components)
        self._choice = AliasTable(np.ones(count) if weights is None else weights)
        self.weights = self._choice.probabilities
        if self.weights.size != count:
            raise ValueError(f"weights must have {count} entries, one for each component")

    def logpdf(self, x: ArrayLike) -> Any:
        """The logarithm of the density at the points `x`.

        Parameters
        ----------
        x : array_like
            The points.
        """
        terms = [np.log(weight) + logpdf(x) for weight, logpdf in self._weighted("logpdf")]
        return special.logsumexp(terms, axis=0)

    def pdf(self, x: ArrayLike) -> Any:
        """The density at `x`: the weighted sum of the components' densities.

        Parameters
        ----------
        x : array_like
            The points.
        """
        return np.exp(self.logpdf(x))

    def cdf(self, x: ArrayLike) -> Any:
        """P(X <= x): the weighted sum of the components' distribution functions.

        Parameters
        ----------
        x : array_like
            The points.
        """
        return sum(weight * cdf(x) for weight, cdf in self._weighted("cdf"))

    def ppf(self, u: ArrayLike) -> Any:
        """The quantile: the least x with ``cdf(x) >= u``.

        Parameters
        ----------
        u : array_like
            Probabilities, from 0 to 1.
        """
        levels = checked_levels(u)
        x = self._quantile(levels.ravel()).reshape(levels.shape)
        for level, outermost in ((0.0, min), (1.0, max)):
            if (at_end := levels == level).any():
                x[at_end] = outermost(ppf(level) for _, ppf in self._weighted("ppf", "icdf"))
        return x[()]

    @cached_property
    def _quantile(self) -> CdfInverse:
        return CdfInverse(self.cdf, Support(*WHOLE_LINE, discrete=False))

    def _weighted(self, *names: str) -> list[tuple[float, Any]]:
        pairs = zip(self.weights, self.components, strict=True)
        return [(weight, law_method(law, _ROLE, *names)) for weight, law in pairs if weight > 0]

    def _draw(self, count: int, rng: Sampler) -> NDArray[Any]:
        picks = self._choice._draw(count, rng).astype(np.min_scalar_type(len(self.components)))
        counts = np.bincount(picks, minlength=len(self.components))
        # Components that were not picked are asked too, so that the dtype never depends on luck.
        parts = [self._part(index, int(share), rng) for index, share in enumerate(counts)]
        shapes = {part.shape[1:] for part in parts}
        if len(shapes) > 1:
            raise ValueError(f"components must give draws of one shape, got {sorted(shapes)}")
        grouped = np.concatenate(parts)
        out = np.empty_like(grouped)
        out[np.argsort(picks, kind="stable")] = grouped
        return out

    def _part(self, index: int, count: int, rng: Sampler) -> NDArray[Any]:
        component = self.components[index]
        asked = max(count, 2)  # SciPy's multivariate laws drop an axis of length 1.
        try:
            if _is_function(component):
                draws = np.asarray(component(rng, asked))
            else:
                draws = draw_from(component, _ROLE, asked, rng)
        except Exception as error:
            error.add_note(f"raised by component {index} of the mixture")
            raise
        if draws.shape[:1] != (asked,):
            raise ValueError(f"component {index} gave shape {draws.shape} for {asked} draws")
        return draws[:count]


def _is_function(component: object) -> bool:
    return (
        callable(component) and not hasattr(component, "sample") and not hasattr(component, "rvs")
    )
