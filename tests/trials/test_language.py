"""What a trial may contain, and what it is told when it holds something else."""

import dataclasses
import inspect
import math
from collections import namedtuple

import numpy as np
import pytest
from scipy import special
from trial_tools import STREAMS, assert_as_in_python

import randlab

numba = pytest.importorskip("numba")

RATE = 2.0
TABLE = np.arange(12.0).reshape(3, 4)
Model = namedtuple("Model", "drift steps")

ONE_ARGUMENT = """
    acos asin asinh atan atanh ceil cos cosh degrees erf erfc exp expm1 fabs floor gamma isfinite
    isinf isnan lgamma log log10 log1p log2 radians sin sinh sqrt tan tanh trunc
"""
EXPRESSIONS = [
    *(f"math.{name}(u)" for name in ONE_ARGUMENT.split()),
    *(f"math.{name}(u, x)" for name in ("atan2", "copysign", "hypot", "pow")),
    *("math.acosh(1 + u)", "math.log(u, 3)", "math.gcd(k, 6)", "math.pi * math.e + u"),
    *("np.exp(x)", "np.log(u)", "np.sqrt(u)", "np.maximum(x, 0)", "np.power(u, x)", "np.sign(x)"),
    *("special.ndtr(x)", "special.ndtri(u)", "randlab.math.ndtr(x)", "randlab.math.sin(1e9 * k)"),
    *("x**2", "x**3", "x**7", "u**-2", "u**0.5", "2**u", "k**2", "2 ** abs(k)", "2.0**k"),
    *("x // u", "x % u", "k // 3", "k % -3", "k / 4", "round(x)", "divmod(k, 4)[1]", "k << 2"),
    *("min(x, u, k)", "max(k, 0)", "abs(k)", "(u > 0.5) + (x > 0)", "float(k * 2**57 + 12345)"),
    *("k in (1, 2)", "k & 3 | 8", "-(x > 0)", "(x, u)[k & 1]", "TABLE[k % 3].sum()"),
]


def test_arithmetic_and_the_functions_of_math():
    scope = dict(globals(), math=math, special=special)
    exec(
        "def f(rng):\n"
        "    u, x, k = rng.random(), rng.standard_normal(), rng.integers(-9, 9)\n"
        f"    return {', '.join(f'float({each})' for each in EXPRESSIONS)}",
        scope,
    )
    assert_as_in_python(randlab.trial(scope["f"]))


def wait(rng, rate=RATE, *, at_most=3.0):
    return min(rng.exponential(1 / rate), at_most)


@numba.njit
def doubled(x):
    return 2 * x


def fill(rng, cells):
    for i in range(len(cells)):
        cells[i] = wait(rng, at_most=1.0)


def helpers(rng):
    offset, cells = wait(rng), np.empty(3)

    def shifted(x):
        return x + offset

    fill(rng, cells)
    return shifted(doubled(wait(rng, rate=cells[0] + 1))), cells.max(), (lambda x: -x)(offset)


def local_arrays(rng):
    counts, queue = np.zeros(3, np.int64), [0.0, 1.0]
    for _ in range(rng.integers(6)):
        counts[rng.integers(3)] += 1
        queue.append(rng.random())
        row = np.ones(2) * counts[0]
        queue[0] += row[1]
    return counts[0], counts.argmax(), len(queue), sum(queue), np.sort(counts)[1]


def sequences(rng):
    total, days = 0.0, range(1, rng.integers(1, 8), 2)
    for weight in (0.5, 1.5):
        for row in TABLE:
            total += weight * row[rng.integers(4)]
    for i, value in enumerate(TABLE[0]):
        total += i * value * rng.random()
    for a, b in zip(TABLE[1], TABLE[2]):  # noqa: B905
        total += a * b * rng.random()
    for day in days:
        total += day
    for item in [1.0, rng.random()]:
        total += item
    return total + sum([rng.random() for _ in range(3)])


def lanes_leave_shared_loops(rng):
    last = -1.0
    for i, value in enumerate(TABLE[1]):
        for day in range(5):  # noqa: B007
            if rng.random() < 0.2:
                break
            last = value
        if rng.random() < 0.3:
            return i, day, last
    return -1, day, last


