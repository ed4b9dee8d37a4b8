"""A call that is lost if the price falls under a barrier on any of 250 days."""

import math

import numpy as np
from scipy import signal, stats

from jobs._trials import job_of_trials

PATHS, DAYS, SPOT, BARRIER = 2**16, 250, 100.0, 85.0
DRIFT, VOLATILITY = 0.00004, 0.0126  # of the log price, in a day


def knock_out(rng):
    price = SPOT
    for _ in range(DAYS):
        price *= math.exp(DRIFT + VOLATILITY * rng.standard_normal())
        if price < BARRIER:
            return 0.0
    return max(price - SPOT, 0.0)


def by_convolution(width=VOLATILITY / 20):
    """The price, and the mean number of days, from the law of the paths that are left."""
    cells = math.log(BARRIER / SPOT) + width * (np.arange(3000) + 0.5)
    step = stats.norm(DRIFT, VOLATILITY)
    mass, kernel, days = width * step.pdf(cells), width * step.pdf(width * np.arange(-160, 161)), 1
    for _ in range(DAYS - 1):
        days += mass.sum()
        mass = signal.convolve(mass, kernel, "same")
    return mass @ np.maximum(SPOT * np.expm1(cells), 0), days


PRICE, MEAN_DAYS = by_convolution()
JOB = job_of_trials("Barrier option", knock_out, PATHS, {"standard_normal": MEAN_DAYS}, PRICE, 0.25)
