import itertools
from functools import partial

import numpy as np
import pytest
from scipy import stats
from sympy import GF
from sympy.polys.matrices import DomainMatrix

from randlab import quality
from randlab.quality._bits import berlekamp_massey, binary_ranks, jump_moments

# Each test, with the smallest sample that it accepts.
SMALLEST = {
    "chi_square": (quality.chi_square, 50),
    "kolmogorov_smirnov": (quality.kolmogorov_smirnov, 5),
    "serial_pairs": (quality.serial, 1000),
    "serial_triples": (partial(quality.serial, dimension=3, bins=4), 960),
    "autocorrelation": (quality.autocorrelation, 31),
    "runs": (quality.runs, 30),
    "gap": (quality.gap, 1000),
    "maximum_of_t": (quality.maximum_of_t, 40),
    "collision": (quality.collision, 512),
    "birthday_spacings": (quality.birthday_spacings, 512),
    "matrix_rank": (partial(quality.matrix_rank, size=8), 1208),
    "linear_complexity": (quality.linear_complexity, 200),
}
each_test = pytest.mark.parametrize(("test", "least"), SMALLEST.values(), ids=SMALLEST)


def uniforms(n, seed=1):
    return np.random.default_rng(seed).random(n)


def assert_uniform(pvalues):
    assert stats.kstest(pvalues, "uniform").pvalue > 1e-4


@each_test
def test_pvalues_are_uniform_at_the_smallest_size(test, least):
    engine = np.random.PCG64(1)
    results = [test(engine, n=least) for _ in range(1000)]
    assert_uniform([result.pvalue for result in results])
    assert sum(result.verdict != "pass" for result in results) <= 10


@each_test
def test_pvalues_are_uniform_on_digits(test, least):
    rng = np.random.default_rng(2)
    assert_uniform([test(rng.integers(10, size=10 * least)).pvalue for _ in range(200)])


@pytest.mark.long
@each_test
def test_pvalues_are_uniform_in_large_samples(test, least):
    engine = np.random.PCG64(3)
    assert_uniform([test(engine, n=50 * least).pvalue for _ in range(3000)])


@each_test
def test_a_sample_too_small_is_refused(test, least):
    with pytest.raises(quality.SampleTooSmallError, match=f"at least {least:,} values"):
        test(uniforms(least - 1))
    engine = np.random.PCG64(1)
    with pytest.raises(quality.SampleTooSmallError):
        test(engine, n=least - 1)
    assert engine.state == np.random.PCG64(1).state


@each_test
def test_an_engine_and_its_uniforms_agree(test, least):
    assert test(np.random.PCG64(1), n=2 * least) == test(uniforms(2 * least))


@each_test
@pytest.mark.parametrize("constant", [0.0, 0.75, 1.0])
def test_a_stuck_generator_is_too_bad(test, least, constant):
    assert test(np.full(20 * least, constant)).verdict == "too bad"


def even_gaps():
    lengths = np.floor(np.log1p(-(np.arange(5000) + 0.5) / 5000) / np.log(0.9)).astype(int)
    values = np.full(lengths.sum() + lengths.size, 0.5)
    values[np.cumsum(lengths + 1) - 1] = 0.05
    return values


def grid(side, dimension):
    return (np.array(list(itertools.product(range(side), repeat=dimension))).ravel() + 0.5) / side


def test_fits_that_are_too_good():
    steps = (np.arange(1000) + 0.5) / 1000
    # Ones at the places 2**k - 1 have a perfect linear complexity profile (Rueppel).
    rueppel = [(i + 1).bit_count() == 1 for i in range(1000)]
    # Spacings 1, 2, 3, ... never repeat.
    triangular = np.cumsum(np.arange(2000)) + 0.5
    results = [
        quality.chi_square(steps),
        quality.kolmogorov_smirnov(steps),
        quality.serial(np.tile(grid(10, 2), 5)),
        quality.serial(np.tile(grid(4, 3), 5), 3, bins=4),
        quality.maximum_of_t(np.repeat(steps ** (1 / 8), 8)),
        quality.gap(even_gaps()),
        quality.collision(grid(100, 2)),
        quality.birthday_spacings(triangular / 2**26, dimension=1, bins=2**26),
        quality.linear_complexity(rueppel),
    ]
    assert [result.verdict for result in results] == ["too good"] * len(results)
    assert all(result.pvalue > 0.9999 and not result.passed for result in results)


def test_two_sided_tests_report_closeness_to_the_mean():
    u = uniforms(10_000)
    for result in quality.autocorrelation(u), quality.runs(u):
        assert result.as_good == pytest.approx(
            2 * stats.norm.cdf(abs(result.details["z"])) - 1, abs=0.01
        )


