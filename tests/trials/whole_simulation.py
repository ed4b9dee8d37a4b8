"""One simulation with branches, `exp` and draws of several kinds. Run, it prints its hashes."""

import hashlib
import json
import math
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np

import randlab

PINNED = Path(__file__).parent / "reference" / "pinned.json"


def fund(rng):
    value, variance = 100.0, 0.04
    for month in range(60):
        shock = rng.standard_normal()
        variance = max(0.9 * variance + 0.004 + 0.02 * math.sqrt(variance) * shock, 1e-4)
        value *= math.exp(0.002 * math.sin(month / 2) - math.sqrt(variance / 12) * shock)
        for _ in range(rng.poisson(variance * 4)):
            value -= rng.gamma(1 + math.log1p(month)) * variance**0.3
        if value < 60:
            return month + randlab.math.ndtr(shock)
    return math.log(value)


def digests(workers=1):
    trial = randlab.trial(fund)
    outcomes = {
        "plain": trial(randlab.default_rng(24), 5000),
        "ids": trial(randlab.Streams(24).at("fund", 1)[np.arange(1000)], 1000),
    }
    for sampling in ("random", "sobol"):
        with ThreadPoolExecutor(workers) as pool:
            run = randlab.monte_carlo(
                trial, 8192, seed=24, sampling=sampling, chunk_size=1024, executor=pool
            )
        outcomes[sampling] = np.array(run.mean)
    return {name: hashlib.sha256(x.tobytes()).hexdigest()[:16] for name, x in outcomes.items()}


if __name__ == "__main__":
    print(json.dumps(digests(), indent=1))
