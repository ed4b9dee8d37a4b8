"""The Sampler, Draws and Streams as values of compiled code: passing, threads and the cache."""

import sys
import tomllib
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest
from compiled_cases import ENGINES, assert_same, assert_same_state, twins
from processes import LEVELS, run_python

import randlab

numba = pytest.importorskip("numba")
from numba.np.random.generator_core import next_double, next_uint32  # noqa: E402


def test_the_bit_generator_continues_the_stream_and_the_sampler_comes_back():
    @numba.njit
    def mixed(rng):
        engine = rng.bit_generator
        return rng, rng.normal(), next_double(engine), next_uint32(engine), rng.normal()

    ours, pythons = twins()
    mixed(randlab.default_rng(0))
    references = sys.getrefcount(ours)
    same, *values = mixed(ours)
    assert same is ours
    assert values == [
        pythons.normal(),
        pythons.random(),
        pythons.integers(2**32, dtype=np.uint32),
        pythons.normal(),
    ]
    del same
    assert sys.getrefcount(ours) == references


def test_samplers_in_containers_and_classes():
    ours, pythons = twins()

    @numba.experimental.jitclass([("rng", numba.typeof(ours))])
    class Walker:
        def __init__(self, rng):
            self.rng = rng

    @numba.njit
    def steps(walker, pair, many):
        return walker.rng.gamma(2.0), pair[len(many)].gamma(2.0), many[0].gamma(2.0)

    got = steps(Walker(ours), (randlab.default_rng(1), ours), numba.typed.List([ours]))
    assert got == tuple(pythons.gamma(2.0) for _ in range(3))


def test_code_that_declares_numpys_type_keeps_numpys_algorithms():
    @numba.njit(numba.float64(numba.typeof(np.random.default_rng())))
    def declared(rng):
        return rng.normal()

    ours, pythons = twins()
    numpys = np.random.Generator(pythons.bit_generator)
    assert declared(ours) == numpys.normal()
    assert numba.njit(lambda rng: declared(rng))(ours) == numpys.normal()


@numba.njit(nogil=True)
def cut(draws, out):
    for value in draws:  # noqa: B007
        break
    return draws(), value, draws(3), next(draws), draws((2, 600)), draws(out=out), draws(size=None)


@pytest.mark.parametrize(
    ("arguments", "keywords"),
    [
        (("beta", 2, 5), {}),
        (("gamma", 2.5), {"method": "inversion"}),
        (("bernoulli", 0.3), {"dtype": bool}),
        (("dirichlet", [1, 2, 3]), {}),
        (("choice", ["gold", "basic"]), {"p": [0.2, 0.8]}),
    ],
)
def test_a_draws_is_one_sequence(arguments, keywords):
    ours, pythons = (rng.draws(*arguments, **keywords) for rng in twins())
    for _ in range(3):
        outs = np.empty((2, 70, *ours.shape), ours.dtype)
        assert_same(cut(ours, outs[0]), cut.py_func(pythons, outs[1]))
        assert_same(ours(5), pythons(5))


def test_threads_that_share_a_draws_lose_and_repeat_nothing():
    @numba.njit(nogil=True)
    def take(draws, n):
        out = np.empty(n)
        for i in range(n):
            out[i] = draws()
        return out

    shared, alone = (rng.draws("normal") for rng in twins())
    with ThreadPoolExecutor(4) as pool:
        parts = list(pool.map(lambda _: take(shared, 300_000), range(4)))
    assert_same(np.sort(np.concatenate(parts)), np.sort(alone(1_200_000)))


@numba.njit
def first_normal(rng):
    return rng.normal()


@numba.njit(parallel=True)
def paths(streams, shapes):
    out = np.empty((len(shapes), 3))
    for i in numba.prange(len(shapes)):
        rng = streams[i]
        out[i, 0] = rng.gamma(shapes[i] + rng.poisson(0.1)) + rng.normal(size=100)[99]
        out[i, 1] = rng.gamma(2.0, method="inversion") + rng.poisson(shapes[i : i + 1])[0]
        out[i, 2] = streams[7].normal() + first_normal(streams[len(shapes)])  # afresh each round
    return out


@pytest.fixture(params=[1, 2])
def threads(request):
    numba.set_num_threads(min(request.param, numba.config.NUMBA_NUM_THREADS))
    yield
    numba.set_num_threads(numba.config.NUMBA_NUM_THREADS)


def test_streams_give_the_same_on_any_number_of_threads(threads):
    streams, shapes = randlab.Streams(42), np.ones(200)
    assert_same(paths(streams, shapes), paths.py_func(streams, shapes))