def test_an_exact_tie_is_not_too_good_when_it_is_likely():
    result = quality.chi_square([True, False] * 50, bins=2)
    assert result.statistic == 0
    assert result.as_good >= stats.binom.pmf(50, 100, 0.5)


@pytest.mark.parametrize("n", [200, 150_000])
def test_chi_square_and_kolmogorov_smirnov_match_scipy(n):
    u = uniforms(n)
    for ours, theirs in [
        (quality.chi_square(u, bins=7), stats.chisquare(np.histogram(u, 7, (0, 1))[0])),
        (quality.kolmogorov_smirnov(u), stats.kstest(u, "uniform")),
        (quality.maximum_of_t(u, 5), stats.kstest(u.reshape(-1, 5).max(axis=1), "beta", (5, 1))),
    ]:
        assert ours.statistic == pytest.approx(theirs.statistic)
        assert ours.pvalue == pytest.approx(theirs.pvalue, abs=1e-5)


def test_serial_counts_tuples_that_do_not_overlap():
    u = uniforms(3000)
    counts, _ = np.histogramdd(u.reshape(-1, 3), bins=5, range=[(0, 1)] * 3)
    assert quality.serial(u, 3, 5).pvalue == pytest.approx(stats.chisquare(counts.ravel()).pvalue)


def test_autocorrelation_finds_its_own_lag_only():
    u = uniforms(20_000)
    u[3::30] = u[:-3:30]
    u[13::30] = u[10:-3:30]
    result = quality.autocorrelation(u, lag=3)
    assert result.statistic == pytest.approx(np.corrcoef(u[:-3], u[3:])[0, 1], abs=1e-3)
    assert result.verdict == "too bad"
    assert quality.autocorrelation(u, lag=2).passed


def test_runs_are_counted():
    assert quality.runs([0.1, 0.2, 0.3] * 10).statistic == 19


def test_expected_counts_match_the_textbook():
    # Knuth's settings: 2**14 balls in 2**20 urns, and 512 birthdays in a year of 2**25 days.
    engine = np.random.PCG64(1)
    collisions = quality.collision(engine, dimension=20, bins=2, n=20 * 2**14)
    assert collisions.details["expected"] == pytest.approx(127.33, abs=0.01)
    birthdays = quality.birthday_spacings(engine, dimension=1, bins=2**25, n=512)
    assert birthdays.details["expected"] == pytest.approx(1, abs=0.01)


def test_binary_ranks_match_sympy():
    bits = np.random.default_rng(1).random((60, 7, 7)) < 0.3
    words = (bits @ (1 << np.arange(57, 64, dtype=np.uint64))).astype(np.uint64)
    exact = [DomainMatrix.from_list(m.astype(int).tolist(), GF(2)).rank() for m in bits]
    assert binary_ranks(words).tolist() == exact
    assert len(set(exact)) > 2


def test_linear_complexity_over_all_short_sequences():
    for n in (12, 13):
        found = [berlekamp_massey(np.array(bits)) for bits in itertools.product((0, 1), repeat=n)]
        complexities, jumps = np.array(found).T
        # Rueppel's count of the sequences with each complexity.
        counts = [1] + [2 ** min(2 * k - 1, 2 * (n - k)) for k in range(1, n + 1)]
        assert np.bincount(complexities).tolist() == counts
        assert (jumps.mean(), jumps.var()) == pytest.approx(jump_moments(n), abs=n / 2**n)


def test_digits_are_counted_singly_in_any_base():
    digits = np.random.default_rng(1).integers(6, size=600)
    expected = stats.chisquare(np.bincount(digits)).statistic
    assert quality.chi_square(quality.Digits(digits, 6), 6).statistic == pytest.approx(expected)
    assert quality.chi_square(digits).verdict == "too bad"
    assert quality.chi_square("".join(map(str, digits))) == quality.chi_square(digits)


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: quality.runs([0.5, np.nan] * 50), ValueError, "between 0 and 1, not nan"),
        (lambda: quality.runs([0.5, 1.5] * 50), ValueError, "between 0 and 1, not 1.5"),
        (lambda: quality.runs([3, 12] * 500), ValueError, "between 0 and 9, not 12"),
        (lambda: quality.runs("3.14"), ValueError, "only 0 to 9"),
        (lambda: quality.runs(np.random.PCG64), TypeError, "must be a BitGenerator"),
        (lambda: quality.runs(uniforms(50), n=51), ValueError, "at most the sample's size"),
        (lambda: quality.chi_square(uniforms(99), bins=1), ValueError, "bins"),
        (lambda: quality.gap(uniforms(999), 0.5, 0.2), ValueError, "low and high"),
        (lambda: quality.collision(uniforms(9999), bins=10), ValueError, "too few cells"),
        (lambda: quality.matrix_rank(uniforms(9999), bits=5), ValueError, "divide"),
    ],
)
def test_bad_input(call, error, message):
    with pytest.raises(error, match=message):
        call()
