"""Parallel loops lose no error and warn of a shared Sampler; streams keep their memory alive."""

import tracemalloc

import numpy as np
import pytest
from processes import run_python

import randlab

numba = pytest.importorskip("numba")
from numba.experimental import jitclass  # noqa: E402
from numba.np.random.generator_core import next_double  # noqa: E402

SAMPLER = numba.typeof(randlab.default_rng(1))
GENERATOR = numba.typeof(np.random.default_rng(1))
needs_threads = pytest.mark.skipif(numba.config.NUMBA_NUM_THREADS < 2, reason="needs two cores")
pytestmark = pytest.mark.filterwarnings("ignore::numba.NumbaPendingDeprecationWarning")


@jitclass([("rngs", numba.types.ListType(SAMPLER))])
class Herd:
    def __init__(self, rngs):
        self.rngs = rngs

    def __getitem__(self, i):
        return self.rngs[i]


HOLDERS = {
    "list": lambda: randlab.default_rng(1).spawn(4),
    "tuple": lambda: tuple(randlab.default_rng(1).spawn(4)),
    "typed list": lambda: numba.typed.List(randlab.default_rng(1).spawn(4)),
    "jitclass": lambda: Herd(numba.typed.List(randlab.default_rng(1).spawn(4))),
    "streams": lambda: randlab.Streams(1),
}


@numba.njit
def gamma_of(rngs, i, shape):
    return rngs[np.int64(i)].gamma(shape)


@numba.njit(parallel=True)
def gammas(rngs, shapes):
    out = np.zeros(len(shapes))
    for i in numba.prange(len(shapes)):
        out[i] = gamma_of(rngs, i, shapes[i])
    return out


@pytest.mark.parametrize("holder", HOLDERS)
def test_a_failure_in_any_round_is_raised_in_every_call(holder):
    rngs = HOLDERS[holder]()
    for bad in (0, 2, 2, 3):
        with pytest.raises(ValueError, match="shape must be >= 0"):
            gammas(rngs, np.where(np.arange(4) == bad, -1.0, 1.0))
    assert gammas(rngs, np.ones(4)).all()


@numba.njit(parallel=True)
def misuse(streams, sizes, indices, axes):
    out = np.zeros(4)
    for i in numba.prange(4):
        x = streams[indices[i]].random(sizes[i])
        streams[i].shuffle(x, axes[i])
        out[i] = x.sum()
    return out


@pytest.mark.parametrize("bad", [0, 3])
@pytest.mark.parametrize(
    ("row", "error", "message"),
    [(0, ValueError, "size must"), (1, IndexError, "stream's number"), (2, IndexError, "axis")],
)
def test_so_is_an_error_of_our_generated_code(bad, row, error, message):
    arguments = np.zeros((3, 4), int)
    arguments[row, bad] = -5
    with pytest.raises(error, match=message):
        misuse(randlab.Streams(1), *arguments)


def test_a_failure_that_a_helper_catches_stays_caught():
    @numba.njit
    def or_zero(rng, shape):
        try:
            return rng.gamma(shape)
        except Exception:
            return 0.0

    @numba.njit(parallel=True)
    def run(streams, shapes, out):
        for i in numba.prange(4):
            out[i] = or_zero(streams[i], shapes[i])

    run(randlab.Streams(1), np.array([-1, 1, -1, 1.0]), out := np.ones(4))
    assert (out > 0).tolist() == [False, True, False, True]


@needs_threads
def test_a_comprehension_that_shares_a_sampler_warns():
    listed = numba.njit(lambda g, n: np.array([g.random() for i in range(n)]), parallel=True)
    for n in (10, 10**5):
        with pytest.warns(RuntimeWarning, match="randlab.Streams"):
            listed(randlab.default_rng(1), n)


@needs_threads
@pytest.mark.parametrize("holder", ["list", "jitclass"])
def test_so_does_a_sampler_that_is_shared_through_a_container(holder):
    @numba.njit(parallel=True)
    def run(rngs, share, out):
        for i in numba.prange(4):
            rng = rngs[np.int64(i) % share]
            for _ in range(10**6):
                out[i] += rng.normal()

    rngs = HOLDERS[holder]()
    with pytest.warns(RuntimeWarning, match="randlab.Streams"):
        run(rngs, 2, np.zeros(4))
    run(rngs, 4, np.zeros(4))


def test_threads_may_take_turns_on_a_sampler_in_successive_loops():
    @numba.njit(parallel=True)
    def run(rngs, out):
        for turn in range(4):
            out[0] += rngs[3].gamma(2.0)
            for i in numba.prange(4):
                out[i] += rngs[(np.int64(i) + turn) % 4].gamma(2.0)
        return out

    expected = run.py_func(HOLDERS["list"](), np.zeros(4))
    np.testing.assert_array_equal(run(HOLDERS["list"](), np.zeros(4)), expected)


def test_an_engine_keeps_its_stream_alive():
    @numba.njit
    def firsts(streams):
        engines = [streams[i].bit_generator for i in range(3)]
        return [next_double(engine) for engine in engines], engines[1]

    streams = randlab.Streams(1)
    values, engine = firsts(streams)
    assert values == [streams[i].random() for i in range(3)]
    assert np.random.Generator(engine).random() == streams[1].random(2)[1]


def test_streams_that_pass_for_generators_are_freed_as_they_go():
    helper = numba.njit(numba.float64(GENERATOR))(lambda rng: rng.random())

    @numba.njit
    def run(streams, n):
        return sum([helper(streams[i]) for i in range(n)])

    streams = randlab.Streams(1)
    assert run(streams, 3) == sum(streams[i].random() for i in range(3))
    tracemalloc.start()
    run(streams, 3000)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < 300_000


@pytest.mark.parametrize(
    ("function", "advice"),
    [
        (lambda rng: randlab.default_rng(1).random(), "call default_rng in Python"),
        (lambda rng: randlab.Streams(1)[0].random(), "call Streams in Python"),
        (lambda rng: rng.spawn(2), "lacks rng.spawn"),
        (lambda rng: rng.wishart(3, np.eye(2)), "from a Draws"),
    ],
)
def test_what_cannot_compile_says_what_to_write(function, advice):
    with pytest.raises(numba.TypingError, match=advice):
        numba.njit(function)(randlab.default_rng(1))


def test_typeof_knows_objects_that_are_older_than_numbas_import():
    script = """
import randlab
made = randlab.default_rng(1), randlab.Streams(1), randlab.default_rng(1).draws("normal")
import numba, sys
print(numba.typeof(made[int(sys.argv[1])]))
"""
    for k, name in enumerate(["Sampler", "Streams", "Draws"]):
        assert run_python("-c", script, str(k)).startswith(f"randlab.{name}[")


def test_a_program_without_randlab_loads_none_of_it_until_it_asks():
    script = """
import numba, sys
numba.njit(lambda: 1)()
print(sum("randlab" in name for name in sys.modules if "editable" not in name))
import randlab
print(numba.njit(lambda rng: rng.normal())(randlab.default_rng(1)))
"""
    assert run_python("-c", script).split() == ["1", str(randlab.default_rng(1).normal())]
