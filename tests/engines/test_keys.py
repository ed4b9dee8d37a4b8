"""Streams.at and streams[ids]."""

import copy
import pickle

import numpy as np
import pytest
from goodness import assert_follows
from scipy import stats

import randlab
from randlab.quality import battery

STREAMS = randlab.Streams(42)
IDS = np.array([7, 0, 2**64 - 1, 7, 2**32, *range(100, 140)], np.uint64)


def documented(key, kind, value):
    engine = randlab.Philox4x32.classic(key, value << 64 | 2**64 - 1 - kind)
    high, low = map(int, engine.random_raw(2))
    return high << 32 | low


def test_the_hash_is_the_documented_one():
    key = STREAMS.key
    assert STREAMS.at(5).key == documented(key, 0, 5)
    assert STREAMS.at(-5).key == documented(key, 1, 2**64 - 5)
    assert STREAMS.at("aé").key == documented(key, 2, documented(documented(0, 3, 97), 3, 233))
    assert STREAMS.at("infection", 7).key == 0xDE23F6A27742D39E


def test_labels():
    assert STREAMS.at("a", 1) == STREAMS.at("a").at(np.int8(1))
    assert STREAMS.at() == STREAMS
    labels = (1,), ("1",), (0,), ("",), (0, 0), (-1,), (2**64 - 1,), ("ab",), ("a", "b"), ("b", "a")
    assert len({STREAMS, *(STREAMS.at(*each) for each in labels)}) == len(labels) + 1
    for bad in (1.0, True, None, (1, 2), np.arange(2), b"a"):
        with pytest.raises(TypeError, match="label must be"):
            STREAMS.at(bad)
    with pytest.raises(ValueError, match="label must be"):
        STREAMS.at(2**64)


def test_each_row_is_its_own_stream_by_inversion():
    rng, shapes = STREAMS[IDS], np.linspace(0.2, 30, len(IDS))
    shapes[3] = np.nan
    weights = np.random.default_rng(1).random((len(IDS), 6))
    found = np.column_stack(
        [
            rng.random(),
            rng.normal(1, 2, (len(IDS), 3)),
            rng.poisson(weights[:, :2] * 50),
            rng.integers(10),
            rng.categorical(weights),
            rng.exponential(size=(len(IDS), 30)),
            rng.gamma(shapes),
            rng.binomial(20, 0.3),
        ]
    )
    for row, i, shape, w in zip(found, IDS, shapes, weights, strict=True):
        one, by = STREAMS[i], {"method": "inversion"}
        expected = [
            one.random(),
            *one.normal(1, 2, 3, **by),
            *one.poisson(w[:2] * 50, **by),
            one.integers(10, **by),
            one.categorical(w),
            *one.exponential(size=30, **by),
            *one.gamma([shape], **by),
            one.binomial(20, 0.3, **by),
        ]
        np.testing.assert_array_equal(row, expected)


def test_a_row_does_not_depend_on_its_company():
    def draw(ids):
        rng = STREAMS[ids]
        return np.column_stack(
            [
                rng.gamma(1 + ids % 7),
                rng.beta(2, 3),
                rng.choice(9, weights=np.arange(9)),
                rng.dirichlet([1, 2, 0.1]),
                rng.multivariate_normal([0, 1], [[2, 1], [1, 3]]),
            ]
        )

    ids = np.arange(3000)
    whole = draw(ids)
    for part in (ids[::-1], ids[5:6], ids[1000:1037], ids[[3, 3]], ids[:0]):
        np.testing.assert_array_equal(draw(part), whole[part])


class Column:
    """Like a pandas column, whose own index is not its positions."""

    def __array__(self, dtype=None, copy=None):
        return np.array([3, 1, 3], object)


def test_forms_of_ids():
    expected = [STREAMS[i].random() for i in (3, 1, 3)]
    arrays = (np.array([3, 1, 3], dtype) for dtype in ("u1", "i2", ">i8", "u8"))
    for ids in (*arrays, [3, 1, 3], (3, 1, 3), Column(), np.array([3, 0, 1, 0, 3])[::2]):
        assert STREAMS[ids].random().tolist() == expected
    assert STREAMS[[]].normal().shape == (0,)
    assert STREAMS[[1, 2**63]].random()[1] == STREAMS[2**63].random()
    rng = STREAMS[ids := np.array([3, 1, 3])]
    ids[0] = 9
    assert rng.random().tolist() == expected


