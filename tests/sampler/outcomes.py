"""Checks for methods whose values are not single numbers."""

import warnings

import numpy as np
import pytest
from goodness import LEVEL, SMALLEST_EXPECTED_COUNT
from scipy import stats

import randlab


def pvalue_of_table(counts, probabilities):
    """Chi-square, with the rare outcomes pooled."""
    expected = probabilities / probabilities.sum() * counts.sum()
    if counts[expected == 0].any():
        return 0.0
    rare = expected < SMALLEST_EXPECTED_COUNT
    counts = np.append(counts[~rare], counts[rare].sum())
    expected = np.append(expected[~rare], expected[rare].sum())
    return stats.chisquare(counts[expected > 0], expected[expected > 0]).pvalue


def assert_frequencies(counts, probabilities, tilt=0.05):
    """The counts fit, and would not if every other outcome were likelier by `tilt`."""
    probabilities = np.asarray(probabilities, float)
    assert pvalue_of_table(counts, probabilities) > LEVEL
    tilted = probabilities.copy()
    tilted[np.argsort(-probabilities, kind="stable")[::2]] *= 1 + tilt
    assert pvalue_of_table(counts, tilted) < LEVEL


def assert_rows_follow(rows, law, tilt=0.05):
    """`law` maps every possible row, as a tuple of small integers, to its probability."""
    rows = np.asarray(rows)
    possible = np.array(list(law))
    digits = (max(rows.max(), possible.max()) + 1,) * rows.shape[1]
    codes, counts = np.unique(np.ravel_multi_index(rows.T, digits), return_counts=True)
    seen = dict(zip(codes, counts, strict=True))
    counts = np.array([seen.pop(code, 0) for code in np.ravel_multi_index(possible.T, digits)])
    assert not seen
    assert_frequencies(counts, list(law.values()), tilt)


def _outcome(rng, name, arguments, keywords):
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("error")
            result = getattr(rng, name)(*arguments, **keywords)
    except Exception as error:
        return error
    return type(result), np.shape(result), np.asarray(result).dtype


def assert_like_numpy(name, *arguments, **keywords):
    """The same type, shape and dtype; or an error of NumPy's type, before any draw."""
    rng = randlab.default_rng(0)
    ours = _outcome(rng, name, arguments, keywords)
    theirs = _outcome(np.random.default_rng(0), name, arguments, keywords)
    if isinstance(theirs, Exception):
        assert isinstance(ours, type(theirs)), (ours, theirs)
        assert rng.random() == randlab.default_rng(0).random()
    else:
        assert ours == theirs


def assert_refused(message, name, *arguments, **keywords):
    rng = randlab.default_rng(0)
    with pytest.raises(ValueError, match=message):
        getattr(rng, name)(*arguments, **keywords)
    assert rng.random() == randlab.default_rng(0).random()
