import math
import multiprocessing
import pickle
import tempfile
import threading
import tracemalloc
from concurrent.futures import (
    BrokenExecutor,
    Executor,
    Future,
    ProcessPoolExecutor,
    ThreadPoolExecutor,
)
from functools import partial

import numpy as np
import pytest
import trials
from scipy import stats

import randlab
from randlab.parallel import _streams, _tasks, chunk_sampler, monte_carlo


class OnDemand(Executor):
    """Runs a task only when its result is asked for, and counts the tasks that wait."""

    def __init__(self):
        self.waiting = self.most_waiting = self.submitted = 0

    def submit(self, function, *arguments):
        def result():
            future.set_running_or_notify_cancel()
            self.waiting -= 1
            return function(*arguments)

        def cancel():
            self.waiting -= not future.running()

        self.submitted += 1
        self.waiting += 1
        self.most_waiting = max(self.most_waiting, self.waiting)
        future = Future()
        future.result, future.cancel = result, cancel
        return future


@pytest.fixture(scope="module")
def processes():
    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as executor:
        yield executor


def bits(estimate):
    return np.array([estimate.mean, estimate.stderr]).tobytes(), estimate.n


def test_agrees_with_scipy_on_the_same_outcomes():
    result = monte_carlo(trials.gamma_and_square, 2500, seed=1, chunk_size=1000)
    counts = enumerate([1000, 1000, 500])
    outcomes = np.vstack([trials.gamma_and_square(chunk_sampler(1, i), n) for i, n in counts])
    assert (result.n, result.converged) == (2500, None)
    np.testing.assert_allclose(result.mean, outcomes.mean(axis=0), rtol=1e-13)
    np.testing.assert_allclose(result.stderr, stats.sem(outcomes), rtol=1e-13)
    interval = stats.ttest_1samp(outcomes, 0).confidence_interval(0.9)
    np.testing.assert_allclose(result.interval(0.9), interval, rtol=1e-13)


def test_intervals_cover_the_truth_at_their_level():
    def many_means(rng, count):
        return rng.normal(3, 2, (count, 20_000))

    low, high = monte_carlo(many_means, 7, seed=2, chunk_size=2).interval(0.9)
    assert ((low < 3) & (high > 3)).mean() == pytest.approx(0.9, abs=0.01)


@pytest.mark.parametrize("options", trials.RUNS)
def test_same_bits_on_every_executor(processes, options):
    run = partial(monte_carlo, trials.path_and_its_end, 30_001, seed=3, **options)
    expected = bits(run())
    assert bits(run(executor=processes)) == expected
    assert bits(run(executor=OnDemand(), in_flight=1)) == expected
    with ThreadPoolExecutor(7) as threads:
        assert bits(run(executor=threads)) == expected


def test_a_large_offset_does_not_cancel_the_variance():
    plain = monte_carlo(trials.uniform, 10**5, seed=4, chunk_size=999)
    shifted = monte_carlo(lambda rng, n: 1e10 + rng.random(n), 10**5, seed=4, chunk_size=999)
    assert shifted.stderr == pytest.approx(plain.stderr, rel=1e-6)


@pytest.mark.parametrize("value", [0.1, True, np.float32(3), np.int8(100)])
def test_a_constant_is_exact(value):
    result = monte_carlo(lambda rng, count: [value] * count, 1000, chunk_size=70)
    assert (type(result.mean), result.mean, result.stderr) == (float, value, 0)


def test_ten_billion_trials_need_few_tasks_and_little_memory():
    def watched(rng, count):
        nonlocal retained
        retained = max(retained, tracemalloc.get_traced_memory()[0])
        return rng.random((count, 512))

    monte_carlo(trials.uniform, 10).interval()  # Imports what is loaded on first use.
    executor, retained = OnDemand(), 0
    tracemalloc.start()
    try:
        result = monte_carlo(
            watched, 10**10, seed=5, executor=executor, in_flight=3, chunk_size=10, atol=0.008
        )
    finally:
        tracemalloc.stop()
    assert result.n > 5000  # The moments of so many chunks would take 4 MB.
    assert retained < 2**20
    assert executor.submitted < result.n / 20
    assert (executor.most_waiting, executor.waiting) == (3, 0)


@pytest.mark.long
def test_ten_billion_trials():
    result = monte_carlo(trials.uniform, 10**10, seed=5)
    assert result.n == 10**10
    assert result.stderr == pytest.approx(math.sqrt(1 / 12) / 10**5, rel=1e-4)
    assert abs(result.mean - 0.5) < 5 * result.stderr


def test_stops_at_the_first_chunk_that_is_precise_enough():
    run = partial(monte_carlo, trials.uniform, seed=6, chunk_size=100, atol=0.005, level=0.99)
    result = run(10**6)
    assert result.converged is True
    assert result.interval(0.99)[1] - result.mean <= 0.005
    assert result.n == pytest.approx((stats.norm.isf(0.005) / 0.005) ** 2 / 12, rel=0.03)
    assert run(result.n - 100).converged is False
    assert bits(run(result.n, atol=0)) == bits(result)


