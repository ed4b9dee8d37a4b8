"""Functions that worker processes import."""

import os
import time
from pathlib import Path

import numpy as np


def gamma_and_square(rng, count):
    x = rng.gamma(2.5, size=count)
    return np.column_stack([x, x * x])


def uniform(rng, count):
    return rng.random(count)


def chunk_of(rng):
    return rng.bit_generator.seed_seq.spawn_key[-1]


def fails_from_chunk(first, rng, count):
    if chunk_of(rng) >= first:
        raise ZeroDivisionError("the model broke")
    return rng.random(count)


def waits_in_chunk(chunk, marker, rng, count):
    """The first worker to reach that chunk leaves its process id in `marker`, and lingers."""
    if chunk_of(rng) == chunk and not Path(marker).exists():
        draft = Path(f"{marker}.draft")
        draft.write_text(str(os.getpid()))
        draft.rename(marker)
        time.sleep(60)
    return gamma_and_square(rng, count)
