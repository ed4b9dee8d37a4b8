"""How much waiting does a 5% faster server save? Compare two M/M/1 queues.

Serving the same customers in both queues (common random numbers) cancels most of the noise in the
difference. Both estimates are checked against the exact steady-state value.
"""

import sys

import numpy as np

from randlab.parallel import monte_carlo

ARRIVAL_RATE, SLOW_RATE, FAST_RATE = 0.7, 1.0, 1.05
WARM_UP, CUSTOMERS = 500, 1500


def customers(rng, runs):
    """The gaps between arrivals, and the work that each customer brings."""
    shape = (runs, WARM_UP + CUSTOMERS)
    return rng.exponential(1 / ARRIVAL_RATE, shape), rng.exponential(1, shape)


def mean_wait(gaps, work, service_rate):
    # Lindley's recursion, solved: the wait is a random walk's height over its lowest point so far.
    walk = np.cumsum(work / service_rate - gaps, axis=1)
    waits = walk - np.minimum(np.minimum.accumulate(walk, axis=1), 0)
    return waits[:, WARM_UP:].mean(axis=1)


def savings(rng, runs):
    """Each run's saving, measured with fresh customers and with the same ones."""
    same, fresh = customers(rng, runs), customers(rng, runs)
    slow = mean_wait(*same, SLOW_RATE)
    return np.column_stack(
        [slow - mean_wait(*fresh, FAST_RATE), slow - mean_wait(*same, FAST_RATE)]
    )


def exact_wait(service_rate):
    return ARRIVAL_RATE / (service_rate * (service_rate - ARRIVAL_RATE))


def main():
    result = monte_carlo(savings, 4000, seed=2024, chunk_size=50)
    exact = exact_wait(SLOW_RATE) - exact_wait(FAST_RATE)
    low, high = result.interval(0.999)
    variance_ratio = (result.stderr[0] / result.stderr[1]) ** 2

    print(f"exact saving           {exact:.4f}")
    for row, name in enumerate(["independent runs", "common random numbers"]):
        print(f"{name:22} {result.mean[row]:.4f}  (99.9%: {low[row]:.4f} to {high[row]:.4f})")
    print(
        f"The variance is {variance_ratio:.0f} times smaller: {1 - 1 / variance_ratio:.0%} saved."
    )
    if not np.all((low < exact) & (exact < high)):
        sys.exit("An interval misses the exact saving.")
    if variance_ratio < 10:
        sys.exit("Common random numbers saved less than they should.")


if __name__ == "__main__":
    main()