def test_an_event_not_yet_seen_does_not_count_as_precise():
    def rare(rng, count):
        return rng.random(count) < 1e-4

    assert monte_carlo(rare, 10**6, seed=7, chunk_size=100, atol=0.01).mean > 0


@pytest.mark.parametrize("in_processes", [False, True])
def test_an_error_names_the_first_chunk_that_failed(processes, in_processes):
    f, executor = partial(trials.fails_from_chunk, 137), processes if in_processes else None
    with pytest.raises(ZeroDivisionError, match=r"the model broke\nin chunk 137 ") as caught:
        monte_carlo(f, 10**6, chunk_size=10, executor=executor)
    assert caught.value.chunk == 137


@pytest.mark.parametrize("in_processes", [False, True])
@pytest.mark.parametrize("make_error", trials.ERRORS, ids=lambda make: make.func.__name__)
def test_every_kind_of_error_arrives(processes, in_processes, make_error):
    trials.assert_arrives(make_error, processes if in_processes else None)


def test_an_error_whose_class_cannot_be_sent_arrives_as_its_base(processes):
    with pytest.raises(LookupError, match=r"no such rate.*\nin chunk 0"):
        monte_carlo(trials.raises_a_local_class, 10, executor=processes)


def test_a_process_that_dies_is_reported_with_its_chunks():
    with (
        ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as executor,
        pytest.raises(BrokenExecutor, match="in chunks 0 to 0"),
    ):
        monte_carlo(trials.ends_its_process, 10, executor=executor)


