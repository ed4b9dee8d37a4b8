import hashlib
import sys

import mpmath
import numpy as np
import pytest
from processes import LEVELS, run_python

from randlab._native.special.ufuncs import elementwise_ufunc

LARGEST = sys.float_info.max
# A build with one instruction set has no other to agree with.
PINNED = "5918090a571a1f822ccc4cc17283be1a1826afb274e130864ed9985b62bbc2cc"


def evaluate(function, x):
    return elementwise_ufunc(function)(x)


def arguments(function, count):
    rng = np.random.default_rng(7)
    bits = rng.integers(1, 0x7FF << 52, count).view(float)
    subnormal = rng.integers(1, 1 << 52, count // 10) >> rng.integers(0, 52, count // 10)
    any_size = np.concatenate([bits, (subnormal | 1).view(float), [5e-324, LARGEST]])
    small = rng.uniform(-1, 1, count) * 2.0 ** -rng.integers(0, 55, count)
    body = rng.uniform(-1, 1, count)
    if function == "log":
        return np.concatenate([any_size, 1 + small, 1.25 + 0.75 * body])
    if function == "log1p":
        return np.concatenate([any_size, small, body, 3 * abs(body), abs(small) / 2 - 1 + 2e-16])
    if function in ("exp", "expm1"):
        tiny = any_size[any_size < 1]
        return np.concatenate([tiny, small, 2 * body, 727 * body - 18, 20 * body - 726, [709.78]])
    return np.concatenate([any_size, small, 2 * body, 1.5 + small, body * 2.0**52, 1e4 * body])


def worst_error(function, count):
    x = arguments(function, count)
    with mpmath.workprec(120):
        exact = [getattr(mpmath, function)(value) for value in x.tolist()]
        ulps = np.spacing(np.abs([float(value) for value in exact]))
        found = evaluate(function, x).tolist()
        return max(abs(a - b) / ulp for a, b, ulp in zip(found, exact, ulps.tolist(), strict=True))


FUNCTIONS = ["log", "log1p", "exp", "expm1", "sinpi", "cospi"]


@pytest.mark.parametrize("count", [1500, pytest.param(60_000, marks=pytest.mark.long)])
@pytest.mark.parametrize("function", FUNCTIONS)
def test_within_two_ulp_of_mpmath(function, count):
    error = worst_error(function, count)
    print(f"{function}: {float(error):.2f} ulp")
    assert 0.4 < error < 2


@pytest.mark.parametrize("function", FUNCTIONS[:4])
def test_special_values(function):
    x = np.array([0.0, -0.0, 1.0, -1.0, -2.0, 710.0, -746.0, LARGEST, -LARGEST, np.inf, -np.inf])
    x = np.append(x, np.nan)
    with np.errstate(all="ignore"):
        expected = getattr(np, function)(x)
    np.testing.assert_allclose(evaluate(function, x), expected, rtol=5e-16)


def fingerprint():
    values = b"".join(evaluate(name, arguments(name, 20_000)).tobytes() for name in FUNCTIONS)
    return hashlib.sha256(values).hexdigest()


@pytest.mark.parametrize("level", LEVELS)
def test_same_bits_at_each_level(level):
    script = (
        "import os, runpy, sys; sys.path.append(os.path.dirname(os.path.dirname(sys.argv[1])));"
        "print(runpy.run_path(sys.argv[1])['fingerprint']())"
    )
    assert run_python("-c", script, __file__, level=level).strip() == PINNED
