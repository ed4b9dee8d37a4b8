"""The textbook algorithms for counts, in plain Python. Each call of `u` gives a uniform."""

from math import ceil, exp, log


def bernoulli(u, p):
    return int(u() < p)


def bernoulli_sum(u, n, p):
    return sum(bernoulli(u, p) for _ in range(n))


def product(u, lam):
    count, running = 0, u()
    while running >= exp(-lam):
        count, running = count + 1, running * u()
    return count


def exponential_sum(u, lam):
    count, time = 0, -log(u()) / lam
    while time < 1:
        count, time = count + 1, time - log(u()) / lam
    return count


def geometric(u, p):
    return ceil(log(1 - u()) / log(1 - p))


def geometric_sum(u, n, p):
    return sum(geometric(u, p) - 1 for _ in range(n))


def trials(u, n, p):
    failures = successes = 0
    while successes < n:
        if bernoulli(u, p):
            successes += 1
        else:
            failures += 1
    return failures


def urn(u, ngood, nbad, nsample):
    items = [1] * ngood + [0] * nbad
    return sum(items.pop(int(u() * len(items))) for _ in range(nsample))


TEXTBOOK = [
    ("bernoulli", None, bernoulli, [(0.3,), (0.0,), (1.0,)]),
    ("binomial", "bernoulli_sum", bernoulli_sum, [(7, 0.3), (0, 0.5), (12, 0.9)]),
    ("poisson", "product", product, [(4.0,), (0.0,), (20.5,)]),
    ("poisson", "exponential_sum", exponential_sum, [(4.0,), (0.1,), (20.5,)]),
    ("geometric", "inversion", geometric, [(0.3,), (0.99,), (1e-3,)]),
    ("negative_binomial", "geometric_sum", geometric_sum, [(3, 0.3), (1, 0.01), (8, 0.9)]),
    ("negative_binomial", "trials", trials, [(3, 0.3), (1, 0.1), (8, 1.0)]),
    ("hypergeometric", "urn", urn, [(10, 20, 5), (3, 4, 7), (6, 2, 0)]),
]
