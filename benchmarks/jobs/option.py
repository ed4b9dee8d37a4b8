"""An Asian call on 12 dates, to a standard error of 0.001."""

import functools
from concurrent.futures import ThreadPoolExecutor

import numpy as np
from scipy import special, stats
from variance import BLOCK, DATES, asian_call, payoff

from jobs import Job
from randlab.parallel import monte_carlo

TARGET = 0.001  # the standard error of the price
LEAST_REACH = 2.125  # of the 95% interval of a Sobol run with a target, in standard errors
SCRAMBLES = 16
REFERENCE = asian_call(np.random.default_rng(0), 2**21)
FIRST_POINTS = 2**10


def estimate(f, n, seed, **options):
    with ThreadPoolExecutor(1) as executor:
        return monte_carlo(f, n, seed=seed, sampling="sobol", executor=executor, **options)


def on_randlab(seed):
    return estimate(asian_call, 1e9, seed, atol=LEAST_REACH * TARGET)


def randlab_draws(seed):
    estimate(lambda rng, n: rng.standard_normal((n, DATES))[:, 0], trials(seed), seed)


def by_hand(seed):
    """Doubles the points of every scramble until the target is met."""
    rngs = np.random.default_rng(seed).spawn(SCRAMBLES)
    engines = [stats.qmc.Sobol(DATES, rng=rng) for rng in rngs]
    sums, points = np.zeros(SCRAMBLES), 0
    while not points or stats.sem(sums / points) > TARGET:
        more = max(points, FIRST_POINTS)
        for scramble, engine in enumerate(engines):
            for _ in range(max(more // BLOCK, 1)):
                sums[scramble] += payoff(special.ndtri(engine.random(min(more, BLOCK)))).sum()
        points += more
    return sums.mean() / points


@functools.cache
def trials(seed):
    return on_randlab(seed).n


JOB = Job(
    "Asian option to a given error",
    ours=lambda seed: on_randlab(seed).mean,
    draws=randlab_draws,
    rivals={"SciPy's Sobol points by hand": by_hand},
    known=REFERENCE.mean(),
    tolerance=0.05,
)
