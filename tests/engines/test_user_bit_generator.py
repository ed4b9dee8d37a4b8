import copy
import ctypes
import pickle
import sys
from concurrent.futures import ThreadPoolExecutor

import cffi
import numba
import numpy as np
import pytest
from numpy.random import PCG64, Generator, RandomState
from scipy.stats import qmc

from randlab import Sampler, UnixRandom, UserBitGenerator

FRONTS = [Sampler, Generator, RandomState]


class BrokenError(Exception):
    pass


def pcg_source(seed):
    return PCG64(seed).random_raw


def blocks(*script):
    """A source that returns, or raises, one item at each call."""
    items = iter(script)

    def source(n):
        item = next(items)
        if isinstance(item, BaseException):
            raise item
        return item

    return source


def broken(n):
    raise BrokenError


@pytest.fixture(scope="module")
def compiled_randu():
    @numba.cfunc("uint32(CPointer(uint32))")
    def randu(x):
        x[0] = x[0] * 65539 % 2**31
        return x[0]

    return randu


@pytest.mark.parametrize("front", FRONTS)
def test_numpys_outputs_give_numpys_uniforms(front):
    rng = front(UserBitGenerator(pcg_source(1)))
    drawn = np.concatenate([rng.random(size) for size in (1, 3, 40, 10_000)])
    assert np.array_equal(drawn, Generator(PCG64(1)).random(drawn.size))


@pytest.mark.parametrize("front", [Sampler, Generator])
def test_narrow_outputs_follow_the_rules_of_the_built_in_engines(front):
    ours, theirs = front(UserBitGenerator(UnixRandom(1).random_raw, bits=31)), front(UnixRandom(1))
    for draw in (
        lambda rng: rng.random(5000),
        lambda rng: rng.integers(2**64, size=5000, dtype=np.uint64),
        lambda rng: rng.normal(size=5000),
    ):
        assert np.array_equal(draw(ours), draw(theirs))


@pytest.mark.parametrize("front", FRONTS)
def test_the_source_is_not_asked_for_more_than_is_drawn(front):
    engine = UserBitGenerator(blocks([0.5, 0.25], [0.75, 0.125]), uniforms=True)
    assert front(engine).random(3).tolist() == [0.5, 0.25, 0.75]
    assert engine.random_raw() == 2**29


def test_python_integers_of_64_bits_stay_exact():
    words = [2**64 - 1, 1, 2**63 + 1]
    assert UserBitGenerator(blocks(words)).random_raw(3).tolist() == words
    assert Generator(UserBitGenerator(blocks(words))).random() == 1 - 2**-53


def test_a_source_may_reuse_its_buffer():
    buffer = np.array([1, 2], np.uint64)
    engine = UserBitGenerator(lambda n: buffer)
    assert engine.random_raw() == 1
    buffer[:] = 9
    assert engine.random_raw() == 2


@pytest.mark.parametrize("front", FRONTS)
@pytest.mark.parametrize("settings", [{}, {"bits": 1}, {"uniforms": True}])
@pytest.mark.parametrize(
    "draw",
    [
        lambda rng: rng.random(),
        lambda rng: rng.normal(size=100_000),
        lambda rng: rng.gamma([0.5, 3.0]),
        lambda rng: rng.poisson(100, size=1000),
        lambda rng: rng.choice(7, size=1000),
        lambda rng: rng.permutation(100),
        lambda rng: rng.dirichlet([1, 2]),
    ],
)
def test_an_exception_reaches_the_caller(front, settings, draw):
    rng = front(UserBitGenerator(broken, **settings))
    for _ in range(2):
        with pytest.raises(BrokenError):
            draw(rng)


@pytest.mark.parametrize("error", [BrokenError(), KeyboardInterrupt(), StopIteration()])
def test_no_stand_in_outlives_a_failure(error):
    rng = Generator(UserBitGenerator(blocks([5], error, [7 << 32 | 8])))
    with pytest.raises(type(error)):
        rng.integers(2**32, size=3, dtype=np.uint32)
    assert rng.integers(2**32, size=2, dtype=np.uint32).tolist() == [7, 8]


