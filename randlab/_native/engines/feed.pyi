from collections.abc import Callable
from typing import NoReturn, Self

import numpy as np
from numpy.typing import NDArray
from typing_extensions import CapsuleType, disjoint_base

from randlab._native.engines.locks import WatchedLock

FEED: CapsuleType

@disjoint_base
class Feed(WatchedLock):
    unread: NDArray[np.uint64]
    def __new__(
        cls,
        read_block: Callable[[], NDArray[np.uint64]],
        refuse: Callable[[int], NoReturn],
        uniforms: bool,
        bits: int,
    ) -> Self: ...
    @property
    def words(self) -> list[int]: ...
    def attach(self, engine: np.random.BitGenerator) -> None: ...
    def use_function(self, function: int, context: int, result_size: int) -> None: ...
