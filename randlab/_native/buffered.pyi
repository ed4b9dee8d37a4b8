from types import ModuleType
from typing import Self

import numpy as np
from numpy.typing import ArrayLike, NDArray
from typing_extensions import disjoint_base

from randlab.engines.recurrence import Output

@disjoint_base
class Stepper:
    def __new__(
        cls,
        name: str,
        constants: ArrayLike,
        output: Output | None = None,
        module: ModuleType | None = None,
        reads_ahead: bool = True,
    ) -> Self: ...
    @property
    def keeps_spare(self) -> bool: ...
    def run(self, words: ArrayLike, n: int) -> tuple[NDArray[np.uint64], NDArray[np.uint64]]: ...

@disjoint_base
class WatchedLock:
    @property
    def users_address(self) -> int: ...
    def acquire(self, blocking: bool = True, timeout: float = -1) -> bool: ...
    def release(self) -> None: ...
    def __enter__(self) -> bool: ...
    def __exit__(self, kind: object, error: object, traceback: object) -> None: ...

@disjoint_base
class BufferedEngine(np.random.BitGenerator):
    def _start(
        self, stepper: Stepper, words: ArrayLike, spare: int | None, seed_sequence: object
    ) -> None: ...
    def _snapshot(self) -> tuple[NDArray[np.uint64], int | None]: ...