def changes_type(rng):
    x = 0
    while (step := rng.standard_normal()) < 1:
        x += step
    return x


def draws_nothing(rng):
    return 1.5


def single_precision(rng):
    return np.float32(rng.random()) * np.float32(3)


@pytest.mark.parametrize(
    "function",
    [
        *(helpers, local_arrays, sequences, lanes_leave_shared_loops),
        *(changes_type, draws_nothing, single_precision),
    ],
)
def test_forms_of_python(function):
    assert_as_in_python(randlab.trial(function))


@dataclasses.dataclass
class Option:
    strike: float
    kind: str


def test_arguments_and_closures_are_read_at_each_call():
    floor = 0.0

    @randlab.trial
    def f(rng, model, option, table, settings, payoff=max, *, scale=1):
        x = table[rng.integers(len(table))] + settings["start"]
        for _ in range(model.steps):
            x += model.drift + scale * rng.standard_normal()
        return payoff(x - option.strike if option.kind == "call" else option.strike - x, floor)

    assert_as_in_python(f, Model(0.1, 3), Option(1.0, "call"), [1.0, 2.0], {"start": 0.5})
    floor = -1.0
    assert_as_in_python(f, Model(0.2, 4), Option(2.0, "call"), [3.0], {"start": 0.0}, scale=2)
    table = np.arange(10, dtype=np.int16)[::3]
    assert_as_in_python(f, Model(0, 1), Option(1, "put"), table, {"start": 1}, lambda a, b: a * b)


def test_a_global_that_changes_is_not_frozen(monkeypatch):
    f = randlab.trial(lambda rng: wait(rng, RATE))
    before = assert_as_in_python(f)
    monkeypatch.setitem(globals(), "RATE", 20.0)
    assert assert_as_in_python(f).mean() < before.mean() / 5
    monkeypatch.setitem(globals(), "wait", lambda rng, rate: -rate)
    assert (f(1, 3) == -20).all()


def test_optional_arguments():
    @randlab.trial
    def f(rng, cap=None):
        x = rng.standard_normal()
        return x if cap is None else min(x, cap)

    assert_as_in_python(f)
    assert assert_as_in_python(f, 0.5).max() == 0.5


@pytest.mark.parametrize(
    ("function", "dtype", "shape"),
    [
        (lambda rng: rng.random() < 0.5, bool, ()),
        (lambda rng: rng.poisson(3), np.int64, ()),
        (lambda rng: (rng.poisson(3), rng.random()), np.float64, (2,)),
        (lambda rng: (rng.random(),), np.float64, (1,)),
    ],
)
def test_any_count_gives_the_outcomes_type_and_shape(function, dtype, shape):
    trial = randlab.trial(function)
    for count in (0, 1, 255, 256, 257):
        outcomes = trial(randlab.default_rng(1), count)
        assert (outcomes.dtype, outcomes.shape) == (dtype, (count, *shape))


def risky(rng, chance, kind):
    k = rng.integers(1, 4) - 4 * (rng.random() < chance)  # Below 0 only by that chance.
    if kind == 0:
        return TABLE[0, 10**12 * k if k < 0 else k]
    if kind == 1:
        return 1 / max(k, 0)
    if kind == 2:
        return 1 // max(k, 0)
    if kind == 3:
        return 2**k
    if kind == 4:
        cells = np.zeros(2)
        cells[(k < 0) * 99] = 1
        return cells[0]
    if kind == 5:
        assert k > 0, "k must be positive"
    elif k < 0:
        raise OverflowError("too far")
    return 0


ERRORS = IndexError, *[ZeroDivisionError] * 2, ValueError, IndexError, AssertionError, OverflowError


@pytest.mark.parametrize(("kind", "error"), [*enumerate(ERRORS)])
def test_an_error_in_one_lane_is_raised(kind, error):
    scope = dict(globals())
    exec(inspect.getsource(risky), scope)  # without pytest's version of `assert`
    trial, rng = randlab.trial(scope["risky"]), randlab.default_rng(1)
    with pytest.raises(error):
        trial(rng, 10_000, 0.001, kind)
    assert trial(rng, 10_000, 0.0, kind).shape == (10_000,)


