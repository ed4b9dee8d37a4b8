"""categorical, subsets and resample."""

import tracemalloc
from itertools import permutations

import numpy as np
import pytest
from goodness import LEVEL
from scipy import stats

import randlab
from randlab._choices import RESAMPLINGS

WEIGHTS = np.array([0, 3, 0.01, 0, 1, 2, 0])


def scripted(*uniforms):
    return randlab.Sampler(randlab.UserBitGenerator(lambda n: uniforms, uniforms=True))


def assert_counts(counts, weights):
    """They fit the weights, and not ones that are off by 5%."""
    assert not counts[weights == 0].any()
    counts, weights = counts[weights > 0], weights[weights > 0]
    wrong = weights * (1 + 0.05 * (-1) ** np.arange(len(weights)))
    fit, misfit = (stats.chisquare(counts, w / w.sum() * counts.sum())[1] for w in (weights, wrong))
    assert fit > LEVEL > misfit


@pytest.mark.parametrize("k", [1, 2, 3, 4, 7, 20, 31, 32, 33, 70, 256, 257, 2000])
def test_categorical_is_the_inverse_of_each_rows_sums(k):
    numpy = np.random.default_rng(k)
    weights = numpy.random((403, k)) * (numpy.random((403, k)) < 0.7)
    weights[np.arange(403), numpy.integers(k, size=403)] = 1
    sums, u = weights.cumsum(axis=1), randlab.default_rng(1).random((403, 1))
    expected = (sums > u * sums[:, -1:]).argmax(axis=1)
    for given in (weights, np.asfortranarray(weights), weights * 2.0**1023, weights * 2.0**-960):
        assert (randlab.default_rng(1).categorical(given) == expected).all()
    one_row = (sums[0] > u * sums[0, -1]).argmax(axis=1)
    assert (randlab.default_rng(1).categorical(weights[0], 403) == one_row).all()
    assert randlab.default_rng(1).categorical(weights[0].tolist()) == one_row[0]


def logs(weights):
    with np.errstate(divide="ignore"):
        return np.log(weights)


FORMS = {
    "plain": (WEIGHTS, False),
    "float32": (WEIGHTS.astype(">f4"), False),
    "strided": (WEIGHTS.repeat(2)[::2], False),
    "huge": (WEIGHTS * 5e307, False),
    "subnormal": (WEIGHTS * 100 * 5e-324, False),
    "low logs": (logs(WEIGHTS) - 1e4, True),
    "high logs": (logs(WEIGHTS) + 1e4, True),
}


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("method", [None, *RESAMPLINGS])
def test_weights_of_any_form(form, method):
    (weights, log), rng = FORMS[form], randlab.default_rng(2)
    if method is None:
        indices = rng.categorical(weights, 10**5, log=log)
    else:
        indices = rng.resample(weights, 10**5, method=method, log=log)
    assert_counts(np.bincount(indices, minlength=7), WEIGHTS)


@pytest.mark.parametrize("form", FORMS)
def test_a_weight_of_zero_is_not_chosen_by_the_extreme_uniforms(form):
    weights, log = FORMS[form]
    assert scripted(0.0, 1 - 2**-53).categorical(weights, 2, log=log).tolist() == [1, 5]
    for u in (0.0, 1 - 2**-53):
        for method in RESAMPLINGS[:2]:
            assert WEIGHTS[scripted(u).resample(weights, 50, method=method, log=log)].all()


@pytest.mark.parametrize("bad", [[0] * 9, [-1] + [1] * 8, [1] * 8 + [np.nan], [np.inf] + [1] * 8])
def test_a_bad_row_is_named_and_nothing_is_drawn(bad):
    weights, rng = np.ones((4, 5, 9)), randlab.default_rng(3)
    weights[2, 3] = bad
    for call in (rng.categorical, lambda w: rng.subsets(9, 2, weights=w)):
        with pytest.raises(ValueError, match=r"weights\[2, 3\] must be finite"):
            call(weights)
    with pytest.raises(ValueError, match="weights must be finite"):
        rng.resample(bad)
    assert rng.random() == randlab.default_rng(3).random()


