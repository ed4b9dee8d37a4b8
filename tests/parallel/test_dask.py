import logging
import os
import signal
import time
from concurrent.futures import Future, ThreadPoolExecutor
from functools import partial

import numpy as np
import pytest
import trials

import randlab
from randlab.parallel import monte_carlo

da = pytest.importorskip("dask.array")
distributed = pytest.importorskip("distributed")


@pytest.fixture(scope="module")
def client():
    cluster = distributed.LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        processes=True,
        host="127.0.0.1",
        dashboard_address=None,
        # Even without a dashboard the scheduler serves HTTP, by default on a fixed port.
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
    )
    with cluster, distributed.Client(cluster, set_as_default=False) as client:
        yield client


def assert_same(first, second):
    np.testing.assert_array_equal([first.mean, first.stderr], [second.mean, second.stderr])
    assert first.n == second.n


def blocks_by_hand(engine):
    return np.concatenate([randlab.Sampler(child).gamma(2.5, size=50) for child in engine.spawn(2)])


def blocks_by_dask(engine):
    return da.random.default_rng(engine).gamma(2.5, size=100, chunks=50)


@pytest.mark.filterwarnings("ignore::randlab.ShortPeriodWarning")
@pytest.mark.parametrize("name", randlab.ENGINES)
def test_arrays_use_each_engine_with_our_kernels(client, name):
    engine = partial(randlab.ENGINES[name], 1)
    drawn = client.compute(blocks_by_dask(engine())).result()
    np.testing.assert_array_equal(drawn, blocks_by_hand(engine()))
    assert (drawn[:50] != np.random.Generator(engine().spawn(1)[0]).gamma(2.5, size=50)).any()


def test_arrays_keep_the_engines_parameters(client):
    custom = partial(randlab.LCG, 1, a=2862933555777941757, c=3037000493, m=2**64)
    arrays = [blocks_by_dask(custom()), blocks_by_dask(randlab.LCG(1))]
    drawn, default = client.gather(client.compute(arrays))
    np.testing.assert_array_equal(drawn, blocks_by_hand(custom()))
    assert (drawn != default).all()


def test_the_rest_of_dasks_generator():
    rng = da.random.default_rng(randlab.Xoshiro256x8(2))
    assert sorted(rng.permutation(20).compute()) == list(range(20))
    assert set(rng.choice(3, 100, p=[0.5, 0, 0.5], chunks=30).compute()) == {0, 2}
    assert set(rng.integers(1, 4, 100, chunks=30).compute()) == {1, 2, 3}
    assert rng.random(10, dtype=np.float32, chunks=5).compute().dtype == np.float32
    assert (rng.multinomial(9, [0.2, 0.8], 10, chunks=5).sum(axis=1).compute() == 9).all()
    means = 100.0 * np.arange(10)
    np.testing.assert_allclose(rng.normal(means, 1, chunks=4).compute(), means, atol=6)


@pytest.mark.parametrize("options", trials.RUNS)
def test_monte_carlo_gives_the_same_bits(client, options):
    run = partial(monte_carlo, trials.path_and_its_end, 10_001, seed=3, **options)
    assert_same(run(executor=client.get_executor()), run())


def test_a_task_that_is_cancelled_as_it_finishes_logs_no_error(client, caplog, monkeypatch):
    def errors_logged():
        finished, cancelled = client.submit(int), Future()
        finished.result()
        cancelled.cancel()
        client.loop.add_callback(distributed.cfexecutor._cascade_future, finished, cancelled)
        for _ in range(3):  # The loop gets to it meanwhile.
            client.submit(float, pure=False).result()
        return [record for record in caplog.records if record.name == logger.name]

    logger = logging.getLogger("tornado.application")
    monkeypatch.setattr(logger, "filters", [])
    monkeypatch.setattr(logger, "handlers", [caplog.handler])
    assert errors_logged()
    caplog.clear()
    monte_carlo(trials.uniform, 10**9, atol=0.1, executor=client.get_executor(), in_flight=4)
    assert not errors_logged()


def test_a_large_function_is_sent_once_and_then_forgotten(client):
    f = trials.Heavy()
    run = partial(monte_carlo, f, 640, seed=1, chunk_size=10)
    assert_same(run(executor=client.get_executor()), run())
    assert f.pickled == 1
    deadline = time.monotonic() + 30
    while any("_Pickled" in str(key) for key in client.who_has()):
        assert time.monotonic() < deadline
        time.sleep(0.05)


def test_functions_and_errors_of_a_script_are_sent_by_value(client):
    class Local(Exception):
        pass

    def f(rng, count):
        raise Local("the model broke")

    with pytest.raises(Local, match=r"the model broke\nin chunk 0"):
        monte_carlo(f, 10, executor=client.get_executor())


def test_the_executors_retries_apply(client, tmp_path):
    def fails_once(rng, count):
        if not marker.exists():
            marker.touch()
            raise ConnectionError
        return rng.random(count)

    marker = tmp_path / "failed"
    result = monte_carlo(fails_once, 10, seed=1, executor=client.get_executor(retries=1))
    assert marker.exists()
    assert_same(result, monte_carlo(trials.uniform, 10, seed=1))


@pytest.mark.parametrize("make_error", trials.ERRORS, ids=lambda make: make.func.__name__)
def test_every_kind_of_error_arrives(client, make_error):
    trials.assert_arrives(make_error, client.get_executor())


def test_an_error_names_its_chunk(client):
    f = partial(trials.fails_from_chunk, 21)
    with pytest.raises(ZeroDivisionError, match="in chunk 21 ") as caught:
        monte_carlo(f, 10**4, chunk_size=10, executor=client.get_executor(), in_flight=4)
    assert caught.value.chunk == 21


def test_losing_a_worker_in_mid_run_changes_nothing(client, tmp_path):
    marker = tmp_path / "busy"
    workers = set(client.run(os.getpid).values())
    run = partial(monte_carlo, n=60_000, seed=4, chunk_size=1000, in_flight=8)
    with ThreadPoolExecutor(1) as background:
        f = partial(trials.waits_in_chunk, 30, str(marker))
        running = background.submit(run, f, executor=client.get_executor())
        while not (marker.exists() or running.done()):
            time.sleep(0.05)
        victim = int(marker.read_text())
        assert victim in workers
        assert not running.done()
        os.kill(victim, getattr(signal, "SIGKILL", signal.SIGTERM))
        assert_same(running.result(), run(trials.gamma_and_square))
    client.wait_for_workers(2)
    assert victim not in client.run(os.getpid).values()


def test_a_trial_runs_on_the_cluster(client):
    pytest.importorskip("numba")
    trial = randlab.trial(lambda rng, rate: rng.gamma(1 + rng.poisson(rate)))
    run = partial(monte_carlo, partial(trial, rate=2.0), 40_000, seed=1, chunk_size=10_000)
    assert_same(run(executor=client.get_executor()), run())
