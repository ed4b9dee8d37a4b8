import math
import operator
import warnings

import numpy as np
import pytest
import sympy
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from randlab import (
    GFSR,
    LFIB4,
    KnuthTAOCP,
    LaggedFibonacci,
    ShortPeriodWarning,
    Taus88,
    UnixRandom,
)
from randlab.engines.algebra import gf2
from randlab.engines.lagged_recurrences import PRIMITIVE_LAGS, FourLags

OPERATIONS = {"+": operator.add, "-": operator.sub, "*": operator.mul, "^": operator.xor}
MODULI = [3, 4, 7, 10, 2**31 - 1, 2**32, 2**32 + 15, 2**61 - 1, 2**63 + 1, 2**64 - 59, 2**64]


def exact(xs, count, j, k, m, op):
    terms = list(xs)
    for _ in range(count):
        terms.append(OPERATIONS[op](terms[-j], terms[-k]) % m)
    return terms[len(xs) :]


def seeded(seed, **parameters):
    with warnings.catch_warnings(action="ignore", category=ShortPeriodWarning):
        return LaggedFibonacci(seed, **parameters)


def words_of(engine):
    return engine.state["state"]["words"].tolist()


def cycle_length(xs, **parameters):
    state, seen = tuple(xs), {}
    while state not in seen:
        seen[state] = len(seen)
        state = (*state[1:], *exact(state, 1, **parameters))
    return len(seen) - seen[state]


def test_a_start_is_reduced_modulo_m():
    assert LaggedFibonacci.classic([3, 5, 17], j=2, k=3, m=7).random_raw(4).tolist() == [1, 1, 4, 2]


@pytest.mark.parametrize("op", OPERATIONS)
@settings(max_examples=25)
@given(
    j=st.integers(1, 70),
    k=st.integers(1, 300),
    m=st.sampled_from(MODULI) | st.integers(3, 2**64),
    first=st.integers(1, 400),
)
def test_outputs_equal_exact_arithmetic(op, j, k, m, first):
    assume(j != k)
    engine = seeded(first, j=j, k=k, m=m, op=op)
    expected = exact(words_of(engine), 10_000, j, k, m, op)
    assert engine.random_raw(first).tolist() == expected[:first]
    engine.state = engine.state
    assert engine.random_raw(10_000 - first).tolist() == expected[first:]


@pytest.mark.parametrize("op", OPERATIONS)
@pytest.mark.parametrize("m", MODULI)
def test_the_largest_terms_do_not_overflow(op, m):
    xs = [m - 1, m - 1, 1, m - 1, m - 1]
    engine = LaggedFibonacci.classic(xs, j=5, k=2, m=m, op=op)
    assert engine.random_raw(100).tolist() == exact(xs, 100, 5, 2, m, op)
    assert np.random.Generator(engine).random(1000).max() < 1


@pytest.mark.parametrize("seed", [0, 1, 2])
def test_lfib4_equals_exact_arithmetic(seed):
    terms = np.random.default_rng(seed).integers(2**32, size=256).tolist()
    engine = LFIB4.classic(terms)
    for _ in range(10_000):
        terms.append((terms[-55] + terms[-119] + terms[-179] + terms[-256]) % 2**32)
    assert engine.random_raw(10_000).tolist() == terms[256:]


def test_gfsr_has_lags_103_and_250():
    engine = GFSR(5)
    expected = exact(words_of(engine), 10_000, 103, 250, 2**32, "^")
    assert engine.random_raw(10_000).tolist() == expected


@pytest.mark.parametrize(
    ("j", "k", "m", "op"),
    [
        (273, 607, 2**64, "+"),
        (55, 24, 10**9, "-"),
        (24, 55, 2**64 - 59, "-"),
        (1, 2, 7, "+"),
        (471, 9689, 2**64, "^"),
        (6, 4, 2, "^"),
    ],
)
def test_a_long_advance_equals_stepping(j, k, m, op):
    stepped, advanced = (seeded(3, j=j, k=k, m=m, op=op) for _ in range(2))
    stepped.random_raw(300_001, output=False)
    assert words_of(advanced.advance(300_001)) == words_of(stepped)


@pytest.mark.parametrize(("m", "op"), [(2**64, "*"), (10**9, "^")])
def test_a_nonlinear_recurrence_cannot_jump(m, op):
    engine = LaggedFibonacci(0, m=m, op=op)
    for jump in (engine.advance, engine.jumped):
        with pytest.raises(TypeError, match="not linear"):
            jump(1)


