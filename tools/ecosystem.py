"""Run each row of the table of other libraries in docs/numpy.md. It needs them installed."""

import logging
import random
import timeit
from importlib.metadata import version

import numpy as np

import randlab


def fresh():
    return randlab.default_rng(1)


def repeats(function):
    """The same seed gives the same result, and a used generator another."""
    rng = fresh()
    first, second = function(rng), function(rng)
    assert np.array_equal(first, function(fresh()))
    assert not np.array_equal(first, second)


def refused(function):
    try:
        function()
    except (ValueError, TypeError, AttributeError, KeyError) as error:
        return f"refuses ({type(error).__name__})"
    raise AssertionError("the table says that this is refused")


def scipy():
    from scipy import optimize, stats

    assert np.array_equal(
        stats.gamma.rvs(2.5, size=5, random_state=fresh()), fresh().gamma(2.5, size=5)
    )
    repeats(lambda rng: stats.bootstrap([np.arange(20.0)], np.mean, rng=rng).standard_error)
    repeats(lambda rng: stats.qmc.Sobol(2, rng=rng).random(8))
    repeats(
        lambda rng: (
            optimize.differential_evolution(sum, [(0, 1)], polish=False, maxiter=1, rng=rng).x
        )
    )
    return "works"


def pandas():
    import pandas as pd

    repeats(lambda rng: pd.DataFrame({"x": range(99)}).sample(9, random_state=rng).x)
    return "works"


def scikit_learn():
    from sklearn.model_selection import train_test_split

    def split(state):
        return train_test_split(np.arange(99), random_state=state)[0]

    refused(lambda: split(np.random.default_rng(1)))
    repeats(lambda rng: split(randlab.RandomState(rng.bit_generator)))
    return refused(lambda: split(fresh())) + ", as it does NumPy's; the way round works"


def networkx():
    import networkx as nx

    repeats(lambda rng: nx.to_numpy_array(nx.gnp_random_graph(20, 0.3, seed=rng)))
    repeats(lambda rng: nx.to_numpy_array(nx.barabasi_albert_graph(20, 2, seed=rng)))

    def layout(seed):
        return list(nx.random_layout(nx.path_graph(5), seed=seed).values())

    refused(lambda: layout(np.random.default_rng(1)))
    repeats(lambda rng: layout(randlab.RandomState(rng.bit_generator)))
    return f"graphs work; a layout {refused(lambda: layout(fresh()))}, as it does NumPy's"


def pymc():
    import pymc as pm

    logging.getLogger("pymc").setLevel(logging.ERROR)

    def sample(rng):
        with pm.Model():
            pm.Normal("x")
            options = {"progressbar": False, "compute_convergence_checks": False}
            return (
                pm.sample(20, tune=20, chains=1, random_seed=rng, **options).posterior["x"].values
            )

    assert np.array_equal(*(sample(randlab.Sampler(np.random.PCG64(1))) for _ in range(2)))
    return refused(lambda: sample(fresh())) + "; the way round works"


def dask():
    import dask.array as da

    def block(engine):
        return da.random.default_rng(engine).normal(size=8, chunks=8).compute()

    def child(engine):
        return engine.spawn(1)[0]

    ours, theirs = randlab.Xoshiro256x8, np.random.PCG64
    assert np.array_equal(block(ours(1)), randlab.Sampler(child(ours(1))).normal(size=8))
    assert np.array_equal(block(theirs(1)), np.random.Generator(child(theirs(1))).normal(size=8))
    return "works, with the Sampler on randlab's engines and NumPy's Generator on NumPy's"


def numba():
    import numba

    def draw(rng):
        return rng.gamma(2.5, 1.0, 5)

    assert np.array_equal(numba.njit(draw)(fresh()), draw(fresh()))
    return "works"


def gain(program, original, ours):
    """The program repeats from a seed, and is so many times as fast as on the original."""
    assert np.array_equal(program(ours(1)), program(ours(1)))
    turns = [
        [timeit.timeit(lambda kind=kind: program(kind(1)), number=1) for kind in (original, ours)]
        for _ in range(9)
    ]
    before, after = np.min(turns, axis=0)
    return f"{before / after:.2f} times as fast on randlab.{ours.__name__}"


def forest(state):
    from sklearn.datasets import make_classification
    from sklearn.ensemble import RandomForestClassifier
    from sklearn.utils import resample

    x, y = make_classification(20_000, random_state=state)
    means = [resample(y, random_state=state).mean() for _ in range(200)]
    model = RandomForestClassifier(10, max_depth=3, random_state=state).fit(x, y)
    return *means, model.score(x, y)


def bootstrap(state):
    from scipy import stats

    x = stats.gamma.rvs(2.5, size=2000, random_state=state)
    return stats.bootstrap(
        [x], np.mean, n_resamples=2000, method="basic", random_state=state
    ).standard_error


def graphs(rng):
    import networkx as nx

    made = nx.gnp_random_graph(1000, 0.01, seed=rng), nx.barabasi_albert_graph(10_000, 3, seed=rng)
    return [graph.degree[0] for graph in made]


def evolution(rng):
    """DEAP draws from the module `random`, so the changed line replaces it in DEAP's modules."""
    from deap import tools

    tools.crossover.random = tools.mutation.random = tools.selection.random = rng
    genomes = [[rng.gauss(0, 1) for _ in range(50)] for _ in range(200)]
    for _ in range(30):
        best = sorted(genomes, key=lambda genome: sum(map(abs, genome)))[:100]
        genomes = [genome.copy() for genome in tools.selRandom(best, 200)]
        for first, second in zip(genomes[::2], genomes[1::2], strict=True):
            tools.cxUniform(first, second, 0.5)
            tools.mutGaussian(first, 0, 0.1, 0.2)
    return genomes[0]


def wealth(rng):
    import mesa

    class Trader(mesa.Agent):
        wealth = 1

        def step(self):
            if self.wealth:
                self.wealth -= 1
                self.random.choice(traders).wealth += 1

    model = mesa.Model()
    model.random = model.agents.random = rng
    traders = [Trader(model) for _ in range(1000)]
    for _ in range(100):
        model.agents.shuffle_do("step")
    return [trader.wealth for trader in traders]


if __name__ == "__main__":
    states, randoms = (np.random.RandomState, randlab.RandomState), (random.Random, randlab.Random)
    for package, program, kinds in (
        ("scikit-learn", forest, states),
        ("scipy", bootstrap, states),
        ("networkx", graphs, randoms),
        ("deap", evolution, randoms),
        ("mesa", wealth, randoms),
    ):
        print(f"{package} {version(package)}: {gain(program, *kinds)}", flush=True)
    for row in (scipy, pandas, scikit_learn, networkx, pymc, dask, numba):
        package = row.__name__.replace("_", "-")
        print(f"{package} {version(package)}: {row()}", flush=True)
