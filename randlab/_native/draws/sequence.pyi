from collections.abc import Callable
from types import ModuleType
from typing import Any, Self, final

import numpy as np

from randlab._native.sampler._aliases import Out, Size, Values

def use_recipes(module: ModuleType) -> None: ...
def draws_of_method(
    sampler: Any, name: str, arguments: tuple[Any, ...], keywords: dict[str, Any]
) -> Draws: ...

@final
class Draws:
    """One law, set up once: an endless sequence of values, at the speed of long arrays.

    Get one from `Sampler.draws`, or from the ``draws`` method of a law or of an object of
    `randlab.methods`. Call it for the next value, or with a `size` or `out` for an array of the
    next values. It is also an iterator.

    It has a stream of its own, which it spawns from `rng`. However the calls cut the sequence, it
    is the same. Threads may share a `Draws`, and it pickles and copies at any point.

    Parameters
    ----------
    source : callable
        ``source(size, rng)`` returns an array of `size` new, independent values. For a `size` of 0
        it shows their dtype and shape.
    rng : optional
        A seed, an engine or a generator: anything that `randlab.default_rng` takes.
    description : str, optional
        What ``repr`` shows.

    Attributes
    ----------
    dtype : numpy.dtype
        Of the arrays that it gives.
    shape : tuple
        Of one value: ``()`` unless the law is multivariate.

    Examples
    --------
    >>> import randlab
    >>> service = randlab.default_rng(42).draws("gamma", 2.5, 2.0)
    >>> service
    <Draws of gamma(2.5, 2.0), 0 taken>
    >>> first, more = service(), service(999)
    >>> again = randlab.default_rng(42).draws("gamma", 2.5, 2.0)
    >>> again(1000).tolist() == [first, *more]
    True
    """

    def __new__(
        cls,
        source: Callable[[int, Any], Any],
        rng: Any = None,
        description: str | None = None,
        *,
        _stored: Any = None,
    ) -> Self: ...
    def __call__(self, size: Size = None, *, out: Out = None) -> Values:
        """The next value, or an array of the next values, in C order.

        Parameters
        ----------
        size : int or tuple of int, optional
            The shape of the array. A multivariate law adds an axis.
        out : ndarray, optional
            An array of this `dtype` to fill and return.
        """

    def __iter__(self) -> Self: ...
    def __next__(self) -> Any: ...
    def __contains__(self, value: object, /) -> bool: ...
    @property
    def dtype(self) -> np.dtype[Any]: ...
    @property
    def shape(self) -> tuple[int, ...]: ...
