import csv
import math
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

from randlab import power


def from_r(name):
    with (Path(__file__).parent / "reference" / f"{name}.csv").open() as file:
        return [
            {key: text if text[0].isalpha() else float(text) for key, text in row.items()}
            for row in csv.DictReader(file)
        ]


@pytest.mark.parametrize("row", from_r("t"))
def test_t_agrees_with_r(row):
    alternative = "two-sided" if row["alternative"] == "two.sided" else "greater"
    test = {"alpha": row["alpha"], "alternative": alternative}
    kind = row["type"].replace(".", "-")
    effect, n = row["effect"], row["n"]
    assert power.t_power(effect, n, kind=kind, **test) == pytest.approx(row["power"], rel=1e-6)
    assert power.t_sample_size(effect, 0.9, kind=kind, **test) == math.ceil(row["n_for_90"])
    unequal = power.t_power(effect, n, ratio=3, **test)
    assert unequal == pytest.approx(row["power_with_triple"], rel=1e-6)


@pytest.mark.parametrize("row", from_r("chi_square"))
def test_chi_square_agrees_with_r(row):
    test = {"df": row["df"], "alpha": row["alpha"]}
    assert power.chi_square_power(row["effect"], row["n"], **test) == pytest.approx(row["power"])
    assert power.chi_square_sample_size(row["effect"], 0.9, **test) == math.ceil(row["n_for_90"])


@pytest.mark.parametrize("row", from_r("anova"))
def test_anova_agrees_with_r(row):
    test = {"groups": row["groups"], "alpha": row["alpha"]}
    effect = power.anova_effect(np.arange(row["groups"]), row["sd"])
    assert power.anova_power(effect, row["n"], **test) == pytest.approx(row["power"], rel=1e-6)
    assert power.anova_sample_size(effect, 0.9, **test) == math.ceil(row["n_for_90"])


@pytest.mark.parametrize("alternative", ["two-sided", "greater", "less"])
def test_power_is_the_rejection_rate_of_scipys_test(alternative):
    rng = np.random.default_rng(1)
    first, second = rng.normal(-0.3, 1, (40_000, 8)), rng.normal(0, 1, (40_000, 16))
    rate = (stats.ttest_ind(first, second, axis=1, alternative=alternative).pvalue < 0.05).mean()
    expected = power.t_power(-0.3, 8, ratio=2, alternative=alternative)
    assert rate == pytest.approx(expected, abs=5 * math.sqrt(expected / 40_000))


@pytest.mark.parametrize("alpha", [0.5, 0.05, 1e-20])
def test_without_an_effect_power_is_alpha(alpha):
    powers = [
        power.t_power(0, 12, alpha=alpha),
        power.chi_square_power(0, 12, df=3, alpha=alpha),
        power.anova_power(0, 12, groups=3, alpha=alpha),
    ]
    np.testing.assert_allclose(powers, alpha, rtol=1e-9)


def test_chi_square_effect_matches_pearsons_statistic():
    table = np.array([[30, 10, 5], [20, 25, 10]])
    statistic = stats.chi2_contingency(table).statistic
    assert power.chi_square_effect(table) ** 2 * 100 == pytest.approx(statistic)
    statistic = stats.chisquare([30, 50, 20]).statistic
    assert power.chi_square_effect([0.3, 0.5, 0.2]) ** 2 * 100 == pytest.approx(statistic)
    statistic = stats.chisquare([30, 50, 20], [25, 50, 25]).statistic
    assert power.chi_square_effect([3, 5, 2], [1, 2, 1]) ** 2 * 100 == pytest.approx(statistic)


def test_sample_sizes_broadcast_and_are_the_least():
    effects, targets = np.array([[1e-3], [0.4], [3]]), np.array([0.6, 0.99])
    n = power.t_sample_size(effects, targets)
    assert n.shape == (3, 2)
    assert (power.t_power(effects, n) >= targets).all()
    assert (power.t_power(effects, n - 1) < targets).all()
    assert power.t_sample_size(50) == 2


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: power.t_power(np.nan, 5), "effect must be finite"),
        (lambda: power.t_power(1, [5, 1]), "n must be finite and at least 2, got 1"),
        (lambda: power.t_power(1, 5, alpha=5), "alpha must be strictly between"),
        (lambda: power.t_power(1, 5, kind="welch"), "kind must be one of"),
        (lambda: power.t_power(1, 5, alternative="both"), "alternative must be one of"),
        (lambda: power.t_power(1, 5, kind="paired", ratio=2), "ratio applies"),
        (lambda: power.t_power(1e6, 1e12), "too large"),
        (lambda: power.t_sample_size(1, 80), "power must be strictly between"),
        (lambda: power.t_sample_size(0), "no n up to"),
        (lambda: power.t_sample_size(1, alternative="less"), "other side"),
        (lambda: power.chi_square_power(-1, 5, df=1), "effect must be"),
        (lambda: power.chi_square_power(1, 5, df=0), "df must be"),
        (lambda: power.chi_square_effect([1, 1], [1, 0]), "null must be positive"),
        (lambda: power.chi_square_effect([1, 1], [1, 1, 1]), "shape of actual"),
        (lambda: power.anova_power(1, 5, groups=2.5), "whole number"),
        (lambda: power.anova_effect([1], 1), "two or more"),
        (lambda: power.anova_effect([1, 2], 0), "sd must be positive"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(ValueError, match=message):
        call()
