import itertools
import sys
import tracemalloc

import numpy as np
import pytest
from goodness import assert_follows
from hypothesis import given, settings
from hypothesis import strategies as st
from outcomes import assert_frequencies, assert_like_numpy, assert_refused, assert_rows_follow
from scipy import stats
from scripted import ALL_ONES, Scripted

import randlab
from randlab._native import sampling

METHODS = [None, "alias", "inversion", "table"]
WEIGHTS = {
    "few": np.array([0, 1, 2, 0, 3, 4.5, 0]),
    "zipf": 1 / np.arange(1, 1001),
    "halving": 0.5 ** np.arange(60),
    "subnormal": 5e-324 * np.arange(6),
    "huge": sys.float_info.max / np.arange(1, 9),
}


@pytest.fixture
def rng():
    return randlab.default_rng(4)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("weights", WEIGHTS.values(), ids=WEIGHTS)
def test_items_come_in_proportion_to_their_weights(rng, weights, method):
    sample = rng.choice(len(weights), 400_000, weights=weights, method=method)
    counts = np.bincount(sample, minlength=len(weights))
    assert_frequencies(counts, weights / weights.max(), tilt=0.07)


@pytest.mark.parametrize("method", METHODS)
def test_without_weights_items_are_equally_likely(rng, method):
    assert_frequencies(np.bincount(rng.choice(7, 200_000, method=method)), np.ones(7))


@pytest.mark.long
def test_a_billion_weighted_draws(rng):
    weights = 1 / np.arange(1, 1001) ** 2.5
    counts = sum(
        np.bincount(rng.choice(1000, 10**6, weights=weights), minlength=1000) for _ in range(1000)
    )
    assert_frequencies(counts, weights, tilt=0.002)


def test_short_calls(rng):
    sample = [rng.choice(7, size, weights=WEIGHTS["few"]) for size in list(range(60)) * 100]
    assert_frequencies(np.bincount(np.concatenate(sample), minlength=7), WEIGHTS["few"])


@pytest.mark.parametrize("method", ["inversion", "table"])
@pytest.mark.parametrize("engine", [randlab.Xoshiro256x8, randlab.MINSTD, np.random.PCG64])
def test_inversion_and_its_table_give_numpys_values(engine, method):
    ours, numpys = randlab.Sampler(engine(1)), np.random.Generator(engine(1))
    for name, size in itertools.product(("few", "zipf", "halving"), (None, 3, 40_000)):
        p = WEIGHTS[name] / WEIGHTS[name].sum()
        expected = numpys.choice(len(p), size, p=p)
        np.testing.assert_array_equal(ours.choice(len(p), size, p=p, method=method), expected)


def test_table_is_the_textbooks_list_of_outcomes(rng):
    outcomes = np.repeat([0, 1, 2], [125, 640, 235])
    expected = outcomes[(1000 * randlab.default_rng(4).random(5000)).astype(int)]
    found = rng.choice(3, 5000, p=[0.125, 0.64, 0.235], method="table")
    np.testing.assert_array_equal(found, expected)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("replace", [True, False])
def test_a_zero_weight_is_never_drawn(rng, method, replace):
    weights = np.zeros(2_000_000, np.float32)
    weights[[5, 1_000_000, 1_999_990]] = 0.1, 0.7, 0.2
    sample = rng.choice(len(weights), 5000 if replace else 3, replace, weights, method=method)
    assert set(sample) == {5, 1_000_000, 1_999_990}
    for word in (0, ALL_ONES, 1 << 63):
        extreme = randlab.Sampler(Scripted([word] * 2))
        assert set(extreme.choice(5, 2, replace, [0, 0.5, 0, 0.5, 0], method=method)) <= {1, 3}


def test_weights_of_any_type_and_layout():
    p = np.array([0.25, 0.125, 0.625])
    forms = [p.tolist(), p.astype("f2"), p.astype(">f8"), p.repeat(2)[::2], (8 * p).astype("u1")]
    expected = randlab.default_rng(1).choice(3, 500, p=p)
    for form in forms:
        np.testing.assert_array_equal(randlab.default_rng(1).choice(3, 500, weights=form), expected)


