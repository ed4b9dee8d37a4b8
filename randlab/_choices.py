"""The Sampler's methods that make a choice for each row."""

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from randlab._checks import integer, shape_of
from randlab._late import late_import
from randlab._multivariate_normal import stack_shape
from randlab._native.sequences import rows as loops
from randlab._types import Floats, Size

Indices = NDArray[np.int64]

RESAMPLINGS = ("systematic", "stratified", "residual", "multinomial")
# Ranks take k**2 steps for a subset of k. Beyond this, a call for each row is quicker.
_MOST_RANKS = 100
# From this many weights in one row, bisection beats adding them up for each value.
_FEWEST_BISECTED = 64
_CELLS_PER_BLOCK = 2**16  # of the work for weighted subsets, which stays in cache
_ROUNDING = 1e-12  # an expected count that falls short of a whole number by no more is taken as it


class RowMethods:
    __slots__ = ()

    def categorical(self: Any, weights: ArrayLike, size: Size = None, *, log: bool = False) -> Any:
        """One index for each row of weights, with chances in proportion to them.

        Each takes one uniform, by inversion, so it changes as little as it can with its weights.

        Parameters
        ----------
        weights : array_like
            The last axis holds a row: numbers that are finite, >= 0 and not all 0, with any sum.
        size : int or tuple of ints, optional
            The shape of the result, to which the other axes of `weights` broadcast.
        log : bool, default False
            Whether `weights` holds logarithms, with minus infinity for a weight of 0.

        Returns
        -------
        int or ndarray

        Examples
        --------
        >>> import numpy as np
        >>> import randlab
        >>> transitions = np.array([[0, 1, 0], [0, 0, 5], [1, 1, 0]])
        >>> randlab.default_rng(42).categorical(transitions[[0, 1, 1, 0]])
        array([1, 2, 2, 1])
        """
        table, stack = _checked_rows(weights, log)
        shape = stack_shape(size, weights=stack)
        levels = self.random(shape).reshape(-1)
        if len(table) == 1 and min(len(levels), table.size) >= _FEWEST_BISECTED:
            with np.errstate(over="ignore"):
                sums = np.cumsum(table)
            if 1e-200 < sums[-1] < math.inf:
                return sums.searchsorted(levels * sums[-1], "right").reshape(shape)
        indices = loops.invert_rows(table, _row_numbers(stack, shape), levels)
        return indices.item() if size is None and not shape else indices.reshape(shape)

    def subsets(
        self: Any, n: int, k: int, size: Size = None, *, weights: ArrayLike | None = None
    ) -> Indices:
        """Rows of `k` distinct indices under `n`, each in the order in which it was drawn.

        Parameters
        ----------
        n, k : int
            The size of the population, up to 2**63, and of each subset.
        size : int or tuple of ints, optional
            The shape of the rows. By default one row, or one for each row of `weights`.
        weights : array_like, optional
            The last axis holds `n` weights, as for `categorical`, of which at least `k` are
            positive. Each item is drawn from those that are left, in proportion to its weight.

        Returns
        -------
        ndarray
            Of the shape ``(*size, k)``.

        Examples
        --------
        >>> import randlab
        >>> hands = randlab.default_rng(42).subsets(52, 5, size=1000)
        >>> hands.shape, {len(set(hand)) for hand in hands}
        ((1000, 5), {5})
        """
        n = integer("n", n, 0, 2**63)
        k = integer("k", k, 0, n)
        if weights is not None:
            return _weighted_subsets(self, n, k, size, weights)
        shape = () if size is None else shape_of(size)
        result = np.empty((math.prod(shape), k), np.int64)
        if k > _MOST_RANKS:
            for row in result:
                row[:] = self.choice(n, k, replace=False)
        else:
            for taken, column in enumerate(result.T):
                column[:] = self.integers(n - taken, size=len(result))
            loops.skip_taken(result)
        return result.reshape(*shape, k)

    def resample(
        self: Any,
        weights: ArrayLike,
        size: int | None = None,
        *,
        method: str = "systematic",
        log: bool = False,
    ) -> Indices:
        """The indices of the particles that survive a step of a particle filter.

        On average, each index comes in proportion to its weight.

        Parameters
        ----------
        weights : array_like
            One row of weights, as for `categorical`.
        size : int, optional
            How many indices. By default, as many as there are weights.
        method : str, default "systematic"
            - ``"systematic"``: evenly spaced levels, from one uniform (Kitagawa 1996). Each count
              is within 1 of its mean. The indices are sorted.
            - ``"stratified"``: one uniform in each of `size` equal parts. The indices are sorted.
            - ``"residual"``: the whole part of each mean, and then independent draws for what is
              left (Liu and Chen 1998).
            - ``"multinomial"``: independent draws.
        log : bool, default False
            Whether `weights` holds logarithms.

        Returns
        -------
        ndarray

        Examples
        --------
        >>> import randlab
        >>> randlab.default_rng(42).resample([2, 0, 1, 1])
        array([0, 0, 2, 3])
        """
        if method not in RESAMPLINGS:
            raise ValueError(f"method must be one of {RESAMPLINGS}, not {method!r}")
        table, stack = _checked_rows(weights, log)
        if stack:
            raise ValueError(f"weights must be one row, not of the shape {np.shape(weights)}")
        row = table[0]
        count = len(row) if size is None else integer("size", size, 0)
        if not count:
            return np.empty(0, np.int64)
        if method in RESAMPLINGS[:2]:
            offsets = self.random(1 if method == "systematic" else count)
            return loops.invert_strata(row, offsets, count)
        certain = np.empty(0, np.int64)
        if method == "residual":
            row = row / row.max()
            means = row * (count / row.cumsum()[-1])
            copies = (means * (1 + _ROUNDING)).astype(np.int64)
            certain, row = np.arange(len(row)).repeat(copies)[:count], np.maximum(means - copies, 0)
            if len(certain) == count:
                return certain
        return np.concatenate([certain, self.choice(len(row), count - len(certain), weights=row)])


