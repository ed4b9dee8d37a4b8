import itertools

import numpy as np
import pytest
import sympy

import randlab
from randlab import quality


def walk(step, x):
    """The tail and period, by remembering every state."""
    seen = {}
    while x not in seen:
        seen[x] = len(seen)
        x = step(x)
    return seen[x], len(seen) - seen[x]


@pytest.mark.parametrize("m", [2, 7, 12, 16, 18, 27])
def test_periods_of_every_small_lcg(m):
    for a, c in itertools.product(range(m), repeat=2):

        def step(x, a=a, c=c):
            return (a * x + c) % m

        assert bool(quality.hull_dobell(a, c, m)) == (walk(step, 0)[1] == m)
        for x0 in {0, 1, m // 2, m - 1}:
            assert quality.find_cycle(step, x0) == walk(step, x0)
            assert quality.lcg_period(a, c, m, x0) == walk(step, x0)[1]


def test_periods_of_large_lcgs():
    assert quality.lcg_period(16807, 0, 2**31 - 1, 1) == 2**31 - 2
    assert quality.lcg_period(6364136223846793005, 1442695040888963407, 2**64, 0) == 2**64
    assert quality.lcg_period(np.uint64(6364136223846793005), 0, 2**64, np.int64(1)) == 2**62
    assert quality.lcg_period(3, 0, 2**61 - 1, 5) == sympy.n_order(3, 2**61 - 1)


def test_hull_dobell_names_each_condition_that_fails():
    assert quality.hull_dobell(3, 6, 20).failures == (
        "c and m are not coprime: both are multiples of 2",
        "the prime 5 divides m but not a - 1 = 2",
        "4 divides m but not a - 1 = 2",
    )


def test_primitive_roots():
    assert [a for a in range(14) if quality.is_primitive_root(a, 13)] == [2, 6, 7, 11]
    assert quality.is_primitive_root(48271, 2**31 - 1)
    assert not quality.is_primitive_root(2, 2**31 - 1)
    with pytest.raises(ValueError, match="must be prime"):
        quality.is_primitive_root(3, 16)


def test_spectral_test_of_the_minimal_standard():
    found = [quality.spectral_test(16807, 2**31 - 1, t) for t in range(2, 7)]
    assert [spectrum.nu_squared for spectrum in found] == [282475250, 408197, 21682, 4439, 895]
    assert found[0].merit == pytest.approx(16807 / ((4 / 3) ** 0.25 * (2**31 - 1) ** 0.5))


@pytest.mark.parametrize(
    ("t", "m", "reach"), [(2, 251, 18), (3, 1009, 12), (5, 512, 4), (8, 97, 2)]
)
def test_spectral_test_matches_exhaustive_search(t, m, reach):
    vectors = np.indices((2 * reach + 1,) * t).reshape(t, -1).T - reach
    lengths = (vectors**2).sum(axis=1)
    for a in range(1, m, m // 12):
        powers = [pow(a, i, m) for i in range(t)]
        spectrum = quality.spectral_test(a, m, t)
        assert spectrum.nu_squared == lengths[(vectors @ powers % m == 0) & (lengths > 0)].min()
        assert np.dot(spectrum.vector, powers) % m == 0


def test_spectral_test_is_exact_beyond_doubles():
    # Below the square root of m, nothing beats the vector (a, -1).
    a = 2**60 + 1
    assert quality.spectral_test(a, 2**128, 2).nu_squared == a * a + 1


@pytest.mark.parametrize("dimension", [1, 9])
def test_spectral_dimensions(dimension):
    with pytest.raises(ValueError, match="dimension must be an integer from 2 to 8"):
        quality.spectral_test(5, 16, dimension)


@pytest.mark.parametrize("x0", [1234, 5772, 6100])
def test_cycle_of_the_middle_square(x0):
    def step(x):
        return x * x // 100 % 10_000

    engine = randlab.MiddleSquare.classic(x0, digits=4)
    assert quality.find_cycle(engine) == walk(step, step(x0))
    assert engine.random_raw() == step(x0)


def test_cycle_of_an_engine_whose_outputs_recur_within_it():
    # x**17 + x**3 + 1 is primitive, and the outputs are single bits.
    engine = randlab.LaggedFibonacci.classic([1] + [0] * 16, j=3, k=17, m=2, op="+")
    assert quality.find_cycle(engine) == (0, 2**17 - 1)


def test_no_cycle_within_the_limit():
    assert quality.find_cycle(np.random.PCG64(1), limit=50_000) is None
    assert quality.find_cycle(lambda x: x + 1, 0, limit=1000) is None
    assert quality.find_cycle(lambda x: (x + 1) % 1000, 0, limit=1000) == (0, 1000)
