"""Checks of a law's parameters."""

import math
import numbers
import sys
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from randlab._checks import SUM_TOLERANCE
from randlab._native.sampling import Range
from randlab._types import Floats

LARGEST_COUNT = 2**63 - 1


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


def probability(name: str, value: float) -> float:
    value = number(name, value)
    if not 0 <= value <= 1:
        raise ValueError(f"{name} must be in [0, 1], got {value}")
    return value


def whole(name: str, value: float, least: int = -LARGEST_COUNT - 1) -> int:
    if not (number(name, value).is_integer() and least <= int(value) <= LARGEST_COUNT):
        raise ValueError(f"{name} must be a whole number from {least} to 2**63 - 1, got {value}")
    return int(value)


def declared(name: str, value: float, allowed: Range, *, zero: bool) -> float:
    """A finite parameter in the range that the Sampler declares, and not 0 unless `zero`.

    An upper end above 1 only keeps draws within an int64, so it does not bind a law object.
    """
    if allowed.integer:
        return whole(name, value, least=int(allowed.low))
    if allowed.low < 0:
        return finite(name, value)
    value = number(name, value)
    # A range spells an open end as the float next to a whole number.
    low, closed = round(allowed.low), allowed.low.is_integer() and zero
    high = allowed.high if allowed.high <= 1 else sys.float_info.max
    if (low <= value if closed else low < value) and value <= high:
        return value
    if high <= 1:
        wanted = f"in {'[' if closed else '('}{low}, 1{']' if high == 1 else ')'}"
    else:
        wanted = f"finite and {'>=' if closed else '>'} {low}"
    raise ValueError(f"{name} must be {wanted}, got {value}")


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


def shares(name: str, weights: ArrayLike) -> Floats:
    """The weights over their sum."""
    array = finite_array(name, weights)
    if (array < 0).any() or not array.any():
        raise ValueError(f"{name} must be >= 0 and not all 0, got {array}")
    array = array / float(array.max())
    return array / float(array.sum())
