cdef Range COUNT = Range(0, INFINITY, ">= 0", integer=True)
cdef Range SUMMABLE_COUNT = Range(0, 4e18, integer=True)
cdef Range POSITIVE_PROBABILITY = Range(SMALLEST, 1, "> 0 and <= 1")
cdef Range FEW_TERMS = Range(0, 1e6)

cdef Law BERNOULLI = Law(
    "bernoulli", "bernoulli", {"inversion": "bernoulli_inversion"}, discrete=True, p=PROBABILITY
)
cdef Law BINOMIAL = Law(
    "binomial",
    "binomial",
    {
        "bernoulli_sum": Algorithm("binomial_bernoulli_sum", slow=True, n=FEW_TERMS),
        "inversion": Algorithm(
            "binomial_inversion", Condition("binomial_is_narrow", "n p (1 - p) <= 1e8"), slow=True
        ),
    },
    discrete=True, n=COUNT, p=PROBABILITY,
)
cdef Law POISSON = Law(
    "poisson",
    "poisson",
    {
        "product": Algorithm("poisson_product", lam=Range(0, 700)),  # exp(-lam) must not underflow
        "exponential_sum": Algorithm("poisson_exponential_sum", slow=True, lam=FEW_TERMS),
        "inversion": Algorithm("poisson_inversion", slow=True, lam=Range(0, 1e8)),
    },
    discrete=True, lam=Range(0, 9.223372006484771e18),  # ten standard deviations under 2**63
)
cdef Law GEOMETRIC = Law(
    "geometric", "geometric", {"inversion": "geometric_inversion"}, discrete=True,
    p=POSITIVE_PROBABILITY,
)
cdef Law NEGATIVE_BINOMIAL = Law(
    "negative_binomial",
    "negative_binomial",
    {
        "geometric_sum": Algorithm(
            "negative_binomial_geometric_sum",
            Condition("first_is_whole", "a whole n"),
            slow=True,
            n=FEW_TERMS,
        ),
        "trials": Algorithm(
            "negative_binomial_trials",
            Condition("few_trials", "a whole n <= 1e6 p"),
            slow=True,
            p=Range(1e-4, 1),  # a longer wait would look like a degenerate engine
        ),
        "gamma_poisson": "negative_binomial_gamma_poisson",
    },
    conditions=(Condition("failures_fit", "(n + 10 sqrt(n)) (1 - p) / p <= 9.22e18"),),
    discrete=True, n=POSITIVE, p=POSITIVE_PROBABILITY,
)
cdef Law HYPERGEOMETRIC = Law(
    "hypergeometric",
    "hypergeometric",
    {"urn": Algorithm("hypergeometric_urn", slow=True, nsample=FEW_TERMS)},
    conditions=(Condition("sample_fits", "nsample <= ngood + nbad"),),
    discrete=True, ngood=SUMMABLE_COUNT, nbad=SUMMABLE_COUNT, nsample=COUNT,
)
cdef Law LOGSERIES = Law(
    "logseries", "logseries", discrete=True, p=Range(0, 1 - 2.0 ** -53, ">= 0 and < 1")
)
cdef Law ZIPF = Law("zipf", "zipf", discrete=True, a=Range(1 + 2.0 ** -52, INFINITY, "> 1"))


class DiscreteMethods:
    __slots__ = ()

    def bernoulli(self, p, size=None, *, dtype=None, out=None, method=None):
        """1 with probability `p`, and otherwise 0. It is 1 where a uniform is under `p`.

        Method: ``"inversion"``, which gives 1 where the uniform is over 1 - `p`.
        """
        return driver(self).draw(BERNOULLI, size, dtype, out, method, p)

    def binomial(self, n, p, size=None, *, dtype=None, out=None, method=None):
        """The number of successes in `n` >= 0 trials, each of probability `p`.

        Methods: ``"bernoulli_sum"`` for `n` up to 1e6; ``"inversion"`` for variances up to 1e8.
        """
        return driver(self).draw(BINOMIAL, size, dtype, out, method, n, p)

    def poisson(self, lam=1.0, size=None, *, dtype=None, out=None, method=None):
        """Poisson with mean `lam`, from 0 to 9.22e18.

        Methods: ``"product"`` for `lam` up to 700, ``"exponential_sum"`` up to 1e6 and
        ``"inversion"`` up to 1e8.
        """
        return driver(self).draw(POISSON, size, dtype, out, method, lam)

    def geometric(self, p, size=None, *, dtype=None, out=None, method=None):
        """The number of trials, each of probability `p` > 0, up to and with the first success.

        Subtract 1 to count failures. As in NumPy, a count past 2**63 - 1 gives that number.
        Method: ``"inversion"``.
        """
        return driver(self).draw(GEOMETRIC, size, dtype, out, method, p)

    def negative_binomial(self, n, p, size=None, *, dtype=None, out=None, method=None):
        """The number of failures before `n` > 0 successes, each of probability `p` > 0.

        `n` need not be whole. Add it to count trials. A count past 2**63 - 1 gives that number.
        Methods: ``"gamma_poisson"``; ``"geometric_sum"`` for whole `n` up to 1e6; ``"trials"``
        for whole `n` up to 1e6 `p`, and `p` from 1e-4.
        """
        return driver(self).draw(NEGATIVE_BINOMIAL, size, dtype, out, method, n, p)

    def hypergeometric(self, ngood, nbad, nsample, size=None, *, dtype=None, out=None, method=None):
        """The number of good items among `nsample` drawn without replacement.

        `ngood` and `nbad` may each reach 4e18. Method: ``"urn"`` for `nsample` up to 1e6.
        """
        return driver(self).draw(HYPERGEOMETRIC, size, dtype, out, method, ngood, nbad, nsample)

    def logseries(self, p, size=None, *, dtype=None, out=None, method=None):
        """k = 1, 2, ... with probability in proportion to p**k / k, for 0 <= `p` < 1."""
        return driver(self).draw(LOGSERIES, size, dtype, out, method, p)

    def zipf(self, a, size=None, *, dtype=None, out=None, method=None):
        """k = 1, 2, ..., 2**63 - 1 with probability in proportion to k**-a, for `a` > 1."""
        return driver(self).draw(ZIPF, size, dtype, out, method, a)
