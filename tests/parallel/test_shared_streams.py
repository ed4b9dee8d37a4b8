"""One engine used from threads, across a fork, and from compiled code."""

import os
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from ctypes import POINTER, PYFUNCTYPE, Structure, c_char_p, c_void_p, cast, py_object, pythonapi

import numpy as np
import pytest
from processes import run_python

import randlab

THREADS = 4


@pytest.fixture
def frequent_switches():
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    yield
    sys.setswitchinterval(interval)


@pytest.mark.usefixtures("frequent_switches")
@pytest.mark.parametrize("engine", [randlab.Xoshiro256x8, randlab.MRG32k3a, np.random.PCG64])
@pytest.mark.parametrize("method", ["random", "standard_normal"])
def test_threads_neither_repeat_nor_lose_a_draw(engine, method):
    draw = getattr(randlab.Sampler(engine(1)), method)
    together = threading.Barrier(THREADS)

    def work(_):
        together.wait()
        return np.hstack([draw(size) for size in [None, 3, None, 1025, 20_000, None] * 15])

    with ThreadPoolExecutor(THREADS) as pool:
        shared = np.concatenate(list(pool.map(work, range(THREADS))))
    alone = getattr(randlab.Sampler(engine(1)), method)(shared.size + 1)
    np.testing.assert_array_equal(np.sort(shared), np.sort(alone[:-1]))
    assert draw() == alone[-1]


FORK = """
import os, randlab, randlab.methods, randlab.parallel, randlab.random

def unseeded():
    return [
        randlab.default_rng().random(),
        randlab.random.default_rng().random(),
        randlab.methods.Inversion(lambda u: u).sample(),
        randlab.parallel.ParallelSampler().random(2_000_000)[-1],
        randlab.parallel.monte_carlo(lambda rng, count: rng.random(count), 10).mean,
    ]

unseeded()
child = os.fork()
if child:
    os.waitpid(child, 0)
print(*unseeded(), flush=True)
"""


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
def test_a_fork_duplicates_no_hidden_generator():
    printed = run_python("-c", FORK)
    assert len(set(printed.split())) == 10


class BitGen(Structure):
    """NumPy's bitgen_t."""

    _fields_ = tuple(
        (name, c_void_p)
        for name in ("state", "next_uint64", "next_uint32", "next_double", "next_raw")
    )


def through_capsule(engine):
    get_pointer = PYFUNCTYPE(POINTER(BitGen), py_object, c_char_p)(
        ("PyCapsule_GetPointer", pythonapi)
    )
    bitgen = get_pointer(engine.capsule, b"BitGenerator").contents
    return cast(bitgen.next_double, type(engine.ctypes.next_double)), bitgen.state


def through_ctypes(engine):
    return engine.ctypes.next_double, engine.ctypes.state


def through_cffi(engine):
    pytest.importorskip("cffi")
    return engine.cffi.next_double, engine.cffi.state


@pytest.mark.filterwarnings("ignore::randlab.ShortPeriodWarning")
@pytest.mark.parametrize("interface", [through_capsule, through_ctypes, through_cffi])
@pytest.mark.parametrize("name", randlab.ENGINES)
def test_compiled_code_continues_the_stream(name, interface):
    engine = randlab.ENGINES[name](2)
    next_double, state = interface(engine)
    rng = randlab.Sampler(engine)
    drawn = [*rng.random(5), *(next_double(state) for _ in range(1100)), *rng.random(5)]
    assert drawn == np.random.Generator(randlab.ENGINES[name](2)).random(1110).tolist()
