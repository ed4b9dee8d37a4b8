"""Trials under monte_carlo, in other processes, from the cache, and when they are stopped."""

import json
import math
import os
import pickle
import signal
import sys
import threading
import time
from functools import partial

import numpy as np
import pytest
import whole_simulation
from processes import LEVELS, python_error, run_python, start_python
from scipy import stats

import randlab

numba = pytest.importorskip("numba")

PINNED = json.loads(whole_simulation.PINNED.read_text())


@randlab.trial
def call_option(rng, strike):
    price = 100.0
    for _ in range(4):
        price *= math.exp(-0.005 + 0.1 * rng.standard_normal())
    return max(price - strike, 0.0)


PRICE = 100 * (2 * stats.norm.cdf(0.1) - 1)  # by Black and Scholes
AT_THE_MONEY = partial(call_option, strike=100)


@pytest.mark.parametrize(
    ("sampling", "gain"), [("random", 0.9), ("antithetic", 1.1), ("sobol", 10)]
)
def test_every_kind_of_sampling(sampling, gain):
    result = randlab.monte_carlo(AT_THE_MONEY, 2**17, seed=1, sampling=sampling)
    assert abs(result.mean - PRICE) < 4 * result.stderr
    assert result.stderr < 13.1 / math.sqrt(2**17) / gain


def test_sobol_points_are_those_that_arrays_get():
    def by_arrays(rng, count):
        steps = -0.005 + 0.1 * rng.standard_normal((count, 4))
        return np.maximum(100 * np.exp(steps.sum(axis=1)) - 100, 0)

    ours, theirs = (
        randlab.monte_carlo(f, 2**14, seed=1, sampling="sobol") for f in (AT_THE_MONEY, by_arrays)
    )
    assert ours.mean == pytest.approx(theirs.mean, rel=1e-12)


def test_a_trial_that_outruns_sobols_dimensions_is_told_so():
    f = randlab.trial(lambda rng: sum([rng.random() for _ in range(30_000)]))
    with pytest.raises(ValueError, match="21,201 dimensions"):
        randlab.monte_carlo(f, 64, sampling="sobol")


SCRIPT = """
import multiprocessing, randlab
from concurrent.futures import ProcessPoolExecutor
def main():
    scale = 2.0
    f = randlab.trial(lambda rng: scale * rng.random())
    for pool in (None, ProcessPoolExecutor(2, multiprocessing.get_context("spawn"))):
        print(randlab.monte_carlo(f, 4000, seed=1, chunk_size=1000, executor=pool).mean)
main()
"""


def test_a_trial_without_a_file_reaches_other_processes():
    first, second = run_python("-c", SCRIPT).split()
    assert first == second


def test_pickles_and_the_functions_own_name():
    assert (pickle.loads(pickle.dumps(call_option))(1, 9, 90) == call_option(1, 9, 90)).all()
    assert call_option.__name__ == "call_option"


@pytest.mark.parametrize("workers", [1, 3])
def test_the_hash_of_a_whole_simulation(workers):
    assert whole_simulation.digests(workers) == PINNED


@pytest.mark.parametrize("level", LEVELS[1:])
def test_the_hash_holds_on_other_instruction_sets(level, monkeypatch):
    monkeypatch.setenv("NUMBA_CPU_NAME", "generic")
    assert json.loads(run_python(whole_simulation.__file__, level=level)) == PINNED


CACHED = """
import math, randlab, helper
from numba.core import compiler
@randlab.trial(cache=True)
def f(rng):
    return helper.g(math.exp(rng.random())) * helper.SCALE
compile_ir = compiler.compile_ir
compiler.compile_ir = lambda *a, **k: print("compiling") or compile_ir(*a, **k)
print(f(1, 1000).sum())
"""


