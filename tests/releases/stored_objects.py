"""A law or a result of every class, and what a user can read from each.

Run with a release installed, this file writes reference/<its version>.pickle.xz.
"""

import lzma
import pickle
from pathlib import Path

import numpy as np
from scipy import special, stats

import randlab
from randlab import distributions as d
from randlab import methods, quality
from randlab.parallel import monte_carlo

REFERENCE = Path(__file__).parent / "reference"
HOURS = [0.8, 1.3, 1.9, 2.2, 3.1, 4.6, 1.1, 1.6, 7.9, 2.7]
LEVELS = [1e-200, 1e-9, 0.1, 0.5, 0.75]


def laws():
    return [
        *(d.Uniform(-1, 3), d.Triangular(1, 2, 5), d.Beta(0.6, 2.4), d.TruncatedNormal(0, 7, 1, 2)),
        *(d.Normal(1, 2), d.Laplace(1, 2), d.Logistic(1, 2), d.Cauchy(1, 2), d.Gumbel(1, 2)),
        *(d.Exponential(2), d.Gamma(0.6, 2), d.Erlang(3, 2), d.Weibull(0.6, 2), d.Pareto(9, 2)),
        *(d.Lognormal(1, 0.5), d.LogGamma(0.7), d.ExponentialPower(1.5), d.Chisquare(3)),
        *(d.F(5, 20), d.StandardT(9), d.NoncentralChisquare(3, 4), d.NoncentralF(3, 20, 4)),
        *(d.NoncentralT(9, 1.5), d.Empirical([4, 1, 2, 8]), d.Coxian(0.4, [3.4, 0.6])),
        *(d.Hyperexponential(0.3, [4, 1]), d.PhaseType([1, 0], [[-2, 2], [0, -3]])),
        *(d.MixedErlang(3, 0.3, 0.5), d.Rayleigh(2), d.Wald(3, 6), d.Vonmises(0.3, 4), d.Power(2)),
        *(d.Bernoulli(0.3), d.Integers(1, 6, True), d.Binomial(60, 0.3), d.Geometric(0.2)),
        *(d.NegativeBinomial(2.5, 0.3), d.Poisson(2.4), d.Hypergeometric(30, 70, 25), d.Zipf(2.5)),
        *(d.Logseries(0.8), d.Choice([7, -1, 2], [0.5, 0.25, 0.25]), d.Choice(["a", "b"])),
        *(d.Shifted(d.Geometric(0.3), -1), d.Scaled(d.Gumbel(1, 2), -3)),
        *(d.ZeroInflated(d.Gamma(2, 3), 0.25), d.MultivariateNormal([1, 2], [[1, 2], [2, 5]])),
    ]


def bell(x):
    return np.exp(-(x**2) / 2)


def with_control(rng, count):
    u = rng.random(count)
    return np.column_stack([np.exp(u), u])


def uniforms(rng, count):
    return rng.random(count)


def rare(rng, count):
    return rng.random(count) < 0.002


def error_of(call):
    try:
        call()
    except ValueError as error:
        return error.with_traceback(None)


def own_laws():
    return [
        methods.Inversion(pdf=bell),
        methods.Inversion(cdf=special.ndtr),
        methods.Inversion(pmf=d.Poisson(3).pmf, support=(0, np.inf)),
        methods.Inversion(d.Gamma(2).ppf),
        methods.AcceptReject(bell, d.Cauchy(0, 1)),
        methods.Mixture([d.Wald(1, 2), d.Normal(1, 2)], [1, 2]),
    ]


