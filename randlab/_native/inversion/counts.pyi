from numpy.typing import ArrayLike

from randlab._native.core.law import Declaration

def tabulate(
    declared: Declaration, parameters: tuple[float, ...], draws: int, exactly: bool = False
) -> tuple[ArrayLike, int, float, float] | None: ...
