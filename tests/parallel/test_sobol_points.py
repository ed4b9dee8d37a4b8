"""The scrambled points themselves."""

import hashlib
from importlib import resources

import numpy as np
import pytest
from goodness import assert_follows
from numpy.testing import assert_array_equal
from processes import LEVELS, run_python
from scipy import stats
from scipy.stats import qmc

from randlab._native.points import sobol
from randlab._rows.points import SobolPoints, _directions, _joe_and_kuo


def keys(count):
    return np.random.default_rng(1).integers(2**64, size=count, dtype=np.uint64)


def points(replicates, block, width):
    return SobolPoints(keys(replicates), block).take(width).reshape(replicates, len(block), width)


def test_the_direction_numbers_are_scipys():
    """All 32 digits, in the first and the last dimensions. SciPy has no public way to them."""
    theirs = qmc.Sobol(qmc.Sobol.MAXDIM, scramble=False, bits=32)._sv
    for start, stop in [(0, 300), (len(theirs) - 50, len(theirs))]:
        ours = [int(f"{number:032b}"[::-1], 2) for number in _directions(start, stop).flat]
        assert ours == theirs[start:stop].ravel().tolist()


def test_two_points_share_as_many_leading_digits_as_scipys_unscrambled_ones():
    def shared_digits(x):
        digits = (x * 2**30).astype(np.int64)
        return np.frexp(digits[:, None] ^ digits)[1]

    count = 1024
    gray_code = np.arange(count) ^ np.arange(count) >> 1  # SciPy's order
    theirs = qmc.Sobol(3, scramble=False).random(count)
    for ours in points(2, range(count), 3):
        assert_array_equal(shared_digits(ours[gray_code]), shared_digits(theirs))


def test_a_point_does_not_depend_on_how_blocks_and_dimensions_are_cut():
    whole = points(3, range(2048), 7)
    for block in (range(1), range(6, 8), range(512, 1024), range(1024, 2048)):
        source = SobolPoints(keys(3), block)
        pieces = np.hstack([source.take(width) for width in (1, 0, 4, 2)])
        assert_array_equal(pieces, whole[:, block].reshape(-1, 7))


@pytest.mark.parametrize("point", [0, 5, 2**32 - 1])
def test_each_point_is_uniform_down_to_its_last_digit(point):
    x, y = points(200_000, range(point, point + 1), 2)[:, 0].T
    for digits in (x, (x + y) % 1, x * 2**24 % 1, x * 2**32 % 1):
        assert_follows(digits, stats.uniform(), but_not=stats.beta(1.03, 1))
    assert (x * 2**53 % 2 == 1).all()


def test_the_error_of_a_mean_is_that_of_owens_scrambling():
    """In one dimension, that puts an independent uniform into each of n strata."""
    n = 64
    errors = points(40_000, range(n), 1).mean(axis=(1, 2)) - 0.5
    assert errors.var() * 12 * n**3 == pytest.approx(1, abs=0.04)
    assert abs(stats.kurtosis(errors)) < 1  # A linear scrambling gives about n.


@pytest.mark.parametrize("level", LEVELS)
def test_every_instruction_set_gives_the_pinned_points(level):
    script = (
        "import numpy as np; from randlab._rows.points import SobolPoints;"
        "print(SobolPoints(np.uint64([1, 2]), range(512, 1024)).take(5).astype('<f8').data.hex())"
    )
    digest = hashlib.sha256(run_python("-c", script, level=level).strip().encode()).hexdigest()
    assert digest[:16] == "56066f19815a6707"


@pytest.mark.parametrize(("shape", "first"), [((2, 4, 3), 0), ((1, 3, 2), 0), ((1, 4, 2), 2)])
def test_a_block_that_does_not_suit_is_refused(shape, first):
    with pytest.raises(ValueError, match="must"):
        sobol.fill(np.empty(shape), keys(1), first, _directions(0, 2), 0)


@pytest.mark.parametrize("fault", ["moved", "changed", "renamed"])
def test_a_scipy_with_another_table_is_refused(fault, tmp_path, monkeypatch):
    place = "stats/_sobol_direction_numbers.npz"
    with np.load(resources.files("scipy") / place) as stored:
        table = dict(stored)
    table["vinit"][20_000, 3] ^= 2
    (tmp_path / "stats").mkdir()
    if fault != "moved":
        np.savez(tmp_path / place, **(table if fault == "changed" else {"other": table["poly"]}))
    monkeypatch.setattr(resources, "files", lambda package: tmp_path)
    with pytest.raises(RuntimeError, match="this SciPy has moved or changed"):
        _joe_and_kuo.__wrapped__()