def results():
    engine = randlab.Xoshiro256x8(1)
    return [
        d.rank_fits(HOURS),
        d.rank_fits(stats.CensoredData(HOURS, right=[8, 8]), [d.Weibull])[0],
        d.rank_fits([0] * 30 + HOURS * 3),
        error_of(lambda: d.Gamma.fit([-1, 2])),
        error_of(lambda: d.Pareto.fit([1, 2, 3])),
        monte_carlo(rare, 5000, seed=1),
        monte_carlo(uniforms, 4096, seed=1, sampling="antithetic"),
        monte_carlo(uniforms, 4096, seed=1, sampling="sobol"),
        monte_carlo(with_control, 4096, seed=1, controls=[0.5]),
        methods.gibbs({"x": lambda rng, state: rng.normal(size=4)}, {"x": 0.0}, 20, rng=1),
        quality.chi_square(engine),
        quality.battery(engine),
        quality.hull_dobell(5, 1, 16),
        quality.spectral_test(16807, 2**31 - 1, 2),
        quality.find_cycle(randlab.LCG(1, a=5, c=1, m=16)),
    ]


def since_0_3():
    rng, streams = randlab.default_rng(1), randlab.Streams(1).at("day", 3)
    kept = monte_carlo(uniforms, 4096, seed=1, sampling="lhs", keep=True)
    new_laws = [d.Pert(1, 2, 5), d.SkewNormal(-2, 1, 3), d.GeneralizedPareto(-0.2, 1, 2)]
    new_laws += [d.Truncated(d.Gamma(2.5), 1, 4), d.Truncated(d.Poisson(3), 1)]
    return [
        *new_laws,
        *(law.draws(1) for law in new_laws),
        d.Compound(d.Poisson(3), d.Gamma(2)),
        d.Joint(new_laws[:2], spearman=[[1, 0.5], [0.5, 1]], df=4),
        *(kept, kept.quantile(0.9), randlab.steady_state(rng.random(10_000))),
        *(streams, streams[[5, 2]], rng.arrivals([0, 3], [0, 1, 2], repeat=True)),
        *(randlab.RandomState(1), randlab.Random(1), randlab.Sampler(randlab.MT19937_64(1))),
    ]


def readings(thing):
    """Its text, and numbers that must stay within 1e-11. Reading a Draws advances it."""
    if isinstance(thing, randlab.Draws):
        return repr(thing), thing(5)
    if hasattr(thing, "random"):
        return type(thing).__name__, np.ravel([thing.random(), thing.random()])
    if isinstance(thing, randlab.Streams):
        return "Streams", thing[7].random(2)
    if hasattr(thing, "until"):
        return "Arrivals", thing.until(6)
    if isinstance(thing, d.Law) and "'" not in repr(thing) and "Compound" not in repr(thing):
        numbers = thing.ppf(LEVELS), thing.isf(LEVELS), thing.cdf([0.5, 2]), thing.sample(3, 1)
        return repr(thing), np.concatenate(numbers)
    if hasattr(thing, "sample"):
        return type(thing).__name__, thing.sample(5, 1)
    if hasattr(thing, "stderr") and not hasattr(thing, "variance_reduction"):
        return type(thing).__name__, np.ravel([thing.stderr, *thing.interval(0.9)])
    if getattr(thing, "outcomes", None) is not None:
        return str(thing.n), np.ravel([thing.mean, *thing.tail_mean(0.9).interval()])
    if hasattr(thing, "stderr"):
        return str(thing.n), np.ravel([thing.mean, thing.stderr, *thing.interval(0.9)])
    return repr(thing), []


def objects():
    draws = [law.draws(1, method) for law in laws()[:-1] for method in (None, "inversion")]
    for each in draws:
        each(3)
    return [*laws(), *draws, *own_laws(), *results(), *since_0_3()]


if __name__ == "__main__":
    from stored_objects import objects  # So that the pickles name this module, not __main__.

    pickles = [pickle.dumps(thing, protocol=4) for thing in objects()]
    stored = [(data, *readings(pickle.loads(data))) for data in pickles]
    path = REFERENCE / f"{randlab.__version__}.pickle.xz"
    path.write_bytes(lzma.compress(pickle.dumps(stored, protocol=4)))
