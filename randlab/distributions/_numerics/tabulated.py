"""What the laws that are given by a table of values share."""

from decimal import Decimal
from typing import Any

import numpy as np

from randlab._types import Floats


def nearest(ascending: Floats, x: Floats) -> Any:
    return ascending[np.searchsorted(ascending[:-1] / 2 + ascending[1:] / 2, x)]


def scaled_offsets(values: Floats, centre: Decimal) -> tuple[Decimal, Floats]:
    """A unit, and the values less the centre in that unit, so that no power overflows."""
    rounded = float(centre)
    offsets = values - rounded - float(centre - Decimal(rounded))
    unit = np.ldexp(0.5, np.frexp(np.abs(offsets).max())[1])
    return Decimal(unit), offsets / unit
