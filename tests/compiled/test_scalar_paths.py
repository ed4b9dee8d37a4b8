"""A scalar call takes a path of its own, which must give the kernel's bits at size 1."""

import ctypes
import itertools
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import pytest
from compiled_cases import ENGINES, assert_same_state, twins
from processes import run_python
from scipy import stats

import randlab
from randlab._native.sampling import LAWS
from randlab.sampler import UNIVARIATE

INF, NAN = np.inf, np.nan
SHAPES = [5e-324, 1e-250, 1e-49, 1e-3, 0.5, 1 - 2**-53, 1.0, 1 + 2**-52, 2.5, 1e3, 1e300, INF]
SCALES = [0.0, -0.0, 5e-324, 1.0, 3, 1e308, INF, NAN]
CHANCES = [0.0, 5e-324, 5e-17, 1e-3, 0.3, 0.5, 0.5 + 2**-53, 0.9, 1.0]
PLACES = list(itertools.product([0.0, -0.0, -2, 1e308, -INF], SCALES[:-1]))
PARAMETERS = {
    "random": [()],
    "uniform": [(0, 1), (-1.0, 3.0), (2.0, 2.0), (-0.0, 0.0), (-1e308, 1e300)],
    "triangular": [(0, 1, 3), (-0.0, -0.0, 1), (-1, 0, 0), (-8e307, 0, 8e307), (0, 0, 5e-324)],
    "normal": [*PLACES, (0.0, NAN)],
    "lognormal": list(itertools.product([0.0, -745.0, 709.0, INF], SCALES)),
    "exponential": [(scale,) for scale in SCALES],
    "gamma": [*itertools.product([0.0, *SHAPES], [1.0, 0.0, 0.7, INF]), (NAN, 1.0)],
    "chisquare": [(df,) for df in [2.0, *SHAPES]],
    "beta": list(itertools.product(SHAPES, SHAPES)),
    "f": list(itertools.product([2.0, 5, *SHAPES], repeat=2)),
    "noncentral_chisquare": list(itertools.product([2.0, 3.0, *SHAPES], [0.7, *SCALES])),
    "noncentral_f": list(
        itertools.product([2.0, 3.0, *SHAPES[::2]], [2.0, *SHAPES], [0.0, 0.7, INF])
    ),
    "zipf": [(a,) for a in [1 + 2**-52, 1.001, 1.05, 1.5, 2 - 2**-52, 2.0, 2.5, 30.0, 1e4, INF]],
    "power": [(a,) for a in SHAPES],
    "wald": list(itertools.product(SHAPES[:-1], SHAPES)),
    "standard_t": [(df,) for df in [2.0, 5, *SHAPES]],
    "weibull": list(itertools.product([0.0, *SHAPES], SCALES)),
    "pareto": list(itertools.product(SHAPES, SCALES)),
    "rayleigh": [(scale,) for scale in SCALES],
    **dict.fromkeys(["gumbel", "laplace", "logistic", "cauchy"], PLACES),
    "geometric": [(p,) for p in [*CHANCES[1:], 2**-30, 2**-31, 1e-9]],
    "logseries": [(p,) for p in [*CHANCES[:-1], 1 - 2**-40, 1 - 2**-53]],
    "negative_binomial": [*itertools.product(SHAPES[:-2], CHANCES[3:]), (1.0, 2e-18), (1e18, 0.2)],
    "bernoulli": [(p,) for p in CHANCES],
    "poisson": [(lam,) for lam in [0, 1e-300, 0.5, 4, 16 - 2**-49, 16, 17.3, 1e3, 1e16, 9.2e18]],
    "binomial": list(itertools.product([0, 1, 5, 31, 32, 33, 100, 5 * 10**10, 2**63 - 1], CHANCES)),
    "integers": [(0, 1), (-5, 6), (0, 2**31 + 1), (0, 2**32), (0, 2**32 + 1), (-(2**63), 2**62)],
}


