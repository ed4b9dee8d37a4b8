import numpy as np
import pytest
from goodness import LEVEL, assert_follows
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import randlab

DTYPES = [np.bool_, *(np.dtype(code).type for code in "bBhHiIlL")]
ENGINES = [randlab.Xoshiro256x8, randlab.MT19937, randlab.KnuthTAOCP, np.random.PCG64]


def limits(dtype):
    return (0, 1) if dtype is np.bool_ else (np.iinfo(dtype).min, np.iinfo(dtype).max)


def twins(engine=randlab.Xoshiro256x8):
    return randlab.Sampler(engine(5)), np.random.Generator(engine(5))


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize(
    "count", [1, 2, 1000, 2**31 + 1, 3 * 2**30, 2**32 - 1, 2**32, 2**32 + 1, 2**63 + 1, 2**64]
)
def test_wide_types_take_numpys_values_from_the_engine(engine, count):
    ours, numpys = twins(engine)
    low = -min(count // 2 + 7, 2**63) if count < 2**64 else -(2**63)
    for size in (None, 3, 7, 1024, 1, 2500):
        expected = numpys.integers(low, low + count, size)
        np.testing.assert_array_equal(ours.integers(low, low + count, size), expected, strict=True)
    assert ours.integers(2**32) == numpys.integers(2**32)


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize(("least", "most"), [(0, 3), (1, 1000), (1, 2**32), (0, 2**33), (1, 2**63)])
def test_array_bounds_take_numpys_values_from_the_engine(engine, least, most):
    ours, numpys = twins(engine)
    high = np.random.default_rng(1).integers(least, most, 3001)
    for low in (0, np.array([[-1], [0]]), -high):
        expected = numpys.integers(low, high, endpoint=True)
        np.testing.assert_array_equal(ours.integers(low, high, endpoint=True), expected)


@pytest.mark.parametrize("method", ["lemire", "inversion"])
@pytest.mark.parametrize("dtype", DTYPES[1:])
@pytest.mark.parametrize("count", [64, 100])
@pytest.mark.parametrize("as_array", [False, True])
def test_every_dtype_is_uniform_at_both_ends_of_its_range(dtype, count, method, as_array):
    least, most = limits(dtype)
    rng = randlab.default_rng(count)
    for low in (least, (least + most - count) // 2, most - count + 1):
        bound = np.full(20_001, low, dtype) if as_array else low
        sample = rng.integers(bound, low + count, 20_001, dtype, method=method)
        assert sample.dtype == dtype
        assert (int(sample.min()), int(sample.max())) == (low, low + count - 1)
        offsets = sample - dtype(low)
        assert_follows(offsets, stats.randint(0, count), but_not=stats.randint(0, count + 4))


@pytest.mark.parametrize("dtype", [np.bool_, np.uint8, np.int16, np.uint32])
def test_cells_cut_from_one_word_are_independent(dtype):
    bits = randlab.default_rng(3).integers(2, size=(50_000, 8), dtype=dtype)
    assert bits.view(np.uint8).max() == 1
    patterns = bits @ (1 << np.arange(8))
    assert_follows(patterns, stats.randint(0, 256), but_not=stats.randint(0, 262))


@pytest.mark.parametrize("name", sorted(randlab.ENGINES.keys() & {"MINSTD", "MT19937", "Taus88"}))
def test_odd_and_even_are_equally_likely_in_each_half_of_an_awkward_range(name):
    high = 1717986918  # 0.4 * 2**32: scaling a 32-bit uniform favours every other value

    def pvalue(sample):
        return stats.chisquare(np.bincount(2 * (sample > high // 2) + sample % 2)).pvalue

    rng = randlab.Sampler(randlab.ENGINES[name](1))
    assert pvalue(rng.integers(1, high, 200_000)) > LEVEL
    assert pvalue(rng.integers(2**32, size=200_000) * (high - 1) >> 32) < LEVEL


def test_inversion_scales_one_uniform():
    ours, numpys = twins()
    high = np.arange(1, 2001) ** 2
    expected = -3 + np.floor(numpys.random(2000) * (high + 3))
    np.testing.assert_array_equal(ours.integers(-3, high, method="inversion"), expected)
    with pytest.raises(ValueError, match=r"at most 2\*\*32 values.*None, 'lemire'"):
        ours.integers(2**32 + 1, method="inversion")


@pytest.mark.parametrize("engine", ENGINES)
def test_bytes_and_full_uint32_are_the_engines_stream(engine):
    ours, numpys = twins(engine)
    for length in (1, 4, 7, 20, 4096, 4097, 4300, 20_001):
        assert ours.bytes(length) == numpys.bytes(length)
        expected = numpys.integers(2**32, size=length, dtype=np.uint32)
        np.testing.assert_array_equal(ours.integers(2**32, size=length, dtype=np.uint32), expected)
    assert ours.bytes(0) == b""
    assert ours.bytes(4.0) == numpys.bytes(4)


@pytest.mark.parametrize(
    ("length", "error"), [(-1, ValueError), ("4", TypeError), (2**63, OverflowError)]
)
def test_bytes_refuses_a_bad_length(length, error):
    with pytest.raises(error):
        randlab.default_rng(1).bytes(length)


@pytest.mark.parametrize("dtype", DTYPES)
@pytest.mark.parametrize("high", [2, 1, [2]])
def test_out_is_filled_and_its_neighbours_are_not(dtype, high):
    for size in (1, 15, 1024, 1025, 1024 + 191, 1024 + 192):
        whole = np.full(size + 300, 1, dtype)
        out = whole[3 : 3 + size]
        assert randlab.default_rng(1).integers(high, out=out) is out
        expected = randlab.default_rng(1).integers(high, size=size, dtype=dtype)
        np.testing.assert_array_equal(out, expected)
        assert whole[:3].all()
        assert whole[3 + size :].all()


def test_out_may_be_in_fortran_order_or_be_the_bound():
    rng = randlab.default_rng(1)
    low = 10 * np.arange(3000).reshape(50, 60)
    out = rng.integers(low, low + 10, out=np.empty(low.shape, np.int16, order="F"))
    np.testing.assert_array_equal(out // 10 * 10, low)
    bound = low.copy()
    rng.integers(bound, bound + 10, out=bound)
    np.testing.assert_array_equal(bound // 10 * 10, low)


def test_bounds_beyond_int64_are_exact():
    rng = randlab.default_rng(1)
    low = [2**63 + 1, 5, 2**64 - 1]
    assert rng.integers(low, [each + 1 for each in low], dtype=np.uint64).tolist() == low
    assert rng.integers(np.array(low, np.uint64), low, dtype="u8", endpoint=True).tolist() == low


def outcome(rng, arguments):
    try:
        result = rng.integers(**arguments)
    except (TypeError, ValueError, OverflowError) as error:
        return type(error)
    kind = np.generic if isinstance(result, np.generic) else type(result)  # intc may not be int32
    return kind, np.shape(result), np.asarray(result).dtype


EDGES = [sign * 2**k + d for k in (0, 7, 8, 32, 63, 64) for d in (-1, 0, 1) for sign in (1, -1)]
NUMBERS = st.sampled_from(EDGES) | st.integers(-3, 300)
SMALL = st.integers(0, 120)
BOUNDS = st.one_of(
    NUMBERS,
    SMALL.map(np.int16) | SMALL.map(np.array) | SMALL.map(float),
    st.lists(SMALL, min_size=2, max_size=2),
    st.lists(st.integers(-200, 300), min_size=2, max_size=2).map(np.array),
    st.sampled_from([np.nan, np.inf, 2.5, 1j]),
)


@settings(max_examples=400)
@given(
    low=BOUNDS,
    high=st.none() | BOUNDS,
    size=st.sampled_from([None, None, 0, 2, 3, (3, 2), (2, 0), -1, 2.0]),
    dtype=st.sampled_from([*DTYPES, int, bool, "i4", ">i4", float]),
    endpoint=st.booleans(),
)
def test_results_and_errors_have_numpys_types(**arguments):
    ours, numpys = twins()
    before = ours.bit_generator.state
    found = outcome(ours, arguments)
    if isinstance(found, type):
        np.testing.assert_equal(ours.bit_generator.state, before)
        # Where several arguments are wrong, either library may report any of them.
        with pytest.raises((TypeError, ValueError, OverflowError, Warning)):
            numpys.integers(**arguments)
    else:
        assert found == outcome(numpys, arguments)


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        ({"low": 0}, ValueError, "low must be less than high, not 0 with a high of 0"),
        ({"low": [1, 9], "high": 5, "endpoint": True}, ValueError, "at most high, not 9"),
        ({"low": 257, "dtype": np.uint8}, ValueError, "high must be at most 256 for uint8"),
        ({"low": [-1], "high": 5, "dtype": "u8"}, ValueError, "low must be at least 0"),
        ({"low": np.nan}, ValueError, "high must be an integer"),
        ({"low": np.inf}, OverflowError, "high must be an integer"),
        ({"low": None}, TypeError, "high must be an integer"),
        ({"low": 5, "dtype": float}, TypeError, "dtype must be an integer type"),
        ({"low": 5, "dtype": np.dtype("i4").newbyteorder()}, ValueError, "native byte order"),
    ],
)
def test_errors_name_the_argument_and_are_numpys(arguments, error, message):
    ours, numpys = twins()
    with pytest.raises(error, match=message):
        ours.integers(**arguments)
    with pytest.raises(error):
        numpys.integers(**arguments)


def test_digits_are_integers_under_ten():
    ours, numpys = twins()
    np.testing.assert_array_equal(ours.digits((3, 500)), numpys.integers(10, size=(3, 500)))
    assert type(ours.digits()) is int
