"""Checks on arguments."""

import operator
from typing import SupportsIndex


def whole(name: str, value: SupportsIndex, low: int, high: int | None = None) -> int:
    """`value` as a Python integer, which must lie between `low` and `high` inclusive."""
    try:
        number = operator.index(value)
    except TypeError:
        raise TypeError(f"{name} must be an integer, not {value!r}") from None
    if number < low or (high is not None and number > high):
        allowed = f"at least {low}" if high is None else f"between {low} and {high}"
        raise ValueError(f"{name} must be {allowed}, not {number}")
    return number