def assert_like_kernel(name, cases, make=randlab.Xoshiro256x8):
    by_path, by_kernel = twins(make)
    calls = [dict(zip(UNIVARIATE[name].parameters, case, strict=False)) for case in cases]
    got = np.array([getattr(by_path, name)(**call) for call in calls])
    expected = np.concatenate([getattr(by_kernel, name)(**call, size=1) for call in calls])
    differs = np.flatnonzero(got.view(np.int64) != expected.view(np.int64))
    assert len(differs) == 0, cases[differs[0]]
    assert_same_state(by_path, by_kernel)


@pytest.mark.parametrize("name", PARAMETERS)
def test_the_ends_of_the_ranges(name):
    assert_like_kernel(name, PARAMETERS[name] * 200)


PATH = ctypes.CFUNCTYPE(ctypes.c_uint64, ctypes.c_void_p, *[ctypes.c_uint64] * 3)
WITH_PATHS = [name for name, law in LAWS.items() if law.shortcut_address and law.name == name]


@contextmanager
def watched(name, flipped_bits=0):
    """The calls that the law's path gets. It is the first field of the shortcut."""
    slot = ctypes.c_void_p.from_address(LAWS[name].shortcut_address)
    original, calls = slot.value, []

    def spy(*arguments):
        calls.append(arguments)
        return PATH(original)(*arguments) ^ flipped_bits

    callback = PATH(spy)
    slot.value = ctypes.cast(callback, ctypes.c_void_p).value
    try:
        yield calls
    finally:
        slot.value = original


def test_the_laws_with_paths_are_those_that_are_tested():
    assert {*WITH_PATHS, "integers"} == set(PARAMETERS)


@pytest.mark.parametrize("name", WITH_PATHS)
def test_every_scalar_call_takes_the_path_and_no_array_does(name):
    cases = [case for case in PARAMETERS[name] if not np.isnan(case).any()]
    with watched(name) as calls:
        assert_like_kernel(name, cases)
    assert len(calls) == len(cases)


@pytest.mark.parametrize("name", WITH_PATHS)
def test_a_path_that_is_off_by_its_last_bit_is_noticed(name):
    with watched(name, flipped_bits=1), pytest.raises(AssertionError):
        assert_like_kernel(name, PARAMETERS[name])


INLINED = ("uniform", "normal", "exponential", "triangular")
IN_NUMBA = """
import sys
from contextlib import ExitStack
sys.path[:0] = sys.argv[2:]
from compiled_cases import ARGUMENTS
from test_scalar_paths import UNIVARIATE, WITH_PATHS, randlab, watched
with ExitStack() as stack:  # before the table of compiled code copies the paths
    called = sorted(set(WITH_PATHS) - {"random", *sys.argv[1].split()})
    seen = {name: stack.enter_context(watched(name)) for name in called}
    import numba
    keywords = {name: zip(UNIVARIATE[name].parameters, ARGUMENTS[name]) for name in seen}
    texts = {name: ", ".join(f"{k}={v}" for k, v in given) for name, given in keywords.items()}
    calls = [f"rng.{name}({text})" for name, text in texts.items()]
    numba.njit(eval(f"lambda rng: ({', '.join(calls)})"))(randlab.default_rng(1))
print(*(name for name, calls in seen.items() if len(calls) != 1))
"""


def test_compiled_code_takes_the_paths_too():
    pytest.importorskip("numba")
    tests = Path(__file__).parents[1]
    folders = tests, tests / "compiled", tests / "sampler"
    assert not run_python("-c", IN_NUMBA, " ".join(INLINED), *folders).split()


