from pathlib import Path

import numpy as np
import pytest
from goodness import assert_follows
from scipy import signal, stats

from randlab.methods import effective_sample_size, gibbs, split_rhat

FROM_R = np.genfromtxt(
    Path(__file__).parent / "reference" / "diagnostics.csv", delimiter=",", names=True, dtype=None
)


def bivariate_normal(rho):
    sd = np.sqrt(1 - rho**2)
    return {
        "x": lambda rng, state: rng.normal(rho * state["y"], sd),
        "y": lambda rng, state: rng.normal(rho * state["x"], sd),
    }


def test_bivariate_normal_has_the_joint_law():
    result = gibbs(bivariate_normal(0.8), {"x": 9, "y": 9}, 1, chains=100_000, burn_in=40, rng=1)
    for sign in (1, -1):
        law, wrong = (stats.norm(0, np.sqrt(2 + 2 * sign * rho)) for rho in (0.8, 0.7))
        assert_follows(result["x"] + sign * result["y"], law, but_not=wrong)


@pytest.mark.parametrize("thin", [1, 3])
def test_effective_sample_size_of_the_bivariate_normal(thin):
    result = gibbs(bivariate_normal(0.8), {"x": 0, "y": 0}, 2000, chains=100, thin=thin, rng=2)
    lag_one = 0.8 ** (2 * thin)
    assert result.ess["x"] == pytest.approx(200_000 * (1 - lag_one) / (1 + lag_one), rel=0.08)
    assert result.rhat["x"] < 1.01


def test_beta_binomial_keeps_integers():
    conditionals = [
        lambda rng, state: rng.binomial(16, state[1]),
        lambda rng, state: rng.beta(state[0] + 2, 16 - state[0] + 4),
    ]
    counts = gibbs(conditionals, [0, 0.5], 1, chains=50_000, burn_in=40, rng=3)[0]
    assert counts.dtype == np.int64
    assert_follows(counts, stats.betabinom(16, 2, 4), but_not=stats.betabinom(16, 2.1, 4))


def test_rhat_flags_chains_that_have_not_met():
    start = {"x": [-9, -3, 3, 9], "y": [-9, -3, 3, 9]}
    assert gibbs(bivariate_normal(0.9999), start, 200, burn_in=0, rng=4).rhat["x"] > 2


def test_order_of_updates_burn_in_and_thinning():
    conditionals = {
        "sweep": lambda rng, state: state["sweep"] + 1,
        "pair": lambda rng, state: state["sweep"][:, None] * [1, -1],
    }
    result = gibbs(
        conditionals, {"sweep": [0, 100], "pair": [[0, 0]]}, 4, chains=2, burn_in=5, thin=3
    )
    assert result["sweep"].tolist() == [[8, 11, 14, 17], [108, 111, 114, 117]]
    np.testing.assert_array_equal(result["pair"][..., 1], -result["sweep"])
    rows = [line.split()[:2] for line in repr(result).splitlines()[2:]]
    assert rows == [["sweep", "62.5"], ["pair[0]", "62.5"], ["pair[1]", "-62.5"]]


@pytest.mark.parametrize("case", FROM_R)
def test_diagnostics_agree_with_r(case):
    modulus, count = 2**31 - 1, int(case["chains"] * case["draws"])
    noise = np.array([pow(16807, step + 1, modulus) for step in range(count)]) / modulus - 0.5
    draws = signal.lfilter([1], [1, -case["phi"]], noise.reshape(case["chains"], -1))
    draws += case["drift"] * np.arange(1, case["draws"] + 1)
    assert split_rhat(draws) == pytest.approx(case["rhat"], rel=1e-12)
    # Programs differ in the last term of the sum of autocorrelations.
    assert effective_sample_size(draws) == pytest.approx(case["ess"], rel=0.02)


@pytest.mark.parametrize("diagnostic", [split_rhat, effective_sample_size])
def test_diagnostics_of_degenerate_draws(diagnostic):
    assert np.isnan(diagnostic(np.full((4, 30), 0.1)))
    with pytest.raises(ValueError, match="at least 4 draws"):
        diagnostic(np.zeros(3))
    with pytest.raises(ValueError, match="finite"):
        diagnostic(np.full((4, 30), np.nan))


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        ({"draws": 0}, ValueError, "draws must be an integer >= 1"),
        ({"thin": 1.5}, TypeError, "thin must be an integer"),
        ({"burn_in": -1}, ValueError, "burn_in must be an integer >= 0"),
        ({"start": {"y": 0}}, ValueError, "start must give the variables"),
        ({"start": {"x": [0, 1]}}, ValueError, "length 1 or chains = 4"),
        ({"start": {"x": np.nan}}, ValueError, "must be finite"),
        ({"conditionals": {"x": 3}}, TypeError, "one function for each"),
        ({"conditionals": {"x": lambda rng, state: rng.normal()}}, ValueError, "for each chain"),
        ({"conditionals": {"x": lambda rng, state: state["x"] + np.nan}}, ValueError, "sweep 1"),
    ],
)
def test_bad_arguments(arguments, error, message):
    valid = {
        "conditionals": {"x": lambda rng, s: rng.normal(s["x"])},
        "start": {"x": 0},
        "draws": 5,
    }
    with pytest.raises(error, match=message):
        gibbs(**{**valid, **arguments})


def test_an_error_in_a_conditional_names_the_variable():
    conditionals = {
        "count": lambda rng, state: state["count"] + 1,
        "spread": lambda rng, state: rng.normal(0, 2.5 - state["count"]),
    }
    with pytest.raises(ValueError, match="conditional of 'spread', in sweep 3"):
        gibbs(conditionals, {"count": 0, "spread": 0}, 5)


def test_only_the_named_variables_are_kept_and_a_long_one_is_summarised():
    conditionals = {
        "z": lambda rng, state: rng.normal(size=(4, 2000)),
        "mu": lambda rng, state: state["z"].mean(axis=1),
    }
    start = {"z": np.zeros((1, 2000)), "mu": 0}
    whole = gibbs(conditionals, start, 10, burn_in=0, rng=1)
    assert len(repr(whole).splitlines()) < 30
    for keep in ("mu", ["mu"], {"mu"}):
        kept = gibbs(conditionals, start, 10, burn_in=0, rng=1, keep=keep).draws
        np.testing.assert_equal(kept, {"mu": whole["mu"]})
    with pytest.raises(ValueError, match="keep must name some of the variables"):
        gibbs(conditionals, start, 10, keep=["sigma"])


@pytest.mark.parametrize("diagnostic", [split_rhat, effective_sample_size])
def test_one_series_is_one_chain(diagnostic):
    series = np.random.default_rng(1).random(500)
    assert diagnostic(series) == diagnostic([series])
