"""A call for each algorithm and regime that the table of laws lacks.

Run to print their hashes; reference/hashes_sequences.json holds that output.
"""

import hashlib
import json
from operator import methodcaller as call

import numpy as np

import randlab

WEIGHTS = 1 / np.arange(1, 301)
CELLS = np.arange(6000).reshape(1200, 5)
LOOK_UPS = (None, "alias", "inversion", "table")

CALLS = {
    "bytes": call("bytes", 5001),
    "integers bool": call("integers", 2, size=3001, dtype=bool),
    "integers packed": call("integers", -8, 8, 3001, np.int16),
    "integers narrow": call("integers", -8, 9, 3001, np.int8),
    "integers mixed bounds": call("integers", 1 + CELLS**3 // 100),
    "permutation": call("permutation", 3000),
    "permutation of rows": call("permutation", CELLS),
    "permuted": call("permuted", CELLS, axis=1),
    "choice": call("choice", 300, 2000),
    "choice few": call("choice", 300, 9, weights=WEIGHTS),
    **{f"choice {m}": call("choice", 300, 5000, weights=WEIGHTS, method=m) for m in LOOK_UPS},
    "distinct dense": call("choice", 3000, 2000, False),
    "distinct bitmap": call("choice", 7000, 2000, False),
    "distinct hashed": call("choice", 10**12, 2000, False),
    **{
        f"distinct {m}": call("choice", 300, 290, False, weights=WEIGHTS, method=m)
        for m in LOOK_UPS
    },
    "dirichlet symmetric": call("dirichlet", [0.5] * 11, 1500),
    "dirichlet by columns": call("dirichlet", [0.5, 1, 7], 1500),
    "dirichlet by rows": call("dirichlet", 9 * WEIGHTS, 5),
    "dirichlet in logs": call("dirichlet", [0.2, 0.01, 1e-4], 1500),
    **{
        f"probability_vector {m}": call("probability_vector", 13, 1100, method=m)
        for m in ("dirichlet", "normalized_uniforms")
    },
    "multinomial single": call("multinomial", 10, [0.2, 0.3, 0.5]),
    "multinomial counting": call("multinomial", 10, [0.2, 0.3, 0.5], 1500),
    "multinomial splitting": call("multinomial", 5000, WEIGHTS / 7, 150),
    "multinomial broadcast": call("multinomial", CELLS[:, 0], CELLS / 30_000),
    **{
        f"urn {m}": call("multivariate_hypergeometric", [50, 7, 0, 90, 3], 40, 1500, m)
        for m in (None, "marginals", "count")
    },
    "multivariate_normal": call("multivariate_normal", [1, 2, 3], np.eye(3) + 0.3, 9000),
}


def digest(draw):
    rng = randlab.default_rng(20261221)
    arrays = [np.asarray(part) for part in (draw(rng), draw(rng), rng.bit_generator.random_raw(1))]
    data = b"".join(array.astype(array.dtype.newbyteorder("<")).tobytes() for array in arrays)
    return hashlib.sha256(data).hexdigest()[:16]


if __name__ == "__main__":
    print(json.dumps({name: digest(draw) for name, draw in CALLS.items()}, indent=0))
