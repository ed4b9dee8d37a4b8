import math

import numpy as np
import pytest
from goodness import assert_follows
from scipy import special, stats

from randlab.distributions import Exponential, Geometric
from randlab.methods import AcceptReject, EnvelopeError, LogConcave, Mixture, RatioOfUniforms

DRAWS = 200_000
POSITIVE = (0, np.inf)


def bell(x):
    return np.exp(-(x**2) / 2)


def log_gamma_kernel(shape):
    return lambda x: (shape - 1) * np.log(x) - x


def log_poisson_kernel(mean):
    return lambda k: k * np.log(mean) - special.gammaln(k + 1)


def assert_rate(method, expected, slack=0.0):
    error = math.sqrt(expected * (1 - expected) / method.proposed)
    assert method.acceptance_rate == pytest.approx(expected, abs=5 * error + slack)


class PowerLaw:
    """The density proportional to |x|**(power - 1) on (-3, 3)."""

    def __init__(self, power):
        self.power = power

    def cdf(self, x):
        return (1 + np.sign(x) * np.abs(x / 3) ** self.power) / 2

    def sf(self, x):
        return self.cdf(-x)

    def ppf(self, u):
        return 3 * np.sign(u - 0.5) * np.abs(2 * u - 1) ** (1 / self.power)


