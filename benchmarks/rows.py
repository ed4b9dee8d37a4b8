"""Time draws by key, choices for each row, and inversion with arrays of parameters.

JAX starts threads, so keep it to one core: taskset -c 1 python benchmarks/rows.py
"""

import time

import jax
import numba
import numpy as np
from scipy import special
from turns import least_seconds

import randlab

COUNT, ROUNDS = 65_536, 15
jax.config.update("jax_enable_x64", True)
ours, numpy, streams = randlab.default_rng(1), np.random.default_rng(1), randlab.Streams(1)
ids, u, weights = np.arange(COUNT), numpy.random(COUNT), numpy.random((COUNT, 20))


def keyed():
    return streams.at("infection", 7)[ids]


@jax.jit
def jax_normals(day, ids):
    key = jax.random.fold_in(jax.random.key(1), day)
    return jax.vmap(lambda i: jax.random.normal(jax.random.fold_in(key, i)))(ids)


@numba.njit
def keyed_loop(streams, day, out):
    for i in range(len(out)):
        out[i] = streams.at(day)[i].standard_normal()


@numba.njit
def plain_loop(rng, out):
    for i in range(len(out)):
        out[i] = rng.standard_normal()


def by_cumsum():
    sums = weights.cumsum(axis=1)
    return (sums > numpy.random((COUNT, 1)) * sums[:, -1:]).argmax(axis=1)


def by_searchsorted():
    sums = u.cumsum()
    return sums.searchsorted((ids + numpy.random()) * (sums[-1] / COUNT))


def inversions(low, high):
    a, b = numpy.uniform(low, high, (2, COUNT))
    trials, chances = (3 * a + 1).astype(int), 0.1 + 0.8 * u
    for name, parameters, rival in (
        ("gamma", [a], special.gammaincinv),
        ("beta", [a, b], special.betaincinv),
        ("standard_t", [a], special.stdtrit),
        ("poisson", [a], None),
        ("binomial", [trials, chances], None),
        ("negative_binomial", [a, chances], None),
    ):
        yield (
            f"{name} by inversion, {low} to {high}",
            lambda name=name, p=parameters: getattr(ours, name)(*p, method="inversion"),
            f"SciPy's {rival.__name__}" if rival else "NumPy's default",
            (lambda f=rival, p=parameters: f(*p, u))
            if rival
            else (lambda name=name, p=parameters: getattr(numpy, name)(*p)),
        )


def rows():
    means, out, jax_ids = numpy.uniform(1, 20, COUNT), np.empty(COUNT), jax.numpy.arange(COUNT)
    plain = "NumPy's plain one"
    yield "keyed uniform", lambda: keyed().random(), plain, lambda: numpy.random(COUNT)
    for rival, call in {
        plain: lambda: numpy.standard_normal(COUNT),
        "JAX's keyed one": lambda: jax_normals(7, jax_ids).block_until_ready(),
    }.items():
        yield "keyed normal", lambda: keyed().standard_normal(), rival, call
    yield "keyed Poisson", lambda: keyed().poisson(means), plain, lambda: numpy.poisson(means)
    yield (
        "keyed normal in Numba",
        lambda: keyed_loop(streams, 7, out),
        "Numba's plain one",
        lambda: plain_loop(numpy, out),
    )
    yield "categorical of 20", lambda: ours.categorical(weights), "cumsum and argmax", by_cumsum
    yield (
        "subsets(100, 5)",
        lambda: ours.subsets(100, 5, COUNT),
        "argpartition",
        lambda: numpy.random((COUNT, 100)).argpartition(5, axis=1)[:, :5],
    )
    yield "systematic resample", lambda: ours.resample(u), "searchsorted", by_searchsorted
    for shapes in ((0.5, 5), (2, 30), (10, 100)):
        yield from inversions(*shapes)


if __name__ == "__main__":
    print("| Call | ns | Rival | Gain |\n|---|--:|---|--:|")
    for title, call, rival, rivals_call in rows():
        first, second = least_seconds([call, rivals_call], ROUNDS, timer=time.perf_counter)
        print(f"| {title} | {1e9 * first / COUNT:.1f} | {rival} | {second / first:.2f} |")
