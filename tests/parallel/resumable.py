"""A run with a checkpoint, for tests to kill. With no arguments it writes the fixtures."""

import sys
import time
from pathlib import Path

import numpy as np

from randlab import monte_carlo

FIXTURES = Path(__file__).parent / "reference"
SAMPLINGS = ["random", "antithetic", "sobol", "lhs"]
calls, pause = [], [0.0]


def outcome(rng, count):
    calls.append(count)
    time.sleep(pause[0])
    x = rng.random((count, 2))
    return np.column_stack([x[:, 0] * x[:, 1], x[:, 0]])


def run(path, sampling="random", n=8192, f=outcome, **keywords):
    settings = {"seed": 1, "chunk_size": 64, "keep": True, "controls": [0.5]} | keywords
    return monte_carlo(f, n, sampling=sampling, checkpoint=path, **settings)


if __name__ == "__main__":
    if sys.argv[1:]:
        from randlab.parallel import _checkpoint

        _checkpoint._LEAST_SECONDS = _checkpoint._WAIT_PER_WRITE = 0  # It is nearly always writing.
        pause[0] = 0.01
        print("ready", flush=True)
        run(*sys.argv[1:])
    else:
        for kind in SAMPLINGS:
            run(FIXTURES / f"checkpoint_1_{kind}.npz", kind, 2048)