class TestAcceptReject:
    @pytest.mark.parametrize(("half_width", "bound"), [(3, 3), (4, 4)])
    def test_parabola(self, half_width, bound):
        proposal = stats.uniform(-half_width, 2 * half_width)
        method = AcceptReject(lambda x: x**2 / 18, proposal, support=(-3, 3))
        assert method.bound == pytest.approx(bound, rel=1e-5)
        assert math.isnan(method.acceptance_rate)
        assert_follows(method.sample(DRAWS, rng=1), PowerLaw(3), but_not=PowerLaw(3.1))
        assert_rate(method, 1 / bound)

    def test_gamma_under_an_exponential_has_the_textbook_bound(self):
        shape = 3.5
        method = AcceptReject(stats.gamma(shape).pdf, stats.expon(scale=shape))
        exact = shape**shape * math.exp(1 - shape) / math.gamma(shape)
        assert exact <= method.bound <= exact * (1 + 1e-5)
        assert_follows(method.sample(DRAWS, rng=2), stats.gamma(shape), but_not=stats.gamma(3.55))

    def test_log_density_that_would_underflow(self):
        method = AcceptReject(lambda x: -5000 - x**2 / 2, stats.laplace(), log=True)
        assert method.log_bound == pytest.approx(-5000 + 0.5 + math.log(2), abs=1e-5)
        assert_follows(method.sample(DRAWS, rng=3), stats.norm(), but_not=stats.norm(0, 1.02))
        assert_rate(method, math.sqrt(math.pi / (2 * math.e)))

    def test_discrete_proposal(self):
        method = AcceptReject(log_poisson_kernel(4), stats.nbinom(4, 0.5), log=True)
        k = np.arange(100)
        ratio = stats.poisson(4).pmf(k) * math.exp(4) / stats.nbinom(4, 0.5).pmf(k)
        assert method.bound == pytest.approx(ratio.max(), rel=1e-5)
        sample = method.sample(DRAWS, rng=4)
        assert sample.dtype == np.int64
        assert_follows(sample, stats.poisson(4), but_not=stats.poisson(4.05))

    def test_largest_ratio_at_the_last_integer(self):
        method = AcceptReject(lambda k: k, stats.randint(1, 7), support=(1, 6))
        assert method.bound == pytest.approx(36, rel=1e-5)

    def test_newer_scipy_law_and_mixture_as_proposals(self):
        assert AcceptReject(bell, stats.Normal(sigma=2)).sample(5, rng=1).dtype == np.float64
        twins = Mixture([stats.cauchy(-50), stats.cauchy(50)])
        method = AcceptReject(lambda x: bell(np.abs(x) - 50), twins, support=(-np.inf, np.inf))
        sample = np.abs(method.sample(DRAWS, rng=5))
        assert_follows(sample, stats.norm(50), but_not=stats.norm(50.03))

    def test_our_own_laws_as_proposals(self):
        continuous = AcceptReject(stats.gamma(2).pdf, Exponential(2), support=POSITIVE)
        assert continuous.bound == pytest.approx(4 / math.e, rel=1e-5)
        discrete = AcceptReject(lambda k: 0.3**k, Geometric(0.5), support=(1, np.inf))
        assert_follows(discrete.sample(DRAWS, rng=5), stats.geom(0.7), but_not=stats.geom(0.71))

    def test_trials_fill_the_envelope_and_split_at_the_density(self):
        method = AcceptReject(bell, stats.cauchy())
        x, height, accepted = method.trials(DRAWS, rng=6)
        np.testing.assert_array_equal(accepted, height < bell(x))
        np.testing.assert_allclose(method.density(x[:9]), bell(x[:9]))
        shares = height / (method.bound * stats.cauchy.pdf(x))
        assert_follows(shares, stats.uniform(), but_not=stats.beta(1.03, 1))

    def test_a_draw_exposes_a_bound_that_is_too_small(self):
        method = AcceptReject(lambda x: x**2 / 18, stats.uniform(-3, 6), bound=2.99)
        with pytest.raises(EnvelopeError, match=r"1\.00\d* times its envelope"):
            method.sample(10_000, rng=7)

    def test_an_exact_bound_is_not_mistaken_for_a_wrong_one(self):
        method = AcceptReject(bell, stats.norm(), log_bound=math.log(2 * math.pi) / 2)
        method.sample(10_000, rng=8)
        assert method.acceptance_rate == 1

    @pytest.mark.parametrize(
        ("density", "proposal"),
        [
            (stats.cauchy.pdf, stats.norm()),
            (stats.norm(0, 1.01).pdf, stats.norm()),
            (stats.gamma(1.5).pdf, stats.expon()),
            (stats.beta(1, 0.5).pdf, stats.uniform()),
            (stats.geom(0.2).pmf, stats.poisson(5)),
        ],
    )
    def test_no_bound_exists(self, density, proposal):
        with pytest.raises(EnvelopeError, match="without bound"):
            AcceptReject(density, proposal)

    def test_proposal_must_cover_the_support(self):
        with pytest.raises(EnvelopeError, match="does not reach"):
            AcceptReject(bell, stats.expon(), support=(-1, 5))
        with pytest.raises(EnvelopeError, match="does not reach"):
            AcceptReject(bell, stats.geom(0.1), support=(0, 5))

    def test_hopeless_rate_ends_with_an_error_unless_allowed(self):
        method = AcceptReject(np.ones_like, stats.uniform(), bound=30_000)
        with pytest.raises(RuntimeError, match="hopeless"):
            method.sample(60, rng=9)
        method.min_acceptance_rate = 1e-6
        assert method.sample(60, rng=9).shape == (60,)

    @pytest.mark.parametrize(
        ("arguments", "error", "message"),
        [
            ({"bound": 0}, ValueError, "bound must be positive"),
            ({"bound": np.nan}, ValueError, "bound must be positive"),
            ({"log_bound": np.inf}, ValueError, "log_bound must be finite"),
            ({"bound": 3, "log_bound": 1}, TypeError, "not both"),
            ({"proposal": bell}, TypeError, "proposal needs a method"),
            ({"proposal": stats.norm(0, -1)}, ValueError, "valid univariate"),
            ({"proposal": stats.norm([0, 1])}, ValueError, "valid univariate"),
        ],
    )
    def test_bad_arguments(self, arguments, error, message):
        with pytest.raises(error, match=message):
            AcceptReject(bell, **{"proposal": stats.cauchy(), **arguments})


