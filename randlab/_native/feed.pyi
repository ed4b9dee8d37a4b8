from collections.abc import Callable
from typing import NoReturn, Self

import numpy as np
from numpy.typing import NDArray
from typing_extensions import disjoint_base

__pyx_capi__: dict[str, object]

@disjoint_base
class Feed:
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
    def acquire(self, blocking: bool = True, timeout: float = -1) -> bool: ...
    def release(self) -> None: ...
    def __enter__(self) -> bool: ...
    def __exit__(self, *exception: object) -> None: ...