@pytest.mark.parametrize("op", OPERATIONS)
@pytest.mark.parametrize("lags", [(1, 2), (2, 1), (1, 3), (3, 2), (1, 4), (2, 4), (1, 5), (5, 2)])
@settings(max_examples=12)
@given(data=st.data(), m=st.sampled_from([2, 4, 8, 64]))
def test_the_period_is_the_length_of_the_cycle(op, lags, data, m):
    j, k = lags
    if op == "*":
        m *= 2
    terms = st.integers(0, m - 1).map(lambda x: x | (op == "*"))
    xs = data.draw(st.lists(terms, min_size=max(lags), max_size=max(lags)))
    assume(max(xs) > (op == "*"))
    period = LaggedFibonacci.classic(xs, j=j, k=k, m=m, op=op).period
    if op == "*" and sorted(lags) in ([1, 2], [2, 4], [1, 5]):
        assert period is None
    else:
        assert period == cycle_length(xs, j=j, k=k, m=m, op=op)


def test_the_period_for_a_modulus_that_is_no_power_of_two():
    assert LaggedFibonacci.classic([0, 1], j=1, k=2, m=10).period == 60  # the Pisano period


@pytest.mark.parametrize(
    ("engine", "period"),
    [
        (LaggedFibonacci(0), (2**607 - 1) * 2**63),
        (LaggedFibonacci(0, j=24, k=55, m=2**32, op="*"), (2**55 - 1) * 2**29),
        (GFSR(0), 2**250 - 1),
        (GFSR(0, j=32, k=521), 2**521 - 1),
        (GFSR(0, j=33, k=521), None),
        (UnixRandom(0), (2**31 - 1) * 2**31),
        (KnuthTAOCP(0), 100 * (2**100 - 1) * 2**29),
    ],
    ids=lambda value: type(value).__name__,
)
def test_published_periods(engine, period):
    assert engine.period == period


@pytest.mark.parametrize("cls", [GFSR, LFIB4, KnuthTAOCP, Taus88, UnixRandom])
def test_the_stream_repeats_after_a_period_and_not_after_half(cls):
    period, start = cls(1).period, cls(1).random_raw(300)
    assert np.array_equal(cls(1).advance(period).random_raw(300), start)
    assert not np.array_equal(cls(1).advance(period // 2).random_raw(300), start)


@pytest.mark.parametrize(("j", "k"), sorted(PRIMITIVE_LAGS))
def test_the_listed_trinomials_are_primitive(j, k):
    trinomial, length = 1 << k | 1 << j | 1, 2**k - 1
    hard_factors = [269089806001, 5519485418336288303251] if k == 250 else [1]
    primes = {*sympy.primefactors(length // math.prod(hard_factors)), *hard_factors} - {1}
    assert all(map(sympy.isprime, primes))
    assert gf2.power_of_x(length, trinomial) == 1
    assert all(gf2.power_of_x(length // prime, trinomial) != 1 for prime in primes)


def test_the_factors_of_lfib4s_polynomial():
    polynomial = FourLags().polynomial
    assert sum(FourLags.FACTOR_DEGREES) == 256
    for degree in FourLags.FACTOR_DEGREES:
        factor = gf2.gcd(polynomial, gf2.power_of_x(1 << degree, polynomial) ^ gf2.X)
        assert factor.bit_length() - 1 == degree


@pytest.mark.parametrize("op", OPERATIONS)
@pytest.mark.parametrize("m", [3, 4, 6, 8])
def test_every_seed_gives_a_valid_start(op, m):
    for seed in range(40):
        with pytest.warns(ShortPeriodWarning):
            xs = words_of(LaggedFibonacci(seed, j=1, k=2, m=m, op=op))
        assert len(set(exact(xs, 50, 1, 2, m, op)[-10:])) > 1
        assert math.gcd(m, *xs) == 1


@pytest.mark.parametrize(
    ("xs", "m", "op"),
    [
        ([0, 0, 0], 7, "+"),
        ([7, 14, 0], 7, "-"),
        ([0, 0, 0], 8, "^"),
        ([1, 2, 8], 8, "^"),
        ([1, 1, 1], 8, "*"),
        ([3, 2, 5], 8, "*"),
        ([3, 0, 5], 7, "*"),
        ([5, 5, 5], 10, "*"),
        ([1, 2], 7, "+"),
        ([1, 2, -1], 7, "+"),
    ],
)
def test_a_bad_start_is_refused(xs, m, op):
    with pytest.raises(ValueError, match="xs"):
        LaggedFibonacci.classic(xs, j=2, k=3, m=m, op=op)


@pytest.mark.parametrize(
    ("cls", "parameters", "message"),
    [
        (LaggedFibonacci, {"j": 0}, "j must be"),
        (LaggedFibonacci, {"k": 10**12}, "k must be an integer from 1 to 131072"),
        (LaggedFibonacci, {"j": 607}, "differ"),
        (LaggedFibonacci, {"m": 2**64 + 1}, "m must be"),
        (LaggedFibonacci, {"m": 2, "op": "*"}, "m must be"),
        (LaggedFibonacci, {"op": "/"}, "op must be"),
        (GFSR, {"k": 2**17 + 1}, "k must be"),
        (UnixRandom, {"degree": 32}, "degree must be 7, 15, 31 or 63"),
    ],
)
def test_bad_parameters_are_refused(cls, parameters, message):
    with pytest.raises(ValueError, match=message):
        cls(0, **parameters)
