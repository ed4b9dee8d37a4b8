import numpy as np
from numpy.typing import ArrayLike, NDArray

def evaluate(function: str, x: ArrayLike) -> NDArray[np.float64]: ...
