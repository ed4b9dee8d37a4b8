"""A Gibbs sampler for the failure rates of many pumps: the posterior mean of their common rate.

failures[i] is Poisson(rates[i] hours[i]), rates[i] is Gamma(SHAPE, rate), and rate is Gamma(1, 1).
"""

import numba
import numpy as np

import randlab
from jobs import Job

PUMPS, SWEEPS, WARM_UP, SHAPE = 1000, 5000, 100, 1.8
_data = np.random.default_rng(0)
HOURS = _data.uniform(1, 10, PUMPS)
SHAPES = SHAPE + _data.poisson(_data.gamma(SHAPE, 0.5, PUMPS) * HOURS)
RATE_SHAPE = 1 + PUMPS * SHAPE


def sample(rng):
    rate, total = 1.0, 0.0
    for sweep in range(SWEEPS):
        rates = rng.standard_gamma(SHAPES) / (HOURS + rate)
        rate = rng.standard_gamma(RATE_SHAPE) / (1 + rates.sum())
        total += rate * (sweep >= WARM_UP)
    return total / (SWEEPS - WARM_UP)


def draw(rng):
    for _ in range(SWEEPS):
        rng.standard_gamma(SHAPES)
        rng.standard_gamma(RATE_SHAPE)


@numba.njit
def sample_compiled(rng):
    rate, total = 1.0, 0.0
    for sweep in range(SWEEPS):
        rates_sum = 0.0
        for i in range(PUMPS):
            rates_sum += rng.standard_gamma(SHAPES[i]) / (HOURS[i] + rate)
        rate = rng.standard_gamma(RATE_SHAPE) / (1 + rates_sum)
        total += rate * (sweep >= WARM_UP)
    return total / (SWEEPS - WARM_UP)


def exact_mean():
    """The pumps' own rates integrate out."""
    rate = np.linspace(1, 4, 3001)
    log_density = (RATE_SHAPE - 1) * np.log(rate) - rate - np.log(HOURS + rate[:, None]) @ SHAPES
    return np.average(rate, weights=np.exp(log_density - log_density.max()))


JOB = Job(
    "Gibbs sampler",
    ours=lambda seed: sample(randlab.default_rng(seed)),
    draws=lambda seed: draw(randlab.default_rng(seed)),
    rivals={
        "NumPy": lambda seed: sample(np.random.default_rng(seed)),
        "Numba": lambda seed: sample_compiled(np.random.default_rng(seed)),
    },
    known=exact_mean(),
    tolerance=0.007,
)
