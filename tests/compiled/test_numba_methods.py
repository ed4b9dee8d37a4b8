"""Compiling a function does not change its draws."""

import numpy as np
import pytest
from compiled_cases import ARGUMENTS, ENGINES, assert_same, assert_same_state, twins

import randlab
from randlab._native.sampling import LAWS
from randlab.sampler import UNIVARIATE

numba = pytest.importorskip("numba")


def call_of(name, **keywords):
    """The source of one call. A parameter that the method takes only by keyword gets it."""
    pairs = zip(UNIVARIATE[name].parameters, ARGUMENTS[name], strict=False)
    given = [f"{key}={value!r}" for key, value in pairs]
    return f"rng.{name}({', '.join([*given, *(f'{k}={v}' for k, v in keywords.items())])})"


def function_of(calls, **options):
    """It returns the result of every call."""
    scope = {"np": np}
    exec(f"def calls(rng, n):\n    return ({', '.join(calls)},)", scope)
    return numba.njit(scope["calls"], **options)


def assert_as_in_python(function, calls, n, make=randlab.Xoshiro256x8):
    ours, pythons = twins(make)
    for got, expected, call in zip(
        function(ours, n), function.py_func(pythons, n), calls, strict=True
    ):
        assert_same(got, expected, call)
    assert_same_state(ours, pythons)


DEFAULTS = [call_of(name, **size) for name in UNIVARIATE for size in ({}, {"size": "n"})]


@pytest.fixture(scope="module")
def every_default():
    return function_of(DEFAULTS, nogil=True)


def test_the_cases_cover_every_method():
    assert set(ARGUMENTS) == set(UNIVARIATE)


@pytest.mark.parametrize("engine", [name for name in ENGINES if name != "MiddleSquare"])
@pytest.mark.filterwarnings("ignore::randlab.ShortPeriodWarning")
def test_every_law_on_every_engine(every_default, engine):
    for n in (3, 300):
        assert_as_in_python(every_default, DEFAULTS, n, ENGINES[engine])


@pytest.mark.filterwarnings("ignore::randlab.ShortPeriodWarning")
def test_a_degenerate_engine_ends_in_an_error(every_default):
    with pytest.raises(RuntimeError, match="degenerate"):
        every_default(randlab.Sampler(randlab.MiddleSquare(7)), 300)


@pytest.mark.parametrize("n", [0, 1, 8, 9, 1025, 20_000])
def test_sizes_at_which_the_algorithm_changes(every_default, n):
    assert_as_in_python(every_default, DEFAULTS, n)


def test_one_float32_of_every_continuous_law():
    calls = [call_of(name, dtype="np.float32") for name in UNIVARIATE if not LAWS[name].discrete]
    function = function_of(calls)
    for engine in ("Xoshiro256x8", "MINSTD", "numpy.MT19937", "numpy.PCG64", "user"):
        assert_as_in_python(function, calls, 1, ENGINES[engine])


def test_every_algorithm():
    calls = [
        call_of(name, method=repr(method), **size)
        for name in UNIVARIATE
        if LAWS[name].name == name
        for k, method in enumerate(UNIVARIATE[name].algorithms)
        for size in ({"size": "n"} if k % 2 else {},)
    ]
    function = function_of(calls)
    for engine in ("Xoshiro256x8", "numpy.MT19937", "user"):
        assert_as_in_python(function, calls, 40, ENGINES[engine])


SHAPES_OF_CALL = """
    rng.normal() | rng.uniform() | rng.exponential() | rng.poisson() | rng.normal(scale=n)
    rng.normal(np.nan) | rng.gamma(np.nan, 1, n, dtype=np.float32) | rng.normal(-0.0, 0.0)
    rng.triangular(-1.0, -0.0, -0.0) | rng.triangular(0, 1, np.nan) | rng.uniform(-0.0, -0.0)
    rng.gamma(n, True) | rng.gamma(np.float32(0.1)) | rng.binomial(np.uint8(n), 0.5)
    rng.random(None, np.float32) | rng.random(n, np.float32) | rng.standard_normal((n, 2), "f4")
    rng.uniform(1, 2, dtype=np.float32) | rng.normal(size=()) | rng.normal(size=(np.uint8(2), n))
    rng.poisson(3.0, dtype=np.uint8) | rng.bernoulli(0.5, n, dtype=bool) | rng.random(dtype=float)
    rng.standard_exponential(method="inv") | rng.standard_exponential(n, np.float64, "zig")
    rng.normal(method=("polar", "inversion")[n % 2]) | rng.gamma(2.0, method=None)
    rng.gamma(0.5, size=n, method="inversion", dtype=np.float32)
    rng.poisson(3, method="inversion")
    rng.integers(n) | rng.integers(n, n, endpoint=True) | rng.integers(-5, n, n, np.int8)
    rng.integers(0, 256, dtype=np.uint8) | rng.integers(False, True, n, np.bool_, True)
    rng.integers(0, np.uint64(18446744073709551615), dtype=np.uint64, endpoint=True)
    rng.integers(np.uint64(n), np.uint64(99)) | rng.integers(-128, 0, dtype=np.int8)
    rng.integers(5, 1, 0) | rng.integers(2.0, 9.5) | rng.binomial(7.0, 0.5)
    rng.integers(np.arange(1, n)) | rng.normal(np.ones((2, 1)), np.arange(n))
    rng.poisson([1.0, 50.0], (n, 2)) | rng.coxian(0.4, [3.4, 0.6]) | rng.empirical(np.ones(3), n)
    rng.random(out=np.empty((n, 2), np.float32)) | rng.gamma(2.0, out=np.empty((n, 2)).T)
    rng.binomial(np.arange(n), 0.3, out=np.empty(n, np.int32))
"""


