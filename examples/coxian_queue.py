"""The mean wait in an M/Cox/1 queue, simulated and from the Pollaczek-Khinchine formula."""

import numpy as np
from scipy import stats

import randlab

ARRIVAL_RATE = 0.8
P, RATES = 0.4, (3.4, 0.6)  # a job needs a second, slow phase of service with probability P
CUSTOMERS, RUNS, WARM_UP = 500_000, 20, 10_000
LEVEL = 0.99


def pollaczek_khinchine() -> float:
    first, second = 1 / RATES[0], 1 / RATES[1]
    mean = first + P * second
    second_moment = 2 * first**2 + 2 * P * second * (first + second)
    return ARRIVAL_RATE * second_moment / (2 * (1 - ARRIVAL_RATE * mean))


def mean_wait(rng: randlab.Sampler) -> float:
    service = rng.coxian(P, RATES, size=WARM_UP + CUSTOMERS)
    gaps = rng.exponential(1 / ARRIVAL_RATE, size=WARM_UP + CUSTOMERS)
    # Lindley's recursion, W' = max(0, W + service - gap), is a random walk less its lowest point.
    walk = np.cumsum(service - gaps)
    waits = walk - np.minimum.accumulate(np.minimum(walk, 0))
    return float(waits[WARM_UP:].mean())


def main() -> None:
    # Waits within a run are correlated, so the interval comes from independent runs.
    means = [mean_wait(rng) for rng in randlab.default_rng(2026).spawn(RUNS)]
    low, high = stats.t.interval(LEVEL, RUNS - 1, np.mean(means), stats.sem(means))
    interval = f"{LEVEL:.0%} interval {low:.3f} to {high:.3f}"
    exact = pollaczek_khinchine()
    print(f"M/Cox/1 queue, mean wait of {RUNS * CUSTOMERS:,} customers")
    print(f"  simulated            {np.mean(means):.3f}  ({interval})")
    print(f"  Pollaczek-Khinchine  {exact:.3f}")
    if not low <= exact <= high:
        raise SystemExit("the interval misses the exact value")


if __name__ == "__main__":
    main()
