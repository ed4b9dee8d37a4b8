from typing import Any, Self, final

import numpy as np
from numpy.typing import ArrayLike, NDArray

def as_vector(name: str, values: ArrayLike) -> NDArray[np.float64]: ...
def as_count(n: ArrayLike) -> int: ...

@final
class RStream:
    def __new__(
        cls,
        engine: np.random.BitGenerator,
        raw_scale: float,
        one_uniform_limit: float,
        box_muller: bool,
        rounding: bool,
        spare: float,
    ) -> Self: ...
    @property
    def engine(self) -> Any: ...
    @property
    def spare(self) -> float: ...
    def draw(
        self, name: str, n: ArrayLike, first: ArrayLike, second: ArrayLike = 0.0
    ) -> NDArray[Any]: ...
    def sample(
        self, n: int, size: int, replace: bool, prob: ArrayLike | None
    ) -> NDArray[np.int64]: ...

@final
class JavaStream:
    def __new__(cls, engine: np.random.BitGenerator, spare: float | None = None) -> Self: ...
    def draw(
        self, name: str, size: int | tuple[int, ...] | None, low: int = 0, high: int = 1
    ) -> Any: ...
    def permutation(self, n: int) -> NDArray[np.int32]: ...
