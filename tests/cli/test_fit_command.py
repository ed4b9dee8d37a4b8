"""`randlab fit` from the file to the last line. The reader's own tests cover the file formats."""

import json
import re
import sys
from pathlib import Path

import numpy as np
import pytest
from processes import run_python
from scipy import stats

from randlab.cli import main


@pytest.fixture
def fit(capsys, tmp_path, monkeypatch):
    """Fit a file of these rows, and give what was printed: lines, or with --json the object."""
    monkeypatch.chdir(tmp_path)

    def fit(rows, options="", header="time", status=0):
        Path("x.csv").write_text("\n".join(map(str, [header, *rows])), encoding="utf-8")
        assert main(["fit", "x.csv", *options.split()]) == status
        output, messages = capsys.readouterr()
        if status:
            return messages
        return json.loads(output) if "--json" in options else output.splitlines()

    return fit


@pytest.fixture
def rng():
    return np.random.default_rng(1)


def sampled(code):
    scope = {}
    exec(code.replace(".sample(1000)", ".sample(50_000, rng=1)"), scope)
    return scope["x"]


def parameters(found, law):
    (entry,) = (entry for entry in found["fits"] if entry["law"] == law)
    return list(entry["parameters"].values())


def test_the_default_is_short_and_ends_with_the_code(fit, rng):
    x = rng.lognormal(1, 0.5, 1000)
    read, verdict, *rest, code = fit(x)
    assert read.startswith("Read 1,000 values")
    assert verdict.startswith("The best law fits: Lognormal(")
    assert np.log(sampled(code)).mean() == pytest.approx(1, abs=0.06)
    assert not re.search("Cauchy|Skipped", "".join(rest))
    *everything, same_code = fit(x, "--all")
    assert re.search("Cauchy.*Skipped Beta", "".join(everything))
    assert same_code == code


def test_json_keeps_the_keys_of_the_release(fit, rng):
    found = fit(rng.lognormal(1, 0.5, 1000), "--json")
    assert set(found) > {"file", "column", "n", "left_out", "notes", "fits", "skipped", "python"}
    best = found["fits"][0]
    assert set(best) > {"law", "parameters", "log_likelihood", "aic", "ks", "anderson_darling"}
    assert (found["n"], best["law"], found["adequate"]) == (1000, "Lognormal", True)
    assert len(found["fits"]) + len(found["skipped"]) == 15


def test_code_for_a_shifted_law(fit, rng):
    found = fit(rng.geometric(0.4, 1000) - 1, "--json")
    assert sampled(found["python"]).mean() == pytest.approx(1.5, abs=0.2)
    assert parameters(found, "Shifted")[0]["law"] == "Geometric"


def test_a_table_of_counts(fit):
    rows = ["0,109", "1,65", "2,22", "3,3", "4,1"]
    assert "--counts" in fit(rows, header="deaths,count", status=2)
    found = fit(rows, "--counts count --json", "deaths,count")
    assert (found["n"], found["adequate"], found["fits"][0]["law"]) == (200, True, "Poisson")
    assert parameters(found, "Poisson") == [pytest.approx(0.61)]


@pytest.mark.parametrize(("first", "last"), [("0", "3+"), ("<1", ">2"), ("<=0", ">=3")])
def test_open_classes_of_counts_hold_what_they_say(fit, first, last):
    shares = np.append(stats.poisson.pmf([0, 1, 2], 1.5), stats.poisson.sf(2, 1.5))
    rows = [f"{k},{round(1e6 * p)}" for k, p in zip([first, 1, 2, last], shares, strict=True)]
    found = fit(rows, "--counts count --json", "children,count")
    assert (found["adequate"], found["fits"][0]["law"]) == (True, "Poisson")
    assert parameters(found, "Poisson") == [pytest.approx(1.5, abs=1e-4)]


def test_a_table_of_ranges(fit):
    counts = (1e5 * np.diff(stats.gamma.cdf([0, 10, 20, 30, 50, np.inf], 3, 0, 7))).round()
    classes = ["0-10", "10-20", "20-30", "30-50", "50+"]
    rows = [f"{name},{count:.0f}" for name, count in zip(classes, counts, strict=True)]
    found = fit(rows, "--counts count --json --plot x.svg", "minutes,count")
    assert parameters(found, "Gamma") == pytest.approx([3, 7], rel=1e-3)
    assert "100,000 censored" in Path("x.svg").read_text(encoding="utf-8")


@pytest.mark.parametrize("cell", ["6+", ">6"])
def test_censored_failures(fit, cell):
    found = fit([1, 2, 3, 4, 5, *[cell] * 100], "--json")
    assert parameters(found, "Weibull") == pytest.approx([1.21555, 71.832], rel=1e-5)
    few, hidden = found["cautions"]
    assert "only 5 uncensored" in few
    assert "hides the 95% above 6" in hidden


def test_extra_zeros(fit, rng):
    x = rng.lognormal(4, 0.8, 2000).round(2) * (rng.random(2000) > 0.02)
    _, verdict, *_, code = fit(x)
    assert verdict.startswith("The best law fits: ZeroInflated(law=Lognormal(")
    assert np.mean(sampled(code) == 0) == pytest.approx(np.mean(x == 0), abs=0.003)


