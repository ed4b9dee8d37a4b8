"""JavaRandom against Java 17, and its own interface."""

import collections
import copy
import pickle
import shutil

import numpy as np
import pytest
import running_java
from compat_reference import TOLERANCE, assert_same_fingerprint, fingerprint, load
from java_cases import CALLS, SEEDS, is_exact

from randlab.compat import JavaRandom

STORED = load("java")


def ours(statement):
    streams = [JavaRandom(seed) for seed in SEEDS]
    values = np.concatenate([CALLS[statement](java) for java in streams])
    return values, [java.next_int() for java in streams]


@pytest.mark.parametrize("statement", CALLS)
def test_values_and_following_stream_equal_javas(statement):
    found = fingerprint(*ours(statement), exact=is_exact(statement))
    assert_same_fingerprint(found, STORED[statement])


@pytest.mark.long
@pytest.mark.skipif(not shutil.which("java"), reason="needs Java 17")
def test_every_value_equals_the_installed_javas():
    for statement, expected in zip(CALLS, running_java.evaluate(CALLS, SEEDS), strict=True):
        values, following = ours(statement)
        if is_exact(statement):
            np.testing.assert_array_equal(values, expected[0], err_msg=statement)
        else:
            np.testing.assert_allclose(values, expected[0], rtol=TOLERANCE, err_msg=statement)
        assert following == expected[1]


def test_well_known_values():
    assert JavaRandom(12345).next_double() == 0.3618031071604718
    assert JavaRandom(-1).next_int() == JavaRandom(2**64 - 1).next_int() == 1155099827


@pytest.mark.parametrize(
    ("method", "scalar", "dtype"),
    [
        ("next_int", int, np.int32),
        ("next_long", int, np.int64),
        ("next_double", float, np.float64),
        ("next_float", float, np.float32),
        ("next_boolean", bool, np.bool_),
        ("next_gaussian", float, np.float64),
    ],
)
def test_an_array_holds_what_single_calls_return(method, scalar, dtype):
    single = getattr(JavaRandom(3), method)
    values = [single() for _ in range(99)]
    array = getattr(JavaRandom(3), method)(size=(9, 11))
    assert {type(value) for value in values} == {scalar}
    assert (array.dtype, array.shape) == (dtype, (9, 11))
    assert array.ravel().tolist() == values


def test_bound_by_keyword():
    assert JavaRandom(3).next_int(bound=1024) == JavaRandom(3).next_int(1024)


@pytest.mark.parametrize("container", [np.array, collections.deque, bytearray])
def test_every_container_is_shuffled_like_a_list(container):
    expected, found = list(range(50)), container(range(50))
    JavaRandom(5).shuffle(expected)
    JavaRandom(5).shuffle(found)
    assert list(found) == expected != sorted(expected)


def test_rows_are_shuffled_whole():
    rows, order = np.arange(20).reshape(10, 2), list(range(10))
    JavaRandom(5).shuffle(rows)
    JavaRandom(5).shuffle(order)
    assert rows.tolist() == [[2 * i, 2 * i + 1] for i in order]


@pytest.mark.parametrize("clone", [copy.deepcopy, lambda java: pickle.loads(pickle.dumps(java))])
def test_a_copy_keeps_the_waiting_gaussian(clone):
    java = JavaRandom(8)
    java.next_gaussian()
    twin = clone(java)
    assert twin.next_gaussian(size=5).tolist() == java.next_gaussian(size=5).tolist()


def test_set_seed_drops_the_waiting_gaussian():
    java = JavaRandom(8)
    first = java.next_gaussian()
    java.set_seed(8)
    assert java.next_gaussian() == first


@pytest.mark.parametrize(
    ("call", "error", "named"),
    [
        (lambda java: java.set_seed(2**64), ValueError, "seed"),
        (lambda java: java.set_seed(-(2**63) - 1), ValueError, "seed"),
        (lambda java: java.set_seed(1.5), TypeError, "seed"),
        (lambda java: java.next_int(0), ValueError, "bound"),
        (lambda java: java.next_int(2**31), ValueError, "bound"),
        (lambda java: java.next_int(5, 5), ValueError, "bound"),
        (lambda java: java.next_int(-(2**31) - 1, 0), ValueError, "origin"),
        (lambda java: java.next_double(size=-1), ValueError, "size"),
        (lambda java: java.next_double(size=2.5), TypeError, "size"),
        (lambda java: java.next_bytes(-1), ValueError, "size"),
        (lambda java: java.shuffle((1, 2, 3)), TypeError, "mutable"),
        (lambda java: java.shuffle(np.broadcast_to(1, 3)), ValueError, "writable"),
    ],
)
def test_bad_input_is_named_and_draws_nothing(call, error, named):
    java = JavaRandom(1)
    with pytest.raises(error, match=named):
        call(java)
    assert java.next_long() == JavaRandom(1).next_long()
