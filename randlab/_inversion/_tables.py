"""The table of a continuous law whose quantile has no closed form."""

import math
from collections.abc import Callable
from functools import partial

from randlab._native.calls.given import exact_quantiles
from randlab._native.core.law import Declaration
from randlab._native.inversion.table import QuantileTable
from randlab._types import Floats

# A cell may be off by a tenth of the promised 1e-12, or by what two roundings of q would do.
RELATIVE_ERROR = 1e-13
TAIL_ERROR = 2.0**-51
ORDINARY_CELL_BITS = 4
MOST_STEEPNESS = 16  # such a table can reach 2 MiB


def table_of(
    exact: Callable[[bool, Floats], Floats],
    upper: bool,
    spread: float = 0.0,
    steepness: float = 1.0,
) -> QuantileTable:
    """For levels of the lower or the upper tail. ``exact(upper, q)`` inverts tails up to 1/2.

    `TableHint`, in src/core/law.pxd, describes the last two parameters.
    """
    bits = ORDINARY_CELL_BITS + (math.ceil(max(1, min(steepness, MOST_STEEPNESS))) - 1).bit_length()
    sides = partial(exact, upper), partial(exact, not upper)
    return QuantileTable(*sides, RELATIVE_ERROR, spread, TAIL_ERROR, 0.0, bits)


def law_table(law: Declaration, parameters: tuple[float, ...], upper: bool) -> QuantileTable:
    spread, steepness = law.table_hint(*parameters)
    if spread:  # Values close to an end of the support keep their own digits.
        low, high = law.support(*parameters)
        spread = max(0.0, min(spread, -low, high))
    return table_of(partial(exact_quantiles, law, parameters), upper, spread, steepness)
