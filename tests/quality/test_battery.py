import io
import json

import numpy as np
import pytest
from matplotlib.figure import Figure
from mpl_toolkits.mplot3d import proj3d
from rich.console import Console

import randlab
from randlab import quality


@pytest.mark.parametrize("engine", ["Xoshiro256x8", "MRG32k3a", "PCG64"])
def test_good_engines_pass(engine):
    report = quality.battery(randlab.ENGINES.get(engine, np.random.PCG64)(1))
    assert report.passed, report
    assert len(report.results) == 15


@pytest.mark.parametrize(
    ("make", "flaw"),
    [
        (lambda: randlab.RANDU(1), "serial triples"),
        (lambda: randlab.MINSTD(1), "birthday spacings, 2-D"),
        (lambda: randlab.MiddleSquare.classic(675248, digits=6), "chi-square"),
        (lambda: randlab.LCG.classic(1, a=125, c=1, m=2**12), "collision, 2-D"),
        (lambda: randlab.LCG(1, a=69069, c=1, m=2**32), "birthday spacings, 2-D"),
    ],
)
def test_bad_engines_fail_on_a_small_part_of_the_quick_level(make, flaw):
    report = quality.battery(np.random.Generator(make()).random(200_000))
    assert flaw in [result.name for result in report.failures]
    assert "matters little" not in str(report)


def test_the_mersenne_twister_fails_linear_complexity_alone():
    report = quality.battery(randlab.MT19937(1))
    (failure,) = report.failures
    assert failure.details["complexity"] == 19937
    assert "matters little to a simulation" in " ".join(report.notes)


def test_a_short_shift_register_is_not_excused():
    report = quality.battery(np.random.Generator(randlab.GFSR(1)).random(5000))
    assert [failure.details["complexity"] for failure in report.failures] == [250]
    assert "matters little" not in " ".join(report.notes)


@pytest.mark.parametrize("decimals", [2, 6])
def test_rounding_is_not_held_against_a_generator(decimals):
    report = quality.battery(np.random.default_rng(1).random(200_000).round(decimals))
    assert report.passed, report
    assert f"rounded to {decimals} decimals" in str(report)


def test_rounding_does_not_hide_randu():
    assert not quality.battery(np.random.Generator(randlab.RANDU(1)).random(10**5).round(6)).passed


def test_a_small_sample_skips_what_it_cannot_bear():
    steps = []
    u = np.random.default_rng(1).random(300)
    report = quality.battery(u, progress=lambda done, total: steps.append((done, total)))
    assert "needs at least 1,000 values" in report.skipped["gap"]
    assert len(report.results) + len(report.skipped) == 15
    assert steps == [(done, 15) for done in range(1, 16)]
    with pytest.raises(quality.SampleTooSmallError, match="too few for any test"):
        quality.battery(u[:4])
    with pytest.raises(ValueError, match="level"):
        quality.battery(u, "huge")


def test_every_form_of_the_report_gives_the_verdict():
    report = quality.battery(np.random.default_rng(1).random(20_000) ** 2)
    console = Console(file=io.StringIO(), width=80)
    console.print(report)
    for text in str(report), console.file.getvalue(), report._repr_html_():
        assert "FAILED" in text
        assert "too bad" in text
    assert "&lt; 1e-300" in report._repr_html_()
    assert json.loads(json.dumps(report.as_dict(), allow_nan=False))["passed"] is False


def test_pairs_are_plotted_at_their_lag():
    u = np.random.default_rng(1).random(50)
    x, y = quality.plot_pairs(u, lag=3, ax=Figure().add_subplot()).lines[0].get_data()
    assert (x.tolist(), y.tolist()) == (u[:-3].tolist(), u[3:].tolist())


@pytest.mark.parametrize("normal", [None, (9, -6, 1)])
def test_randu_shows_fifteen_planes_edge_on(normal):
    ax = quality.plot_triples(randlab.RANDU(1), normal, ax=Figure().add_subplot(projection="3d"))
    points = np.array(ax.lines[0].get_data_3d())
    planes = np.rint([9, -6, 1] @ points)
    screen = np.array(proj3d.proj_transform(*points, ax.get_proj())[:2])
    assert np.unique(planes).size == 15
    for plane in np.unique(planes):
        line = screen[:, planes == plane]
        widths = np.linalg.svd(line - line.mean(axis=1, keepdims=True), compute_uv=False)
        assert widths[1] < 1e-6 * widths[0]