def test_a_large_function_is_sent_to_processes_once(processes, tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    f = trials.Heavy()
    run = partial(monte_carlo, f, 640, seed=1, chunk_size=10)
    assert bits(run(executor=processes)) == bits(run())
    assert f.pickled == 1
    assert not list(tmp_path.iterdir())


def test_a_running_task_takes_no_further_chunk_once_the_run_has_ended(monkeypatch):
    def f(rng, count):
        calls.append(chunk := trials.chunk_of(rng))
        if chunk == 7:  # so that a long task has begun before the run ends
            assert has_begun.wait(30)
            raise ZeroDivisionError
        if chunk > 7:
            has_begun.set()
            assert has_ended.wait(30)
        return rng.random(count)

    monkeypatch.setattr(_tasks, "_TASK_SECONDS", 1e3)
    calls, has_begun, has_ended = [], threading.Event(), threading.Event()
    with ThreadPoolExecutor(2) as executor:
        with pytest.raises(ZeroDivisionError):
            monte_carlo(f, 1000, chunk_size=10, executor=executor, in_flight=2)
        has_ended.set()
    assert sorted(calls) == list(range(9))  # The last task had chunks 8 and 9.


def test_whole_floats_will_do():
    written = monte_carlo(trials.uniform, 1e4, seed=1, chunk_size=np.float32(1e3), in_flight=2.0)
    assert bits(written) == bits(monte_carlo(trials.uniform, 10**4, seed=1, chunk_size=1000))
    assert type(written.n) is int


def test_an_error_beyond_the_stop_is_not_raised():
    run = partial(monte_carlo, n=10**9, seed=8, chunk_size=100, atol=0.01, in_flight=1)
    clean = run(trials.uniform)
    assert bits(run(partial(trials.fails_from_chunk, clean.n // 100))) == bits(clean)


@pytest.mark.parametrize("value", [np.nan, -np.inf])
def test_nan_is_reported(value):
    def f(rng, count):
        outcomes = rng.random((count, 2))
        if trials.chunk_of(rng) == 3:
            outcomes[42, 1] = value
        return outcomes

    with pytest.raises(ValueError, match=rf"returned {value} as outcome 42 .*\nin chunk 3 "):
        monte_carlo(f, 1000, chunk_size=100)


def test_a_function_that_cannot_be_sent(processes):
    with pytest.raises(Exception, match="in chunks 0 to 0"):
        monte_carlo(lambda rng, count: rng.random(count), 10, executor=processes)


def test_progress_bar(capsys):
    monte_carlo(trials.uniform, 1000)
    assert capsys.readouterr() == ("", "")
    monte_carlo(trials.uniform, 1000, chunk_size=10, progress=True)
    out, err = capsys.readouterr()
    assert (out, "1,000 trials" in err, "100%" in err) == ("", True, True)


def test_seeds():
    def mean(seed):
        return monte_carlo(trials.uniform, 10, seed=seed).mean

    sequence, rng = np.random.SeedSequence(9), randlab.default_rng(9)
    assert mean(9) == mean(sequence) == mean(sequence) != mean(10)
    assert mean(rng) != mean(rng)
    unseeded = monte_carlo(trials.uniform, 10)
    assert mean(unseeded.seed) == unseeded.mean != mean(None)


def test_chunks_differ_from_the_seeds_own_stream_and_children():
    rng = randlab.default_rng(10)
    samplers = [rng, *rng.spawn(3), *(chunk_sampler(10, chunk) for chunk in range(3))]
    assert len({sampler.random() for sampler in samplers}) == 7


@pytest.mark.parametrize("chunk", [0, 1, 2**32 - 1, 2**32, 2**70 + 5])
@pytest.mark.parametrize(
    "root",
    [
        np.random.SeedSequence(0),
        np.random.SeedSequence(2**200 + 3, spawn_key=(7, 2**40)),
        np.random.SeedSequence([1, 2**33, 3], pool_size=9),
    ],
)
def test_a_chunk_has_the_seed_that_numpy_would_make(root, chunk):
    rng = chunk_sampler(root, chunk)
    key = (*root.spawn_key, int.from_bytes(b"mcar"), chunk)
    seed = np.random.SeedSequence(root.entropy, spawn_key=key, pool_size=root.pool_size)
    found = rng.bit_generator.seed_seq
    assert type(found) is np.random.SeedSequence
    assert found.state == seed.state
    assert found.pool.tolist() == seed.pool.tolist()
    expected = randlab.default_rng(seed)
    assert pickle.loads(pickle.dumps(rng)).random() == rng.random() == expected.random()
    assert rng.spawn(1)[0].random() == expected.spawn(1)[0].random()


def test_the_pickle_of_streams_does_not_change_with_use():
    streams = _streams.Streams(1, 2)
    unused = pickle.dumps(streams)
    first = streams.sampler(3).random()
    assert pickle.dumps(streams) == unused
    assert pickle.loads(unused).sampler(3).random() == first


def test_the_last_tasks_of_a_quick_run_are_not_single_chunks(monkeypatch):
    monkeypatch.setattr(_tasks, "_TASK_SECONDS", 1e3)
    executor = OnDemand()
    monte_carlo(trials.uniform, 20_000, seed=1, chunk_size=10, executor=executor, in_flight=64)
    assert executor.submitted < 150  # Sharing the rest among 64 tasks each time takes over 300.


def test_an_engine_lends_its_class_and_parameters():
    engine = randlab.LCG(1, a=2862933555777941757, c=3037000493, m=2**64)
    lent = chunk_sampler(engine, 5).bit_generator
    assert (type(lent), lent.parameters) == (randlab.LCG, engine.parameters)
    assert type(chunk_sampler(np.random.SFC64(1), 5).bit_generator) is np.random.SFC64


def test_many_streams_of_a_small_engine_warn():
    with pytest.warns(randlab.ShortPeriodWarning, match="streams of Rand48 may well overlap"):
        monte_carlo(trials.uniform, 10**10, seed=randlab.Rand48(1), atol=0.1)


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        ({"f": 3}, TypeError, "f must be a function"),
        ({"n": 1}, ValueError, "n must be an integer from 2"),
        ({"n": 2.5}, TypeError, "n must be an integer"),
        ({"n": np.inf}, TypeError, "n must be an integer"),
        ({"chunk_size": 0}, ValueError, "chunk_size must be"),
        ({"in_flight": 0}, ValueError, "in_flight must be"),
        ({"executor": 4}, TypeError, "get_executor"),
        ({"atol": -1}, ValueError, "atol must be"),
        ({"rtol": np.nan}, ValueError, "rtol must be"),
        ({"level": 95}, ValueError, "level must lie"),
        ({"seed": -1}, ValueError, "seed must be"),
        ({"f": lambda rng, count: rng.random()}, ValueError, "10 real outcomes"),
        ({"f": lambda rng, count: rng.random((2, count))}, ValueError, "first axis"),
        ({"f": lambda rng, count: np.full(count, 1j)}, ValueError, "real outcomes"),
        ({"f": lambda rng, count: np.ma.log(np.zeros(count))}, ValueError, "masked"),
        ({"f": lambda rng, count: np.ones((count, count))}, ValueError, "in chunk 2"),
        ({"f": lambda rng, count: 1e200 * rng.random(count)}, OverflowError, "scale them down"),
    ],
)
def test_bad_input(arguments, error, message):
    with pytest.raises(error, match=message):
        monte_carlo(**{"f": trials.uniform, "n": 25, "chunk_size": 10, **arguments})


@pytest.mark.filterwarnings("ignore:.*the outcome was 0 in all")
@pytest.mark.parametrize("scale", [1e-160, 1e-300, [[1.0, 1e-200], [0.0, 1e-155]]])
def test_the_standard_error_of_tiny_outcomes_does_not_underflow(scale):
    def estimate(factor):
        return monte_carlo(
            lambda rng, count: np.multiply.outer(rng.random(count), factor),
            1000,
            seed=1,
            chunk_size=333,
        )

    expected = np.multiply(scale, estimate(1.0).stderr)
    np.testing.assert_allclose(estimate(scale).stderr, expected, rtol=1e-12)
