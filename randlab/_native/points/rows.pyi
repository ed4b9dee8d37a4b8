from typing import Self, final

import numpy as np
from numpy.typing import NDArray
from typing_extensions import CapsuleType

__pyx_capi__: dict[str, CapsuleType]

KINDS: tuple[str, ...]

@final
class Rows:
    def __new__(
        cls,
        kind: str,
        count: int,
        key: int,
        numbers: NDArray[np.uint64],
        block: range = ...,
        directions: NDArray[np.uint32] | None = None,
    ) -> Self: ...
    def take(self, first: int, width: int) -> NDArray[np.float64]: ...
    def at(self, places: NDArray[np.int64]) -> NDArray[np.float64]: ...

def copied_ids(ids: NDArray[np.uint64]) -> tuple[NDArray[np.uint64], bool]: ...
