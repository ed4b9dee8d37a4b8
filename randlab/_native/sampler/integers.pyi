import builtins
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from randlab._native.sampler._aliases import DType, Out, Size, Values

class IntegerMethods:
    __slots__ = ()

    def integers(
        self, low: ArrayLike, high: ArrayLike | None = None, size: Size = None,
        dtype: DType = None, endpoint: bool = False, *, out: Out = None, method: str | None = None
    ) -> Values:
        """Draw whole numbers from a range, all equally likely.

        The probabilities are::

            P(k) = 1 / (high - low),  k = low, ..., high - 1

        Parameters
        ----------
        low : int or array_like
            The least value. If `high` is not given, the range is from 0 to this bound instead.
        high : int or array_like, optional
            The upper bound. The range must hold a value, and must fit the `dtype`.
        endpoint : bool, default False
            Whether the upper bound can itself be drawn.
        size, dtype, out : optional
            The shape and the type of the result, and an array to fill: see `Sampler`.
        method : str, optional
            - ``"lemire"`` (default): Lemire (2019), which is unbiased.
            - ``"inversion"``: ``low + floor(u * count)`` for one uniform u, for up to 2**32 values.

        Examples
        --------
        >>> import randlab
        >>> rng = randlab.default_rng(42)
        >>> rng.integers(1, 6, size=8, endpoint=True)  # a die
        array([4, 1, 6, 6, 2, 6, 4, 4])
        """

    def digits(
        self, size: Size = None, *, dtype: DType = None, out: Out = None,
        method: str | None = None
    ) -> Values:
        """Draw decimal digits, all equally likely.

        The probabilities are::

            P(k) = 1 / 10,  k = 0, ..., 9

        Parameters
        ----------
        size, dtype, out : optional
            The shape and the type of the result, and an array to fill: see `Sampler`.
        method : str, optional
            - ``"lemire"`` (default): Lemire (2019), which is unbiased.
            - ``"inversion"``: ``floor(10 * u)`` for one uniform u.

        Examples
        --------
        >>> import randlab
        >>> rng = randlab.default_rng(42)
        >>> rng.digits(8)
        array([5, 1, 8, 8, 2, 9, 5, 6])
        """

    def bytes(self, length: int | np.integer[Any]) -> builtins.bytes:
        """Draw random bytes. They are not fit for keys or passwords.

        They are the engine's 32-bit integers, each with its low byte first.

        Parameters
        ----------
        length : int
            How many bytes, >= 0.

        Returns
        -------
        bytes
            Each of the 256 values is equally likely at each place.

        Examples
        --------
        >>> import randlab
        >>> rng = randlab.default_rng(42)
        >>> rng.bytes(4).hex()
        'de21a88e'
        """
