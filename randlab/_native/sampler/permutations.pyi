from collections.abc import MutableSequence
from typing import Any

from numpy.typing import ArrayLike, NDArray

from randlab._native.sampler._aliases import Out

class PermutationMethods:
    __slots__ = ()

    def shuffle(self, x: NDArray[Any] | MutableSequence[Any], axis: int = 0) -> None:
        """Put a sequence in random order, in place.

        Each of the n! orders is equally likely. The algorithm is that of Fisher and Yates.

        Parameters
        ----------
        x : ndarray or mutable sequence
            What to shuffle. An array must be writable.
        axis : int, default 0
            The slices along this axis move as wholes. For a list it must be 0.

        Examples
        --------
        >>> import randlab
        >>> rng = randlab.default_rng(42)
        >>> cards = ["ace", "king", "queen", "jack"]
        >>> rng.shuffle(cards)
        >>> cards
        ['queen', 'king', 'ace', 'jack']
        """

    def permutation(self, x: ArrayLike, axis: int = 0) -> NDArray[Any]:
        """Return a copy in random order, as `shuffle` would leave it.

        Each of the n! orders is equally likely.

        Parameters
        ----------
        x : array_like or int
            What to copy. An integer stands for ``arange(x)``.
        axis : int, default 0
            The slices along this axis move as wholes.

        Returns
        -------
        ndarray
            The shuffled copy.

        Examples
        --------
        >>> import randlab
        >>> rng = randlab.default_rng(42)
        >>> rng.permutation(6)
        array([2, 5, 0, 3, 4, 1])
        """

    def permuted(
        self, x: ArrayLike, *, axis: int | None = None, out: Out = None
    ) -> NDArray[Any]:
        """Shuffle each row, or each column, on its own.

        Each line along `axis` gets its own order, and all orders are equally likely. `permutation`
        moves whole rows instead.

        Parameters
        ----------
        x : array_like
            The array, of one dimension or more.
        axis : int, optional
            The axis along which values move. By default all values are shuffled as one line.
        out : ndarray, optional
            An array of the shape of `x` to fill and return. It may be `x` itself.

        Returns
        -------
        ndarray
            A shuffled copy, or `out`.

        Examples
        --------
        >>> import randlab
        >>> rng = randlab.default_rng(42)
        >>> rng.permuted([[1, 2, 3, 4, 5], [1, 2, 3, 4, 5]], axis=1)
        array([[3, 2, 1, 4, 5],
               [2, 1, 4, 5, 3]])
        """
