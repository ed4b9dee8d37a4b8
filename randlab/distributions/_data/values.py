"""The data that a fit accepts, and the errors of one that fails."""

import datetime
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from randlab._types import Floats
from randlab.distributions._data.checks import floats

TIMEDELTAS = (datetime.timedelta, np.timedelta64)


class FitError(ValueError):
    """The data or the moments admit no fit of this law. The message says why.

    Examples
    --------
    >>> from randlab.distributions import FitError, Gamma
    >>> try:
    ...     Gamma.fit([2.0, 3.0, -1.0])
    ... except FitError:
    ...     print("a gamma law has no negative values")
    a gamma law has no negative values
    """

    __module__ = "randlab.distributions"


class ConvergenceError(FitError):
    """The likelihood has no maximum within the family, or the search did not reach it.

    Examples
    --------
    >>> from randlab.distributions import ConvergenceError, Pareto
    >>> try:
    ...     Pareto.fit([1.0, 2.0, 3.0])
    ... except ConvergenceError:
    ...     print("these values have no heavy tail")
    these values have no heavy tail
    """

    __module__ = "randlab.distributions"


def refuse_values(x: Floats, bad: NDArray[np.bool_], what: str) -> None:
    if bad.any():
        first = int(bad.argmax())
        raise FitError(
            f"{bad.sum()} of {x.size} values {'is' if bad.sum() == 1 else 'are'} {what}; "
            f"the first is {x[first]:g}, at index {first}"
        )


def numbers(name: str, data: Any) -> Floats:
    """An array of floats, in which timedeltas count as seconds."""
    try:
        array = np.asarray(data)
    except ValueError:
        return floats(name, data)
    if array.dtype.kind == "M":
        raise TypeError(f"{name} holds dates: fit the times between them, np.diff(np.sort(dates))")
    if array.dtype.kind == "m":
        if np.datetime_data(array.dtype)[0] in ("Y", "M", "generic"):
            raise TypeError(f"{name} is of type {array.dtype}, which has no length in seconds")
        return np.asarray(array / np.timedelta64(1, "s"))
    if array.dtype.kind == "O" and any(isinstance(item, TIMEDELTAS) for item in array.flat):
        return np.array([_seconds(name, item) for item in array.flat]).reshape(array.shape)
    return floats(name, array)


def _seconds(name: str, item: Any) -> float:
    if isinstance(item, np.timedelta64):
        return float(numbers(name, item))
    if item is None or item != item:
        return np.nan
    if not isinstance(item, datetime.timedelta):
        raise TypeError(f"{name} mixes timedeltas with {item!r}")
    return item.total_seconds()


def observations(data: ArrayLike) -> Floats:
    """One column of finite numbers. Masked entries are left out."""
    x = numbers("data", data)
    if x.ndim == 0 or (x.size and max(x.shape) != x.size):
        raise FitError(f"data must be one column of numbers, got shape {x.shape}")
    x = x[~np.ma.getmaskarray(data)] if np.ma.isMaskedArray(data) else x.ravel()
    if x.size == 0:
        raise FitError("data is empty")
    refuse_values(x, np.isnan(x), "NaN")
    refuse_values(x, np.isinf(x), "infinite")
    return x


def varied_observations(data: ArrayLike) -> Floats:
    x = observations(data)
    if x.size < 2:
        raise FitError("data must hold at least 2 values, got 1")
    if x.min() == x.max():
        raise FitError(f"data is constant: all {x.size} values are {x[0]:g}")
    return x