def successive_law(weights, size):
    """Each item is drawn from those that are left."""
    law = {}
    for order in itertools.permutations(np.flatnonzero(weights), size):
        left = [np.delete(weights, order[:i]).sum() for i in range(size)]
        law[order] = np.prod(weights[list(order)] / left)
    return law


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("weights", "size"), [([1, 0, 2, 3, 9], 3), ([1e-300, 2e-300, 1e300, 3, 1], 4)]
)
def test_weighted_draws_without_replacement_are_successive(rng, weights, size, method):
    weights = np.array(weights)
    rows = [rng.choice(5, size, False, weights=weights, method=method) for _ in range(25_000)]
    assert_rows_follow(rows, successive_law(weights, size), tilt=0.15)


@pytest.mark.parametrize(("population", "size"), [(6, 2), (5, 3), (3, 3)])
def test_every_ordered_sample_is_equally_likely(rng, population, size):
    rows = [rng.choice(population, size, False) for _ in range(30_000)]
    law = dict.fromkeys(itertools.permutations(range(population), size), 1)
    assert_rows_follow(rows, law, tilt=0.2)


def test_a_large_weighted_sample_follows_wallenius(rng):
    weights = np.repeat([3.0, 1.0], [60, 90])
    heavy = [(rng.choice(150, 110, False, weights=weights) < 60).sum() for _ in range(8000)]
    right, wrong = (stats.nchypergeom_wallenius(150, 60, 110, odds) for odds in (3, 3.15))
    assert_follows(heavy, right, but_not=wrong, edges=np.arange(51, 59))


@pytest.mark.parametrize("population", [200_000, 300_000, 10**8, 2**32 - 1, 2**63])
def test_large_samples_are_distinct_and_uniform(rng, population):
    sample = rng.choice(population, 100_000, False)
    assert len(np.unique(sample)) == len(sample)
    assert sample.min() >= 0
    law, wrong = stats.uniform(0, population), stats.beta(1.04, 1, scale=float(population))
    assert_follows(sample, law, but_not=wrong)


def test_repeats_are_passed_over_in_a_vast_population():
    words = [5 << 40, 5 << 40, 7 << 40, 5 << 40, 7 << 40, 0]
    assert randlab.Sampler(Scripted(words)).choice(2**40, 3, False).tolist() == [
        5 << 16,
        7 << 16,
        0,
    ]


def test_a_small_sample_of_a_vast_population_takes_little(rng):
    tracemalloc.start()
    samples = [rng.choice(population, 10, replace=False) for population in (2**32 - 1, 2**62)]
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert [len(set(sample)) for sample in samples] == [10, 10]
    assert peak < 10_000


@pytest.mark.parametrize("method", METHODS)
@given(st.lists(st.floats(0, allow_infinity=False), min_size=1, max_size=40).filter(any))
def test_any_weights_can_be_drawn_to_the_last(method, weights):
    rng, possible = randlab.default_rng(1), np.flatnonzero(weights).tolist()
    assert set(rng.choice(len(weights), 200, weights=weights, method=method)) <= set(possible)
    everything = rng.choice(len(weights), len(possible), False, weights=weights, method=method)
    assert sorted(everything) == possible


@pytest.mark.parametrize(
    "weights", [np.logspace(-300, 300, 5000), np.full(5000, 1e308), np.ones(50_000)]
)
def test_long_weighted_orders_are_complete(rng, weights):
    order = rng.choice(len(weights), len(weights), False, weights=weights)
    np.testing.assert_array_equal(np.sort(order), np.arange(len(weights)))


@pytest.mark.parametrize("size", [None, (), 2, (2, 1)])
@pytest.mark.parametrize("axis", [0, 1, -1])
@pytest.mark.parametrize("order", "CF")
@pytest.mark.parametrize("replace", [True, False])
def test_slices_along_an_axis(size, axis, order, replace):
    a = np.arange(60).reshape((3, 4, 5), order=order)
    indices = randlab.default_rng(1).choice(a.shape[axis], size, replace)
    found = randlab.default_rng(1).choice(a, size, replace, axis=axis)
    np.testing.assert_array_equal(found, a.take(indices, axis), strict=True)
    assert not np.shares_memory(found, a)


