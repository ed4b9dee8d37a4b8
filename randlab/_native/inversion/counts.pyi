from numpy.typing import ArrayLike

from randlab._native.core.law import Law

def tabulate(
    declared: Law, parameters: tuple[float, ...], draws: int, exactly: bool = False
) -> tuple[ArrayLike, int, float, float] | None: ...
