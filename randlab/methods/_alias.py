"""Walker's (1977) alias method, with the table kept between calls."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from randlab._native import sampling
from randlab.methods._base import Method
from randlab.methods._inputs import checked_weights
from randlab.sampler import Sampler


class AliasTable(Method):
    """Sample a finite law in constant time per draw, however many outcomes it has.

    `Sampler.choice` builds its table in every call; this class builds it once.

    Parameters
    ----------
    weights : array_like
        One for each outcome. They need not sum to 1, and a zero weight is never drawn.
    values : array_like, optional
        The outcomes, along the first axis. By default 0, 1, ...
    log : bool
        Whether `weights` holds logarithms.

    Attributes
    ----------
    probabilities : ndarray

    Examples
    --------
    >>> from randlab.methods import AliasTable
    >>> weather = AliasTable([6, 3, 1], values=["sun", "rain", "snow"])
    >>> print((weather.sample(100_000, rng=1) == "rain").mean().round(2))
    0.3
    """

    def __init__(
        self, weights: ArrayLike, values: ArrayLike | None = None, *, log: bool = False
    ) -> None:
        scaled = checked_weights(weights, "weights", log)
        self._values = None if values is None else np.array(values)
        if self._values is not None and self._values.shape[:1] != scaled.shape:
            raise ValueError(f"values must have {scaled.size} entries, one for each weight")
        self.probabilities = scaled / scaled.sum()
        self._table = sampling.alias_table(scaled)

    def _draw(self, count: int, rng: Sampler) -> NDArray[Any]:
        indices: NDArray[np.int64] = sampling.draw_from_alias(rng, self._table, count)
        return indices if self._values is None else self._values.take(indices, axis=0)
