"""The compiled table of a user's quantile function, with cells as fine as the law needs."""

from collections.abc import Callable
from functools import partial

import numpy as np

from randlab._inversion import QuantileTable
from randlab._types import Floats
from randlab.methods._base import blocks

# Set-up tabulates this many halvings of each tail. The rest come on first use.
_PREPARED_OCTAVES = 20
# These hold 7/8 of the mass.
_BODY_OCTAVES = 3
# A draw from a cell that had to be halved takes twenty times as long. With cells this fine, those
# at a kink or a valley hold too little mass to matter.
_FINE_CELL_BITS = 7
# Solving for a quantile takes dozens of temporaries, which should stay in the cache.
_BATCH = 2**12


def tabulate(
    lower: Callable[[Floats], Floats],
    upper: Callable[[Floats], Floats],
    cell_bits: int,
    **tolerances: float,
) -> QuantileTable:
    """The table for the quantiles ``lower(q)`` at u = q and ``upper(q)`` at u = 1 - q."""
    lower, upper = partial(_in_batches, lower), partial(_in_batches, upper)
    table = QuantileTable(lower, upper, cell_bits=cell_bits, **tolerances)
    table.prepare(_BODY_OCTAVES)
    unsplit = table.nbytes
    table.prepare(_BODY_OCTAVES, splits=1)
    if table.nbytes > unsplit:
        table = QuantileTable(lower, upper, cell_bits=_FINE_CELL_BITS, **tolerances)
    table.prepare(_PREPARED_OCTAVES)
    return table


def _in_batches(quantile: Callable[[Floats], Floats], q: Floats) -> Floats:
    return np.concatenate([quantile(batch) for batch in blocks(q, _BATCH)]) if q.size else q