@pytest.mark.parametrize("dtype", ["i8", ">f8", "c8", "f4", "U3", "m8[s]", object])
@pytest.mark.parametrize("size", [(), (3, 700)])
def test_items_of_any_dtype(dtype, size):
    a = np.arange(200).astype(dtype)[::-2]
    expected = a[randlab.default_rng(1).choice(100, size).ravel()].reshape(size)
    np.testing.assert_array_equal(randlab.default_rng(1).choice(a, size), expected, strict=True)


POPULATIONS = [3, np.int8(3), np.array(3), [1.5, 2, 3], range(3), ["a", "b", "c"], np.eye(3)]
POPULATIONS += [np.array([{}, {}, {}]), np.arange(6)[::2], np.arange(3, dtype=">f8")]


@settings(max_examples=300)
@given(
    a=st.sampled_from([*POPULATIONS, 0, -1, [], 3.0, "abc", {1, 2}, 2**64]),
    size=st.sampled_from([None, (), 0, 1, 2, 4, (1, 2), (2, 0)]),
    replace=st.booleans(),
    shuffle=st.booleans(),
)
def test_types_and_errors_are_numpys(a, size, replace, shuffle):
    assert_like_numpy("choice", a, size, replace, shuffle=shuffle)


@settings(max_examples=300)
@given(
    a=st.sampled_from(POPULATIONS),
    size=st.sampled_from([None, (), 0, 2, 3, (1, 2)]),
    replace=st.booleans(),
    p=st.sampled_from(
        [
            *([0.2, 0.3, 0.5], [0, 0.5, 0.5], [0, 0.5, 0.50000001], [0, 0.5, 0.50000002]),
            *(np.float32([0.2, 0.3, 0.5001]), np.float32([0.2, 0.3, 0.501]), [0.5, 0.5], 1.0),
            *(
                [-0.5, 0.5, 1],
                [np.nan, 0, 1],
                [np.inf, 0, 1],
                [0, 0, 0],
                np.eye(3) / 3,
                list("abc"),
            ),
        ]
    ),
)
def test_p_is_checked_as_in_numpy(a, size, replace, p):
    assert_like_numpy("choice", a, size, replace, p)


@pytest.mark.parametrize("replace", [True, False])
@pytest.mark.parametrize("fault", [{"size": -1}, {"size": 2.0}, {"axis": 1}, {"axis": None}])
def test_bad_sizes_and_axes_are_numpys_errors(fault, replace):
    assert_like_numpy("choice", [1, 2, 3], replace=replace, **fault)


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"p": [0.5, 0.5], "weights": [1, 1]}, "p or weights, not both"),
        ({"p": [1, 1]}, "p must sum to 1, not 2.0; pass weights="),
        ({"weights": [0, 0]}, "weights must hold a positive number"),
        ({"weights": [1, np.inf]}, "weights must be finite and >= 0, not inf"),
        ({"weights": [1, 2, 3]}, "weights must have the length of a, 2, not 3"),
        ({"weights": [0, 1], "size": 2, "replace": False}, "size must be at most the 1 items"),
        ({"method": "best"}, "None, 'alias', 'inversion', 'table'"),
        ({"method": "best", "replace": False}, "None, 'alias', 'inversion', 'table'"),
    ],
)
def test_errors_name_the_argument(keywords, message):
    assert_refused(message, "choice", 2, **keywords)


def test_a_kept_alias_table_gives_the_values_of_choice(rng):
    table = sampling.alias_table(WEIGHTS["zipf"])
    expected = randlab.default_rng(4).choice(1000, 3000, weights=WEIGHTS["zipf"], method="alias")
    found = [sampling.draw_from_alias(rng, table), *sampling.draw_from_alias(rng, table, 2999)]
    assert found == expected.tolist()
    with pytest.raises(ValueError, match="table must come from alias_table"):
        sampling.draw_from_alias(rng, table[:1000])
