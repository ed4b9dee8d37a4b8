"""The less common arguments of `Sampler.integers`: arrays and floats as bounds, and dtypes."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from randlab._checks import integer

# A dtype, its least value, and the first value beyond its greatest.
IntegerType: TypeAlias = tuple[np.dtype[Any], int, int]

INTEGER_TYPES: dict[type, IntegerType] = {np.bool_: (np.dtype(bool), 0, 2)} | {
    np.dtype(code).type: (np.dtype(code), np.iinfo(code).min, np.iinfo(code).max + 1)
    for code in "bBhHiIlLqQ"
}
INTEGER_TYPES |= {kind: INTEGER_TYPES[np.dtype(kind).type] for kind in (bool, int)}


def integer_type(dtype: Any, out: Any) -> IntegerType:
    """The type that `dtype` names, or else that of `out`."""
    if dtype is None and not isinstance(out, np.ndarray):
        return INTEGER_TYPES[np.int64]
    name, found = ("out", out.dtype) if dtype is None else ("dtype", np.dtype(dtype))
    if found.type not in INTEGER_TYPES:
        raise TypeError(f"{name} must be an integer type or bool, not {found}")
    if not found.isnative:
        raise ValueError(f"{name} must be in native byte order, not {found}")
    return INTEGER_TYPES[found.type]


def truncated_count(name: str, count: Any) -> int:
    """A count >= 0. As in NumPy, a float loses its fraction."""
    return integer(name, int(count) if isinstance(count, float | np.floating) else count, 0)


def _whole(name: str, bound: Any) -> NDArray[Any]:
    """An array of an integer dtype, or of Python ints where none holds them all."""
    array: NDArray[Any] = np.asarray(bound)
    if array.dtype.kind in "iub":
        return array
    if array is bound and array.dtype.kind == "f" and (np.abs(array) < np.float64(2**63)).all():
        return np.asarray(array, dtype=np.int64)
    try:
        # A list that mixes small ints with ints from 2**63 would be rounded to floats.
        exact = [int(each) for each in np.asarray(bound, dtype=object).flat]
    except (TypeError, ValueError, OverflowError) as error:
        raise type(error)(f"{name} must be an integer or an array of those: {error}") from None
    return np.array(exact, dtype=object).reshape(array.shape)


def _words(bound: NDArray[Any]) -> NDArray[np.int64]:
    if bound.dtype.kind == "O":
        bound = np.asarray(bound % 2**64, dtype=np.uint64)
    words = np.asarray(bound, dtype=np.int64, order="C")
    return words if words.flags.aligned else words.copy()


def checked_bounds(
    low: Any, high: Any, endpoint: bool, dtype: np.dtype[Any]
) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """The bounds mod 2**64, as C-contiguous arrays."""
    low, high = _whole("low", low), _whole("high", high)
    _, least, beyond = INTEGER_TYPES[dtype.type]
    most = beyond - endpoint
    if _may_leave(low, dtype) and (found := int(low.min() if low.ndim else low)) < least:
        raise ValueError(f"low must be at least {least} for {dtype}, not {found}")
    if _may_leave(high, dtype) and (found := int(high.max() if high.ndim else high)) > most:
        raise ValueError(f"high must be at most {most} for {dtype}, not {found}")
    empty = low > high if endpoint else low >= high
    if np.count_nonzero(empty):
        first = np.argmax(empty)
        low, high = (bound.flat[first] for bound in np.broadcast_arrays(low, high))
        relation = "at most" if endpoint else "less than"
        raise ValueError(f"low must be {relation} high, not {low} with a high of {high}")
    return _words(low), _words(high)


def _may_leave(bound: NDArray[Any], dtype: np.dtype[Any]) -> bool:
    return bound.dtype != dtype and bound.size > 0
