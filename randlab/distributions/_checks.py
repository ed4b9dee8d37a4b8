"""Checks of parameters and data, and the errors that fits raise."""

import math
import numbers
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from randlab._types import Floats

# NumPy's own tolerance for probabilities in single precision.
SUM_TOLERANCE = math.sqrt(np.finfo(np.float32).eps)
LARGEST_COUNT = 2**63 - 1


class FitError(ValueError):
    """The data or the moments admit no fit of this law. The message says why."""

    __module__ = "randlab.distributions"


class ConvergenceError(FitError):
    """The likelihood has no maximum within the family, or the search did not reach it."""

    __module__ = "randlab.distributions"


def number(name: str, value: Any) -> float:
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value.item()
    if not isinstance(value, numbers.Real):
        raise TypeError(f"{name} must be one real number, got {value!r}")
    return float(value)


def finite(name: str, value: float) -> float:
    value = number(name, value)
    if not math.isfinite(value):
        raise ValueError(f"{name} must be finite, got {value}")
    return value


def positive(name: str, value: float) -> float:
    value = number(name, value)
    if not 0 < value < math.inf:
        raise ValueError(f"{name} must be finite and > 0, got {value}")
    return value


def nonnegative(name: str, value: float) -> float:
    value = number(name, value)
    if not 0 <= value < math.inf:
        raise ValueError(f"{name} must be finite and >= 0, got {value}")
    return value


def probability(name: str, value: float, *, zero: bool = True) -> float:
    value = number(name, value)
    if not 0 <= value <= 1 or (value == 0 and not zero):
        raise ValueError(f"{name} must be in {'[' if zero else '('}0, 1], got {value}")
    return value


def whole(name: str, value: float, least: int = -LARGEST_COUNT - 1) -> int:
    if not (number(name, value).is_integer() and least <= int(value) <= LARGEST_COUNT):
        raise ValueError(f"{name} must be a whole number from {least} to 2**63 - 1, got {value}")
    return int(value)


def floats(name: str, values: ArrayLike) -> Floats:
    try:
        array = np.asarray(values)
        if array.dtype.kind not in "biufO":
            raise TypeError(f"found {array.dtype}")
        return array.astype(np.float64, copy=False)
    except (TypeError, ValueError) as error:
        raise TypeError(f"{name} must be an array of real numbers: {error}") from None


def finite_array(name: str, values: ArrayLike, ndim: int = 1) -> Floats:
    """A read-only copy, so that a law cannot change after it is checked."""
    array = np.array(floats(name, values), ndmin=1)
    if array.ndim != ndim:
        raise ValueError(f"{name} must be {ndim}-dimensional, got shape {array.shape}")
    if not np.isfinite(array).all():
        raise ValueError(f"{name} must be finite, but holds NaN or infinity")
    array.flags.writeable = False
    return array


def probabilities(name: str, values: ArrayLike, size: int) -> Floats:
    p = finite_array(name, values)
    if p.size != size:
        raise ValueError(f"{name} must hold {size} probabilities, got {p.size}")
    if (p < 0).any() or (p > 1).any():
        raise ValueError(f"{name} must be in [0, 1], got {p}")
    return p


def probability_vector(name: str, values: ArrayLike, size: int) -> Floats:
    p = probabilities(name, values, size)
    total = math.fsum(p)
    if abs(total - 1) > SUM_TOLERANCE:
        raise ValueError(f"{name} must sum to 1, got a sum of {total}")
    # Left alone when right to rounding, so that a law rebuilt from its parameters is equal.
    return p if abs(total - 1) < 1e-15 else finite_array(name, p / total)


def refuse_values(x: Floats, bad: NDArray[np.bool_], what: str) -> None:
    if bad.any():
        first = int(bad.argmax())
        raise FitError(
            f"{bad.sum()} of {x.size} values {'is' if bad.sum() == 1 else 'are'} {what}; "
            f"the first is {x[first]:g}, at index {first}"
        )


def observations(data: ArrayLike) -> Floats:
    """One column of finite numbers. Masked entries are left out."""
    x = floats("data", data)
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
