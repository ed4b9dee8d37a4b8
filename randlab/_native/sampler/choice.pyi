import numpy as np
from numpy.typing import ArrayLike, NDArray

from randlab._native.sampler._aliases import DType, Out, Size, Values

def alias_table(weights: ArrayLike) -> NDArray[np.uint64]: ...
def draw_from_alias(
    sampler: np.random.Generator,
    table: NDArray[np.uint64],
    size: Size = None,
    *,
    dtype: DType = None,
    out: Out = None,
) -> Values: ...

class ChoiceMethods:
    __slots__ = ()

    def choice(
        self, a: ArrayLike, size: Size = None, replace: bool = True, p: ArrayLike | None = None,
        axis: int = 0, shuffle: bool = True, *, weights: ArrayLike | None = None,
        method: str | None = None
    ) -> Values:
        """Draw items from a sequence, with equal or given chances.

        Without replacement, each item is drawn from those that are left, and the sample comes in
        that order.

        The probabilities are::

            P(a[i]) = p[i],  or weights[i] / sum(weights),  or 1 / len(a)

        Parameters
        ----------
        a : array_like or int
            The items. An integer up to 2**63 stands for ``arange(a)``.
        size : int or tuple of ints, optional
            The shape of the sample. By default, one item.
        replace : bool, default True
            Whether an item can be drawn more than once.
        p : array_like, optional
            The probability of each item. They must sum to 1.
        axis : int, default 0
            The axis of `a` along which the items lie.
        shuffle : bool, default True
            Accepted as in NumPy, and without effect: the order is always random.
        weights : array_like, optional
            In place of `p`: numbers that are finite, >= 0 and not all 0, with any sum.
        method : str, optional
            - ``"inversion"``: one uniform, looked up by bisection; the default for a few weighted
              draws.
            - ``"alias"``: Walker's table (1977); the default for many weighted draws.
            - ``"table"``: the values of inversion, from a guide table (Chen and Asau 1974).

        Returns
        -------
        item or ndarray
            One item, or an array in which the axes of `size` take the place of `axis`.

        Examples
        --------
        >>> import randlab
        >>> rng = randlab.default_rng(42)
        >>> rng.choice(["gold", "basic"], size=4, weights=[1, 3]).tolist()
        ['basic', 'basic', 'gold', 'basic']
        >>> rng.choice(49, size=6, replace=False) + 1  # a lottery
        array([10, 14, 32, 24, 37, 40])
        """