def _checked_rows(weights: ArrayLike, log: bool) -> tuple[Floats, tuple[int, ...]]:
    """The weights as a contiguous matrix, and the shape of their leading axes."""
    given = np.asarray(weights)
    if given.dtype.kind not in "biufO" or np.ma.is_masked(weights):
        raise TypeError(f"weights must be real numbers with no mask, not {given.dtype}")
    if not (given.ndim and given.shape[-1]):
        raise ValueError(f"weights must have a last axis that is not empty, not {given.shape}")
    table = np.require(given, np.float64, ["C", "A"]).reshape(-1, given.shape[-1])
    if log:
        with np.errstate(all="ignore"):
            table = late_import("randlab.math").exp(table - table.max(axis=1, keepdims=True))
    if (row := loops.first_unsound(table)) >= 0:
        allowed = "< inf, and not NaN or all -inf" if log else "finite, >= 0 and not all 0"
        raise ValueError(f"{_name_of(row, given.shape[:-1])} must be {allowed}")
    return table, given.shape[:-1]


def _name_of(row: int, stack: tuple[int, ...]) -> str:
    return f"weights{[*map(int, np.unravel_index(row, stack))]}" if stack else "weights"


def _row_numbers(stack: tuple[int, ...], shape: tuple[int, ...]) -> Indices | None:
    """The row of weights for each row of the result. None if each has its own."""
    if stack == shape:
        return None
    return np.broadcast_to(np.arange(math.prod(stack)).reshape(stack), shape).flatten()


def _weighted_subsets(rng: Any, n: int, k: int, size: Size, weights: ArrayLike) -> Indices:
    table, stack = _checked_rows(weights, log=False)
    shape = stack_shape(size, weights=stack)
    if table.shape[1] != n:
        raise ValueError(f"a row of weights must have the length n, {n}, not {table.shape[1]}")
    if (short := np.flatnonzero(np.count_nonzero(table, axis=1) < k)).size:
        raise ValueError(f"{_name_of(short[0], stack)} must hold at least k = {k} positive numbers")
    result = np.full((math.prod(shape), k), -1, np.int64)
    if not result.size:
        return result.reshape(*shape, k)
    if len(table) == 1 and 4 * k < n:
        _pass_over_repeats(rng.choice(n, (len(result), 2 * k + 2), weights=table[0]), result)
    # The rest go by a race of exponential times (Efraimidis and Spirakis 2006), in logarithms,
    # which do not overflow. The items that a row has already come first, in their order.
    log, numbers = late_import("randlab.math").log, _row_numbers(stack, shape)
    unfinished, step = np.flatnonzero(result[:, -1] < 0), max(1, _CELLS_PER_BLOCK // n)
    with np.errstate(divide="ignore"):
        logs = log(table)
    for start in range(0, len(unfinished), step):
        rows = unfinished[start : start + step]
        times = log(np.maximum(rng.standard_exponential((len(rows), n)), 1e-300))
        times -= logs[rows if numbers is None else numbers[rows]]
        row, place = np.nonzero(result[rows] >= 0)
        times[row, result[rows[row], place]] = place - (k + 1e4)
        first = times.argpartition(k - 1, axis=1)[:, :k]
        order = np.take_along_axis(times, first, axis=1).argsort(axis=1)
        result[rows] = np.take_along_axis(first, order, axis=1)
    return result.reshape(*shape, k)


def _pass_over_repeats(drawn: Indices, result: Indices) -> None:
    """Begin each row of the result with the distinct items that were drawn for it."""
    order = drawn.argsort(axis=1, kind="stable")
    is_new = np.empty(drawn.shape, bool)
    changes = np.diff(np.take_along_axis(drawn, order, axis=1), axis=1, prepend=-1) != 0
    np.put_along_axis(is_new, order, changes, axis=1)
    places = is_new.cumsum(axis=1) - 1
    is_new &= places < result.shape[1]
    result[is_new.nonzero()[0], places[is_new]] = drawn[is_new]
