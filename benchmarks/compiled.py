"""Scalar draws in Numba and Cython, against the same loops on NumPy's Generator(PCG64).

Needs Numba, Cython and a C compiler. Each loop stores its values, and reads parameters that change
at every call from an array. The Cython loops call NumPy's `c_distributions`.
"""

import importlib.util
import subprocess
import sys
import sysconfig
import tempfile
import time
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import numba
import numpy as np
from turns import least_seconds

import randlab

COUNT, REPEATS, ROUNDS = 8192, 8, 25
PATHS, STEPS = 20_000, 250


class Case(NamedTuple):
    label: str
    target: float
    numpy: str  # the call in Numba, with the parameters a, b and n
    c_numpy: str
    c_ours: str
    ranges: tuple[tuple[float, float], ...] = ()  # of a, b and n
    draws: tuple[Any, ...] = ()  # if randlab's side is a Draws


NORMAL = ("rng.standard_normal()", "random_standard_normal(rng)")
GAMMA = (
    "rng.standard_gamma(a[i])",
    "random_standard_gamma(rng, a[i])",
    "randlab_gamma(rng, a[i], 1)",
)
POISSON = ("rng.poisson(a[i])", "random_poisson(rng, a[i])", "randlab_poisson(rng, a[i])")
BINOMIAL = (
    "rng.binomial(n[i], a[i])",
    "random_binomial(rng, a[i], n[i], &kept)",
    "randlab_binomial(rng, n[i], a[i])",
)
CASES = (
    Case("standard_normal", 1.5, *NORMAL, "randlab_standard_normal(rng)"),
    Case(
        "standard_exponential",
        1.5,
        "rng.standard_exponential()",
        "random_standard_exponential(rng)",
        "randlab_standard_exponential(rng)",
    ),
    Case("gamma, shape 1 to 10", 1.5, *GAMMA, ((1, 10),)),
    Case("gamma, shape 0.1 to 1", 1.5, *GAMMA, ((0.1, 1),)),
    Case(
        "beta, shapes 0.5 to 10",
        1.5,
        "rng.beta(a[i], b[i])",
        "random_beta(rng, a[i], b[i])",
        "randlab_beta(rng, a[i], b[i])",
        ((0.5, 10), (0.5, 10)),
    ),
    Case("poisson, mean 0.5 to 10", 1.5, *POISSON, ((0.5, 10),)),
    Case("poisson, mean 0.5 to 100", 1.5, *POISSON, ((0.5, 100),)),
    Case("binomial, n 1 to 30", 1.5, *BINOMIAL, ((0.01, 0.99), (0, 0), (1, 30))),
    Case("binomial, n 1 to 1000", 1.5, *BINOMIAL, ((0.01, 0.99), (0, 0), (1, 1000))),
    Case("draws of normal", 2, *NORMAL, "randlab_next(draws)", draws=("normal",)),
    Case(
        "draws of beta(2, 5)",
        8,
        "rng.beta(2.0, 5.0)",
        "random_beta(rng, 2, 5)",
        "randlab_next(draws)",
        draws=("beta", 2, 5),
    ),
)

# Timed in Numba alone: formulas that it inlines for NumPy, then calls with no path for one value.
WEAK_SPOTS = tuple(
    Case(label, 1, call, "", "", ((0.1, 0.9), (2, 3)))
    for label, call in {
        "uniform(a, b)": "rng.uniform(a[i], b[i])",
        "exponential(scale)": "rng.exponential(b[i])",
        "triangular": "rng.triangular(0.0, a[i], b[i])",
        "weibull": "rng.weibull(b[i])",
        "geometric": "rng.geometric(a[i])",
        "random, float32": "rng.random(dtype=np.float32)",
        "zipf": "rng.zipf(b[i])",
        "noncentral_f": "rng.noncentral_f(b[i], b[i], a[i])",
    }.items()
)

CYTHON_START = """
# cython: language_level=3, boundscheck=False, wraparound=False
from cpython.pycapsule cimport PyCapsule_GetPointer
from libc.stdint cimport int64_t
from numpy.random cimport bitgen_t
from numpy.random.c_distributions cimport *
from randlab.api cimport *
"""
CYTHON_LOOP = """
def {name}(source, double[::1] a, double[::1] b, int64_t[::1] n, double[::1] out):
    cdef Py_ssize_t i, _
    {set_up}
    with nogil:
        for _ in range({repeats}):
            for i in range(out.shape[0]):
                out[i] = {call}
"""
NUMPY_SET_UP = """cdef binomial_t kept
    cdef bitgen_t* rng = <bitgen_t*>PyCapsule_GetPointer(
        source.bit_generator.capsule, "BitGenerator"
    )
    kept.has_binomial = 0"""
OUR_SET_UP = "cdef randlab_{kind}[1] {name}\n    randlab_get_{kind}(source, {name})"


def numba_loop(call: str) -> Any:
    scope: dict[str, Any] = {"np": np}
    body = f"for _ in range({REPEATS}):\n  for i in range(len(out)): out[i] = {call}"
    exec(f"def loop(rng, a, b, n, out):\n {body}", scope)
    return numba.njit(scope["loop"])


