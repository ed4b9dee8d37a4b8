"""The cache of tables is bounded, and safe under threads and fork."""

import os
import sys
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from processes import run_python

from randlab._inversion import _cache, quantiles
from randlab._inversion._cache import CACHE

SMALL_GENERATION = 2**19


@pytest.fixture
def small_cache(monkeypatch):
    monkeypatch.setattr(_cache, "GENERATION_BYTES", SMALL_GENERATION)
    CACHE.clear()


@pytest.mark.usefixtures("small_cache")
def test_new_parameters_push_old_tables_out():
    u = 2.0 ** -np.arange(1.0, 50)
    sizes = []
    for i in range(40):
        quantiles("gamma", (1.0 + i, 1.0), u.copy())
        quantiles("poisson", (1e3 + i,), np.full(1000, 0.5))
        sizes.append(CACHE.nbytes)
    assert SMALL_GENERATION / 4 < max(sizes) < 2 * SMALL_GENERATION


@pytest.mark.usefixtures("small_cache")
def test_a_table_in_use_outlasts_any_number_of_others():
    made = []

    def make():
        made.append(Identity())
        return made[-1]

    class Identity:
        nbytes = 0

        def invert(self, u, least):
            return u

    for i in range(100):
        CACHE.invert("in use", make, np.zeros(1), 0.0)
        CACHE.invert(i, Identity, np.zeros(1), 0.0)
    assert len(made) == 1


@pytest.mark.usefixtures("small_cache")
def test_threads_that_build_and_evict_tables_get_the_same_values():
    u = np.random.default_rng(9).random(2500)
    laws = [("wald", (1.0, 1.0 + i)) for i in range(6)] + [("poisson", (4.0,)), ("zipf", (2.0,))]
    expected = [quantiles(*law, u.copy()) for law in laws]
    CACHE.clear()
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(4) as pool:
            found = list(pool.map(lambda i: quantiles(*laws[i // 4 % 8], u.copy()), range(96)))
    finally:
        sys.setswitchinterval(interval)
    for i, values in enumerate(found):
        np.testing.assert_array_equal(values, expected[i // 4 % 8])


FORK_WHILE_BUILDING = """
import os, signal, threading
import numpy as np
from randlab._inversion import QuantileTable

building, forked = threading.Event(), threading.Event()

def lower(q):
    if threading.current_thread() is not threading.main_thread():
        building.set()
        forked.wait()
    return q * q

table = QuantileTable(lower, lower)
thread = threading.Thread(target=table.invert, args=(np.array([0.3]),))
thread.start()
building.wait()
if (child := os.fork()) == 0:
    signal.alarm(20)
    os._exit(int(abs(table.invert(np.array([0.3]))[0] - 0.09) > 1e-15))
forked.set()
print(os.waitpid(child, 0)[1])
"""


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
def test_a_child_forked_while_a_thread_builds_a_cell_can_use_that_cell():
    assert run_python("-W", "ignore", "-c", FORK_WHILE_BUILDING).strip() == "0"