@pytest.mark.parametrize("name", INLINED)
@pytest.mark.parametrize("fastmath", [False, True])
def test_numbas_inlined_draws_give_the_paths_bits(name, fastmath):
    numba = pytest.importorskip("numba")
    spread = np.sort(np.random.default_rng(1).lognormal(size=(3000, len(PARAMETERS[name][0]))))
    cases = [*map(tuple, np.vstack([PARAMETERS[name] * 50, spread]).tolist())]
    given = ", ".join("abc"[: len(cases[0])])
    draw = numba.njit(eval(f"lambda rng, {given}: rng.{name}({given})"), fastmath=fastmath)
    compiled, python = twins()
    got = np.array([draw(compiled, *case) for case in cases])
    assert got.tobytes() == np.array([getattr(python, name)(*case) for case in cases]).tobytes()
    with pytest.raises((ValueError, OverflowError), match=r"must|needs"):
        draw(compiled, *[3.0, 2.0, -1.0][-len(cases[0]) :])
    assert_same_state(compiled, python)


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.filterwarnings("ignore::randlab.ShortPeriodWarning")
def test_every_engine(engine):
    for name, cases in PARAMETERS.items():
        assert_like_kernel(name, cases * (1 + 100 // len(cases)), ENGINES[engine])


@pytest.mark.parametrize("word", [0, 1 << 63, 2**64 - 1])
def test_an_extreme_first_word(word):
    def engine(seed):
        words = np.random.SFC64(seed).random_raw(64)
        words[0] = word
        return randlab.UserBitGenerator(lambda n: words)

    for name, cases in PARAMETERS.items():
        for case in cases:
            given = dict(zip(UNIVARIATE[name].parameters, case, strict=False))
            by_path, by_kernel = (getattr(rng, name) for rng in twins(engine))
            assert np.array(by_path(**given)).tobytes() == by_kernel(**given, size=1).tobytes()


def varying(count):
    rng = np.random.default_rng(3)

    def spread(low, high):
        return np.exp(rng.uniform(np.log(low), np.log(high), count)).tolist()

    return {
        "normal": zip(spread(0.1, 10), spread(0.1, 10), strict=True),
        "exponential": zip(spread(0.1, 10)),
        "gamma": zip(spread(0.05, 50), spread(0.1, 10), strict=True),
        "beta": zip(spread(0.01, 50), spread(0.01, 50), strict=True),
        "noncentral_f": zip(spread(0.1, 50), spread(0.1, 50), spread(0.1, 50), strict=True),
        "zipf": zip(spread(1.01, 5)),
        "poisson": zip(spread(0.05, 2000)),
        "binomial": zip(map(int, spread(1, 5000)), rng.random(count).tolist(), strict=True),
    }


@pytest.mark.parametrize("count", [40_000, pytest.param(1_000_000, marks=pytest.mark.long)])
def test_parameters_that_change_at_every_call(count):
    for name, cases in varying(count).items():
        assert_like_kernel(name, list(cases))


def test_uniforms_beside_the_steps_of_the_cdf():
    """There a rough search must leave the count to the exact one."""
    for name, law in {"poisson": stats.poisson(15.9), "binomial": stats.binom(31, 0.5)}.items():
        nudges = np.outer([-1, 1], [0, 1e-15, 1e-9, 2e-7, 1e-6, 9e-6, 1.1e-5, 1e-4]).ravel()
        uniforms = np.outer(law.cdf(np.arange(60)), 1 + nudges).ravel().clip(0, 1 - 2**-53)
        words = (uniforms * 2.0**64).astype(np.uint64)

        def engine(seed, words=words):
            return randlab.UserBitGenerator(lambda n: words)

        by_path, by_kernel = (getattr(rng, name) for rng in twins(engine))
        assert [by_path(*law.args) for _ in words] == [by_kernel(*law.args, 1)[0] for _ in words]


def test_numpy_scalars_as_parameters():
    assert_like_kernel("binomial", [(np.int64(50), np.float64(0.4)), (50.9, np.float32(0.5))] * 9)
    assert_like_kernel("gamma", [(np.int64(3), np.float64(0.4)), (True, 2**70)] * 9)


@pytest.mark.parametrize("call", [("poisson", 100.0), ("gamma", 2.5), ("integers", 3)])
def test_a_stuck_engine_ends_in_an_error(call):
    word = 2**64 - 1 if call[0] == "gamma" else 0
    rng = randlab.Sampler(randlab.UserBitGenerator(lambda n: np.full(4096, word, np.uint64)))
    with pytest.raises(RuntimeError, match="degenerate"):
        getattr(rng, call[0])(*call[1:])
