"""What each release pickled opens whole, and reads as it did then."""

import lzma
import pickle

import numpy as np
import pytest
import scipy
from numpy.lib import NumpyVersion
from stored_objects import REFERENCE, readings

STORED = [
    pytest.param(*row, id=f"{path.name[:5]}-{row[1][:40]}")
    for path in sorted(REFERENCE.glob("*.pickle.xz"))
    for row in pickle.loads(lzma.decompress(path.read_bytes()))
]


@pytest.mark.parametrize(("data", "text", "numbers"), STORED)
def test_it_opens_and_reads_the_same(data, text, numbers):
    if b"scipy.special._special_ufuncs" in data and NumpyVersion(scipy.__version__) < "1.17.0":
        pytest.skip("it holds a function of a later SciPy")
    found_text, found = readings(pickle.loads(pickle.dumps(pickle.loads(data))))
    assert found_text == text
    if np.asarray(numbers).dtype.kind == "f":
        np.testing.assert_allclose(found, numbers, rtol=1e-11, atol=1e-300)
    else:
        np.testing.assert_array_equal(found, numbers)
