"""The bootstrap's standard error of a median.

With the data sorted, a resample's median is the value at the median of its indices. Small integers
are much quicker to partition than the values would be, so both versions do that.
"""

import numpy as np
from scipy import stats

import randlab
from jobs import Job

COUNT, RESAMPLES, BATCH = 1001, 20_000, 100
DATA = np.sort(np.random.default_rng(0).lognormal(size=COUNT))
MIDDLE = COUNT // 2


def resamples(rng):
    for _ in range(RESAMPLES // BATCH):
        yield rng.integers(COUNT, size=(BATCH, COUNT), dtype=np.int32)


def standard_error(rng):
    medians = []
    for indices in resamples(rng):
        indices.partition(MIDDLE, axis=1)
        medians.append(DATA[indices[:, MIDDLE]])
    return np.std(medians)


def draw(rng):
    for _ in resamples(rng):
        pass


def exact_error():
    """The median is at most value i if more than half of the indices are."""
    chances = np.diff(stats.binom.sf(MIDDLE, COUNT, np.arange(COUNT + 1) / COUNT))
    return np.sqrt(chances @ (DATA - chances @ DATA) ** 2)


JOB = Job(
    "Bootstrap of a median",
    ours=lambda seed: standard_error(randlab.default_rng(seed)),
    draws=lambda seed: draw(randlab.default_rng(seed)),
    rivals={"NumPy": lambda seed: standard_error(np.random.default_rng(seed))},
    known=exact_error(),
    tolerance=0.03 * exact_error(),
)
