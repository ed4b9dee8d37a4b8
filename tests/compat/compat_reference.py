"""A short stand-in for a long reference vector."""

import hashlib
import json
from pathlib import Path

import numpy as np

REFERENCE = Path(__file__).parent / "reference"
TOLERANCE = 1e-13


def load(name):
    return json.loads((REFERENCE / f"{name}.json").read_text())


def digest(*vectors):
    """A hash of every bit of the values, whatever type holds them."""
    hashed = hashlib.sha256()
    for vector in map(np.asarray, vectors):
        wide = vector.astype("<f8" if vector.dtype.kind == "f" else "<i8")
        hashed.update((wide + 0).tobytes())  # adding 0 drops the sign of a zero
    return hashed.hexdigest()[:12]


def fingerprint(values, *exact_vectors, exact):
    """[a hash, the last value].

    Another C library may round the last bit of a log differently, so unless `exact` the hash takes
    only 24 bits of each value. It rounds at a third, since values such as `rbeta(1, 1)` have few
    bits and would lie on a half. The last value is kept whole.
    """
    last = values[-1].item()
    if not exact:
        mantissa, exponent = np.frexp(np.nan_to_num(values, nan=-1.0))
        values = np.ldexp(np.floor(mantissa * 2**24 + 2 / 3), exponent - 25)
    return [digest(values, *exact_vectors), last]


def assert_same_fingerprint(found, expected):
    np.testing.assert_allclose(found[1], expected[1], rtol=TOLERANCE)
    assert found[0] == expected[0]