def cython_loops(folder: Path) -> Any:
    parts = [CYTHON_START]
    for k, case in enumerate(CASES):
        kind, name = ("draws", "draws") if case.draws else ("sampler", "rng")
        ours = OUR_SET_UP.format(kind=kind, name=name)
        loop = partial(CYTHON_LOOP.format, repeats=REPEATS)
        parts.append(loop(name=f"ours_{k}", set_up=ours, call=case.c_ours))
        parts.append(loop(name=f"numpys_{k}", set_up=NUMPY_SET_UP, call=case.c_numpy))
    (folder / "loops.pyx").write_text("".join(parts))
    packages = Path(randlab.__file__).parents[1]  # An editable build is not on Cython's path.
    translate = [sys.executable, "-m", "cython", f"-I{packages}", "loops.pyx"]
    subprocess.run(translate, cwd=folder, check=True)
    numpy = Path(np.get_include())
    includes = (sysconfig.get_path("include"), numpy, randlab.get_include())
    libraries = (numpy.parents[1] / "random/lib/libnpyrandom.a", numpy.parent / "lib/libnpymath.a")
    command = ["cc", "-O2", "-w", "-shared", "-fPIC", *(f"-I{path}" for path in includes)]
    if sys.platform == "darwin":
        command += ["-undefined", "dynamic_lookup"]
    subprocess.run([*command, "loops.c", *libraries, "-o", "loops.so"], cwd=folder, check=True)
    specification = importlib.util.spec_from_file_location("loops", folder / "loops.so")
    module = importlib.util.module_from_spec(specification)
    specification.loader.exec_module(module)
    return module


def report(label: str, ours: float, theirs: float, target: float) -> None:
    """The times are in nanoseconds."""
    verdict = "" if theirs / ours >= target else "  short"
    print(f"{label:28}{ours:9.2f}{theirs:9.2f}{theirs / ours:8.2f}x{target:7}x{verdict}")


def report_case(case: Case, our_loop: Any, their_loop: Any) -> None:
    rng = np.random.default_rng(0)
    a, b, n = (rng.uniform(*ends, COUNT) for ends in (*case.ranges, (0, 0), (0, 0), (0, 0))[:3])
    arrays = a, b, n.astype(np.int64), np.empty(COUNT)
    ours = randlab.default_rng(1).draws(*case.draws) if case.draws else randlab.default_rng(1)
    loops = partial(our_loop, ours, *arrays), partial(their_loop, rng, *arrays)
    times = least_seconds(loops, ROUNDS)
    report(case.label, *(1e9 * seconds / (COUNT * REPEATS) for seconds in times), case.target)


@numba.njit
def start_streams(streams: Any, count: int) -> Any:
    for i in range(count):
        rng = streams[i]
    return rng


@numba.njit(parallel=True)
def our_paths(streams: Any, out: Any) -> None:
    for i in numba.prange(len(out)):
        rng, x = streams[i], 0.0
        for _ in range(STEPS):
            x += rng.standard_normal()
        out[i] = x


@numba.njit(parallel=True)
def numbas_paths(out: Any) -> None:
    for i in numba.prange(len(out)):
        x = 0.0
        for _ in range(STEPS):
            x += np.random.standard_normal()
        out[i] = x


def report_streams() -> None:
    streams, out = randlab.Streams(1), np.empty(PATHS)

    def on_threads(count: int, function: Any, *arguments: Any) -> None:
        numba.set_num_threads(min(count, numba.config.NUMBA_NUM_THREADS))
        function(*arguments)

    runs = (
        partial(on_threads, 1, our_paths, streams, out),
        partial(on_threads, 2, our_paths, streams, out),
        partial(on_threads, 1, numbas_paths, out),
    )
    ours, on_two, numbas = least_seconds(runs, ROUNDS, timer=time.perf_counter)
    per_normal = 1e9 / (PATHS * STEPS)
    report("prange, against np.random", per_normal * ours, per_normal * numbas, 8)
    report("two threads, against one", per_normal * on_two, per_normal * ours, 1.8)
    (seconds,) = least_seconds([partial(start_streams, streams, PATHS)], ROUNDS)
    print(f"streams[i] takes {1e9 * seconds / PATHS:.0f} ns; the target is under 200")


def main() -> None:
    heading = f"{'randlab':>9}{'NumPy':>9}{'ratio':>9}{'target':>8}"
    print(f"{'Numba, ns per value':28}{heading}")
    for case in CASES + WEAK_SPOTS:
        theirs = numba_loop(case.numpy)
        report_case(case, numba_loop("rng()") if case.draws else theirs, theirs)
    report_streams()
    if "--numba-only" in sys.argv:
        return
    print(f"\n{'Cython, ns per value':28}{heading}")
    with tempfile.TemporaryDirectory() as folder:
        loops = cython_loops(Path(folder))
        for k, case in enumerate(CASES):
            report_case(case, getattr(loops, f"ours_{k}"), getattr(loops, f"numpys_{k}"))


if __name__ == "__main__":
    main()
