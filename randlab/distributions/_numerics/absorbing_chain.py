"""Where an absorbing Markov chain is at time x, and the moments of its time to absorption.

Sums here have terms of one sign, so every probability keeps its relative accuracy, whether the
rates are equal or far apart; and probabilities are held as logs, so none underflows. A general
matrix exponential promises neither.
"""

from typing import Any

import numpy as np
from scipy import linalg, special

from randlab._cached import cached_property
from randlab._types import Floats
from randlab.distributions._numerics.special import in_blocks

# Under one expected jump, routes with this many jumps to spare are lost in rounding.
SPARE_JUMPS = 19
# A scaled sum below this may have lost terms to underflow.
SMALLEST_SAFE_SUM = 1e-280


def log_product(a: Floats, b: Floats) -> Floats:
    """log(exp(a) @ exp(b))."""
    lowest = np.finfo(float).min
    row_scale = a.max(axis=1, keepdims=True, initial=lowest)
    column_scale = b.max(axis=0, initial=lowest)
    scaled = np.exp(a - row_scale) @ np.exp(b - column_scale)
    result: Floats = np.log(scaled) + row_scale + column_scale
    doubtful = scaled < SMALLEST_SAFE_SUM
    if doubtful.any():
        doubtful &= np.isfinite(a).astype(float) @ np.isfinite(b) > 0
    if doubtful.any():
        result[doubtful] = in_blocks(
            lambda at: np.logaddexp.reduce(a[at[:, 0]] + b.T[at[:, 1]], axis=1),
            np.argwhere(doubtful),
            len(b),
        )
    return result


class AbsorbingChain:
    """A chain that starts by `initial`, moves at the rates `moves` and ends at rates `exits`."""

    def __init__(self, initial: Floats, moves: Floats, exits: Floats) -> None:
        self.initial, self.moves, self.exits = initial, moves, exits
        self.leaving = moves.sum(axis=1) + exits
        self._clock = self.leaving.max()

    def log_functions(self, x: Floats) -> Floats:
        """The log density, log cdf and log survival function at each x >= 0, in three rows."""
        n = self.exits.size
        readout = np.zeros((n + 1, 3))
        readout[:n, 0], readout[n, 1], readout[:n, 2] = self.exits, 1, 1
        ticks = np.minimum(x * self._clock, np.finfo(float).max)
        powers = self._log_powers(int(np.frexp(ticks.max())[1]))

        def of_block(ticks: Floats) -> Floats:
            # The fraction of a tick goes by a series, the whole ticks by their binary digits.
            fraction, whole = np.modf(ticks)
            state = log_product(self._log_jump_counts(fraction), self._log_walk)
            for power in powers:
                odd = np.flatnonzero(whole % 2)
                state[odd] = log_product(state[odd], power)
                whole = np.floor(whole / 2)
            return log_product(state, np.log(readout))

        return in_blocks(of_block, ticks, n + SPARE_JUMPS).T

    def _log_jump_counts(self, mean: Floats) -> Any:
        k = np.arange(self.exits.size + SPARE_JUMPS)
        logs = np.log(mean)[:, None] * k - special.gammaln(k + 1)
        logs[:, 0] = 0
        return logs - mean[:, None]

    @cached_property
    def _log_jump(self) -> Any:
        """One jump of the uniformised chain, whose last state is absorption."""
        n = self.exits.size
        rates = np.diag(self._clock - np.append(self.leaving, 0))
        rates[:n, :n] += self.moves
        rates[:n, n] = self.exits
        return np.log(rates / self._clock)

    @cached_property
    def _log_walk(self) -> Floats:
        """The state after 0, 1, 2, ... jumps."""
        states = [np.log(np.append(self.initial, 0))[None]]
        for _ in range(self.exits.size + SPARE_JUMPS - 1):
            states.append(log_product(states[-1], self._log_jump))
        return np.concatenate(states)

    @cached_property
    def _log_tick(self) -> Any:
        """The transition matrix over the mean time between jumps."""
        power = np.log(np.eye(self.exits.size + 1))
        total = np.full_like(power, -np.inf)
        for log_weight in self._log_jump_counts(np.ones(1))[0]:
            total = np.logaddexp(total, power + log_weight)
            power = log_product(power, self._log_jump)
        return total

    def _log_powers(self, count: int) -> list[Floats]:
        """The transition matrices over 1, 2, 4, ... ticks."""
        powers: list[Floats] = []
        for _ in range(count):
            power = log_product(powers[-1], powers[-1]) if powers else self._log_tick
            # Rows must sum to 1. Otherwise each squaring doubles the error of a slow phase.
            powers.append(power - np.logaddexp.reduce(power, axis=1, keepdims=True))
        return powers

    @cached_property
    def _factors(self) -> Floats:
        """The LU factors of minus the generator, after Grassmann, Taksar and Heyman (1985)."""
        factors, exits = -self.moves, self.exits.copy()
        for i in range(exits.size):
            rest = slice(i + 1, None)
            factors[i, i] = exits[i] - factors[i, rest].sum()
            factors[rest, i] /= factors[i, i]
            factors[rest, rest] -= np.outer(factors[rest, i], factors[i, rest])
            exits[rest] -= factors[rest, i] * exits[i]
        return factors

    def moment(self, k: int) -> Any:
        moments = np.ones(self.exits.size)
        no_pivots = np.arange(self.exits.size, dtype=np.int32)
        for j in range(1, k + 1):
            moments = j * linalg.lu_solve((self._factors, no_pivots), moments, check_finite=False)
        # Overflow is the only source of NaN.
        return np.nan_to_num(self.initial @ moments, nan=np.inf, posinf=np.inf)