def test_shapes_and_misuse():
    rng = randlab.default_rng(4)
    assert (rng.categorical(np.eye(3), (5, 3)) == [0, 1, 2]).all()
    assert rng.categorical(np.empty((0, 3))).shape == (0,)
    assert type(rng.categorical([1, 2])) is int
    assert rng.subsets(0, 0, 3).shape == (3, 0)
    assert rng.subsets(5, 2, weights=np.ones((3, 4, 5))).shape == (3, 4, 2)
    assert rng.resample([1, 2], 0).shape == (0,)
    for message, call in {
        "last axis": lambda: rng.categorical(3),
        "broadcast": lambda: rng.categorical(np.eye(3), 4),
        "all -inf": lambda: rng.categorical([-np.inf] * 2, log=True),
        "k must be": lambda: rng.subsets(3, 4),
        "length n": lambda: rng.subsets(3, 1, weights=[1, 1]),
        r"weights\[1\] must hold at least": lambda: rng.subsets(2, 2, weights=[[1, 1], [0, 1]]),
        "one row": lambda: rng.resample(np.eye(2)),
        "method must": lambda: rng.resample([1], method="other"),
    }.items():
        with pytest.raises(ValueError, match=message):
            call()
    with pytest.raises(TypeError, match="real numbers"):
        rng.categorical([1j, 2])


@pytest.mark.parametrize(
    "weights", [None, [4, 0, 1, 2, 3], [[4, 0, 1, 2, 3]] * 2, [30, 0, 1, 2, 3] + [0] * 10]
)
def test_every_ordered_subset_has_its_chance(weights):
    w = np.ones(5) if weights is None else np.atleast_2d(weights)[0].astype(float)
    rows = randlab.default_rng(5).subsets(len(w), 3, (10**5, 2), weights=weights).reshape(-1, 3)
    chances = np.zeros((len(w),) * 3)
    for a, b, c in permutations(range(5), 3):
        chances[a, b, c] = w[a] * w[b] / (w.sum() - w[a]) * w[c] / (w.sum() - w[a] - w[b])
    counts = np.bincount(np.ravel_multi_index(rows.T, chances.shape), minlength=chances.size)
    assert_counts(counts, chances.ravel())


@pytest.mark.parametrize("k", [100, 101])
def test_long_subsets(k):
    rows = randlab.default_rng(6).subsets(110, k, 50_000)
    assert (np.diff(np.sort(rows)) > 0).all()
    assert_counts(np.bincount(rows[:, [0, -1]].ravel()), np.ones(110))


def test_subsets_take_no_memory_for_the_population():
    tracemalloc.start()
    rows = randlab.default_rng(7).subsets(2**63, 5, 1000)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 4 * rows.nbytes
    assert rows.min() >= 0
    assert rows.mean() == pytest.approx(2**62, rel=0.05)


@pytest.mark.parametrize("method", RESAMPLINGS)
def test_resampling_is_unbiased_and_as_even_as_promised(method):
    rng, means = randlab.default_rng(8), WEIGHTS / WEIGHTS.sum() * 7
    counts = np.array(
        [np.bincount(rng.resample(WEIGHTS, method=method), minlength=7) for _ in range(20_000)]
    )
    assert_counts(counts.sum(axis=0), WEIGHTS)
    if method == "systematic":
        assert np.abs(counts - means).max() < 1
    if method == "residual":
        assert (counts >= np.floor(means)).all()
    if method != "multinomial":
        assert (rng.resample(np.full(49, 0.1), method=method) == np.arange(49)).all()


@pytest.mark.parametrize(("method", "draws"), [("systematic", 1), ("stratified", 700)])
def test_strata_are_those_of_searchsorted(method, draws):
    weights = np.random.default_rng(9).exponential(size=1000) ** 4
    levels = (np.arange(700) + randlab.default_rng(9).random(draws)) / 700
    expected = (weights.cumsum() / weights.sum()).searchsorted(levels, "right")
    assert (randlab.default_rng(9).resample(weights, 700, method=method) == expected).all()


@pytest.mark.parametrize("sampling", ["antithetic", "sobol"])
def test_categorical_on_points(sampling):
    def f(rng, count):
        return rng.categorical(np.broadcast_to([1, 2, 1], (count, 3))) + rng.categorical(
            [1, 1], count
        )

    result = randlab.monte_carlo(f, 4096, seed=1, sampling=sampling)
    assert result.mean == pytest.approx(1.5, abs=1e-12)