class TestRatioOfUniforms:
    def test_normal_rectangle_and_rate(self):
        method = RatioOfUniforms(bell)
        side = math.sqrt(2 / math.e)
        assert method.rectangle == pytest.approx((1, -side, side), rel=1e-5)
        assert_follows(method.sample(DRAWS, rng=1), stats.norm(), but_not=stats.norm(0, 1.02))
        assert_rate(method, math.sqrt(math.pi * math.e) / 4)

    def test_gamma_rectangle_about_zero(self):
        method = RatioOfUniforms(lambda x: x**3 * np.exp(-x), support=POSITIVE, center=0)
        exact = ((3 / math.e) ** 1.5, 0, (5 / math.e) ** 2.5)
        assert method.rectangle == pytest.approx(exact, rel=1e-5)
        assert_follows(method.sample(DRAWS, rng=2), stats.gamma(4), but_not=stats.gamma(4.05))

    @pytest.mark.parametrize(
        ("density", "options", "law", "wrong"),
        [
            (lambda x: 1 / (1 + x**2), {}, stats.cauchy(), stats.t(1.03)),
            (lambda x: x**2, {"support": (-3, 3)}, PowerLaw(3), PowerLaw(3.1)),
            (lambda x: np.exp(-x), {"support": POSITIVE}, stats.expon(), stats.expon(0, 1.03)),
            (lambda x: np.exp(x) / (1 + np.exp(x)) ** 2, {}, stats.logistic, stats.logistic(0.05)),
            (log_gamma_kernel(1e6), {"log": True}, stats.gamma(1e6), stats.gamma(1e6 + 30)),
            (lambda x: bell(x * 1e20), {}, stats.norm(0, 1e-20), stats.norm(0, 1.02e-20)),
            (lambda x: bell(x - 1e7), {"near": 1e7 + 5}, stats.norm(1e7), stats.norm(1e7, 1.02)),
            (np.ones_like, {"support": (-2, -1)}, stats.uniform(-2), stats.beta(1.03, 1, -2)),
            (lambda x: np.exp(x), {"support": (-np.inf, 0), "center": 0},
             stats.weibull_max(1), stats.weibull_max(1.02)),
        ],
    )  # fmt: skip
    def test_law(self, density, options, law, wrong):
        assert_follows(RatioOfUniforms(density, **options).sample(DRAWS, rng=3), law, but_not=wrong)

    def test_two_peaks(self):
        sample = RatioOfUniforms(lambda x: bell(x) + 3 * bell(x - 20)).sample(DRAWS, rng=4)
        assert (sample > 10).mean() == pytest.approx(0.75, abs=0.005)

    @pytest.mark.parametrize(
        ("density", "support", "message"),
        [
            (stats.gamma(0.5).pdf, POSITIVE, "must be bounded"),
            (stats.beta(1, 0.9).pdf, (0, 1), "must be bounded"),
            (stats.t(0.8).pdf, (-np.inf, np.inf), "tails"),
            (np.ones_like, POSITIVE, "tails"),
        ],
    )
    def test_unbounded_region(self, density, support, message):
        with pytest.raises(EnvelopeError, match=message):
            RatioOfUniforms(density, support=support)

    @pytest.mark.parametrize("spike_height", [2, 0.5], ids=["above", "beside"])
    def test_a_draw_exposes_a_peak_that_the_search_missed(self, spike_height):
        def spiked(x):
            return bell(x) + spike_height * (np.abs(x - 3.0123) < 1e-3)

        with pytest.raises(EnvelopeError, match="near="):
            RatioOfUniforms(spiked).sample(DRAWS, rng=5)
        sample = RatioOfUniforms(spiked, near=3.0123).sample(DRAWS, rng=5)
        share = 2e-3 * spiked(3.0123) / math.sqrt(2 * math.pi)
        assert (np.abs(sample - 3.0123) < 1e-3).mean() == pytest.approx(share, rel=0.5)


