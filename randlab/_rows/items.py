"""The items of a `choice` with replacement, for the classes that draw the indices their own way."""

import operator
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from randlab._cached import cached_property
from randlab._inversion import GuideTable
from randlab._native import sampling
from randlab._types import Floats, Size
from randlab.sampler import Sampler, default_rng

# Stands in for a uniform of 0, whose quantile would be the first item even if its weight is 0.
_LEAST_UNIFORM = 2.0**-65


class Items:
    """The checked arguments of a call that draws `count` items."""

    def __init__(
        self,
        a: ArrayLike,
        axis: int,
        p: ArrayLike | None,
        weights: ArrayLike | None,
        method: str | None,
        count: int,
    ) -> None:
        array = np.asarray(a)
        # The Sampler refuses here all that it would refuse in the real call.
        default_rng(0).choice(array, min(count, 1), True, p, axis, weights=weights, method=method)
        self._array, self._axis, self._method = array if array.ndim else None, axis, method
        self.population = array.shape[axis] if array.ndim else operator.index(array.item())
        given = weights if p is None else p
        self.weights = None if given is None else np.asarray(given, np.float64)

    def at(self, indices: NDArray[np.int64], size: Size) -> Any:
        """The result of the call."""
        if self._array is None:
            return indices.item() if size is None else indices
        if size is not None and self._array.ndim == 1 and not indices.ndim:
            return self._array[indices[None]].reshape(())
        if self._array.flags.c_contiguous:
            return self._array.take(indices, self._axis)
        # `take` would first copy all the items.
        return self._array[(slice(None),) * (self._axis % self._array.ndim) + (indices,)]

    def quantiles(self, u: Floats) -> NDArray[np.int64]:
        """The indices of uniforms in a contiguous array, in its memory."""
        self._guide.invert(np.maximum(u, _LEAST_UNIFORM, out=u).reshape(-1))
        return u.view(np.int64)

    @cached_property
    def _guide(self) -> GuideTable:
        weights = self._every_weight()
        sums = np.cumsum(weights / weights.max())
        return GuideTable(sums / sums[-1])

    def _every_weight(self) -> Floats:
        return np.ones(self.population) if self.weights is None else self.weights

    def index_method(self) -> Callable[..., NDArray[np.int64]]:
        """A function like a method of the Sampler, with one table for all its calls."""
        if self._method in ("inversion", "table"):

            def inverted(stream: Sampler, size: Size = None, out: Any = None) -> NDArray[np.int64]:
                cells = None if out is None else out.view(np.float64)
                return self.quantiles(stream.random(size, out=cells))

            return inverted
        if self.weights is None and self._method is None:
            return lambda stream, **where: stream.integers(self.population, **where)
        table = sampling.alias_table(self._every_weight())
        return lambda stream, **where: sampling.draw_from_alias(stream, table, **where)
