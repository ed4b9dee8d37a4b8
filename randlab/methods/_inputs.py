"""Using what the user hands over: functions, weights, and laws from any library."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from randlab._types import Floats
from randlab.methods._base import Function
from randlab.sampler import Sampler


def call_on_block(function: Function, x: Floats, name: str) -> Floats:
    """The user's `function` at every point of the flat array `x`."""
    advice = (
        f"{name} must take an array and return one value for each element: "
        "write it with NumPy's functions, or wrap it in numpy.vectorize(..., otypes=[float])"
    )
    if x.size == 0:
        return np.empty(0)
    try:
        # Searches go to extremes, where formulas overflow; callers examine the values instead.
        with np.errstate(all="ignore"):
            values = np.asarray(function(x.copy()))
    except (TypeError, ValueError) as error:
        error.add_note(advice)
        raise
    except Exception as error:
        error.add_note(f"raised by {name}, on points from {x.min():.6g} to {x.max():.6g}")
        raise
    if values.shape != x.shape or values.dtype.kind == "c":
        raise ValueError(f"{advice}; for shape {x.shape} it gave {values.dtype} of {values.shape}")
    return values.astype(np.float64, copy=False)


def law_method(law: object, role: str, *names: str) -> Callable[..., Any]:
    """The first of the methods `names` that `law` has."""
    for name in names:
        if callable(method := getattr(law, name, None)):
            return method  # type: ignore[no-any-return]
    raise TypeError(f"{role} needs a method {' or '.join(names)}, which {law!r} lacks")


def draw_from(law: object, role: str, count: int, rng: Sampler) -> NDArray[Any]:
    """`count` draws from a law of randlab's or of SciPy's."""
    draw = law_method(law, role, "sample", "rvs")
    if hasattr(law, "sample"):
        return np.asarray(draw(count, rng=rng))
    return np.asarray(draw(size=count, random_state=rng))


def checked_weights(weights: ArrayLike, name: str, log: bool = False) -> Floats:
    """The weights, scaled so that the largest is 1 and their sum cannot overflow."""
    array = np.asarray(weights, dtype=np.float64)
    if array.ndim != 1 or array.size == 0:
        raise ValueError(f"{name} must be one-dimensional and not empty, got shape {array.shape}")
    if log:
        with np.errstate(invalid="ignore"):
            array = np.exp(array - array.max())
    if not (array.min() >= 0 and 0 < array.max() < math.inf):
        raise ValueError(f"{name} must be finite, not negative and not all zero")
    return array / float(array.max())


def checked_levels(u: ArrayLike) -> Floats:
    """A copy of the probabilities `u`."""
    levels = np.array(u, dtype=np.float64, order="C")
    if not ((levels >= 0) & (levels <= 1)).all():
        raise ValueError("u must lie in [0, 1]")
    return levels


def checked_quantiles(x: Floats, u: Floats, discrete: bool) -> NDArray[Any]:
    """`x`, the quantiles of `u`, which must be finite. For a discrete law, as integers."""
    valid = np.isfinite(x)
    if discrete:
        valid &= (x == np.rint(x)) & (np.abs(x) < 2.0**63)
    elif not valid.all():
        valid |= np.isinf(x) & ((u == 0) | (u == 1))
    if not valid.all():
        kind = "an integer" if discrete else "finite"
        raise ValueError(f"ppf must be {kind}, but is {x[~valid][0]} at u = {u[~valid][0]}")
    return x.astype(np.int64) if discrete else x