def test_every_shape_of_call():
    calls = [call for line in SHAPES_OF_CALL.strip().splitlines() for call in line.split("|")]
    assert_as_in_python(function_of(calls), calls, 11)


def test_long_loops_of_the_inlined_draws_under_fastmath():
    @numba.njit(fastmath=True)
    def loop(rng, n):
        out = np.empty((n, 5))
        for i in range(n):
            out[i, 0], out[i, 1] = rng.standard_normal(), rng.standard_exponential()
            out[i, 2], out[i, 3] = rng.random(), rng.integers(0, 7)
            out[i, 4] = rng.random(dtype=np.float32)
        return out

    for engine in ("Xoshiro256x8", "MT19937", "MRG32k3a", "Philox4x32", "numpy.PCG64"):
        ours, pythons = twins(ENGINES[engine])
        assert_same(loop(ours, 20_000), loop.py_func(pythons, 20_000))
        assert_same_state(ours, pythons)


def test_shuffles():
    @numba.njit
    def shuffles(rng, cube, axis):
        items = [1, 2, 3, 4, 5]
        rng.shuffle(items)
        copy = rng.permutation(cube, axis=axis)
        rng.shuffle(cube[:, ::2], axis)
        return items, np.ascontiguousarray(copy), cube, rng.permutation(2000), rng.permutation(-1)

    for axis, shape in [(0, (5, 6, 7)), (1, (5, 6, 7)), (-1, (5, 6, 7)), (0, (4, 0, 2))]:
        ours, pythons = twins()
        cube = np.arange(np.prod(shape), dtype=np.int16).reshape(shape)
        assert_same(shuffles(ours, cube.copy(), axis), shuffles.py_func(pythons, cube, axis))
        assert_same_state(ours, pythons)
    with pytest.raises(IndexError, match="axis"):
        shuffles(ours, cube, 3)


BAD_CALLS = [
    "rng.gamma(-n)",
    "rng.normal(0.0, -n, 5)",
    "rng.poisson(np.nan)",
    "rng.binomial(-n, 0.5)",
    "rng.uniform(n, 0)",
    "rng.uniform(0, np.inf)",
    "rng.triangular(0, n, 1)",
    "rng.negative_binomial(n, 1e-19)",
    "rng.gamma(-n, dtype=np.float32)",
    "rng.hypergeometric(1, 1, n)",
    "rng.gamma(0.5, method='ratio_of_uniforms')",
    "rng.gamma(2.0, method='no such')",
    "rng.gamma(-np.ones(n))",
    "rng.integers(n, 0)",
    "rng.integers(0, 100 * n, dtype=np.uint8)",
    "rng.integers(-n, 5, 3, np.uint64)",
    "rng.integers(0, 2**40, method='inversion')",
    "rng.poisson(1e3, dtype=np.int8)",
]


def test_a_bad_parameter_raises_what_python_does():
    body = "".join(f"    if which == {k}: {call}\n" for k, call in enumerate(BAD_CALLS))
    scope = {"np": np}
    exec(f"def bad(rng, n, which):\n{body}", scope)
    compiled = numba.njit(scope["bad"], nogil=True)
    for which in range(len(BAD_CALLS)):
        ours, pythons = twins()
        with pytest.raises((ValueError, OverflowError)) as expected:
            scope["bad"](pythons, 3, which)
        with pytest.raises(expected.type) as got:
            compiled(ours, 3, which)
        assert (got.type, str(got.value)) == (expected.type, str(expected.value))
        assert_same_state(ours, pythons)


def test_compiled_code_can_catch_a_refusal():
    @numba.njit
    def careful(rng, shape):
        try:
            return rng.gamma(shape)
        except Exception:
            return rng.random()

    ours, pythons = twins()
    assert careful(ours, -1.0) == pythons.random()


def test_the_error_of_a_users_source_reaches_the_caller(every_default):
    def source(n):
        raise KeyError("dry")

    with pytest.raises(KeyError, match="dry"):
        every_default(randlab.Sampler(randlab.UserBitGenerator(source)), 3)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        ("rng.probability_vector(n)", "from a Draws"),
        ("rng.normal(size=1.5)", "size must be"),
        ("rng.normal(dtype=np.int64)", "dtype must be float64 or float32"),
        ("rng.gamma()", "shape"),
    ],
)
def test_what_cannot_compile_says_why(call, message):
    with pytest.raises(numba.TypingError, match=message):
        function_of([call])(randlab.default_rng(1), 3)
