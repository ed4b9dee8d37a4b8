"""The calls that are compared with R, and their translation into R."""

import math

import numpy as np

N = 10_000
SEEDS = (1, -20240229, 2147483647)
KINDS = (
    "Wichmann-Hill",
    "Marsaglia-Multicarry",
    "Super-Duper",
    "Mersenne-Twister",
    "Knuth-TAOCP",
    "Knuth-TAOCP-2002",
    "L'Ecuyer-CMRG",
)
# The normal kind and the sample kind touch different functions, so two pairs cover them.
SETTINGS = [
    (kind, *pair)
    for kind in KINDS
    for pair in (("Inversion", "Rejection"), ("Box-Muller", "Rounding"))
]
INF = math.inf


class Weights:
    """n weights with many ties (and a zero in each cycle), short to write in both languages."""

    def __init__(self, n, cycle, power=1):
        self.source = f"((1:{n} * 7) %% {cycle})^{power}"
        self.values = (np.arange(1, n + 1) * 7 % cycle).astype(float) ** power


def literal(value):
    if isinstance(value, Weights):
        return value.source
    if np.ndim(value) == 2:
        return f"rbind({', '.join(map(literal, value))})"
    if isinstance(value, list):
        return f"c({', '.join(map(literal, value))})"
    if isinstance(value, bool):
        return str(value).upper()
    return repr(value).replace("inf", "Inf")


class Call:
    def __init__(self, function, *args, repeat=1, **kwargs):
        self.function, self.args, self.kwargs, self.repeat = function, args, kwargs, repeat

    def __call__(self, r):
        method = getattr(r, self.function)
        kwargs = {k: v.values if isinstance(v, Weights) else v for k, v in self.kwargs.items()}
        return np.concatenate([method(*self.args, **kwargs).ravel("F") for _ in range(self.repeat)])

    def __str__(self):
        named = [f"{name.rstrip('_')} = {literal(value)}" for name, value in self.kwargs.items()]
        source = f"{self.function}({', '.join([*map(literal, self.args), *named])})"
        return source if self.repeat == 1 else f"c(replicate({self.repeat}, {source}))"


class Mixture:
    """Several calls in one stream, over and over."""

    def __init__(self, repeat, *calls):
        self.repeat, self.calls = repeat, calls

    def __call__(self, r):
        return np.concatenate([call(r) for _ in range(self.repeat) for call in self.calls])

    def __str__(self):
        return f"c(replicate({self.repeat}, c({', '.join(map(str, self.calls))})))"


def each(function, *parameter_sets):
    return [Call(function, N, *(p if isinstance(p, tuple) else (p,))) for p in parameter_sets]


