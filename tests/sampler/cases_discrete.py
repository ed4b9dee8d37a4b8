import count_laws
from case import Case
from scipy import stats

DEFAULT = (None,)
INVERSION = (None, "inversion")
POISSON = (*INVERSION, "product", "exponential_sum")
BINOMIAL = (*INVERSION, "bernoulli_sum")
MIXTURE = (None, "gamma_poisson")
NEGATIVE_BINOMIAL = (*MIXTURE, "geometric_sum", "trials")
URN = (None, "urn")


def rows_of(name, law):
    def row(*arguments, methods=DEFAULT, **more):
        return Case(name, arguments, law(*arguments), methods, **more)

    return row


bernoulli = rows_of("bernoulli", stats.bernoulli)
poisson = rows_of("poisson", stats.poisson)
binomial = rows_of("binomial", stats.binom)
geometric = rows_of("geometric", stats.geom)
negative_binomial = rows_of("negative_binomial", stats.nbinom)
hypergeometric = rows_of("hypergeometric", count_laws.hypergeometric)
logseries = rows_of("logseries", count_laws.LogSeries)
zipf = rows_of("zipf", count_laws.Zipf)

# With scalar parameters a row is drawn from an alias table, up to a standard deviation near 2270.
# With arrays, sequential search gives way to rejection where the least cell's mean reaches 16.
# A normal law stands in where the skewness is under 1e-6.
CASES = [
    bernoulli(0.3, methods=INVERSION, main=True),
    bernoulli(0.95, methods=INVERSION, wrong=stats.bernoulli(0.955)),
    poisson(4.0, methods=POISSON, main=True),
    poisson(100.0, main=True),
    poisson(0.05, methods=POISSON, wrong=stats.poisson(0.055)),
    poisson(16.0, methods=POISSON),
    poisson(15.99),
    poisson(60.0, methods=("inversion",)),
    poisson(5.1e6),
    poisson(5.2e6),
    Case("poisson", (1e16,), stats.norm(1e16, 1e8), main=True),
    Case("poisson", (9.2e18,), stats.norm(9.2e18, 9.2e18**0.5)),
    binomial(100, 0.3, methods=BINOMIAL, main=True),
    binomial(10, 0.8, methods=BINOMIAL),
    binomial(1, 0.5, methods=BINOMIAL),
    binomial(31, 0.5),
    binomial(32, 0.5),
    binomial(1000, 0.9841, methods=INVERSION),
    binomial(1000, 0.9839),
    binomial(10**9, 0.6, main=True),
    Case("binomial", (5 * 10**16, 5e-17), stats.poisson(2.5), INVERSION),
    Case("binomial", (5 * 10**18, 5e-17), stats.poisson(250)),
    Case("binomial", (2**63 - 1, 0.75), stats.norm(0.75 * 2**63, (3 * 2**59) ** 0.5)),
    # Under p = 2**-30 a second draw places the count within its block.
    geometric(0.3, methods=INVERSION, main=True),
    geometric(0.95, methods=INVERSION, wrong=stats.geom(0.955)),
    geometric(0.01),
    geometric(1e-3),
    geometric(1e-9),
    geometric(9e-10),
    geometric(5e-17, methods=INVERSION),
    negative_binomial(5, 0.3, methods=NEGATIVE_BINOMIAL, main=True),
    negative_binomial(1, 0.6, methods=NEGATIVE_BINOMIAL),
    negative_binomial(0.2, 0.01, methods=MIXTURE),
    negative_binomial(400.5, 0.6, methods=MIXTURE),
    negative_binomial(3, 1e-9, methods=(None, "geometric_sum")),
    # The rarer kind is counted in the smaller part, which makes four reflections.
    hypergeometric(100, 200, 60, methods=URN, main=True),
    hypergeometric(10, 20, 5, methods=URN),
    hypergeometric(20, 10, 24, methods=URN),
    hypergeometric(300, 200, 120),
    hypergeometric(200, 300, 380),
    hypergeometric(1, 1, 1, methods=URN),
    hypergeometric(32, 32, 31),
    hypergeometric(32, 32, 32),
    hypergeometric(30, 4 * 10**18, 3 * 10**18),
    hypergeometric(10**9, 4 * 10**18, 10**11),
    Case("hypergeometric", (10**18,) * 3, stats.norm(5e17, 1.25e17**0.5)),
    logseries(0.6, main=True),
    logseries(0.05, wrong=count_laws.LogSeries(0.058)),
    logseries(0.999),
    logseries(0.9999),
    logseries(1 - 2.0**-50),
    zipf(2.0, main=True),
    zipf(1.2),
    zipf(1.0001),
    zipf(5.0, wrong=count_laws.Zipf(4.85)),
]

SUPPORTS = {
    "bernoulli": lambda x, p: ((x == 0) & (p < 1)) | ((x == 1) & (p > 0)),
    "binomial": lambda x, n, p: (n * (p == 1) <= x) & (x <= n * (p > 0)),
    "poisson": lambda x, lam: (x >= 0) & (abs(x - lam) <= 50 * lam**0.5),
    "geometric": lambda x, p: (x == 1) | ((x > 1) & (p < 1)),
    "negative_binomial": lambda x, n, p: (x == 0) | ((x > 0) & (p < 1)),
    "hypergeometric": lambda x, ngood, nbad, nsample: (
        (x >= 0) & (x >= nsample - nbad) & (x <= ngood) & (x <= nsample)
    ),
    "logseries": lambda x, p: (x == 1) | ((x > 1) & (p > 0)),
    "zipf": lambda x, a: x >= 1,
}