@pytest.mark.parametrize("place", [0, 199])
def test_a_bad_parameter_on_any_thread_of_prange_is_raised(threads, place):
    shapes = np.ones(200)
    shapes[place] = -50.0
    with pytest.raises(ValueError, match="shape must be >= 0, not -"):
        paths(randlab.Streams(42), shapes)


def test_a_global_is_refused_with_advice():
    streams = randlab.Streams(1)
    with pytest.raises(numba.TypingError, match="pass the Streams as an argument"):
        numba.njit(lambda: streams[0].random())()


def test_python_and_compiled_code_take_turns_on_a_stream():
    @numba.njit
    def turns(streams):
        rng = streams[1]
        first = rng.normal()
        with numba.objmode(second="float64"):
            second = rng.normal()
        return first, second, rng.normal()

    assert turns(randlab.Streams(1)) == tuple(randlab.Streams(1)[1].normal(size=3))


def test_a_stream_goes_on_in_python():
    @numba.njit
    def begun(streams, i, n):
        rng = streams[i]
        rng.integers(10)
        rng.random(n)
        return rng, rng, streams

    streams = randlab.Streams(3)
    for n in (0, 5, 1001):
        ours, again, family = begun(streams, np.uint64(2**64 - 1), n)
        pythons, _, _ = begun.py_func(streams, 2**64 - 1, n)
        assert again is ours
        assert family is streams
        assert_same_state(ours, pythons)
        assert ours.spawn(1)[0].random() == pythons.spawn(1)[0].random()
    with pytest.raises(IndexError, match="stream's number"):
        begun(streams, -1, 0)


@numba.njit(nogil=True)
def busy(rng, n):
    possible = True
    for _ in range(n):
        possible &= abs(rng.standard_normal()) < 20 and 0 <= rng.random() < 1
        possible &= 0 <= rng.integers(0, 5) < 5 and 0 <= rng.random(37)[36] < 1
    return possible


@pytest.mark.parametrize("engine", ["Xoshiro256x8", "MT19937", "MRG32k3a", "numpy.MT19937"])
def test_threads_that_share_a_sampler_by_mistake_get_possible_values(engine):
    rng = randlab.Sampler(ENGINES[engine](1))
    assert busy(rng, 1)
    with ThreadPoolExecutor(4) as pool:
        runs = [pool.submit(busy, rng, 200_000) for _ in range(3)]
        while not all(run.done() for run in runs):
            rng.bit_generator.state = type(rng.bit_generator)(2).state
            assert rng.random(2000).max() < 1
    assert all(run.result() for run in runs)


CACHED = """
import sys

import numba
import randlab

if "upgraded" in sys.argv:
    randlab._version.__version__ += ".post1"


@numba.njit(cache=True, parallel=True)
def total(rng, draws, streams):
    x = 0
    for i in numba.prange(9):
        x += streams[i].poisson(1e6)
    return x + rng.normal() + rng.gamma(2.0, size=20)[3] + rng.coxian(0.4, (3.0, 1.0)) + draws()


def arguments():
    return randlab.default_rng(1), randlab.default_rng(2).draws("normal"), randlab.Streams(3)


assert total(*arguments()) == total.py_func(*arguments())
print(len(total.stats.cache_hits))
"""


def test_the_cache_serves_other_processes_and_instruction_sets_but_no_other_release(tmp_path):
    script = tmp_path / "cached.py"
    script.write_text(CACHED)
    assert run_python("-W", "error", script, level=LEVELS[-1]).split() == ["0"]
    assert run_python("-W", "error", script, level=LEVELS[0]).split() == ["1"]
    assert run_python("-W", "error", script, "upgraded").split() == ["0"]


BEFORE_NUMBA = """
import sys

import randlab

rng, expected = randlab.default_rng(1), randlab.default_rng(1).normal()
assert "numba" not in sys.modules
import numba

print(numba.njit(lambda rng: rng.normal())(rng) == expected)
"""


def test_the_entry_point_serves_a_sampler_that_is_older_than_numba(tmp_path):
    project = tomllib.loads((Path(__file__).parents[2] / "pyproject.toml").read_text())["project"]
    metadata = tmp_path / "randlab_entry_point-0.dist-info"  # in case randlab is not installed
    metadata.mkdir()
    (metadata / "METADATA").write_text("Name: randlab_entry_point\nVersion: 0\n")
    entry_point = project["entry-points"]["numba_extensions"]["init"]
    (metadata / "entry_points.txt").write_text(f"[numba_extensions]\ninit = {entry_point}\n")
    (tmp_path / "script.py").write_text(BEFORE_NUMBA)
    assert run_python("-W", "error", tmp_path / "script.py").split() == ["True"]