def test_a_lane_that_skips_a_branch_touches_nothing_in_it():
    @randlab.trial
    def f(rng, empty):
        k, cells = rng.integers(-3, 3), np.zeros(3)
        if k > 0:
            cells[k] = TABLE[k, 6 // k - 3] / k + rng.gamma(k)
        elif k < -3:
            cells[k * 10**12] = empty[0] + 1 // len(empty) + rng.gamma(-1.0)
        return cells.sum()

    assert_as_in_python(f, np.empty(0))
    assert np.isfinite(f(1, 1000, np.empty(0))).all()


def recursive(rng, n=3):
    return recursive(rng, n - 1) if n else 0  # here


def takes_an_array(rng):
    x = rng.standard_normal(10)  # here
    return x.sum()


def shuffles(rng):
    cells = np.arange(3)
    rng.shuffle(cells)  # here
    return cells[0]


def uses_the_global_stream(rng):
    x = np.random.random()  # here
    return x


def writes_a_shared_array(rng):
    TABLE[0, 0] = rng.random()  # here
    return 0


def adds_to_a_shared_array(rng):
    row = TABLE[0]
    row += rng.random()  # here
    return 0


def fills_a_shared_array(rng):
    TABLE.fill(0)  # here
    return 0


LOG = [0.0]


def appends_to_a_shared_list(rng):
    LOG.append(rng.random())  # here
    return 0


def prints(rng):
    print(rng.random())  # here
    return 0


def makes_a_dict(rng):
    state = {"x": rng.random()}  # here
    return state["x"]


def returns_text(rng):
    return "heads" if rng.random() < 0.5 else "tails"  # here


def may_return_nothing(rng):
    if rng.random() < 0.5:  # here
        return 1


def calls_scipy(rng):
    x = special.gammaln(rng.random())  # here
    return x


OTHER_RNG = randlab.default_rng(0)


def uses_another_sampler(rng):
    x = OTHER_RNG.random()  # here
    return x


def catches(rng):
    try:
        x = 1 / rng.integers(2)  # here
    except Exception:
        x = 0
    return x


def sets_a_global(rng):
    global RATE
    RATE = rng.random()  # here
    return 0


@pytest.mark.parametrize(
    ("function", "advice"),
    [
        (recursive, "write a loop"),
        (takes_an_array, "write a loop"),
        (shuffles, "univariate methods"),
        (uses_the_global_stream, "its own rng"),
        (uses_another_sampler, "its own rng"),
        (writes_a_shared_array, "makes itself"),
        (adds_to_a_shared_array, "makes itself"),
        (fills_a_shared_array, "makes itself"),
        (appends_to_a_shared_list, "makes itself"),
        (prints, "py_func"),
        (makes_a_dict, "use an array"),
        (returns_text, "a number or a tuple"),
        (may_return_nothing, "on every path"),
        (calls_scipy, "cannot"),
        (catches, "`if`"),
        (sets_a_global, "Return what you want to keep"),
    ],
)
def test_what_cannot_run_side_by_side_is_refused_by_its_line(function, advice):
    lines, first = inspect.getsourcelines(function)
    (number,) = (first + k for k, line in enumerate(lines) if "# here" in line)
    with pytest.raises(TypeError, match=advice) as caught:
        randlab.trial(function)(1, 10)
    assert f'test_language.py", line {number}\n' in str(caught.value)
    assert TABLE[0, 0] == 0
    assert TABLE.sum() == 66


def test_misuse_of_the_call():
    trial = randlab.trial(lambda rng, scale: scale * rng.random())
    with pytest.raises(TypeError, match="scale"):
        trial(1, 10)
    with pytest.raises(ValueError, match="count"):
        trial(1, -1, 2.0)
    with pytest.raises(TypeError, match="count"):
        trial(1, 2.5, 2.0)
    with pytest.raises(ValueError, match="count must be 3"):
        trial(STREAMS[[1, 2, 3]], 4, 2.0)
    with pytest.raises(TypeError, match="first parameter is rng"):
        randlab.trial(lambda: 0)
