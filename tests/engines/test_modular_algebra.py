import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from randlab.engines.algebra import integers, modular


def stepped(taps, m, history, n):
    xs = [int(x) for x in history]
    for _ in range(n):
        xs.append(sum(coefficient * xs[-lag] for lag, coefficient in taps.items()) % m)
    return xs[n:]


def cycle_length(step, state):
    seen = {}
    while state not in seen:
        seen[state] = len(seen)
        state = step(state)
    return len(seen) - seen[state]


@pytest.mark.parametrize("m", [2, 9, 2**31 - 1, 2**32, 10**14, 2**61 - 1, 2**64 - 59, 2**64])
@pytest.mark.parametrize("order", [1, 2, 5, 33])
def test_jumps_equal_steps(m, order):
    rng = np.random.default_rng(order)
    history, coefficients = rng.integers(m, size=(2, order), dtype=np.uint64)
    taps = dict(enumerate(coefficients.tolist(), 1))
    for n in (0, 1, order, 2 * order + 1, 333):
        assert modular.advanced(taps, m, history, n).tolist() == stepped(taps, m, history, n)


@pytest.mark.parametrize("m", [2**32 - 5, 2**64])
@pytest.mark.parametrize("short_lag", [1, 4187])
def test_long_lags_with_the_largest_residues(m, short_lag):
    taps = {short_lag: 1, 9689: -1}
    history = np.full(9689, m - 1, np.uint64)
    assert modular.advanced(taps, m, history, 20_000).tolist() == stepped(taps, m, history, 20_000)


@given(
    st.integers(2, 18), st.lists(st.tuples(st.integers(), st.integers(0)), min_size=1, max_size=3)
)
def test_period_equals_the_cycle_walked(m, pairs):
    taps = {lag: coefficient for lag, (coefficient, _) in enumerate(pairs, 1)}
    history = tuple(x % m for _, x in pairs)
    walked = cycle_length(lambda xs: tuple(stepped(taps, m, xs, 1)), history)
    assert modular.period(taps, m, np.array(history, np.uint64)) == walked


def test_a_period_that_needs_hard_factoring_is_unknown():
    hard = sympy.nextprime(2**70) * sympy.nextprime(3**50)
    assert integers.least_divisor(6 * hard, [6, hard], lambda n: n % (2 * hard) == 0) is None
    assert integers.least_divisor(6 * hard, [6, hard], lambda n: n % 2 == 0) == 2


@given(st.integers(1, 2**64))
def test_prime_factors(number):
    assert list(integers.prime_factors(number)) == sympy.primefactors(number)