# A list recycles, so that the set-up changes at each value and degenerate values sit among others.
CALLS = [
    *each("runif", (), (-3, 1e6), ([0, 1, 2], [2, 5])),
    *each("rnorm", (), (10, 0.1), ([0, INF, -5], [1, 0, 2, 3])),
    *each("rlnorm", (), ([1, -INF, 3], [2, 0])),
    *each("rexp", (), 0.3, [7, INF, 1e-300]),
    *each("rweibull", 0.5, (3, 2), ([1, 0.01], [1, 0, 7])),
    *each("rcauchy", (), ([1, -INF, 3], [2, 0])),
    *each("rlogis", (), ([1, INF, 3], [2, 0, -1, 5])),
    *each("rgamma", 1e-3, 0.3, 0.999, 1, 2.5, 3.686, 3.7, 13.022, 13.1, 500, 1e15, (2, 3)),
    Call("rgamma", N, [0.5, 0, 2, INF, 20, 1e-320, 1e308], scale=[0.7, 0, 3, INF]),
    Call("rgamma", N, shape=[0.5, 4, 40], rate=[3, 0, INF, 0.1]),
    *each("rchisq", 1, 2, 7.5, [0, 3, 100], (3, 2.5), (0, 1), ([0.5, 4, 0], [50, 0])),
    *each("rt", 0.5, 1, 4, 30, [INF, 3, 1e-3], (5, 1.5), ([1, 8], [0, -2, 1])),
    *each("rbeta", (2, 3), (3, 2), (5, 5), (1.001, 1000), (1e6, 1e8), (1, 1), (0.5, 0.5)),
    *each("rbeta", (0.2, 0.9), (0.9, 0.2), (0.5, 4), (4, 1), (1e-3, 1e-3), (2, 3, 0), (2, 3, 4.5)),
    *each("rbeta", ([0, 2, INF, 0.3, 1e-320], [0, INF, 0.5, 7, 1e-49, 3])),
    *each("rbeta", ([2, 30], [7, 1e200, 1e308])),
    *each("rbinom", (1, 0.5), (10, 0.3), (59, 0.5), (100, 0.9), (2_000_000_000, 1e-8)),
    *each("rbinom", (60, 0.5), (100, 0.4), (1000, 0.97), (10_000, 0.3), (1_000_000, 0.6)),
    *each("rbinom", (100_000_000, 1e-6), (400_000_000, 0.5), (2_147_483_646, 0.4)),
    *each("rbinom", ([0, 5, 200, 5000], [0, 0.2, 1, 0.8, 0.5])),
    *each("rpois", 1e-3, 0.9, 4, 9.999, 10, 12.5, 40, 1000, 1e9, 1e12, 1e300, [3, 0, 15, 9, 300]),
    *each("rgeom", 0.9, 0.3, 0.05, 1e-4, 1e-12, [1, 0.5, 0.01]),
    *each("rf", (5, 10), (0.5, 1), (200, 3), ([INF, 2, 7], [INF, 4]), (3, 8, 0), ([1, 6], 9, 25.5)),
    *each("rnbinom", (10, 0.5), (0.3, 0.2), (2.5, 0.01), (1e6, 0.999), (3, 1e-12)),
    *each("rnbinom", ([1, 40, 0.01], [1, 0.3, 0.9, 0.05]), (INF, 0.5)),
    *(
        Call("rnbinom", N, size, mu=mu)
        for size, mu in [(0.5, 4), (20, 300), ([INF, 3], [2, 0, 50])]
    ),
    # Inversion, under each swap of colours and of balls taken; then rejection, from a mode of 10.
    *each("rhyper", (3, 10, 5), (10, 3, 5), (3, 10, 9), (10, 3, 9), (7, 7, 7), (18, 18, 18)),
    *each("rhyper", (19, 19, 19), (100, 200, 50), (200, 100, 250), (400, 400, 400)),
    *each("rhyper", (10**4, 10**5, 5000), (10**9, 10**9, 15), (2 * 10**9, 500, 10**9)),
    *each("rhyper", (10**8, 3 * 10**8, 10**7), (2e9, 2e9, 2e9), (2**31 - 2, 2e9, 100)),
    *each("rhyper", ([0, 2.5, 60, 900], [50, 3.5, 700], [0, 3, 1, 4])),
    # Counts beyond R's integers.
    *each("rhyper", (3e9, 1e9, 1), (2**31 - 1, 2e9, 100), (1e9, 3e10, 40), (3e9, [5, 0], 2.9e9)),
    *each("rhyper", (2e9, 2.1e9, 4.1e9 - 100)),
    Call("rmultinom", 3000, 10, [0.1, 0.2, 0.8]),
    Call("rmultinom", 2000, 5000, [0, 3, 0, 1, 1, 0]),
    Call("rmultinom", 2000, 2 * 10**9, [1e-9, 0.3, 0.7]),
    Call("rmultinom", 100, 300, prob=Weights(110, 11)),
    # With equal weights, the last bit of a sum decides whether a chance is over 1/2.
    Mixture(1, *(Call("rmultinom", 20, 90, prob=Weights(k, 11, 0)) for k in range(1, 40))),
    Mixture(1, *(Call("rmultinom", 20, 90, [0.1] * k + [0]) for k in range(1, 14))),
    Call("rWishart", 300, 1, [[2.5]]),
    Call("rWishart", 300, 2, [[1, 0], [0, 1]]),
    Call("rWishart", 100, 3.5, [[4, 1, -1], [99, 3, 0.5], [99, 99, 2]]),
    Call("rWishart", 0, 1000, [[1, 0.9], [0.9, 1]], repeat=20),
    *(
        Call("sample", n, N, replace=True)
        for n in (1, 6, 2**15, 2**15 + 1, 2**16, 2**25 - 1, 2**25, 2**31 - 1, 2**31, 10**12)
    ),
    Call("sample", 2**50 + 1, N, replace=True),
    Call("sample", 4_500_000_000_000_000, N, replace=True),
    Call("sample", N),
    Call("sample", 70_000, N),
    Call("sample", 10_000_001, N),
    Call("sample", 10**11, N),
    Call("sample", [2.5, -1, 7, 7, 0], repeat=200),
    Call("sample", 10**8, 1, repeat=200),
    Call("sample", 4, N, replace=True, prob=[0.1, 0.4, 0.1, 0.4]),
    Call("sample", 150, N, replace=True, prob=Weights(150, 11)),
    Call("sample", 220, N, replace=True, prob=Weights(220, 11)),  # 200 probable values
    Call("sample", 221, N, replace=True, prob=Weights(221, 11)),  # 201
    Call("sample", 1000, N, replace=True, prob=Weights(1000, 101, 40)),
    Call("sample", 5000, N, replace=True, prob=Weights(5000, 101, 2)),
    Call("sample", 300, N, replace=True, prob=Weights(300, 11, 0)),
    Call("sample", 110, 100, prob=Weights(110, 11), repeat=100),
    Call("sample", 500, prob=Weights(500, 11, 0), repeat=20),
    Call("sample", 500, 1, prob=Weights(500, 11), repeat=100),
    Mixture(
        100,
        Call("rnorm", 7),
        Call("rgamma", 7, 2.5),
        Call("runif", 7),
        Call("rpois", 7, lambda_=20),
        Call("sample", 9),
        Call("rt", 7, df=3),
        Call("rbinom", 7, size=200, prob=0.3),
        Call("rexp", 7, rate=2),
        Call("rbeta", 7, shape1=2, shape2=0.5),
        Call("rgeom", 7, prob=0.02),
        Call("rlnorm", 7, meanlog=1, sdlog=2),
        Call("rchisq", 7, df=4, ncp=30),
        Call("rweibull", 7, shape=2, scale=3),
        Call("rcauchy", 3, location=1, scale=2),
        Call("rlogis", 3, location=1, scale=2),
    ),
]


