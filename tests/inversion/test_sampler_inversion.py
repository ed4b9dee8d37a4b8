"""``method="inversion"`` on every univariate method, as a user calls it."""

import hashlib

import mpmath as mp
import numpy as np
import pytest
from goodness import assert_follows
from law_table import FIRST
from processes import LEVELS, run_python

import randlab
from randlab._inversion._cache import CACHE
from randlab._native.sampling import LAWS
from randlab.sampler import UNIVARIATE

GENERATOR = [[-3.0, 2.0], [1.0, -1.5]]
SOLVED = [name for name in UNIVARIATE if LAWS[name].solves_quantiles]


def arguments_of(name):
    return FIRST[name].arguments


def draw(name, size, arguments=None, rng=None, **keywords):
    method = getattr(rng or randlab.default_rng(10), name)
    return method(*(arguments or arguments_of(name)), size=size, method="inversion", **keywords)


@pytest.mark.parametrize("name", UNIVARIATE)
def test_each_value_rises_with_one_uniform(name):
    rng, twin = randlab.default_rng(10), randlab.default_rng(10)
    values, u = draw(name, 3000, rng=rng), twin.random(3000)
    assert values.dtype == (np.int64 if UNIVARIATE[name].discrete else np.float64)
    assert (np.diff(values[u.argsort()]) >= 0).all()
    assert np.ptp(values) > 0
    assert rng.random() == twin.random()


@pytest.mark.parametrize("name", UNIVARIATE)
def test_values_are_the_same_however_the_call_is_split(name):
    CACHE.clear()
    rng = randlab.default_rng(10)
    pieces = [[draw(name, None, rng=rng)], *(draw(name, size, rng=rng) for size in (0, 7, 992))]
    CACHE.clear()
    np.testing.assert_array_equal(np.concatenate(pieces), draw(name, 1000))


@pytest.mark.parametrize("name", SOLVED)
def test_the_values_follow_the_law(name):
    case = FIRST[name]
    assert_follows(draw(name, 500_000), case.law, but_not=case.wrong)


@pytest.mark.parametrize("name", [name for name in SOLVED if UNIVARIATE[name].broadcast])
def test_each_entry_of_an_array_parameter_gives_its_own_quantile(name):
    arguments = arguments_of(name)
    for i, value in enumerate(arguments):
        pair = [value, value + 1 if isinstance(value, int) else value * 1.05]
        before, after = arguments[:i], arguments[i + 1 :]
        mixed = draw(name, (100, 2), (*before, pair, *after))
        for column, entry in enumerate(pair):
            alone = draw(name, (100, 2), (*before, entry, *after))
            np.testing.assert_allclose(mixed[:, column], alone[:, column], rtol=1e-12, atol=1e-13)


@pytest.mark.parametrize("name", SOLVED)
def test_out_and_narrow_types_hold_the_same_values(name):
    narrow = np.int32 if UNIVARIATE[name].discrete else np.float32
    expected = draw(name, 70_000)
    out = np.empty_like(expected)
    assert draw(name, None, out=out) is out
    np.testing.assert_array_equal(out, expected)
    np.testing.assert_array_equal(draw(name, 70_000, dtype=narrow), expected.astype(narrow))


@pytest.mark.parametrize("name", SOLVED)
def test_a_generator_that_gives_every_uniform_of_a_coarse_grid_even_zero(name):
    rng = randlab.Sampler(randlab.LCG.classic(7, a=5, c=3, m=16))
    values = np.sort(draw(name, 16, rng=rng))
    assert np.isfinite(values).all()
    law, levels = FIRST[name].law, np.arange(1, 16) / 16
    if UNIVARIATE[name].discrete:
        np.testing.assert_array_equal(values[1:], law.ppf(levels))
    else:
        np.testing.assert_allclose(law.cdf(values[1:]), levels, rtol=1e-9)


@pytest.mark.parametrize(
    ("name", "arguments"),
    [
        *[("gamma", p) for p in [(0, 1), (np.inf, 1), (np.inf, 0), (0, np.inf), (1, np.inf)]],
        *[("beta", p) for p in [(np.inf, 1), (1, np.inf), (np.inf, np.inf), (1e308, 1e308)]],
        *[("lognormal", p) for p in [(2, 0), (np.inf, 1), (-np.inf, np.inf)]],
        *[("noncentral_f", p) for p in [(3, 3, np.inf), (np.inf, np.inf, 1)]],
        *[("binomial", p) for p in [(0, 0.5), (2**63 - 1, 1), (5, 0)]],
        ("f", (np.inf, np.inf)),
        ("wald", (2, np.inf)),
        ("vonmises", (7, np.inf)),
        ("negative_binomial", (np.inf, 1)),
        ("hypergeometric", (4, 7, 11)),
        ("zipf", (np.inf,)),
        ("logseries", (0,)),
        ("phase_type", ([0.0, 0.0], GENERATOR)),
    ],
)
def test_a_degenerate_law_has_the_value_that_the_default_method_gives(name, arguments):
    expected = getattr(randlab.default_rng(1), name)(*arguments, size=300)
    np.testing.assert_allclose(draw(name, 300, arguments), expected, rtol=1e-15)


@pytest.mark.parametrize(
    ("name", "arguments", "digest"),
    [
        ("poisson", (3.0,), "ace7313ffe0d"),
        ("poisson", (100000000.0,), "ab49a836e14e"),
        ("poisson", ([0.2, 750.5],), "7eb72ea5d46a"),
        ("binomial", (100, 0.3), "4fba7396f46a"),
        ("binomial", (1000000, 0.999), "b6de0af710dd"),
        ("binomial", ([12, 5000], [0.5, 0.7]), "1a6b141d6fc3"),
    ],
)
def test_poisson_and_binomial_counts_are_those_of_the_first_release(name, arguments, digest):
    counts = draw(name, (5000, 2), arguments).astype("<i8")
    assert hashlib.sha256(counts).hexdigest()[:12] == digest


@pytest.mark.parametrize(("mean", "sigma"), [(0, 1), (3, 0.01), (-5, 40)])
def test_the_lognormal_kernel_against_mpmath(mean, sigma):
    u = [2.0**-53, 2.0**-30, 2.0**-9, 0.25, 0.5, 0.875, 1 - 2.0**-20, 1 - 2.0**-53]
    for level in u:
        # With the multiplier 1, the first output is the seed plus the increment.
        engine = randlab.LCG.classic(int(level * 2**53) - 1, a=1, c=1, m=2**53)
        with mp.workdps(40):
            expected = mp.exp(mean + sigma * mp.sqrt(2) * mp.erfinv(2 * mp.mpf(level) - 1))
        found = randlab.Sampler(engine).lognormal(mean, sigma, method="inversion")
        assert found == pytest.approx(float(expected), rel=1e-12, abs=0)


TABLE_DIGEST = """
import hashlib, numpy as np, randlab
from randlab._inversion import QuantileTable
table = QuantileTable(lambda q: -1 / np.sqrt(q), lambda q: 1 / np.sqrt(q))
u = randlab.default_rng(1).random(10_003)
first = table.invert(u.copy())
assert (table.invert(u) == first).all()
print(hashlib.sha256(first.astype("<f8")).hexdigest()[:12])
"""


@pytest.mark.parametrize("level", LEVELS)
def test_a_table_gives_the_same_bits_on_each_instruction_set(level):
    assert run_python("-c", TABLE_DIGEST, level=level).strip() == "797760242c14"
