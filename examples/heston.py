"""Price a call under Heston's stochastic volatility, on every core, and check it two ways.

Needs Numba. One path is written as a plain loop, and `randlab.trial` runs many side by side. The
exact price is an integral of the model's characteristic function (Heston 1993).
"""

import math
import sys
from concurrent.futures import ThreadPoolExecutor

import numpy as np
from scipy.integrate import quad

import randlab

SPOT, STRIKE, RATE, YEARS = 100.0, 100.0, 0.03, 1.0
START_VARIANCE, MEAN_VARIANCE, REVERSION, VOL_OF_VOL, CORRELATION = 0.04, 0.04, 2.0, 0.3, -0.7
PATHS, STEPS = 100_000, 250


@randlab.trial
def payoff(rng):
    """Euler steps, in which a variance under 0 counts as 0."""
    dt, apart = YEARS / STEPS, math.sqrt(1 - CORRELATION**2)
    log_price, variance = math.log(SPOT), START_VARIANCE
    for _ in range(STEPS):
        z, w = rng.standard_normal(), rng.standard_normal()
        v = max(variance, 0.0)
        root = math.sqrt(v * dt)
        log_price += (RATE - v / 2) * dt + root * (CORRELATION * z + apart * w)
        variance += REVERSION * (MEAN_VARIANCE - v) * dt + VOL_OF_VOL * root * z
    return math.exp(-RATE * YEARS) * max(math.exp(log_price) - STRIKE, 0.0)


def characteristic_function(u):
    """Of the log of the final price over the forward price."""
    b = REVERSION - 1j * CORRELATION * VOL_OF_VOL * u
    d = np.sqrt(b**2 + VOL_OF_VOL**2 * (u**2 + 1j * u))
    g, decay = (b - d) / (b + d), np.exp(-d * YEARS)
    level = REVERSION * MEAN_VARIANCE * ((b - d) * YEARS - 2 * np.log((1 - g * decay) / (1 - g)))
    start = START_VARIANCE * (b - d) * (1 - decay) / (1 - g * decay)
    return np.exp((level + start) / VOL_OF_VOL**2)


def exact_price():
    moneyness = np.log(SPOT / STRIKE) + RATE * YEARS

    def integrand(u):
        return (np.exp(1j * u * moneyness) * characteristic_function(u - 0.5j)).real / (u**2 + 0.25)

    weight = np.sqrt(SPOT * STRIKE) * np.exp(-RATE * YEARS / 2) / np.pi
    return SPOT - weight * quad(integrand, 0, 200, limit=200)[0]


def main():
    price, exact = randlab.monte_carlo(payoff, PATHS, seed=2024), exact_price()
    print(f"exact price  {exact:.4f}")
    print(f"simulated    {price.mean:.4f} +- {price.stderr:.4f}")
    with ThreadPoolExecutor(1) as one_thread:
        if randlab.monte_carlo(payoff, PATHS, seed=2024, executor=one_thread).mean != price.mean:
            sys.exit("One thread gives another price.")
    print("one thread gives the same price")
    if abs(price.mean - exact) > 4 * price.stderr:
        sys.exit("The simulation misses the exact price.")


if __name__ == "__main__":
    main()
