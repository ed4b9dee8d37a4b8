"""The versions of a job that is many runs of one plain function."""

import numba
import numpy as np

import randlab
from jobs import Job

BLOCK = 4096  # values, which stay in cache


def on_numba(function, count, engine, **options):
    one = numba.njit(function, error_model="numpy", **options)

    @numba.njit
    def mean(rng):
        total = 0.0
        for _ in range(count):
            total += one(rng)
        return total / count

    return lambda seed: mean(np.random.Generator(engine(seed)))


def job_of_trials(title, function, count, draws, known, tolerance, rivals=()):
    """`draws` gives the mean number of calls of each method in a trial."""
    trial = randlab.trial(function)

    def draw(seed):
        rng, block = randlab.default_rng(seed), np.empty(BLOCK)
        for name, calls in draws.items():
            for _ in range(round(count * calls / BLOCK)):
                getattr(rng, name)(out=block)

    loops = {
        "Numba on PCG64": on_numba(function, count, np.random.PCG64),
        "Numba on SFC64, fastmath": on_numba(function, count, np.random.SFC64, fastmath=True),
    }

    def ours(seed):
        return trial(randlab.default_rng(seed), count).mean()

    return Job(title, ours, draw, loops | dict(rivals), known, tolerance)
