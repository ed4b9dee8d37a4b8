"""The `sample` call that all methods share."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from randlab import Sampler, default_rng
from randlab._checks import shape_of
from randlab._types import Floats

Function: TypeAlias = Callable[[Floats], ArrayLike]
Seed: TypeAlias = (
    int
    | Sequence[int]
    | np.random.SeedSequence
    | np.random.BitGenerator
    | np.random.Generator
    | None
)

# The most values that a user's function gets while sampling: its temporaries stay in the cache.
BLOCK = 2**15


class Method(ABC):
    """A way to sample one law: set up once, then asked for whole arrays."""

    def sample(self, size: int | Sequence[int] | None = None, rng: Seed = None) -> Any:
        """Draw from the law.

        Parameters
        ----------
        size : int or tuple of ints, optional
            Shape of the result. By default, one value.
        rng : Sampler, Generator, BitGenerator or seed, optional
            The source of randomness, as `randlab.default_rng` takes it.

        Returns
        -------
        ndarray or scalar
        """
        shape = () if size is None else shape_of(size)
        values = self._draw(math.prod(shape), default_rng(rng))
        values = values.reshape(shape + values.shape[1:])
        return values.item() if size is None and values.ndim == 0 else values

    @abstractmethod
    def _draw(self, count: int, rng: Sampler) -> NDArray[Any]:
        """`count` draws along the first axis."""
