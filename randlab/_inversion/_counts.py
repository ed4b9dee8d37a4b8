"""Inversion of the Sampler's discrete laws."""

import numpy as np
from numpy.typing import NDArray

from randlab._native.calls.given import exact_quantiles
from randlab._native.core.law import Declaration
from randlab._native.inversion.counts import tabulate
from randlab._native.inversion.guide import GuideTable
from randlab._types import Floats

# A guide table is first considered after this many draws, and again whenever they have grown by
# this factor. So building never costs much more than the draws so far did.
FEWEST_TABLE_DRAWS = 256
REVIEW_FACTOR = 4


class CountTable:
    """One law: its exact quantile at first, and a guide table once that pays. The two agree."""

    def __init__(self, law: Declaration, parameters: tuple[float, ...]) -> None:
        self._law, self._parameters = law, parameters
        self._draws, self._next_review = 0, FEWEST_TABLE_DRAWS
        self._guided: tuple[GuideTable, float, float] | None = None  # it serves low < u <= high
        self.nbytes = 0

    def invert(self, u: Floats, least: float, /) -> NDArray[np.int64]:
        self._draws += u.size
        if self._draws >= self._next_review:
            self._review()
        if self._guided is None:
            return exact_quantiles(self._law, self._parameters, False, u)
        guide, low, high = self._guided
        if (low, high) == (0, 1):
            return guide.invert(u)
        outside = np.flatnonzero((u <= low) | (u > high) if low else u > high)
        beyond = exact_quantiles(self._law, self._parameters, False, u[outside])
        counts = guide.invert(u)
        counts[outside] = beyond
        return counts

    def _review(self) -> None:
        self._next_review = REVIEW_FACTOR * self._draws
        if self._guided is not None and self._guided[1:] == (0, 1):
            return
        if (table := tabulate(self._law, self._parameters, self._draws)) is not None:
            cdf, first, low, high = table
            guide = GuideTable(cdf, first)
            self._guided, self.nbytes = (guide, low, high), guide.nbytes
