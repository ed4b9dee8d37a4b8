from collections.abc import Callable
from typing import Any, Self, final

import numpy as np
from numpy.typing import NDArray

from randlab._native.points.rows import Rows
from randlab.sampler import Sampler

LANES: int
FIELDS: dict[str, int]

@final
class Lanes:
    def __new__(
        cls,
        rng: Sampler,
        outcomes: NDArray[Any],
        rows: Rows | None,
        places: NDArray[np.int64] | None,
        on_poll: Callable[[], None],
    ) -> Self: ...
    def close(self) -> None: ...
    @property
    def address(self) -> int: ...
    @property
    def sampler(self) -> Sampler: ...
    def draw_in_python(self, lane: int, function: Callable[[int], NDArray[Any]]) -> None: ...