def is_exact(call):
    """Integers and uniforms must equal R's in every bit."""
    if isinstance(call, Mixture):
        return all(map(is_exact, call.calls))
    counts = ("rbinom", "rgeom", "rhyper", "rmultinom", "rnbinom", "rpois", "sample")
    return call.function in ("runif", *counts)


# Besides plain ones, seeds whose scrambled words are 0, a multiple of a Wichmann-Hill modulus, at
# either side of L'Ecuyer's limit, R's NA, or at either end of Knuth's range of seeds.
EDGE_SEEDS = (
    *(0, 42, -1, -2147483647, -405560683, -2133280540, 1255868610),
    *(-1990828124, 486427006, 14203108, -1038960569, 798015225),
)
# Stops around the ends of Knuth's blocks of 100 and the Twister's of 624.
STEPS = (0, 1, 98, 1, 1, 99, 423, 1, 1, 623, 1000)


def walk(kind, seed):
    """The .Random.seed at each stop."""
    stops = f"sapply({literal(list(STEPS))}, function(n) {{ runif(n); state() }})"
    return f'set.seed({seed}, "{kind}", "Inversion", "Rejection"); {stops}'


def _after_draws(r):
    r.rnorm(10)
    return r


_START = 'set.seed(7, "L\'Ecuyer-CMRG", "Inversion", "Rejection"); library(parallel); '
STREAMS = {
    _START + "nextRNGStream(.Random.seed)": lambda r: r.next_rng_stream(),
    _START + "nextRNGSubStream(.Random.seed)": lambda r: r.next_rng_substream(),
    _START + "rnorm(10); nextRNGSubStream(nextRNGStream(nextRNGStream(.Random.seed)))": lambda r: (
        _after_draws(r).next_rng_stream().next_rng_stream().next_rng_substream()
    ),
}

# The first uniform of each of five jobs, and of the session afterwards.
MCLAPPLY = {
    preschedule: _START + "c(unlist(mclapply(1:5, function(i) runif(1), mc.cores = 2, "
    f"mc.preschedule = {literal(preschedule)})), runif(1))"
    for preschedule in (True, False)
}