@pytest.mark.parametrize(
    ("ids", "error", "message"),
    [
        ([1, -1], IndexError, "from 0 to"),
        (np.array([1, -1], np.int8), IndexError, "from 0 to"),
        ([2**64], IndexError, "from 0 to"),
        ([1.0], TypeError, "integer"),
        (np.array([1.0]), TypeError, "integers"),
        (np.array([True, False]), TypeError, "flatnonzero"),
        ([True, 2], TypeError, "flatnonzero"),
        (np.array([True], object), TypeError, "integer"),
        (np.zeros((2, 2), int), ValueError, "one column"),
    ],
)
def test_bad_ids(ids, error, message):
    with pytest.raises(error, match=message):
        STREAMS[ids]


def test_a_refused_call_draws_nothing():
    rng = STREAMS[IDS]
    for message, call in {
        "one row for each": lambda: rng.random(3),
        "its 45 ids": lambda: rng.normal(np.zeros(4)),
        "shape must be": lambda: rng.gamma(-1.0),
        "omit method": lambda: rng.normal(method="polar"),
        "argsort": lambda: rng.permutation(4),
        "weights must": lambda: rng.categorical([0, 0]),
    }.items():
        with pytest.raises(ValueError, match=message):
            call()
    assert (rng.random() == STREAMS[IDS].random()).all()


@pytest.mark.parametrize("clone", [copy.deepcopy, lambda rng: pickle.loads(pickle.dumps(rng))])
def test_a_copy_goes_on_alike(clone):
    rng = STREAMS[IDS]
    rng.random()
    twin = clone(rng)
    assert (twin.normal() == rng.normal()).all()


def test_the_law_across_ids():
    sample = STREAMS.at("x")[np.arange(10**6)].gamma(np.full(10**6, 2.5))
    assert_follows(sample, stats.gamma(2.5), but_not=stats.gamma(2.52))


def first_uniforms(keys, ids):
    """Philox4x32-10 on arrays, since a Python call for each label would take too long."""
    return (philox(keys, 0, ids) >> 11) * 2.0**-53


def philox(key, low, high):
    key, low, high = (np.atleast_1d(np.asarray(x, np.uint64)) for x in (key, low, high))
    half = 2**32 - 1
    x, k = [low & half, low >> 32, high & half, high >> 32], [key & half, key >> 32]
    for _ in range(10):
        p, q = x[0] * 0xD2511F53, x[2] * 0xCD9E8D57
        x = [q >> 32 ^ x[1] ^ k[0], q & half, p >> 32 ^ x[3] ^ k[1], p & half]
        k = [k[0] + 0x9E3779B9 & half, k[1] + 0xBB67AE85 & half]
    return x[0] << 32 | x[1]


def at(keys, labels):
    return philox(keys, 2**64 - 1, labels)


def sequences(name, n):
    """The uniforms, and the same one of them through the public interface."""
    i, key = np.arange(n, dtype=np.uint64), STREAMS.key
    if name == "ids":
        return STREAMS[i].random(), STREAMS[5].random()
    if name == "labels":
        return first_uniforms(at(key, i), 0), STREAMS.at(5)[0].random()
    if name == "id equals label":
        return first_uniforms(at(key, i), i), STREAMS.at(5)[5].random()
    a, b = i // 2, i // 2 + 1
    a, b = np.where(i % 2, b, a), np.where(i % 2, a, b)
    if name == "swapped labels":
        return first_uniforms(at(at(key, a), b), 0), STREAMS.at(3, 2)[0].random()
    return first_uniforms(at(key, a), b), STREAMS.at(3)[2].random()


@pytest.mark.parametrize(
    "name", ["ids", "labels", "id equals label", "swapped labels", "label swapped with id"]
)
def test_sequences_on_which_simple_hashes_fail(name):
    u, sixth = sequences(name, 2**21)
    assert u[5] == sixth
    assert battery(u).passed


def test_the_battery_sees_a_hash_that_ignores_order():
    i = np.arange(2**21, dtype=np.uint64)
    assert not battery(first_uniforms(at(STREAMS.key, i // 2 + (i // 2 + 1)), 0)).passed
