import zlib

import numpy as np
import pytest
from case import Tilted
from goodness import LEVEL, assert_follows, bin_counts, bin_edges, pvalue_of_counts
from law_table import CASES, RUNS, labels

import randlab
from randlab.sampler import UNIVARIATE

BROADCAST = [(case, method) for case, method in RUNS if UNIVARIATE[case.name].broadcast]
CONTINUOUS = [(case, method) for case, method in RUNS if not UNIVARIATE[case.name].discrete]
MAIN = [(case, method) for case, method in RUNS if case.main and method in (None, "ahrens_dieter")]


def seeded(case, method, purpose):
    return randlab.default_rng(zlib.crc32(f"{case.label(method)} {purpose}".encode()))


def check(case, sample, edges=None):
    assert_follows(
        sample, case.law, but_not=case.wrong, edges=case.edges if edges is None else edges
    )


def test_every_method_and_algorithm_has_a_row():
    tested = {(case.name, method) for case, method in RUNS}
    offered = {(name, m) for name, law in UNIVARIATE.items() for m in (None, *law.algorithms)}
    assert tested == offered


@pytest.mark.parametrize(("case", "method"), RUNS, ids=labels(RUNS))
def test_scalar_parameters(case, method):
    check(case, case.draw(seeded(case, method, "scalar"), case.draws, method))


@pytest.mark.parametrize(("case", "method"), BROADCAST, ids=labels(BROADCAST))
def test_array_parameters(case, method):
    """The values alternate with those of the law's next row, which is often another regime."""
    rows = [other for other, m in RUNS if (other.name, m) == (case.name, method)]
    rows = [other for other in rows if other.keywords.keys() == case.keywords.keys()]
    neighbour = rows[([other is case for other in rows].index(True) + 1) % len(rows)]
    arguments = [np.array(pair) for pair in zip(case.arguments, neighbour.arguments, strict=True)]
    draw = getattr(seeded(case, method, "array"), case.name)
    check(case, draw(*arguments, size=(case.draws, 2), method=method, **case.keywords)[:, 0])


@pytest.mark.parametrize(("case", "method"), CONTINUOUS, ids=labels(CONTINUOUS))
def test_single_precision(case, method):
    sample = case.draw(seeded(case, method, "single"), case.draws, method, dtype=np.float32)
    assert sample.dtype == np.float32
    # An edge halfway between two float32 values is crossed by no rounding.
    below = np.unique(case.edges[abs(case.edges) < 1e38].astype(np.float32))
    edges = (below.astype(float) + np.nextafter(below, np.inf)) / 2
    if len(edges) > len(case.edges) / 2:
        check(case, sample.astype(float), edges)
    else:
        doubles = case.draw(seeded(case, method, "single"), case.draws, method)
        with np.errstate(over="ignore"):
            np.testing.assert_array_equal(sample, doubles.astype(np.float32))


FEW_AT_A_TIME = [(case, None) for case in CASES if case.main]


@pytest.mark.parametrize(("case", "method"), FEW_AT_A_TIME, ids=labels(FEW_AT_A_TIME))
def test_short_calls(case, method):
    rng = seeded(case, method, "short")
    sizes = np.resize(np.arange(1, 20), case.draws // 10)
    check(case, np.concatenate([case.draw(rng, size) for size in sizes.tolist()]))


@pytest.mark.parametrize("engine", [np.random.PCG64, randlab.MT19937, randlab.Rand48])
@pytest.mark.parametrize(("case", "method"), MAIN, ids=labels(MAIN))
def test_other_engines(case, method, engine):
    check(case, case.draw(randlab.Sampler(engine(2026)), case.draws, method))


@pytest.mark.long
@pytest.mark.parametrize(("case", "method"), MAIN, ids=labels(MAIN))
def test_a_billion_draws(case, method):
    rng, edges = seeded(case, method, "long"), bin_edges(case.law, 10**9)
    counts = sum(bin_counts(case.draw(rng, 100_000, method), edges) for _ in range(10_000))
    fit = pvalue_of_counts(counts, edges, case.law)
    print(f"{case.label(method)}: p = {fit:.3f} on {len(counts)} bins")
    assert fit > LEVEL
    assert pvalue_of_counts(counts, edges, Tilted(case.law, 1.001)) < LEVEL