@pytest.mark.parametrize(
    ("block", "settings", "message"),
    [
        ([], {}, "empty"),
        (None, {}, "sequence"),
        (5, {}, "sequence"),
        ([-1], {}, "from 0 to"),
        (np.array([256]), {"bits": 8}, "from 0 to 255"),
        (np.array([0.5]), {}, "uniforms=True"),
        (np.ones((2, 2), int), {}, "integer"),
        ([1.0], {"uniforms": True}, r"\[0, 1\)"),
        ([np.nan], {"uniforms": True}, r"\[0, 1\)"),
        (0.5, {"uniforms": True}, "flat sequence"),
    ],
)
def test_a_bad_block_is_an_error(block, settings, message):
    with pytest.raises((TypeError, ValueError), match=message):
        Sampler(UserBitGenerator(lambda n: block, **settings)).random(10)


def test_a_source_that_draws_from_its_own_engine_is_an_error():
    engine = UserBitGenerator(lambda n: engine.random_raw(n))
    with pytest.raises(RuntimeError, match="feeds"):
        engine.random_raw()


def test_a_failure_under_numba_is_reported_at_once_and_raised_later(monkeypatch):
    reports = []
    monkeypatch.setattr(sys, "unraisablehook", reports.append)
    rng = Generator(UserBitGenerator(broken))
    numba.njit(lambda rng: rng.standard_normal())(rng)
    assert [report.exc_type for report in reports] == [BrokenError]
    with pytest.raises(BrokenError):
        rng.random()


def test_threads_share_the_outputs_without_loss():
    rng = Sampler(UserBitGenerator(pcg_source(2)))
    with ThreadPoolExecutor(4) as pool:
        drawn = np.concatenate(list(pool.map(rng.random, [5000] * 16)))
    assert np.array_equal(np.sort(drawn), np.sort(Generator(PCG64(2)).random(drawn.size)))


@pytest.mark.parametrize("kind", ["ctypes", "cffi"])
@pytest.mark.parametrize("name", ["next_uint64", "next_uint32", "next_double"])
def test_function_pointers(kind, name):
    inner, twin = PCG64(3), PCG64(3)
    function = getattr(getattr(inner, kind), name)
    engine = UserBitGenerator(function, context=inner.ctypes.state)
    expected = [getattr(twin.ctypes, name)(twin.ctypes.state) for _ in range(200)]
    drawn = Sampler(engine).random(200) if name == "next_double" else engine.random_raw(200)
    assert drawn.tolist() == expected


def test_a_numba_function_keeps_its_state_in_the_context(compiled_randu):
    context = np.ones(1, np.uint32)
    engine = UserBitGenerator(compiled_randu, bits=31, context=context)
    assert engine.random_raw(2).tolist() == [65539, 393225]
    assert context[0] == 393225
    saved = engine.state
    engine.random_raw(100)
    engine.state = saved
    assert engine.random_raw() == 1769499


def test_a_compiled_output_out_of_range_is_an_error(compiled_randu):
    engine = UserBitGenerator(compiled_randu, bits=17, context=np.ones(1, np.uint32))
    with pytest.raises(ValueError, match=r"under 2\*\*17, not 393225"):
        Sampler(engine).random(100)
    with pytest.raises(ValueError, match=r"\[0, 1\), not 1.0"):
        UserBitGenerator(ctypes.CFUNCTYPE(ctypes.c_double)(lambda: 1.0)).random_raw()


def c_function(result, *arguments):
    return ctypes.CFUNCTYPE(result, *arguments)(lambda *_: 1)


