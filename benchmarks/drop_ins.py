"""Time the older interfaces against their originals, and engines under NumPy's Generator."""

import argparse
import ctypes
import itertools
import random
import subprocess
import tempfile
import threading
from statistics import geometric_mean
from types import SimpleNamespace

import numpy as np
from turns import least_seconds

import randlab

N, ROUNDS = 65_536, 9
ARRAYS = (
    *("rand(N)", "randn(N)", "randint(1000, size=N)", "uniform(1, 3, N)", "exponential(2, N)"),
    *("lognormal(0, 1, N)", "gamma(2.5, 1, N)", "beta(2, 5, N)", "standard_t(5, N)"),
    *("poisson(4, N)", "binomial(100, 0.3, N)", "choice(100, N, p=p)", "permutation(N)"),
)
SCALARS = ("rand()", "randn()", "randint(10)", "normal(1, 2)", "poisson(4)", "choice(items)")
STANDARD = (
    *("uniform(1.0, 3.0)", "randint(1, 6)", "choice(items)", "gauss(0.0, 1.0)"),
    *("expovariate(2.0)", "shuffle(items)", "sample(items, 10)"),
)
UNDER_NUMPY = {
    "random": "random(N)",
    "float32": "random(N, np.float32)",
    "normal": "standard_normal(N)",
    "integers": "integers(1000, size=N)",
    "gamma": "standard_gamma(2.5, N)",
}


def gain(ours, theirs, call, number):
    names = {"ours": ours, "theirs": theirs, "N": N, "np": np, "items": list(range(100))}
    names |= {"p": np.full(100, 0.01), "counts": itertools.count(2**62 // 3, 2**40 + 12345)}
    first, second = least_seconds([f"ours.{call}", f"theirs.{call}"], ROUNDS, number, names=names)
    return second / first


def print_gains(title, ours, theirs, calls, number):
    gains = {call: gain(ours, theirs, call, number) for call in calls}
    listed = "; ".join(f"{call} {value:.2f}" for call, value in gains.items())
    print(f"{title}: {geometric_mean(gains.values()):.2f} on the geometric mean\n  {listed}")


def interfaces():
    states = randlab.RandomState(1), np.random.RandomState(1)
    print_gains("RandomState, arrays", *states, ARRAYS, 1)
    print_gains("RandomState, single values", *states, SCALARS, 2000)
    print_gains("Random", randlab.Random(1), random.Random(1), STANDARD, 2000)
    print_gains("Random.random", randlab.Random(1), random.Random(1), ["random()"], 50_000)
    jumps = "jumped()", "jumped(next(counts))"
    print_gains("jumped", randlab.Xoshiro256x8(1), np.random.PCG64(1), jumps, 100)


# Each of NumPy's rejection loops accepts these values at once.
CONSTANT = """
static unsigned long long word(void *state) { return 0x1000000012345678; }
static unsigned half(void *state) { return 0x12345678; }
static double real(void *state) { return 0.25; }
void *bitgen[] = {0, word, half, real, word};
"""


def constant_engine():
    """It shows the limit: what NumPy's own loop and one call for each value cost."""
    with tempfile.TemporaryDirectory() as folder:
        command = ["cc", "-O2", "-shared", "-fPIC", "-xc", "-", "-o", f"{folder}/constant.so"]
        subprocess.run(command, input=CONSTANT, text=True, check=True)
        bitgen = ctypes.c_char.in_dll(ctypes.CDLL(command[-1]), "bitgen")
    new = ctypes.PYFUNCTYPE(ctypes.py_object, *[ctypes.c_void_p] * 3)
    capsule = new(("PyCapsule_New", ctypes.pythonapi))(ctypes.byref(bitgen), b"BitGenerator", None)
    return SimpleNamespace(capsule=capsule, lock=threading.Lock())


def engines():
    sound = {name: kind(1) for name, kind in randlab.ENGINES.items() if name != "MiddleSquare"}
    print("| Engine |", " | ".join(UNDER_NUMPY), "| mean |\n|---|" + "--:|" * 6)
    table, pcg = [], np.random.default_rng(1)
    for name, engine in (sound | {"a constant": constant_engine()}).items():
        row = [gain(np.random.Generator(engine), pcg, call, 2) for call in UNDER_NUMPY.values()]
        table.append([*row, geometric_mean(row)])
        print(f"| {name} |", " | ".join(f"{value:.2f}" for value in table[-1]), "|")
    means = map(geometric_mean, zip(*table[:-1], strict=True))
    print("| all engines |", " | ".join(f"{value:.2f}" for value in means), "|")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", choices=["interfaces", "engines"])
    {"interfaces": interfaces, "engines": engines}[parser.parse_args().part]()
