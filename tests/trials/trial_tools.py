"""Running one trial in plain Python, on the draws that a lane of `streams[ids]` gets."""

from functools import partial

import numpy as np

import randlab

STREAMS = randlab.Streams(24)


class ByInversion:
    def __init__(self, rng):
        self.rng = rng

    def __getattr__(self, name):
        return partial(getattr(self.rng, name), method="inversion")


def in_python(trial, ids, *arguments, **keywords):
    rngs = (ByInversion(STREAMS[i]) for i in ids)
    return np.array([trial.py_func(rng, *arguments, **keywords) for rng in rngs])


def assert_as_in_python(trial, *arguments, count=300, rtol=1e-11, **keywords):
    """By default there are more trials than lanes, and the last vector is not full."""
    ids = 7 * np.arange(count)[::-1]
    got = trial(STREAMS[ids], count, *arguments, **keywords)
    expected = in_python(trial, ids, *arguments, **keywords)
    assert got.shape == expected.shape
    np.testing.assert_allclose(got, expected, rtol=rtol, atol=rtol)
    return got
