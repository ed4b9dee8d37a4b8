"""A law's parameters as unbounded coordinates, for a search."""

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import special

from randlab._native import sampling
from randlab._types import Floats
from randlab.distributions._base.law import Law


def coordinates(start: Law, held: str = "") -> tuple[int, Callable[[Floats], Law]]:
    """Free coordinates for the laws around `start`: their number, and the law at a point.

    Whole parameters stay, and so does the one that is `held`.
    """
    family: Any = type(start)
    given, ranges = start.parameters, start._ranges()
    free = [name for name, value in given.items() if name != held and not isinstance(value, int)]
    located = any(ranges[name].is_location for name in free)
    spread = float(np.ptp(start.ppf([0.25, 0.75]))) if located else 1.0

    def law_at(point: Floats) -> Law:
        moved = {
            name: _moved(given[name], by, ranges[name], spread)
            for name, by in zip(free, point, strict=True)
        }
        law: Law = family(**given | moved)
        return law

    return len(free), law_at


def _moved(value: float, by: float, allowed: sampling.Range, spread: float) -> Any:
    """A location moves in units of the spread, and any other real number in units of 1.

    A probability moves by its logit, and a parameter with a lower bound by the log of its excess.
    """
    if allowed.low < 0:
        return value + by * (spread if allowed.is_location else 1.0)
    if allowed.high <= 1:
        return moved_probability(value, by)
    least = round(allowed.low)
    return least + (value - least) * np.exp(by)


def moved_probability(p: Any, by: Any) -> Any:
    return special.expit(special.logit(np.clip(p, 1e-300, 1 - 1e-6)) + by)