class TestLogConcave:
    @pytest.mark.parametrize("alpha", [1, 1.5, 2, 8, 200])
    def test_exponential_power_reaches_the_best_rate(self, alpha):
        method = LogConcave(lambda x: -(np.abs(x) ** alpha), log=True)
        sample = method.sample(DRAWS, rng=1)
        assert_follows(sample, stats.gennorm(alpha), but_not=stats.gennorm(alpha, scale=1.03))
        best = math.gamma(1 + 1 / alpha) * alpha ** (1 / alpha) * math.exp(1 / alpha - 1)
        if alpha <= 2:
            assert_rate(method, best, slack=1e-3)
        else:  # The curves stop where the density has died out, which saves their tails.
            assert method.acceptance_rate > best

    @pytest.mark.parametrize(
        ("density", "options", "law", "wrong"),
        [
            (stats.gamma(2.5).pdf, {}, stats.gamma(2.5), stats.gamma(2.55)),
            (stats.expon.pdf, {}, stats.expon(), stats.expon(0, 1.03)),
            (stats.uniform(2).pdf, {}, stats.uniform(2), stats.beta(1.03, 1, 2)),
            (lambda x: x, {"support": (0, 1)}, stats.beta(2, 1), stats.beta(2.05, 1)),
            (log_gamma_kernel(1e8), {"log": True}, stats.gamma(1e8), stats.gamma(1e8 + 300)),
            (lambda x: -(x**2) / 2, {"log": True, "support": (38, np.inf)},
             stats.truncnorm(38, np.inf), stats.truncnorm(38, 38.2)),
            (lambda x: bell(x * 1e20), {}, stats.norm(0, 1e-20), stats.norm(0, 1.02e-20)),
        ],
    )  # fmt: skip
    def test_continuous_law(self, density, options, law, wrong):
        method = LogConcave(density, **options)
        assert_follows(method.sample(DRAWS, rng=2), law, but_not=wrong)
        assert method.acceptance_rate > 0.7

    @pytest.mark.parametrize(
        ("log_pmf", "support", "law", "wrong"),
        [
            (log_poisson_kernel(0.1), POSITIVE, stats.poisson(0.1), stats.poisson(0.107)),
            (log_poisson_kernel(7), POSITIVE, stats.poisson(7), stats.poisson(7.07)),
            (log_poisson_kernel(1e9), POSITIVE, stats.poisson(1e9), stats.poisson(1e9 + 1e3)),
            (stats.binom(9, 0.95).logpmf, (0, 9), stats.binom(9, 0.95), stats.binom(9, 0.948)),
            (lambda k: k * np.log(0.9), (1, np.inf), stats.geom(0.1), stats.geom(0.103)),
            (lambda k: -np.abs(k), (-np.inf, np.inf), stats.dlaplace(1), stats.dlaplace(1.03)),
            (np.zeros_like, (0, 1), stats.bernoulli(0.5), stats.bernoulli(0.51)),
        ],
    )
    def test_discrete_law(self, log_pmf, support, law, wrong):
        method = LogConcave(log_pmf, support=support, discrete=True, log=True)
        sample = method.sample(DRAWS, rng=3)
        assert sample.dtype == np.int64
        assert_follows(sample, law, but_not=wrong)
        assert method.acceptance_rate > 0.7

    def test_one_integer(self):
        assert set(LogConcave(bell, support=(3, 3), discrete=True).sample(50, rng=4)) == {3}

    @pytest.mark.parametrize(
        ("density", "options"),
        [
            (stats.cauchy.pdf, {}),
            (stats.t(30).pdf, {}),
            (stats.gamma(0.9).pdf, {"support": POSITIVE}),
            (lambda x: bell(x) + bell(x - 100), {}),
            (lambda k: k**-3, {"support": (1, np.inf), "discrete": True}),
        ],
    )
    def test_refuses_what_is_not_log_concave(self, density, options):
        with pytest.raises(ValueError, match="not log-concave"):
            LogConcave(density, **options)

    def test_a_draw_exposes_a_spike_that_the_search_missed(self):
        method = LogConcave(lambda x: bell(x) + (np.abs(x - 3.0123) < 1e-3))
        with pytest.raises(EnvelopeError, match="not log-concave"):
            method.sample(DRAWS, rng=5)

    def test_infinite_mass(self):
        with pytest.raises(ValueError, match="no finite mass"):
            LogConcave(np.ones_like, support=POSITIVE)


@pytest.mark.parametrize(
    "build",
    [RatioOfUniforms, LogConcave, lambda f, **options: AcceptReject(f, stats.cauchy(), **options)],
)
@pytest.mark.parametrize(
    ("density", "options", "error", "message"),
    [
        (lambda x: -(x**2), {}, ValueError, "negative .* log=True"),
        (lambda x: np.sqrt(2.1 - x**2), {}, ValueError, "is nan at x = -?1"),
        (lambda x: np.exp(2000 - x**2), {}, ValueError, "is inf at .* log=True"),
        (np.zeros_like, {}, ValueError, "zero at every point"),
        (lambda x: 1.0, {}, ValueError, "one value for each element"),
        (lambda x: math.exp(-x * x), {}, TypeError, "numpy.vectorize"),
        (lambda x: x if x > 0 else 0, {}, ValueError, "numpy.vectorize"),
        (3, {}, TypeError, "must be a function"),
        (bell, {"support": (1, 0)}, ValueError, "low < high"),
        (bell, {"support": (np.nan, 1)}, ValueError, "low < high"),
        (bell, {"support": 1}, TypeError, "pair"),
    ],
)
def test_bad_density(build, density, options, error, message):
    with pytest.raises(error, match=message):
        build(density, **options)
