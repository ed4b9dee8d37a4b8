"""How large a jump of the outcome may be that the standard error does not show.

Say that the outcome jumps by J at some event. A run of n trials that met the event too seldom, or
whose pairs or replicates all met it equally often, is off by a few times J / n, and its units
show no sign of it. So the interval needs a bound on J, which the trials within the units give.
"""

from __future__ import annotations

import math
from typing import Any, NamedTuple

import numpy as np

from randlab._types import Floats
from randlab.parallel._moments import Moments, products, summed_products

# The largest of n normal values has a square beyond 2 log n plus this once in 500 runs.
_OUTLIER_MARGIN = 10


def outliers(low: Any, high: Any, deviation: Any, size: int) -> tuple[Any, Any]:
    """The sizes of the extreme deviations `low` and `high`, or 0 where normal values reach them."""
    reach = deviation * math.sqrt(2 * math.log(size) + _OUTLIER_MARGIN)
    return np.where(-low > reach, -low, 0.0), np.where(high > reach, high, 0.0)


def in_pairs(trials: Moments) -> Any:
    """The jump that equal pairs may hide, in standard deviations of a trial.

    One of the chance 1/2 is at most two of them. A rarer one needs its like in the other tail.
    """
    furthest = np.minimum(trials.high - trials.mean, trials.mean - trials.low)
    return np.maximum(2, furthest / trials.unit * math.sqrt(trials.size))


def in_hypercubes(trials: Moments) -> Any:
    """Likewise. Their order says nothing of a jump, so only the range of the trials bounds it."""
    return (trials.high - trials.low) / trials.unit * math.sqrt(trials.size)


class Details(NamedTuple):
    """The Haar details of Sobol replicates: the difference of the halves of each block of points.

    The first axis is the level k, at which halves have 2**k points. Each column is measured in
    the `Moments.unit` of the trials.
    """

    counts: Floats
    squares: Floats
    products: Floats  # with the controls, along a further axis

    @classmethod
    def of(cls, blocks: Floats, unit: Any, controls: int, level: int = 0) -> Details:
        """`blocks` has replicates on its last axis but one, and sums of 2**level on its last."""
        levels, shape = level + blocks.shape[-1].bit_length() - 1, blocks.shape[:-2]
        details = cls.none(levels, shape, controls)
        sums = blocks.reshape(*shape, -1) / np.expand_dims(unit, -1)
        for k in range(level, levels):
            detail, sums = sums[..., ::2] - sums[..., 1::2], sums[..., ::2] + sums[..., 1::2]
            details.counts[k] = detail.shape[-1]
            details.squares[k] = np.einsum("...n,...n->...", detail, detail)
            if controls:
                details.products[k] = summed_products(detail, controls)
        return details

    @classmethod
    def none(cls, levels: int, shape: tuple[int, ...], controls: int) -> Details:
        return cls(*(np.zeros((levels, *axes)) for axes in ((), shape, (*shape, controls))))

    def scaled(self, factor: Any) -> Details:
        controls = self.products.shape[-1]
        cross = self.products * products(factor, controls) if controls else self.products
        return Details(self.counts, self.squares * np.square(factor), cross)

    def merged(self, other: Details) -> Details:
        shorter, longer = sorted((self, other), key=lambda details: details.counts.size)
        total = Details(*(field.copy() for field in longer))
        for sums, field in zip(total, shorter, strict=True):
            sums[: len(field)] += field
        return total


def in_replicates(squares: Floats, counts: Floats, variance: Any) -> Any:
    """The jump that replicates may hide, given the `variance` of a replicate's sum.

    From one level to the next, the variance of a block's sum at most halves if the outcome is
    smooth. A jump adds J**2 / 4 at the last level at which blocks differ in its count, and nothing
    above it. So any fall beyond a half measures J. Chance adds falls of its own, which only make
    the bound more cautious.
    """
    jump_squared = np.zeros_like(variance)
    for square, count in zip(squares[::-1], counts[::-1], strict=True):
        finer = (variance + square / count) / 4
        jump_squared = np.maximum(jump_squared, 4 * (finer - 2 * variance))
        variance = finer
    return np.sqrt(jump_squared)
