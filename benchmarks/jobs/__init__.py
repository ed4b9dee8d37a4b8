"""Whole simulations, each written once on randlab and once on each of its rivals."""

from collections.abc import Callable
from typing import NamedTuple

Version = Callable[[int], float]  # from a seed to the answer


class Job(NamedTuple):
    title: str
    ours: Version
    draws: Callable[[int], object]  # the draws of our version, and nothing else
    rivals: dict[str, Version]  # the quickest counts
    known: float  # every version's answer must be within `tolerance` of this
    tolerance: float
