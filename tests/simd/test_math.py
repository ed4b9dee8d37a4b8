"""randlab.math against mpmath and the C library."""

import hashlib
import pickle

import mpmath as mp
import numpy as np
import pytest
from processes import LEVELS, run_python
from scipy import special

import randlab.math

PINNED = "cefb09bc46d205bc5b71975f2b0410787fa96791204dbd9703c220973e9e10e0"
SPECIAL = [0.0, 5e-324, 1e-310, 0.5, 1.0, 2.0, 2.5, 3.0, 2.0**53 - 1, 1e300, np.inf, np.nan]
SPECIAL = np.array(SPECIAL + [-x for x in SPECIAL])


def arguments(name, count):
    """Only exact operations make them, so they are the same everywhere."""
    rng = np.random.default_rng(7)
    body, sign = rng.uniform(-1, 1, count), rng.choice([-1, 1], count)
    any_size = rng.integers(1, 0x7FF << 52, count).view(float)
    small = np.ldexp(body, -rng.integers(0, 53, count))
    if name in ("sin", "cos"):
        turns = rng.integers(1, 1 << rng.integers(1, 40, count)) * (np.pi / 2)
        # The second is the float that lies closest to a multiple of pi / 2.
        hard = [1e22, np.ldexp(6381956970095103.0, 797), 2.0**21, 2.0**21 - 2.0**-30]
        return (np.concatenate([4 * body, 3e6 * body, sign * any_size, small, turns, hard]),)
    if name == "ndtr":
        return (np.concatenate([2 * body, 6 * body, 38.4 * body, small]),)
    if name == "ndtri":
        tails = any_size[any_size < 1], abs(small), 1 - abs(small) / 2 - 2e-16, 0.5 + small / 2
        return (np.concatenate([abs(body), abs(body) / 8, *tails]),)
    if name == "power":
        x = np.concatenate([any_size, 1 + small / 2, 1.06 + 0.36 * body, 10 * abs(body)])
        size = np.maximum(abs(x - 1), 1e-15).clip(max=1) * np.maximum(abs(np.frexp(x)[1]), 1)
        y = rng.uniform(-1, 1, x.size) * 500 / size
        return np.append(x, -10 * abs(body)), np.append(y, rng.integers(-40, 40, count))
    if name in ("exp", "expm1"):
        return (np.concatenate([709 * body, 3 * body, small]),)
    return (np.concatenate([any_size, abs(body), 1 + small, *[small] * (name == "log1p")]),)


def exact(name, point, found):
    if name == "ndtri":  # One of Newton's steps doubles the digits.
        return found - (mp.ncdf(found) - point[0]) / mp.npdf(found)
    return {"ndtr": mp.ncdf}.get(name, getattr(mp, name, None))(*point)


@pytest.mark.parametrize("count", [600, pytest.param(40_000, marks=pytest.mark.long)])
@pytest.mark.parametrize("name", randlab.math.__all__)
def test_within_four_ulp(name, count):
    given = arguments(name, count)
    values, worst = getattr(randlab.math, name)(*given).tolist(), 0
    with mp.workprec(160):
        for found, *point in zip(values, *(x.tolist() for x in given), strict=True):
            true = exact(name, point, found)
            if abs(true) < 1e308:
                worst = max(worst, abs(found - true) / np.spacing(abs(float(true))))
    print(f"{name}: {float(worst):.2f} ulp")
    assert 0.4 < worst < 4


@pytest.mark.parametrize("name", randlab.math.__all__)
def test_special_values_are_those_of_c(name):
    given = (SPECIAL[:, None], SPECIAL) if name == "power" else (SPECIAL,)
    with np.errstate(all="ignore"):
        expected = getattr(special if "ndtr" in name else np, name)(*given)
    found = getattr(randlab.math, name)(*given)
    np.testing.assert_allclose(found, expected, rtol=2e-15)
    assert (np.signbit(found) == np.signbit(expected))[~np.isnan(found)].all()


@pytest.mark.parametrize("name", randlab.math.__all__)
def test_a_value_does_not_depend_on_its_neighbours(name):
    function, given = getattr(randlab.math, name), arguments(name, 50)
    given = [np.insert(x, np.arange(SPECIAL.size) * 5, SPECIAL) for x in given]
    np.testing.assert_array_equal(function(*given), [*map(function, *given)])


def test_they_are_ufuncs():
    x, out = np.arange(12, dtype=np.int32).reshape(3, 4), np.zeros((4, 6))[:, ::2].T
    assert randlab.math.power(x, [0.5, 1, 2, 3], out=out, where=x > 4) is out
    np.testing.assert_allclose(out, np.where(x > 4, x ** np.array([0.5, 1, 2, 3]), 0))
    assert randlab.math.power.reduce([2.0, 3, 2]) == 64
    assert randlab.math.power.accumulate([2.0, 3, 2]).tolist() == [2, 8, 64]
    assert pickle.loads(pickle.dumps(randlab.math.ndtr)) is randlab.math.ndtr
    with pytest.raises(TypeError):
        randlab.math.exp(1j)


def fingerprint():
    values = (getattr(randlab.math, n)(*arguments(n, 5000)) for n in randlab.math.__all__)
    return hashlib.sha256(np.concatenate(list(values)).tobytes()).hexdigest()


@pytest.mark.parametrize("level", LEVELS)
def test_same_bits_at_each_level(level):
    script = (
        "import os, runpy, sys; sys.path.append(os.path.dirname(os.path.dirname(sys.argv[1])));"
        "print(runpy.run_path(sys.argv[1])['fingerprint']())"
    )
    assert run_python("-c", script, __file__, level=level).strip() == PINNED
