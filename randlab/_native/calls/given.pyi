from typing import Any

from numpy.typing import ArrayLike, NDArray

from randlab._native.core.law import Law
from randlab._types import Floats

def check_parameters(law: Law, *parameters: Any) -> None: ...
def exact_quantiles(
    law: Law, parameters: tuple[Any, ...], upper: bool, levels: ArrayLike
) -> NDArray[Any]: ...
def tails(law: Law, parameters: tuple[Any, ...], upper: bool, x: ArrayLike) -> Floats: ...
