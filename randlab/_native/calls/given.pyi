from typing import Any

from numpy.typing import ArrayLike, NDArray

from randlab._native.core.law import Declaration
from randlab._types import Floats

def check_parameters(law: Declaration, *parameters: Any) -> None: ...
def exact_quantiles(
    law: Declaration, parameters: tuple[Any, ...], upper: bool, given: ArrayLike
) -> NDArray[Any]: ...
def tails(law: Declaration, parameters: tuple[Any, ...], upper: bool, x: ArrayLike) -> Floats: ...