@pytest.mark.parametrize(("size", "decimals"), [(90, 3), (5000, 3), (5000, 0)])
def test_when_no_law_fits_the_code_follows_the_data(fit, rng, size, decimals):
    x = rng.gamma(30, rng.choice([0.1, 0.6, 3], size)).round(decimals)
    _, verdict, *_, code = fit(x)
    assert verdict.startswith("No law fits")
    assert "Empirical(" in code
    draws = sampled(code)
    assert stats.ks_2samp(draws, x).statistic < 0.02
    assert draws.mean() == pytest.approx(x.mean(), rel=0.02)
    assert (draws == draws.round()).all() == (decimals == 0)


def test_one_extreme_does_not_stretch_the_empirical_law(fit, rng):
    x = np.append(rng.gamma(30, rng.choice([0.1, 3], 5000)), 20_000)
    found = fit(x, "--json")
    assert found["adequate"] is False
    assert sampled(found["python"]).mean() == pytest.approx(x.mean(), rel=0.03)


def test_the_empirical_law_of_censored_data_stops_at_the_limit(fit, rng):
    x = rng.gamma(30, rng.choice([0.1, 0.6, 3], 2000))
    found = fit([value if value < 60 else ">60" for value in x], "--json")
    assert np.mean(sampled(found["python"]) == 60) == pytest.approx(np.mean(x >= 60), abs=0.02)


def test_gaps_between_timestamps_are_durations(fit, rng):
    seconds = np.cumsum(rng.exponential(20, 1500)).astype(int)
    stamps = [
        str(stamp).replace("T", " ") for stamp in np.datetime64("2026-03-02T08:00:02") + seconds
    ]
    assert "--gaps" in fit(stamps, status=2)
    found = fit(stamps, "--gaps --json")
    assert (found["adequate"], found["resolution"]) == (True, 1)
    assert parameters(found, "Exponential") == [pytest.approx(np.diff(seconds).mean(), rel=1e-3)]
    assert "Poisson" not in str(found)


def test_suffixes_round_each_cell_by_its_own_step(fit, rng):
    x = rng.lognormal(8, 1.5, 20_000)
    cells = [f"{v:.0f}" if v < 999 else f"{v / 1e3:.{int(v < 9950)}f}K" for v in x]
    found = fit(cells, "--json", "views")
    assert (found["adequate"], found["fits"][0]["law"]) == (True, "Lognormal")


def test_resolution_can_be_given(fit, rng):
    x = rng.normal(50, 1, 500).round()
    assert parameters(fit(x, "--resolution 0 --json"), "Normal") == pytest.approx(
        [x.mean(), x.std()]
    )
    assert "resolution must be" in fit(x, "--resolution -1", status=2)


PEAK_MEMORY = """
import re, sys
from randlab.cli import main
assert main(sys.argv[1:]) == 0
print(re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1])
"""


@pytest.mark.long
@pytest.mark.skipif(sys.platform != "linux", reason="reads the peak from /proc")
@pytest.mark.parametrize("censored", [False, True])
def test_five_million_rows_take_under_500_mb(tmp_path, rng, censored):
    path = tmp_path / "x.csv"
    with path.open("w") as file:
        for _ in range(50):
            x = rng.lognormal(size=100_000).tolist()
            file.write("".join(">9\n" if censored and v > 9 else f"{v:.8g}\n" for v in x))
    *_, code, kilobytes = run_python("-c", PEAK_MEMORY, "fit", str(path)).splitlines()
    assert "Lognormal(" in code
    assert int(kilobytes) * 1024 < 500e6


@pytest.mark.parametrize(("size", "extremes"), [(200, 1), (200, 3), (20_000, 7)])
def test_the_printed_law_keeps_the_tail(fit, rng, size, extremes):
    x = np.r_[rng.uniform(1, 2, size), rng.uniform(100, 110, size - extremes), [1e4] * extremes]
    scope = {}
    exec(fit(x, "--json")["python"].removesuffix(".sample(1000)"), scope)
    share = extremes / x.size
    levels = [0.49, 0.51, 0.99, 1 - share - 1 / x.size, 1 - share / 2]
    np.testing.assert_allclose(scope["x"].ppf(levels), [2, 100, 110, 110, 1e4], rtol=0.02)
    assert scope["x"].mean() == pytest.approx(x.mean(), rel=0.01)


def test_flags_of_events_give_the_censored_fit(fit, rng):
    lives, ends = rng.weibull(2, 3000) * 10, rng.uniform(0, 20, 3000)
    rows = [f"{min(a, b)},{int(a <= b)}" for a, b in zip(lives, ends, strict=True)]
    assert "--event" in fit(rows, header="time,E", status=2)
    found = fit(rows, "--event E --json", header="time,E")
    assert found["censored"]["right"] == (lives > ends).sum()
    assert parameters(found, "Weibull") == pytest.approx([2, 10], rel=0.04)
