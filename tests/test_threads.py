"""Many threads on one object lose and repeat nothing. Without the GIL they really race."""

import sys
import sysconfig
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from processes import run_python

import randlab
from randlab._inversion._cache import CACHE

THREADS = 8


@pytest.fixture(autouse=True)
def switch_often():
    usual = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    yield
    sys.setswitchinterval(usual)


def together(work):
    start = threading.Barrier(THREADS)

    def run(number):
        start.wait()
        return work(number)

    with ThreadPoolExecutor(THREADS) as pool:
        return [*pool.map(run, range(THREADS))]


def from_a_source(seed):
    return randlab.UserBitGenerator(np.random.SFC64(seed).random_raw)


@pytest.mark.parametrize(
    ("make", "draw"),
    [
        *(
            (lambda kind=kind: randlab.Sampler(kind(1)), lambda rng, size: rng.random(size))
            for kind in (randlab.Xoshiro256x8, randlab.MT19937, np.random.MT19937, from_a_source)
        ),
        (lambda: randlab.default_rng(1), lambda rng, size: rng.integers(2**31, size=size)),
        (lambda: randlab.default_rng(1).draws("gamma", 2.5), lambda draws, size: draws(size)),
        (lambda: randlab.RandomState(1), lambda rng, size: rng.random_sample(size)),
        (lambda: randlab.Random(1), lambda rng, size: rng.random()),
        (lambda: randlab.Streams(1)[[5]], lambda rng, size: rng.random()),
        (lambda: randlab.default_rng(1).arrivals(1, [0, np.inf]), lambda calls, size: next(calls)),
        (lambda: randlab.compat.R(1), lambda r, size: r.runif(size or 1)),
        (lambda: randlab.compat.JavaRandom(1), lambda java, size: java.next_gaussian(size=size)),
    ],
)
def test_threads_that_share_a_source_get_each_value_once(make, draw):
    def work(source):
        return np.hstack([draw(source, size) for size in (None, None, 3, None, 40) * 400])

    shared, alone = make(), make()
    found = np.sort(np.hstack(together(lambda _: work(shared))))
    np.testing.assert_array_equal(found, np.sort(np.hstack([work(alone) for _ in range(THREADS)])))


@pytest.mark.parametrize(
    "make",
    [
        *(randlab.Xoshiro256x8, np.random.PCG64, randlab.Philox4x32.classic),
        lambda seed: randlab.Xoshiro256x8(seed).advance(99),
        lambda seed: np.random.PCG64(seed).jumped(),
    ],
)
def test_spawn_gives_no_twins(make):
    for seed in range(20):
        rng = randlab.Sampler(make(seed))
        firsts = together(lambda _, rng=rng: [rng.spawn(1)[0].random() for _ in range(10)])
        assert np.unique(firsts).size == 10 * THREADS


def test_tables_that_threads_build_at_once_give_the_same_values():
    def work(_):
        rng = randlab.default_rng(1)
        laws = [(rng.gamma, 1 + k / 7) for k in range(10)] + [
            (rng.poisson, 5 + k) for k in range(10)
        ]
        return np.hstack(
            [law(p, size=n, method="inversion") for law, p in laws for n in (3, 50, 3000)]
        )

    CACHE.clear()
    assert (np.array(together(work)) == work(0)).all()


def test_large_results_never_share_memory():
    def work(seed):
        rng = randlab.default_rng(seed)
        return [rng.random(10_000).sum() for _ in range(300)]

    assert together(work) == [*map(work, range(THREADS))]


def test_states_are_set_while_others_draw():
    rng = randlab.default_rng(1)
    state, allowed = rng.bit_generator.state, randlab.default_rng(1).random(THREADS * 2000)

    def work(number):
        if number:
            return [rng.random() for _ in range(2000)]
        for _ in range(200):
            rng.bit_generator.state = state
        return []

    assert np.isin(np.hstack(together(work)), allowed).all()


def test_a_list_that_threads_shuffle_keeps_its_items():
    items = [str(i) for i in range(500)]
    together(lambda seed: [randlab.default_rng(seed).shuffle(items) for _ in range(200)])
    assert sorted(map(int, items)) == list(range(500))


LATE = """
import sys, threading, randlab
calls = [
    lambda: randlab.Random(1).random(), lambda: randlab.random.rand(), lambda: randlab.LCG(1),
    lambda: randlab.Streams(1)[[1]].gamma(2), lambda: randlab.compat.R(1).runif(1),
    lambda: randlab.distributions.Gamma(2).ppf(0.3), lambda: randlab.math.exp(1),
    lambda: randlab.monte_carlo(lambda rng, n: rng.random(n), 256, sampling="sobol"),
] * 2
done = []
threads = [threading.Thread(target=lambda f=f: done.append(f())) for f in calls]
[thread.start() for thread in threads], [thread.join() for thread in threads]
import randlab._native.api.table, randlab._native.api.lanes
print(len(done), getattr(sys, "_is_gil_enabled", lambda: True)())
"""


def test_late_imports_from_many_threads_leave_the_gil_as_it_was():
    has_gil = not sysconfig.get_config_var("Py_GIL_DISABLED")
    assert run_python("-c", LATE).split() == ["16", str(has_gil)]
