from typing import Self

import numpy as np
from numpy.random.bit_generator import ISeedSequence, SeedSequence
from numpy.typing import ArrayLike, NDArray
from typing_extensions import CapsuleType, disjoint_base

from randlab._native.engines.locks import WatchedLock as WatchedLock
from randlab.engines.recurrence import Output

def next_salt(parent: SeedSequence) -> int: ...
def descendant(parent: SeedSequence, salt: int, numbers: tuple[int, ...]) -> SeedSequence: ...
def seed_halves(seed_sequence: ISeedSequence, count: int) -> NDArray[np.uint32]: ...

@disjoint_base
class Stepper:
    def __new__(
        cls,
        fill: CapsuleType,
        constants: ArrayLike,
        output: Output | None = None,
        *,
        uniforms: CapsuleType | None = None,
        block_size: int = 256,
    ) -> Self: ...
    @property
    def keeps_spare(self) -> bool: ...
    def run(self, words: ArrayLike, n: int) -> tuple[NDArray[np.uint64], NDArray[np.uint64]]: ...

@disjoint_base
class BufferedEngine(np.random.BitGenerator):
    def _start(
        self, stepper: Stepper, words: ArrayLike, spare: int | None, seed_sequence: object
    ) -> None: ...
    def _snapshot(self) -> tuple[NDArray[np.uint64], int | None]: ...
