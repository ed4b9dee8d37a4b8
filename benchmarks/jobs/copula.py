"""The mean product of three inputs that a Gaussian copula joins."""

import functools

import numpy as np
from scipy import special, stats
from scipy.stats.sampling import NumericalInversePolynomial

from jobs import Job
from randlab.distributions import Beta, Gamma, Joint, Lognormal

COUNT = 2**18
SPEARMAN = np.array([[1, 0.6, 0.3], [0.6, 1, 0.2], [0.3, 0.2, 1]])
FACTOR = np.linalg.cholesky(2 * np.sin(np.pi / 6 * SPEARMAN))
SCIPYS = stats.gamma(2.5), stats.beta(2, 5), stats.lognorm(0.5)


def draw(seed):
    laws = {"a": Gamma(2.5), "b": Beta(2, 5), "c": Lognormal(0, 0.5)}
    return Joint(laws, spearman=SPEARMAN).sample(COUNT, rng=seed).values()


def on_randlab(seed):
    a, b, c = draw(seed)
    return np.mean(a * b * c)


def normals(seed):
    return FACTOR @ np.random.default_rng(seed).standard_normal((3, COUNT))


def products(z):
    return np.prod([law.ppf(u) for law, u in zip(SCIPYS, special.ndtr(z), strict=True)], axis=0)


class Density:
    def __init__(self, pdf):
        self.pdf = pdf


@functools.cache
def tables():
    """Built once, as ours are."""
    gamma, beta = Density(lambda x: x**1.5 * np.exp(-x)), Density(lambda x: x * (1 - x) ** 4)
    return (
        NumericalInversePolynomial(gamma, center=1.5, domain=(0, 100)),
        NumericalInversePolynomial(beta, center=0.2, domain=(0, 1)),
    )


def by_tables(seed):
    z = normals(seed)
    a, b = (table.ppf(u) for table, u in zip(tables(), special.ndtr(z[:2]), strict=True))
    return np.mean(a * b * np.exp(0.5 * z[2]))


def by_quadrature():
    nodes, weights = special.roots_hermitenorm(16)
    grid = np.indices((16,) * 3).reshape(3, -1)
    return np.average(
        products(np.clip(FACTOR @ nodes[grid], -8, 8)), weights=weights[grid].prod(axis=0)
    )


JOB = Job(
    "Copula of three inputs",
    ours=on_randlab,
    draws=draw,
    rivals={
        "SciPy's ppf": lambda seed: products(normals(seed)).mean(),
        "SciPy's inversion tables": by_tables,
    },
    known=by_quadrature(),
    tolerance=0.015,
)
