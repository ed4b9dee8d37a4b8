import array
import collections
import itertools
import sys

import numpy as np
import pytest
from goodness import assert_follows
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import array_shapes
from outcomes import assert_like_numpy, assert_rows_follow
from scipy import stats

import randlab

ORDERS = dict.fromkeys(itertools.permutations(range(4)), 1)


def rng():
    return randlab.default_rng(8)


def fisher_yates(length, source):
    """The textbook's loop, on NumPy's bounded integers."""
    x = list(range(length))
    for i, j in enumerate(source.integers(0, np.arange(length), endpoint=True)):
        x[i], x[j] = x[j], x[i]
    return x


@pytest.mark.parametrize("engine", [randlab.Xoshiro256x8, randlab.MT19937, np.random.PCG64])
def test_permutation_is_fisher_and_yates(engine):
    ours, numpys = randlab.Sampler(engine(1)), np.random.Generator(engine(1))
    for length in (0, 1, 2, 5, 6, 9, 1024, 1025, 1026, 200_000):
        assert ours.permutation(length).tolist() == fisher_yates(length, numpys)


def test_all_orders_are_equally_likely():
    source = rng()
    assert_rows_follow([source.permutation(4) for _ in range(50_000)], ORDERS, tilt=0.1)
    assert_rows_follow(source.permuted(np.tile(np.arange(4), (200_000, 1)), axis=1), ORDERS)


def test_fixed_points_of_long_permutations_are_poisson():
    rows = rng().permuted(np.tile(np.arange(1100, dtype=np.int16), (4000, 1)), axis=1)
    fixed = (rows == np.arange(1100)).sum(axis=1)
    assert_follows(fixed, stats.poisson(1), but_not=stats.poisson(1.15))


LAYOUTS = [
    np.copy,
    np.asfortranarray,
    lambda x: np.repeat(x, 2, axis=-1)[..., ::2],
    lambda x: np.flip(np.flip(x).copy()),
]
DTYPES = ["u1", "i2", "f4", ">i8", "c16", "S3", "U7", object, np.dtypes.StringDType(), "i1,f8"]


@st.composite
def arrays_and_axes(draw):
    shape = draw(array_shapes(min_side=0, max_side=6) | st.sampled_from([(1100, 2), (2, 3, 45)]))
    x = np.arange(np.prod(shape)).reshape(shape).astype(draw(st.sampled_from(DTYPES)))
    return draw(st.sampled_from(LAYOUTS))(x), draw(st.integers(-len(shape), len(shape) - 1))


@settings(max_examples=200)
@given(arrays_and_axes())
def test_slices_move_together_whatever_the_layout(case):
    x, axis = case
    original, expected = x.copy(), x.take(rng().permutation(x.shape[axis]), axis)
    np.testing.assert_array_equal(rng().permutation(x, axis), expected, strict=True)
    np.testing.assert_array_equal(x, original)
    assert rng().shuffle(x, axis) is None
    np.testing.assert_array_equal(x, expected)


@settings(max_examples=200)
@given(arrays_and_axes())
def test_permuted_shuffles_one_line_after_another(case):
    x, axis = case
    source, expected = rng(), x.copy()
    lines = np.moveaxis(expected, axis, -1)
    for position in np.ndindex(lines.shape[:-1]):
        lines[position] = lines[position][source.permutation(x.shape[axis])]
    np.testing.assert_array_equal(rng().permuted(x, axis=axis), expected, strict=True)
    assert rng().permuted(x, axis=axis, out=x) is x
    np.testing.assert_array_equal(x, expected)


@pytest.mark.parametrize("layout", LAYOUTS)
def test_permuted_without_an_axis_mixes_all_cells(layout):
    x = np.arange(60).reshape(3, 4, 5)
    out = layout(np.zeros(x.shape))
    assert rng().permuted(x, out=out) is out
    assert sorted(out.flat) == list(range(60))
    assert all(len(np.unique(plane // 20)) == 3 for plane in out)


def test_wide_rows_are_swapped_a_few_at_a_time():
    x = np.arange(1500, dtype=np.int16).repeat(10_000).reshape(1500, -1)
    rng().shuffle(x)
    assert (x == rng().permutation(1500)[:, None]).all()


@pytest.mark.parametrize("kind", [list, collections.deque, lambda x: array.array("i", x)])
def test_sequences_are_shuffled_as_arrays_are(kind):
    x = kind(range(2100))
    rng().shuffle(x)
    assert list(x) == rng().permutation(2100).tolist()


def test_objects_keep_their_reference_counts():
    items = [object() for _ in range(2000)]
    cells = np.array(items)
    before = {sys.getrefcount(item) for item in items}
    rng().shuffle(cells)
    rng().shuffle(items)
    assert {sys.getrefcount(item) for item in items} == before
    assert cells.tolist() == items


def test_a_mask_moves_with_its_cells():
    x = np.ma.masked_less(np.arange(40).reshape(20, 2), 7)
    rng().shuffle(x)
    np.testing.assert_array_equal(x.data[:, 0], 2 * rng().permutation(20))
    np.testing.assert_array_equal(x.mask, x.data < 7)


def test_a_file_is_shuffled_in_place(tmp_path):
    x = np.memmap(tmp_path / "cells", np.int64, "w+", shape=50)
    x[:] = np.arange(50)
    rng().shuffle(x)
    np.testing.assert_array_equal(x, rng().permutation(50))


THINGS = st.sampled_from(
    [
        *(0, 3, -1, True, np.int8(3), 2**62, 3.0, np.array(3), "abc", None),
        *([], [1.5, 2], (1,), (1, 2), range(3), [[1, 2], [3, 4]], bytearray(3), {0: 1, 1: 2}),
        *(np.ones((2, 3), "f4"), np.ones((0, 2)), np.broadcast_to(1, 3), np.ma.ones(3)),
    ]
)


@pytest.mark.parametrize("name", ["shuffle", "permutation", "permuted"])
@settings(max_examples=150)
@given(x=THINGS, keywords=st.fixed_dictionaries({}, optional={"axis": st.integers(-3, 2)}))
def test_types_and_errors_are_numpys(name, x, keywords):
    assert_like_numpy(name, x, **keywords)


@pytest.mark.parametrize(
    "out", [[1, 2], np.ones(3), np.ones(2), np.ones(2, int), np.broadcast_to(1.0, 2)]
)
def test_out_is_checked_as_in_numpy(out):
    assert_like_numpy("permuted", [1.5, 2], out=out)
