"""NumPy's .npy files."""

import tokenize
import warnings
from typing import Any, BinaryIO

import numpy as np
from numpy.typing import NDArray

from randlab.cli.reading._convention import check_counts
from randlab.cli.reading._gaps import gaps_between
from randlab.cli.reading._left_out import EXAMPLES, declared_numbers
from randlab.cli.reading._types import Column, LeftOut, Options, ReadError

# The header is a Python literal, so a damaged one fails as Python's parser does.
DAMAGE = (
    ValueError,
    EOFError,
    MemoryError,
    OverflowError,
    SyntaxError,
    TypeError,
    tokenize.TokenError,
)


def array_column(file: BinaryIO, options: Options) -> Column:
    array = _load(file)
    if options.flags:
        raise ReadError("--event and --censored are for a text file or a workbook")
    if array.dtype.kind == "M" and not options.gaps:
        raise ReadError(
            "the array holds timestamps; randlab fit --gaps uses the times between them"
        )
    unit = "seconds" if array.dtype.kind in "mM" else ""
    if unit:
        array = _in_seconds(array)
    wanted = options.column
    if wanted is None and options.counts in ("1", "2") and array.shape[1] == 2:
        wanted = "1" if options.counts == "2" else "2"
    if wanted == "all" or (wanted is None and 1 in array.shape):
        values = array.ravel().astype(np.float64, copy=False)
    else:
        values = _numbered(array, wanted, "--column", ", or all")

    column = Column(f"column {wanted or 1}", values, unit=unit)
    declared = np.isin(values, declared_numbers(options))
    for reason, is_out in (("not finite", ~np.isfinite(values)), ("marked missing", declared)):
        if (out := np.flatnonzero(is_out)).size:
            examples = [(int(i) + 1, str(values[i])) for i in out[:EXAMPLES]]
            column.left_out.append(LeftOut(reason, out.size, examples))
    kept = np.isfinite(values) & ~declared
    if options.counts is not None:
        counts = _numbered(array, options.counts, "--counts", "")
        if wanted == options.counts or counts.size != values.size:
            raise ReadError("--counts needs one column of values and another of counts")
        check_counts(counts[kept], lambda i: f"{counts[kept][i]:g}")
        kept &= counts > 0
        column.counts = counts[kept].astype(np.int64)
    if not kept.any():
        raise ReadError("the array holds no finite numbers")
    if options.gaps:
        column.values = gaps_between(np.where(kept, values, np.nan), unit, column.notes)
    elif not kept.all():
        column.values = values[kept]
    return column


def _load(file: BinaryIO) -> NDArray[Any]:
    try:
        with warnings.catch_warnings(action="ignore"):
            array: NDArray[Any] = np.load(file, allow_pickle=False)
    except DAMAGE as error:
        raise ReadError(f"this .npy file cannot be read: {error}") from None
    if array.dtype.kind not in "iufmM" or array.ndim not in (1, 2) or not array.size:
        raise ReadError(f"the array must hold numbers in 1 or 2 dimensions, not {array.shape}")
    return array.reshape(len(array), -1)


def _in_seconds(times: NDArray[Any]) -> NDArray[np.float64]:
    try:
        if times.dtype.kind == "M":
            times = times.astype("datetime64[us]") - np.datetime64(0, "us")
        return np.asarray(times / np.timedelta64(1, "s"))
    except (TypeError, ValueError, OverflowError):
        raise ReadError(f"{times.dtype} cannot be turned into seconds") from None


def _numbered(
    array: NDArray[Any], name: str | None, option: str, others: str
) -> NDArray[np.float64]:
    if not (name and name.isdecimal() and 1 <= int(name) <= array.shape[1]):
        raise ReadError(f"pass {option} with a number from 1 to {array.shape[1]}{others}")
    return array[:, int(name) - 1].astype(np.float64)
