"""The `sample` call that all methods share."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from randlab._checks import shape_of
from randlab._types import Floats
from randlab.draws import Draws
from randlab.sampler import Sampler, default_rng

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
# Stands in for a uniform of exactly 0, whose quantile may be infinite.
SMALLEST_UNIFORM = 2.0**-54


def blocks(x: Floats, size: int = BLOCK) -> list[Floats]:
    """Views that cut a flat array into blocks."""
    return [x[start : start + size] for start in range(0, x.size, size)]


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

        Examples
        --------
        >>> from randlab.methods import AliasTable
        >>> AliasTable([1, 2, 3]).sample((2, 5), rng=1).shape
        (2, 5)
        """
        shape = () if size is None else shape_of(size)
        values = self._draw_shaped(shape, default_rng(rng))
        return values.item() if size is None and values.ndim == 0 else values

    def draws(self, rng: Seed = None) -> Draws:
        """An endless sequence of the law's values, for a model that takes a few at a time.

        It draws in blocks, so one value costs little more than its share of a long array.

        Parameters
        ----------
        rng : Sampler, Generator, BitGenerator or seed, optional
            The sequence spawns a stream of its own from this, and leaves its stream untouched.

        Returns
        -------
        randlab.Draws
            It pickles and copies if the method does, which rules out a ``lambda`` in a pickle.

        Examples
        --------
        >>> import numpy as np
        >>> from randlab.methods import Inversion
        >>> law = Inversion(pdf=lambda x: x * np.exp(-x), support=(0, np.inf))
        >>> repair = law.draws(rng=1)
        >>> [repair(), *repair(4)] == law.draws(rng=1)(5).tolist()
        True
        """
        return Draws(self.sample, rng, type(self).__name__)

    def _draw_shaped(self, shape: tuple[int, ...], rng: Sampler) -> NDArray[Any]:
        values = self._draw(math.prod(shape), rng)
        return values.reshape(shape + values.shape[1:])

    @abstractmethod
    def _draw(self, count: int, rng: Sampler) -> NDArray[Any]:
        """`count` draws along the first axis."""