@pytest.mark.parametrize(
    ("source", "settings", "message"),
    [
        (42, {}, "source must be a callable"),
        (broken, {"bits": 65}, "bits"),
        (broken, {"bits": 33, "uniforms": True}, "bits"),
        (broken, {"uniforms": "no"}, "uniforms"),
        (broken, {"context": 0}, "context"),
        (c_function(ctypes.c_uint32), {"bits": 33}, "bits"),
        (c_function(ctypes.c_uint32), {"uniforms": True}, "uniforms"),
        (c_function(ctypes.c_float), {}, "return"),
        (c_function(None), {}, "return"),
        (c_function(ctypes.c_uint64, ctypes.c_double), {"context": 0}, "one pointer"),
        (c_function(ctypes.c_uint64, ctypes.c_void_p), {}, "give a context"),
        (c_function(ctypes.c_uint64, ctypes.c_void_p), {"context": np.ones(4)[::2]}, "contiguous"),
        (ctypes.CFUNCTYPE(ctypes.c_uint64)(), {}, "null"),
        (cffi.FFI().callback("float(void)", lambda: 0.5), {}, "return"),
        (cffi.FFI().new("int*"), {}, "function pointer"),
    ],
)
def test_bad_arguments_are_refused(source, settings, message):
    with pytest.raises((TypeError, ValueError), match=message):
        UserBitGenerator(source, **settings)


def continuation(engine):
    return Generator(engine).integers(2**32, size=9001, dtype=np.uint32).tolist()


def test_the_state_holds_unread_outputs_and_the_spare_half():
    engine, other = UserBitGenerator(pcg_source(4)), UserBitGenerator(pcg_source(5))
    continuation(engine)
    other.state = engine.state
    assert continuation(other) == continuation(engine)


@pytest.mark.parametrize(
    "change",
    [
        {"parameters": {"bits": 32, "uniforms": False}},
        {"state": {"words": [1]}},
        {"state": {"words": [1], "source": "nonsense"}},
    ],
)
def test_a_refused_state_changes_nothing(change):
    engine = UserBitGenerator(pcg_source(4))
    with pytest.raises((TypeError, ValueError), match="state"):
        engine.state = engine.state | change
    assert engine.random_raw() == PCG64(4).random_raw()


@pytest.mark.parametrize(
    "clone", [copy.copy, copy.deepcopy, lambda e: pickle.loads(pickle.dumps(e))]
)
def test_a_copy_continues_alike(clone):
    engine = UserBitGenerator.from_factory(pcg_source, 6)
    continuation(engine)
    twin = clone(engine)
    assert continuation(twin) == continuation(engine)
    assert continuation(twin.spawn(1)[0]) == continuation(engine.spawn(1)[0])


def test_a_bare_function_has_no_state_copies_or_children():
    engine = UserBitGenerator(broken)
    assert engine.period is None
    for use, message in [
        (lambda: engine.state, "state"),
        (lambda: copy.deepcopy(engine), "copy"),
        (lambda: engine.spawn(1), "from_factory"),
        (lambda: qmc.Sobol(2, rng=Generator(engine)), "from_factory"),
        (lambda: engine.__init__(broken), "change"),
    ]:
        with pytest.raises(TypeError, match=message):
            use()


def test_a_factory_seeds_the_children():
    children = UserBitGenerator.from_factory(pcg_source, 7).spawn(2)
    assert [e.random_raw() for e in children] == [e.random_raw() for e in PCG64(7).spawn(2)]
    ours, theirs = Generator(UserBitGenerator.from_factory(pcg_source, 7)), Generator(PCG64(7))
    points = [qmc.LatinHypercube(1, rng=rng).random(1) for rng in (ours, theirs)]
    assert np.array_equal(*points)


def test_a_factory_may_return_a_function_and_its_context(compiled_randu):
    engine = UserBitGenerator.from_factory(
        lambda seed: (compiled_randu, seed.generate_state(1) | 1), 8, bits=31
    )
    (child,) = engine.spawn(1)
    start = int(np.random.SeedSequence(8).spawn(1)[0].generate_state(1)[0]) | 1
    assert child.random_raw() == start * 65539 % 2**31
    assert child.parameters == {"bits": 31, "uniforms": False}


def test_an_engine_that_was_never_initialised_raises():
    engine = UserBitGenerator.__new__(UserBitGenerator)
    for use in (engine.random_raw, lambda: engine.state, lambda: pickle.dumps(engine)):
        with pytest.raises((TypeError, ValueError, AttributeError)):
            use()
