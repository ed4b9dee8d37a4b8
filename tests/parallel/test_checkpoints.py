"""A run that goes on from a checkpoint has the bits of an unbroken one."""

import errno
import json
import os
import shutil
import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np
import pytest
import resumable
from processes import start_python
from resumable import FIXTURES, SAMPLINGS, calls, run

import randlab
from randlab import monte_carlo


@pytest.fixture
def path(tmp_path):
    calls.clear()
    return tmp_path / "run.npz"


def assert_same(a, b):
    for name in ("mean", "stderr", "n", "converged", "variance_reduction", "outcomes", "_units"):
        np.testing.assert_array_equal(getattr(a, name), getattr(b, name))
    np.testing.assert_array_equal(a.interval(), b.interval())


@pytest.mark.parametrize("sampling", SAMPLINGS)
def test_runs_that_are_killed_at_random_moments(path, sampling):
    for delay in np.random.default_rng(1).uniform(0.05, 0.2, 3):
        with start_python(resumable.__file__, path, sampling, text=True) as process:
            process.stdout.readline()
            while not path.exists() and process.poll() is None:
                time.sleep(0.01)
            time.sleep(delay)
            process.kill()
    with ThreadPoolExecutor(3) as pool:
        resumed = run(path, sampling, executor=pool)
    assert sum(calls) < 8192
    assert_same(resumed, run(None, sampling))
    assert os.listdir(path.parent) == [path.name]


@pytest.mark.parametrize("sampling", SAMPLINGS)
@pytest.mark.parametrize(
    ("first", "second", "keywords"),
    [
        (4096, 16384, {}),
        (5000, 5000, {}),
        (5000, 7777, {}),
        (50, 50, {}),
        (50, 200, {}),
        (2**17, 2**19, {"chunk_size": None, "keep": False, "controls": None}),
        (4096, 2**20, {"atol": 2e-3}),
        (2**20, 2**21, {"atol": 2e-3}),
    ],
)
def test_a_larger_n_extends_the_run(path, sampling, first, second, keywords):
    run(path, sampling, first, **keywords)
    calls.clear()
    resumed, spent = run(path, sampling, second, **keywords), sum(calls)
    assert_same(resumed, run(None, sampling, second, **keywords))
    if first == second:
        assert spent <= 64
    elif first in (4096, 2**17) and "atol" not in keywords:
        assert spent <= second - first / 2


@pytest.mark.parametrize("error", [KeyboardInterrupt, RuntimeError])
def test_a_run_that_fails_keeps_its_progress(path, error):
    budget = [100]

    def f(rng, count):
        budget[0] -= 1
        if budget[0] < 0:
            raise error
        return resumable.outcome(rng, count)

    with ThreadPoolExecutor(1) as pool, pytest.raises(error):
        run(path, f=f, executor=pool)
    budget[0] = 60
    assert_same(run(path, f=f), run(None))


def test_a_run_with_no_seed_goes_on(path):
    first = run(path, seed=None)
    assert_same(run(path, n=9000, seed=None), run(None, n=9000, seed=first.seed))


def scaled(rng, count, cap=9.0, table=(1.0,)):
    return np.minimum(resumable.outcome(rng, count) * [table[0], 1], cap)


@pytest.mark.parametrize(
    ("message", "keywords"),
    [
        ("another seed", {"seed": 2}),
        ("another seed", {"seed": None}),
        ("another sampling", {"sampling": "lhs"}),
        ("another chunk_size", {"chunk_size": 128}),
        ("another keep", {"keep": False}),
        ("another controls", {"controls": [0.4]}),
        ("another target", {"atol": 1e-9}),
        ("another function", {"f": resumable.outcome}),
        ("another function", {"f": partial(scaled, cap=10.0, table=[1.0])}),
        ("first chunk differs", {"f": partial(scaled, cap=9.0, table=[1.001])}),
        ("longer run", {"n": 640}),
    ],
)
def test_the_file_of_another_run_is_refused_and_kept(path, message, keywords):
    run(path, f=(f := partial(scaled, cap=9.0, table=[1.0])))
    before = path.read_bytes()
    with pytest.raises(ValueError, match=message):
        run(path, **{"f": f} | keywords)
    assert path.read_bytes() == before


def test_a_damaged_file_is_refused_and_kept(path):
    whole, data = run(path, n=256), path.read_bytes()
    rng, refused = np.random.default_rng(2), 0
    for place in rng.integers(len(data), size=150):
        for damaged in (data[:place], data[:place] + bytes([data[place] ^ 16]) + data[place + 1 :]):
            path.write_bytes(damaged)
            try:
                assert_same(run(path, n=256), whole)  # The bit may be that of a date.
            except ValueError as error:
                refused += "damaged" in str(error) and path.read_bytes() == damaged
    assert refused > 250


def test_foreign_and_newer_files(path):
    for message, arrays in {
        "no checkpoint": {"run": np.array([print], object)},
        "format version 2": {"run": np.frombuffer(json.dumps({"format": 2}).encode(), np.uint8)},
    }.items():
        np.savez(path, **arrays)
        with pytest.raises(ValueError, match=message):
            run(path)
    with pytest.raises(FileNotFoundError):
        run(path.parent / "missing" / "run.npz")
    assert not calls


def test_a_full_disk_costs_neither_the_result_nor_the_old_file(path, monkeypatch):
    run(path, n=4096)
    before = path.read_bytes()

    def full(file, **arrays):
        file.write(b"PK")
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(np, "savez", full)
    with pytest.warns(RuntimeWarning, match="No space left"):
        assert_same(run(path), run(None))
    assert (path.read_bytes(), os.listdir(path.parent)) == (before, [path.name])


@pytest.mark.parametrize("sampling", SAMPLINGS)
def test_checkpoints_of_format_1_open(path, sampling):
    shutil.copy(FIXTURES / f"checkpoint_1_{sampling}.npz", path)
    resumed = run(path, sampling, 4096)
    assert sum(calls) == 2048 + 64
    assert_same(resumed, run(None, sampling, 4096))


def test_a_trial_is_known_by_its_code(path):
    pytest.importorskip("numba")
    capped = [randlab.trial(lambda rng, cap=cap: min(rng.normal(), cap)) for cap in (8.0, 9.0)]
    monte_carlo(capped[0], 1000, seed=1, checkpoint=path)
    monte_carlo(capped[0], 2000, seed=1, checkpoint=path)
    with pytest.raises(ValueError, match="another function"):
        monte_carlo(capped[1], 2000, seed=1, checkpoint=path)