def test_the_cache_serves_until_a_helper_changes(tmp_path):
    def run(helper):
        (tmp_path / "helper.py").write_text(helper)
        *compiling, total = run_python("-B", tmp_path / "main.py").split()
        return bool(compiling), float(total)

    (tmp_path / "main.py").write_text(CACHED)
    compiled, total = run("SCALE = 1.0\ndef g(x): return x")
    assert compiled
    assert run("SCALE = 2.0\ndef g(x): return x") == (False, 2 * total)
    assert run("SCALE = 1.0\ndef g(x): return -x") == (True, -total)


ENDLESS = """
import randlab, signal
signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job ignores it
@randlab.trial
def f(rng, limit):
    x = 0.0
    while x < limit:
        x = {step}
    return x
f(1, 1, 0.0)
print("ready", flush=True)
{call}
"""


@pytest.mark.skipif(sys.platform == "win32", reason="it sends SIGINT")
@pytest.mark.parametrize(
    ("step", "call"),
    [
        ("x * 0.5", "f(1, 1, 2.0)"),
        ("rng.random()", "randlab.monte_carlo(lambda r, n: f(r, n, 2.0), 10**6)"),
    ],
)
def test_ctrl_c_stops_a_trial_that_never_ends(step, call):
    with start_python("-c", ENDLESS.format(step=step, call=call), text=True) as process:
        try:
            assert process.stdout.readline() == "ready\n"
            time.sleep(1)
            process.send_signal(signal.SIGINT)
            assert "KeyboardInterrupt" in process.communicate(timeout=30)[1]
        finally:
            process.kill()


def test_other_threads_run_meanwhile():
    @randlab.trial
    def wait_for(rng, flags):
        rounds = 0
        while flags[0] == 0 and rounds < 10**9:
            rounds += rng.integers(2)
        return rounds

    flags = np.zeros(1)
    wait_for(1, 0, flags)
    threading.Timer(0.05, flags.fill, [1]).start()
    assert 0 < wait_for(1, 1, flags)[0] < 10**9


@pytest.mark.skipif(not os.path.exists("/proc/self/statm"), reason="it reads the memory in use")
def test_local_arrays_are_freed():
    @randlab.trial
    def f(rng, fails):
        for _ in range(rng.integers(1, 4)):
            cells = np.ones(1000)
        return cells[1000 * fails]

    def pages():
        with open("/proc/self/statm") as file:
            return int(file.read().split()[1])

    f(1, 1000, False)
    before = pages()
    for _ in range(100):
        f(1, 1000, False)
        with pytest.raises(IndexError):
            f(1, 1000, True)
    assert pages() - before < 5000  # A leak of either kind would take 50,000.


def test_without_numba_the_decorator_says_what_to_install():
    script = "import sys; sys.modules['numba'] = None; import randlab; randlab.trial(lambda r: 0)"
    assert "pip install 'randlab[numba]'" in python_error("-c", script)


@pytest.mark.parametrize("name", randlab.math.__all__)
def test_math_has_the_same_bits_on_arrays_in_numba_and_in_a_trial(name):
    function = getattr(randlab.math, name)
    x = randlab.default_rng(1).random(300)
    if function.nin == 1:
        expected, compiled = function(x), numba.njit(lambda x: function(x))
        trial = randlab.trial(lambda rng: function(rng.random()))
    else:
        expected, compiled = function(x, 0.3), numba.njit(lambda x: function(x, 0.3))
        trial = randlab.trial(lambda rng: rng.random() ** 0.3)
    assert [*map(compiled, x)] == [*compiled(x)] == [*trial(1, 300)] == [*expected]


CACHED_MATH = """
import numba
from randlab.math import exp
@numba.njit(cache=True)
def f(x):
    return exp(x)
print(f(1.0), len(f.stats.cache_hits))
"""


def test_math_in_cached_numba_code(tmp_path):
    (script := tmp_path / "main.py").write_text(CACHED_MATH)
    for hits in range(2):
        assert run_python(script).split() == [str(randlab.math.exp(1.0)), str(hits)]
