import numpy as np
from numpy.typing import NDArray

POINT_DIGITS: int

def direction_numbers(table: NDArray[np.uint32]) -> NDArray[np.uint32]: ...
def fill(
    out: NDArray[np.float64],
    keys: NDArray[np.uint64],
    first_point: int,
    directions: NDArray[np.uint32],
    first_dimension: int,
) -> None: ...
